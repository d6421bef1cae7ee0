/* Inside this folder: one of the server's readers, and what its thread does for the card in it. */
#pragma once

#include <pthread.h>

#include "card/watch.h"
#include "codec/sim/iccid.h"
#include "sync/reader/readers.h"
#include "sync/reader/visit.h"

/* What others may see of a reader without waiting for its card. */
struct reader_display {
    bool is_attached, has_looked;
    enum reader_state state;
    char iccid[ICCID_MAX_DIGITS + 1];
    size_t done, total;
    struct visit_remainder remainder;
    char problem[sizeof(struct error){ 0 }.text];
};

struct readers {
    struct readers_options options;
    struct db *db; /* whose signals wake the readers; NULL, like `node`, in an agent */
    const char *node;
    struct watch_options watch_options;
    struct watch *watch;

    pthread_mutex_t lock; /* over what follows, and each reader's display; never held for long */
    pthread_cond_t has_looked;
    struct arena mem;
    struct LIST_OF(struct reader *) all; /* it only grows */
};

struct reader {
    struct readers *readers;
    struct watch *watch;
    struct source source;
    struct reader_display display;

    pthread_mutex_t turn; /* over the card and what follows; taken before readers->lock */
    struct visit visit;   /* visit.card is NULL while we hold none */
    stay_id stay;
    bool is_locked, needs_reading;
    int64_t retry_at, retry_pause;
    char reported_iccid[ICCID_MAX_DIGITS + 1]; /* the card that the store believes to be here */
    bool is_reported_locked, must_report;
};

/* It points into `display`. */
struct reader_status reader_status_of(const struct reader *reader, const struct reader_display *display);

/* The reader's thread. It returns, having let go of the card, once the watch stops. */
void reader_run(struct reader *reader);

/* Their caller holds reader->turn, and the reader holds a card. */
bool reader_sync(struct reader *reader, enum visit_basis basis, struct error *err);
bool reader_run_task(struct reader *reader, struct card_task task, struct error *err);

/* Shows this card in `reader` and gives NULL, unless another reader already shows it: then that one. */
const struct reader *readers_claim(struct reader *reader, const char *iccid);

/* Ends the readers' sleep on the store. */
void readers_wake(struct readers *readers);
