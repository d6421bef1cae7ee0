/* Puts the contacts of a file into a book, for the command line and for REST alike. Importing a file again
 * adds nothing. docs/import-export.md says how a contact of the file is matched with one of the book. */
#pragma once

#include "codec/file/contact_file.h"
#include "codec/sim/entry.h"
#include "codec/sim/snapshot.h"
#include "sync/book/books.h"

struct import_options {
    bool is_dry_run;
    /* Make the book like the file. Nothing is removed if some card or row of the file was rejected. */
    bool replaces;
    const bool *splits_numbers, *family_name_first; /* settings for the book; NULL leaves one as it is */
};

enum import_action {
    IMPORT_ADDED,
    IMPORT_CHANGED,
    IMPORT_UNCHANGED,
    IMPORT_REMOVED,
    IMPORT_ACTIONS,
};

struct import_item {
    size_t line; /* 0 for a removal */
    const char *name;
    enum import_action action;
    int64_t contact_id;
    /* As the next sync will leave it, if the card is still as it was last read. */
    const char *card_name; /* NULL without a slot */
    bool is_overflow;
    struct entry shortfalls;
};

struct import_items LIST_OF(struct import_item);

struct import_report {
    struct import_items items;
    size_t counts[IMPORT_ACTIONS];
    struct file_remarks rejections, warnings; /* the file's and the import's own, by line */
};

/* One transaction, which a dry run undoes. A contact that the book refuses becomes a rejection. */
bool import_contacts(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                     const struct contact_file *file, const struct import_options *options,
                     struct import_report *report, struct error *err);

/* Leaves the store as a complete sync with that card would, although nothing is written to the card. Only for
 * a transaction that will be undone. */
bool import_pretend_sync(struct arena *mem, struct db *db, const struct snapshot *snapshot,
                         bool has_hidden_key, struct error *err);

/* "added", "changed", "unchanged" or "removed". */
const char *import_action_name(enum import_action action);
