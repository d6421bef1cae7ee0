#include "server/cli/book_choice.h"

#include <string.h>

#include "codec/sim/catalogue.h"
#include "server/cli/card_access.h"

static const char *chosen_name(const struct cli *cli)
{
    return cli_value(cli, "book", sim_book_kind_name(SIM_BOOK_GLOBAL));
}

const char *cli_book_suffix(const struct cli *cli)
{
    bool is_global = strcmp(chosen_name(cli), sim_book_kind_name(SIM_BOOK_GLOBAL)) == 0;
    return is_global ? "" : arena_printf(cli->mem, "-%s", chosen_name(cli));
}

bool cli_unlock_book(struct cli *cli, struct card *card, struct error *err)
{
    bool is_hidden = strstr(chosen_name(cli), sim_book_kind_name(SIM_BOOK_HIDDEN)) != NULL;
    return cli_unlock_card(cli, card, is_hidden ? SECRET_HIDDEN_KEY : SECRET_PIN, err);
}

bool cli_check_book(const struct cli *cli, bool exists, bool is_withheld, struct error *err)
{
    if (is_withheld)
        return error_set(err, ERROR_FORBIDDEN, "the book \"%s\" is deactivated or cannot be read",
                         chosen_name(cli));
    return exists ||
           error_set(err, ERROR_NOT_FOUND, "the card has no book \"%s\"; `simbook inspect` lists its books",
                     chosen_name(cli));
}
