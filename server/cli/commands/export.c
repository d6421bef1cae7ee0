/* simbook export */
#include "sync/transfer/export.h"

#include "base/log.h"
#include "card/read.h"
#include "server/cli/book_choice.h"
#include "server/cli/card_access.h"
#include "server/cli/output.h"

static bool read_book(struct cli *cli, const struct layout **layout, struct error *err)
{
    struct card *card;
    struct snapshot snapshot;
    if (!cli_open_card(cli, &card, err))
        return false;
    bool ok = cli_unlock_book(cli, card, err) && cli_read_card(cli, card, READ_BOOKS, &snapshot, err);
    card_close(card);
    if (!ok)
        return false;
    struct layouts layouts = layouts_find(cli->mem, &snapshot);
    *layout = layouts_get(&layouts, cli_book_suffix(cli));
    return cli_check_book(cli, *layout != NULL, *layout && (*layout)->is_withheld, err);
}

static bool run(struct cli *cli, struct error *err)
{
    size_t format;
    enum vcard_version version;
    const struct layout *layout;
    if (!vcard_version_parse(cli_value(cli, "vcard-version", "3.0"), &version))
        return cli_misuse(cli, err, "--vcard-version must be 2.1, 3.0 or 4.0");
    if (!cli_choose_format(cli, file_format_names, &format, err) || !read_book(cli, &layout, err))
        return false;
    const struct phonebook *book = phonebook_decode(cli->mem, layout);
    struct strings warnings = phonebook_warnings(book);
    LIST_FOR_EACH (const char *, warning, &warnings)
        log_warning("%s", *warning);
    struct vcards cards = export_phonebook(cli->mem, book);
    if (cards.count == 0)
        log_info("the book is empty");
    return cli_write_output(cli, contact_file_write(cli->mem, &cards, (enum file_format)format, version),
                            err);
}

static const struct cli_option options[] = {
    CARD_OPTIONS,
    BOOK_OPTION,
    { "format", "FORMAT", "vcf, csv or json (default: as FILE ends, or else vcf)" },
    { "vcard-version", "VERSION", "2.1, 3.0 (default) or 4.0" },
    OUTPUT_OPTION,
    { 0 },
};

const struct command command_export = {
    .name = "export",
    .summary = "Write a card's contacts as vCard, CSV or JSON",
    .description = "It only reads the card, and needs neither a server nor a data folder.",
    .options = options,
    .run = run,
};
