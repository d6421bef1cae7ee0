/* simbook import */
#include "sync/transfer/import.h"

#include <stdio.h>

#include "base/file.h"
#include "base/log.h"
#include "card/dump.h"
#include "card/read.h"
#include "server/cli/book_choice.h"
#include "server/cli/card_access.h"
#include "server/cli/progress.h"
#include "sync/engine/standing.h"
#include "sync/reader/visit.h"

#define DETAIL "            " /* the indent of a line about the contact above it */

struct job {
    struct cli *cli;
    struct contact_file file;
    struct import_options options;
    struct card *card;
    bool lacks_pin2, is_stored;
    struct import_report report;
};

static const char *const dry_run_words[IMPORT_ACTIONS] = { "add", "change", "leave", "remove" };

static bool take_options(struct cli *cli, struct import_options *options, struct error *err)
{
    options->is_dry_run = cli_flag(cli, "dry-run");
    options->replaces = cli_flag(cli, "replace");
    return cli_switch(cli, "split", "no-split", &options->splits_numbers, err) &&
           cli_switch(cli, "family-name-first", "given-name-first", &options->family_name_first, err);
}

static bool read_file(struct job *job, struct error *err)
{
    struct cli *cli = job->cli;
    const char *path = cli->operands.items[0];
    struct bytes content;
    if (!file_read(cli->mem, path, CONTACT_FILE_MAX_BYTES, &content, err))
        return false;
    if (contact_file_read(cli->mem, content, cli_value(cli, "charset", NULL), &job->file, err))
        return true;
    return error_prefix(err, "%s", path);
}

/* Runs once the store has caught up with the card. */
static bool change_book(void *self, struct error *err)
{
    struct job *job = self;
    struct cli *cli = job->cli;
    struct book book;
    struct book_standing standing = { 0 };
    const char *id = arena_printf(cli->mem, "%s%s", card_iccid(job->card), cli_book_suffix(cli));
    bool is_found = books_find(cli->mem, cli->db, &principal_operator, id, &book, err) &&
                    standing_of_book(cli->mem, cli->db, &book, &standing, err);
    if ((!is_found && err->kind != ERROR_NOT_FOUND) ||
        !cli_check_book(cli, standing.is_known, standing.is_withheld, err))
        return false;
    job->lacks_pin2 =
        standing.needs_pin2 && !job->options.is_dry_run && !card_has_secret(job->card, SECRET_PIN2);
    if (job->lacks_pin2)
        return error_set(err, ERROR_CARD_LOCKED, "the book needs PIN2");
    job->is_stored = import_contacts(cli->mem, cli->db, &principal_operator, &book, &job->file, &job->options,
                                     &job->report, err);
    return job->is_stored;
}

/* Catching up with the card is undone too. */
static bool rehearse(struct job *job, struct error *err)
{
    struct cli *cli = job->cli;
    struct snapshot snapshot;
    bool has_hidden_key = card_has_secret(job->card, SECRET_HIDDEN_KEY);
    if (!cli_read_card(cli, job->card, READ_BOOKS, &snapshot, err) || !db_begin(cli->db, err))
        return false;
    bool ok = import_pretend_sync(cli->mem, cli->db, &snapshot, has_hidden_key, err) && change_book(job, err);
    db_end(cli->db, false, err);
    return ok;
}

static bool save_image(const struct job *job, struct error *err)
{
    const char *path;
    if (!cli_backup_path(job->cli, job->card, &path, err) || !card_dump(job->card, path, err))
        return false;
    progress_clear();
    log_info("an image of the card as it was is in %s", path);
    return true;
}

static bool visit_card(struct job *job, struct error *err)
{
    struct visit visit = { .backend = backend_of_store(job->cli->db),
                           .card = job->card,
                           .never_holds = true };
    struct engine_job sync;
    bool ok = visit_sync_change(job->cli->mem, &visit, (struct visit_change){ change_book, job }, &sync, err);
    visit_forget(&visit);
    progress_clear();
    if (!ok && job->is_stored)
        return error_prefix(err,
                            "the contacts are stored, but not all are on the card; run this again to finish");
    return ok;
}

/* Only the card can tell which of its books need PIN2, so that is asked for after a first visit. */
static bool perform(struct job *job, struct error *err)
{
    if (card_is_read_only(job->card))
        return error_set(err, ERROR_FORBIDDEN, "another program's dump cannot be written to");
    if (job->options.replaces && !save_image(job, err))
        return false;
    return visit_card(job, err) ||
           (job->lacks_pin2 && cli_unlock_card(job->cli, job->card, SECRET_PIN2, err) &&
            visit_card(job, err));
}

static void print_remarks(const char *path, const struct file_remarks *remarks, const char *kind)
{
    LIST_FOR_EACH (const struct file_remark, remark, remarks) {
        if (remark->line > 0)
            (void)fprintf(stderr, "%s, line %zu: %s: %s\n", path, remark->line, kind, remark->text);
        else
            (void)fprintf(stderr, "%s: %s: %s\n", path, kind, remark->text);
    }
}

static void print_shortfall(const struct import_item *item, const struct field *field)
{
    const char *kind = field_kind_name(field->kind);
    if (field->kind == FIELD_NAME && item->card_name)
        printf(DETAIL "name shortened to \"%s\"\n", item->card_name);
    else if (field->shortfall == SHORTFALL_SHORTENED)
        printf(DETAIL "%s \"%s\" shortened\n", kind, field->value);
    else
        printf(DETAIL "%s \"%s\" left off. %s\n", kind, field->value, shortfall_reason(field->shortfall));
}

/* A dry run lists every change; a real one only what the card could not take whole. */
static void print_item(const struct import_item *item, bool is_dry_run)
{
    bool is_news = item->action != IMPORT_UNCHANGED && (is_dry_run || item->shortfalls.count > 0);
    if (!is_news && !item->is_overflow)
        return;
    printf("%-9s %s\n", is_dry_run ? dry_run_words[item->action] : import_action_name(item->action),
           item->name);
    if (item->is_overflow) {
        printf(DETAIL "does not fit: the card has no free slot\n");
        return;
    }
    LIST_FOR_EACH (const struct field, field, &item->shortfalls)
        print_shortfall(item, field);
}

static void print_report(const struct job *job)
{
    const struct import_report *report = &job->report;
    size_t overflow = 0;
    LIST_FOR_EACH (const struct import_item, item, &report->items) {
        print_item(item, job->options.is_dry_run);
        overflow += item->is_overflow;
    }
    (void)fflush(stdout);
    print_remarks(job->cli->operands.items[0], &report->warnings, "warning");
    print_remarks(job->cli->operands.items[0], &report->rejections, "rejected");
    for (enum import_action action = 0; action < IMPORT_ACTIONS; action++)
        (void)fprintf(stderr, "%zu %s, ", report->counts[action], import_action_name(action));
    (void)fprintf(stderr, "%zu rejected, %zu without room on the card%s\n", report->rejections.count,
                  overflow, job->options.is_dry_run ? " (a dry run: nothing was written)" : "");
}

static bool run(struct cli *cli, struct error *err)
{
    struct job job = { .cli = cli };
    if (!take_options(cli, &job.options, err) || !read_file(&job, err) || !cli_open_card(cli, &job.card, err))
        return false;
    bool ok = cli_unlock_book(cli, job.card, err) && cli_open_store(cli, err) &&
              (job.options.is_dry_run ? rehearse(&job, err) : perform(&job, err));
    card_close(job.card);
    if (!ok)
        return false;
    print_report(&job);
    return job.report.rejections.count == 0 ||
           error_set(err, ERROR_MALFORMED, "not all of the file could be imported");
}

static const struct cli_option options[] = {
    CARD_OPTIONS,
    BOOK_OPTION,
    { "dry-run", NULL, "show what would be added, changed, shortened, left off or not fit", 'n' },
    { "replace", NULL, "also remove what the file lacks, after saving an image of the card" },
    { "charset", "NAME", "the code page of a file that is not Unicode, such as windows-1251" },
    { "split", NULL, "on a card with one number for each name, give further numbers entries of their own" },
    { "no-split", NULL, "stop doing so" },
    { "family-name-first", NULL, "write \"Lee Ann\" on the card" },
    { "given-name-first", NULL, "write \"Ann Lee\" (default)" },
    { 0 },
};

const struct command command_import = {
    .name = "import",
    .summary = "Put the contacts of a vCard, CSV or JSON file on a card",
    .description = "FILE may be - for standard input. Importing a file again adds nothing.\n"
                   "The data folder keeps the journal, the history, and what the card has no room for.\n"
                   "Splitting and the order of names are remembered there, and apply to the whole book.",
    .operands = "FILE",
    .options = options,
    .opens_store = true,
    .run = run,
};
