#include "server/cli/book_choice.h"

#include <string.h>

#include "card/read.h"
#include "server/cli/card_access.h"

static const char *name_of(const struct layout *layout)
{
    return *layout->suffix ? layout->suffix + 1 : sim_book_kind_name(layout->kind);
}

bool cli_choose_book(struct cli *cli, struct card *card, struct chosen_book *chosen, struct error *err)
{
    const char *wanted = cli_value(cli, "book", sim_book_kind_name(SIM_BOOK_GLOBAL));
    if (!cli_read_card(cli, card, READ_BOOKS, &chosen->snapshot, err))
        return false;
    struct layouts layouts = layouts_find(cli->mem, &chosen->snapshot);
    struct strings names = { 0 };
    chosen->layout = NULL;
    LIST_FOR_EACH (const struct layout, layout, &layouts) {
        strings_add(cli->mem, &names, name_of(layout));
        if (strcmp(name_of(layout), wanted) == 0)
            chosen->layout = layout;
    }
    if (!chosen->layout)
        return error_set(err, ERROR_NOT_FOUND, "the card has no book \"%s\"; it has %s", wanted,
                         names.count > 0 ? strings_join(cli->mem, &names, ", ") : "none");
    if (chosen->layout->is_withheld)
        return error_set(err, ERROR_FORBIDDEN, "the book \"%s\" is deactivated or cannot be read", wanted);
    return chosen->layout->kind != SIM_BOOK_HIDDEN || cli_unlock_card(cli, card, SECRET_HIDDEN_KEY, err);
}
