/* What the columns of a sheet of contacts mean: by their titles or, without any, by what is in them. */
#pragma once

#include "codec/csv/table.h"
#include "codec/vcard/form.h"

enum column_role {
    COLUMN_UNKNOWN,
    COLUMN_NEEDLESS, /* repeats other columns, or holds a program's own settings */
    COLUMN_VALUE,
    COLUMN_LABEL,
    COLUMN_PART, /* of an address */
    COLUMN_BIRTH_YEAR,
    COLUMN_BIRTH_MONTH,
    COLUMN_BIRTH_DAY,
    COLUMN_UID,
    COLUMN_KIND,
};

struct column {
    enum column_role role;
    enum form_field field;
    enum form_address_part part;
    const char *label; /* as the title implies it, or "" */
    unsigned ordinal;  /* the 2 of "Phone 2 - Label"; with `field` and `label` it ties columns to one item */
    bool is_vague;     /* a title such as "Office", which need not mean a number */
    bool is_guessed;   /* to be further numbers, although its title does not say so */
};

struct columns {
    struct column *items;
    size_t count;
    const struct table_row *header; /* NULL if there is none */
    size_t first_row;               /* the index of the first row of contacts */
    size_t evidence;                /* how much speaks for this reading; 0 if it is no sheet of contacts */
};

struct columns columns_find(struct arena *mem, const struct table *table);

/* Whether several of the row's cells are known titles. */
bool columns_has_titles(struct arena *mem, const struct table_row *row);

/* What a title alone says, in the words of Google, Outlook, Thunderbird and people. */
struct column column_from_title(struct arena *mem, const char *title);
