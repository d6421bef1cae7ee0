/* simbook image new, emulate, dump and restore */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "base/random.h"
#include "card/apply.h"
#include "card/dump.h"
#include "card/image_file.h"
#include "card/read.h"
#include "card/virtual/vpcd.h"
#include "codec/image/profile.h"
#include "codec/sim/edit/restore.h"
#include "codec/sim/iccid.h"
#include "server/cli/card_access.h"
#include "server/cli/progress.h"

enum {
    MOST_SLOTS = 254,
    MOST_CONTACTS = 2 * MOST_SLOTS,
};

static bool check_is_new(struct cli *cli, const char *path, struct error *err)
{
    return cli_flag(cli, "force") || access(path, F_OK) != 0 ||
           error_set(err, ERROR_CONFLICT, "%s exists; --force replaces it", path);
}

static bool list_profiles(struct cli *cli, struct error *err)
{
    (void)cli;
    (void)err;
    for (size_t i = 0; profile_at(i); i++)
        printf("%-14s%s\n", profile_name(profile_at(i)), profile_summary(profile_at(i)));
    return true;
}

static bool set_behaviour(struct cli *cli, struct image *image, struct error *err)
{
    const char *pin = cli_value(cli, "pin", NULL);
    struct strings quirks = cli_values(cli, "quirk");
    if (pin && !pin_is_valid(pin))
        return cli_misuse(cli, err, "--pin takes 4 to 8 digits");
    if (pin)
        snprintf(image->pin.code, sizeof image->pin.code, "%s", pin);
    image->pin.is_enabled = pin;
    image->is_timed = cli_flag(cli, "timing");
    for (size_t i = 0; i < quirks.count; i++) {
        enum quirk quirk;
        cli->is_misused = !quirk_from_name(quirks.items[i], &quirk, err);
        if (cli->is_misused)
            return false;
        image->quirks[quirk] = true;
    }
    return true;
}

static bool make_image(struct cli *cli, struct error *err)
{
    const char *path = cli->operands.items[0];
    const struct profile *profile = profile_named(cli_value(cli, "profile", profile_name(profile_at(0))));
    uint64_t serial;
    random_fill(&serial, sizeof serial);
    const char *iccid = cli_value(cli, "iccid", iccid_invent(cli->mem, serial));
    int64_t slots = 0, contacts = 0;
    if (!profile)
        return cli_misuse(cli, err, "there is no such profile; `simbook image profiles` lists them");
    if (!iccid_is_valid(iccid))
        return cli_misuse(cli, err, "--iccid takes up to %d digits", ICCID_MAX_DIGITS);
    if (!cli_number(cli, "slots", 1, MOST_SLOTS, &slots, err) ||
        !cli_number(cli, "contacts", 0, MOST_CONTACTS, &contacts, err))
        return false;
    struct image image = profile_make(cli->mem, profile, iccid, (size_t)slots);
    profile_fill(cli->mem, &image, (size_t)contacts);
    if (!set_behaviour(cli, &image, err) || !check_is_new(cli, path, err) || !image_save(path, &image, err))
        return false;
    printf("%s\n", iccid);
    return true;
}

static bool emulate(struct cli *cli, struct error *err)
{
    char *host = arena_strdup(cli->mem, cli_value(cli, "vpcd", "127.0.0.1:35963"));
    char *colon = strrchr(host, ':');
    if (!colon)
        return cli_misuse(cli, err, "--vpcd takes HOST:PORT");
    *colon = '\0';
    return vpcd_emulate(cli->operands.items[0], host, colon + 1, err);
}

static bool dump(struct cli *cli, struct error *err)
{
    const char *path = cli->operands.items[0];
    struct card *card = NULL;
    bool ok = check_is_new(cli, path, err) && cli_open_card(cli, &card, err) &&
              cli_unlock_card(cli, card, SECRET_PIN, err) && card_dump(card, path, err);
    progress_clear();
    if (ok)
        log_info("the card is saved in %s", path);
    card_close(card);
    return ok;
}

static bool keep_copy(struct cli *cli, const struct card *card, struct snapshot now, struct error *err)
{
    const char *path;
    struct image image = image_of(now);
    if (!cli_backup_path(cli, card, &path, err) || !image_save(path, &image, err))
        return false;
    log_info("the card as it was is saved in %s", path);
    return true;
}

static bool write_restoration(struct card *card, const struct snapshot *now, const struct plan *plan,
                              struct error *err)
{
    size_t steps_done = 0;
    if (!card_begin(card, err))
        return false;
    bool ok = card_check_plan(card, now, plan, err) && card_apply(card, now, plan, &steps_done, err);
    progress_clear();
    return card_end(card, ok, err) ||
           (steps_done > 0 && error_prefix(err, "the card is half restored; run this again to finish"));
}

static bool restore_to(struct cli *cli, struct card *card, const struct image *saved, struct error *err)
{
    struct snapshot now;
    struct restoration restoration;
    bool may_need_pin2 = getenv("SIMBOOK_PIN2") || isatty(STDIN_FILENO);
    if (!cli_read_card(cli, card, READ_BOOKS, &now, err) ||
        !restore_plan(cli->mem, &now, &saved->snapshot, may_need_pin2, &restoration, err))
        return false;
    for (size_t i = 0; i < restoration.skipped.count; i++)
        log_warning("%s", restoration.skipped.items[i]);
    if (restoration.plan.count > 0 && !cli_flag(cli, "dry-run") &&
        ((restoration.needs_pin2 && !cli_unlock_card(cli, card, SECRET_PIN2, err)) ||
         !keep_copy(cli, card, now, err) || !write_restoration(card, &now, &restoration.plan, err)))
        return false;
    log_info("%zu records %s", restoration.plan.count,
             cli_flag(cli, "dry-run") ? "would be written" : "written");
    return true;
}

static bool restore(struct cli *cli, struct error *err)
{
    struct image saved;
    struct card *card = NULL;
    bool ok = image_load(cli->mem, cli->operands.items[0], &saved, err) && cli_open_card(cli, &card, err) &&
              restore_to(cli, card, &saved, err);
    card_close(card);
    return ok;
}

static const struct cli_option new_options[] = {
    { "profile", "NAME", "the card's layout (default: standard)" },
    { "iccid", "DIGITS", "its serial number (default: a random one)" },
    { "contacts", "N", "fill it with up to N invented contacts" },
    { "slots", "N", "give each EF_ADN N records instead of the profile's number" },
    { "pin", "DIGITS", "lock it with this PIN" },
    { "quirk", "NAME",
      "behave like an odd card: no-search, no-match-9000, no-sfi, no-paths, toolkit, busy, "
      "write-retries, odd-status or t1",
      .repeats = true },
    { "timing", NULL, "answer as slowly as a real card" },
    { "force", NULL, "replace FILE if it exists" },
    { 0 },
};

static const struct cli_option emulate_options[] = {
    { "vpcd", "HOST:PORT", "where vpcd waits for a card (default: 127.0.0.1:35963)" },
    { 0 },
};

static const struct cli_option dump_options[] = { CARD_OPTIONS,
                                                  { "force", NULL, "replace FILE if it exists" },
                                                  { 0 } };

static const struct cli_option restore_options[] = {
    CARD_OPTIONS,
    { "dry-run", NULL, "only count the records that would be written" },
    { "data", "DIR", "where the card is saved first (default: $XDG_DATA_HOME/simbook)",
      .has_variable = true },
    { 0 },
};

static const struct command subcommands[] = {
    { "new", "Make the image of a virtual card, and print its ICCID",
      "Its PIN2 is 5678, its PUKs are 12345678 and 87654321, and its hidden key is 2468.", "FILE",
      new_options, .run = make_image },
    { "profiles", "List the layouts that `new` can make", .run = list_profiles },
    { "emulate", "Put an image into a virtual PC/SC reader",
      "The reader is vpcd, from the package vsmartcard-vpcd. The card stays in it until this command ends.",
      "FILE", emulate_options, .run = emulate },
    { "dump", "Save a card's books as an image",
      "Calls, messages, the IMSI, the location, PINs and the hidden key are left out.", "FILE", dump_options,
      .run = dump },
    { "restore", "Write an image's books to a card of the same layout",
      "The card is saved first. To move contacts to a different kind of SIM, use export and import.", "FILE",
      restore_options, .run = restore },
    { 0 },
};

const struct command command_image = {
    .name = "image",
    .summary = "Make, emulate, dump and restore card images",
    .subcommands = subcommands,
};
