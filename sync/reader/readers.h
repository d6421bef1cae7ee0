/* The server's own readers. Each has a thread that syncs a card when it arrives and whenever its books
 * change, and tells the store where the card is. Any thread may call what follows readers_start. */
#pragma once

#include "card/card.h"
#include "sync/reader/backend.h"

struct readers;

/* Watches every PC/SC reader and these images, whose cards are known to the store by the time that it
 * returns. `node` is this server's URL. The arguments must last until readers_close. */
bool readers_start(struct db *db, const char *node, struct strings images, struct readers **readers,
                   struct error *err);

/* Cuts card work short, so that requests which wait for it end. Call it before stopping the HTTP server. */
void readers_stop(struct readers *readers);

/* Lets go of every card. No request may be running. */
void readers_close(struct readers *readers);

/* The image of `serve --demo` in the data folder, made if it is not there yet. */
bool readers_demo_image(struct arena *mem, const char *folder, const char **path, struct error *err);

enum reader_state {
    READER_EMPTY,
    READER_IGNORING, /* its card is no SIM */
    READER_LOCKED,
    READER_READING,
    READER_WRITING,
    READER_READY, /* the card is synced, and safe to remove */
    READER_FAILED,
};

struct reader_status {
    const char *name;
    enum reader_state state;
    const char *iccid;                /* or NULL */
    size_t done, total;               /* records, while reading or writing; `total` is 0 while reading */
    const char *problem;              /* why it ignores or failed; or NULL */
    struct visit_remainder remainder; /* when ready */
};

struct reader_statuses LIST_OF(struct reader_status);

struct reader_statuses readers_list(struct arena *mem, struct readers *readers);

/* An agent's readers are run in the same way, against a server's store. */
struct readers_options {
    struct strings images;
    bool uses_pcsc;
    const char *only_reader;                    /* as in struct watch_options */
    struct backend (*open_backend)(void *self); /* one for each reader */
    /* May be NULL. It runs on the reader's thread, for each change of state and each record of progress. */
    void (*observe)(const struct reader_status *before, const struct reader_status *now);
    void *self;
};

bool readers_start_with(const struct readers_options *options, struct readers **readers, struct error *err);

/* "empty", "ready" and so on. */
const char *reader_state_name(enum reader_state state);

/* These wait their turn at the card, and fail with ERROR_CARD_GONE if it is in none of our readers. They
 * check no permission: find the card for its owner first. */

/* Reads the card afresh and syncs it. */
bool readers_sync(struct readers *readers, const char *iccid, struct error *err);

/* Runs `task` between card_begin and card_end. If it may change what a sync would see or do, as a PIN or a
 * switch does, say so with `calls_for_sync`. */
struct card_task {
    bool (*run)(void *self, struct card *card, struct error *err);
    void *self;
    bool calls_for_sync;
};

bool readers_run(struct readers *readers, const char *iccid, struct card_task task, struct error *err);
