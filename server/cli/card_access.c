#include "server/cli/card_access.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "card/image_file.h"
#include "card/pcsc.h"
#include "card/read.h"
#include "server/cli/progress.h"
#include "sync/account/secret.h"

static const struct {
    const char *variable, *prompt;
} secrets[] = {
    [SECRET_PIN] = { "SIMBOOK_PIN", "PIN: " },
    [SECRET_PIN2] = { "SIMBOOK_PIN2", "PIN2: " },
    [SECRET_HIDDEN_KEY] = { "SIMBOOK_HIDDEN_KEY", "Hidden key: " },
};

bool cli_open_source(struct cli *cli, struct source source, struct card **card, struct error *err)
{
    struct transport transport;
    bool is_connected = source.ops->connect(source.self, &transport, err);
    source.ops->close(source.self);
    *card = NULL;
    if (!is_connected)
        return false;
    *card = card_open(transport, progress_observer(cli->mem, cli_flag(cli, "trace")));
    card_be_guest(*card);
    if (card_begin(*card, err) && card_end(*card, true, err))
        return true;
    card_close(*card);
    *card = NULL;
    return false;
}

/* An exact name wins, so that every reader can be named even if its name starts another's. */
static bool list_wanted_readers(struct cli *cli, struct strings *wanted, struct error *err)
{
    const char *name = cli_value(cli, "reader", "");
    struct strings all = { 0 };
    if (!pcsc_list_readers(cli->mem, &all, err))
        return error_prefix(err, "no reader can be used");
    for (size_t i = 0; i < all.count; i++)
        if (strings_contain(&all, name) ? strcmp(all.items[i], name) == 0
                                        : strcasestr(all.items[i], name) != NULL)
            strings_add(cli->mem, wanted, all.items[i]);
    if (all.count == 0)
        return error_set(err, ERROR_NOT_FOUND, "no reader is plugged in");
    return wanted->count > 0 || error_set(err, ERROR_NOT_FOUND, "no reader is called \"%s\"; there are: %s",
                                          name, strings_join(cli->mem, &all, ", "));
}

static bool open_only_sim(struct cli *cli, struct card **card, struct error *err)
{
    struct strings readers = { 0 }, with_sim = { 0 };
    if (!list_wanted_readers(cli, &readers, err))
        return false;
    error_record(err, ERROR_CARD_GONE, NULL, "there is no card in %s",
                 readers.count == 1 ? readers.items[0] : "any reader");
    for (size_t i = 0; i < readers.count; i++) {
        struct card *found;
        struct error refusal;
        if (cli_open_source(cli, pcsc_source(readers.items[i]), &found, &refusal)) {
            strings_add(cli->mem, &with_sim, readers.items[i]);
            card_close(*card);
            *card = found;
        } else if (refusal.kind != ERROR_CARD_GONE) {
            error_record(err, refusal.kind, NULL, "%s: %s", readers.items[i], refusal.text);
        }
    }
    if (with_sim.count <= 1)
        return *card;
    card_close(*card);
    *card = NULL;
    return cli_misuse(cli, err, "several readers hold a SIM; choose one with --reader: %s",
                      strings_join(cli->mem, &with_sim, ", "));
}

bool cli_open_card(struct cli *cli, struct card **card, struct error *err)
{
    const char *image = cli_value(cli, "card", NULL);
    *card = NULL;
    if (image && cli_value(cli, "reader", NULL))
        return cli_misuse(cli, err, "give --reader or --card, not both");
    if (!(image ? cli_open_source(cli, image_source(image), card, err) : open_only_sim(cli, card, err)))
        return false;
    struct strings notes = card_notes(*card);
    for (size_t i = 0; i < notes.count; i++)
        log_warning("%s", notes.items[i]);
    return true;
}

bool cli_backup_path(struct cli *cli, const struct card *card, const char **path, struct error *err)
{
    const char *folder;
    if (!cli_data_folder(cli, &folder, err))
        return false;
    char *time = clock_format(cli->mem, clock_now());
    for (char *colon = time; (colon = strchr(colon, ':'));) /* some file systems refuse them */
        *colon = '-';
    *path =
        arena_printf(cli->mem, "%s/%s-%s.json", folder, card_iccid(card) ? card_iccid(card) : "card", time);
    return true;
}

bool cli_ask_secret(struct cli *cli, const char *variable, const char *prompt, char **secret,
                    struct error *err)
{
    const char *given = getenv(variable);
    if (given && given[0]) {
        *secret = arena_strdup(cli->mem, given);
        return true;
    }
    if (!isatty(STDIN_FILENO))
        return error_set(err, ERROR_CARD_LOCKED, "the card needs its %.*s: set %s, or run this at a terminal",
                         (int)strcspn(prompt, ":"), prompt, variable);
    progress_clear();
    return cli_read_secret(cli->mem, prompt, secret, err);
}

bool cli_offer_pin(struct cli *cli, struct card *card, struct pin_offer offer, struct error *err)
{
    int tries_left = TRIES_UNKNOWN;
    offer.is_forced = cli_flag(cli, "force-pin");
    if (card_begin(card, err) && card_end(card, card_offer_pin(card, &offer, &tries_left, err), err))
        return true;
    const struct error cause = *err;
    if (cause.kind == ERROR_CONFLICT && tries_left != 0)
        return error_set(err, cause.kind, "%s (--force-pin)", cause.text);
    if (tries_left == 0 && !offer.puk)
        return error_set(err, cause.kind, "%s; `simbook unblock` takes the PUK", cause.text);
    return tries_left > 0 && error_set(err, cause.kind, "%s; tries left: %d", cause.text, tries_left);
}

static bool ask_and_offer(struct cli *cli, struct card *card, enum card_secret secret, struct error *err)
{
    char *code;
    if (!cli_ask_secret(cli, secrets[secret].variable, secrets[secret].prompt, &code, err))
        return false;
    bool ok = cli_offer_pin(cli, card, (struct pin_offer){ secret, code }, err);
    secret_wipe(code);
    return ok;
}

bool cli_unlock_card(struct cli *cli, struct card *card, enum card_secret secret, struct error *err)
{
    bool is_locked;
    if (!card_begin(card, err) || !card_end(card, card_is_locked(card, &is_locked, err), err) ||
        (is_locked && !ask_and_offer(cli, card, SECRET_PIN, err)))
        return false;
    return secret == SECRET_PIN || card_has_secret(card, secret) || ask_and_offer(cli, card, secret, err);
}

static bool read_once(struct cli *cli, struct card *card, unsigned scope, struct snapshot *snapshot,
                      struct error *err)
{
    bool ok = card_begin(card, err) && card_end(card, card_read(cli->mem, card, scope, snapshot, err), err);
    progress_clear();
    return ok;
}

bool cli_read_card(struct cli *cli, struct card *card, unsigned scope, struct snapshot *snapshot,
                   struct error *err)
{
    if ((scope & READ_EVEN_IF_LOCKED) && getenv(secrets[SECRET_PIN].variable) &&
        !cli_unlock_card(cli, card, SECRET_PIN, err))
        return false;
    return read_once(cli, card, scope, snapshot, err) ||
           (card_asks_for(err, SECRET_PIN) && ask_and_offer(cli, card, SECRET_PIN, err) &&
            read_once(cli, card, scope, snapshot, err));
}
