/* One book's turn in a sync: load, match, merge, plan, save. */
#pragma once

#include "db/states.h"
#include "sync/engine/engine.h"
#include "sync/engine/ledger.h"

struct card_run {
    struct arena *mem;     /* the caller's, for the job */
    struct arena *scratch; /* for all else, so that a large book is not kept while the card is written */
    struct db *db;
    const struct engine_options *options;
    struct snapshot *draft; /* the card as the plan so far will leave it */
    struct engine_job *job;
};

struct book_run {
    struct card_run *card;
    const struct layout *layout;
    struct book_figures found; /* on the card, before any plan */
    struct book book;
    struct book_state state;
    struct phonebook *phonebook; /* NULL if the book is withheld */
};

/* Open every book's run before merging the first. */
struct book_run book_run_open(struct card_run *card, const struct layout *layout);

/* Adds the book's steps, warnings and changes to the job. */
bool book_run_merge(struct book_run *run, struct error *err);

bool book_run_save_state(struct book_run *run, struct error *err);
