#include "server/rest/courier.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "db/signal.h"
#include "server/rest/webhook_sender.h"
#include "sync/fleet/events.h"
#include "sync/fleet/expiry.h"

enum {
    SETTLING_TIME = 100, /* ms; lets a burst of changes become one event */
    SENDERS = 4,         /* each webhook takes one at most, so a silent receiver holds up no other */
    THREADS = 1 + SENDERS,
};

struct worker {
    struct db *db;
    const atomic_bool *is_stopping;
    pthread_t thread;
};

struct courier {
    atomic_bool is_stopping;
    struct worker workers[THREADS];
    size_t started;
};

/* A store that is away is reported by every request already. */
static void report(const char *chore, const struct error *err)
{
    log_write(err->kind == ERROR_BUSY ? LOG_LEVEL_DEBUG : LOG_LEVEL_WARNING, "%s: %s", chore, err->text);
}

static void *announce_and_expire(void *self)
{
    struct worker *worker = self;
    struct db_watch watch = db_watch(worker->db, DB_TOPIC_BOOKS);
    int64_t next_expiry = clock_steady() + CLOCK_MINUTE;
    struct error err;
    while (!atomic_load(worker->is_stopping)) {
        if (!events_announce_changes(worker->db, &err))
            report("announcing changes", &err);
        if (clock_steady() >= next_expiry) {
            next_expiry = clock_steady() + CLOCK_HOUR;
            if (!expiry_run(worker->db, clock_now(), &err))
                report("dropping what has expired", &err);
        }
        if (db_watch_wait(&watch, DB_WATCH_TIMEOUT) && !atomic_load(worker->is_stopping))
            clock_sleep(SETTLING_TIME);
    }
    return NULL;
}

/* Sends what is due, if anything, and sets *pause to how long nothing will be. */
static bool send_next(struct arena *mem, struct db *db, struct webhook_sender *sender, int64_t *pause,
                      struct error *err)
{
    struct delivery delivery;
    struct error failure;
    if (!webhooks_claim(mem, db, &delivery, err))
        return false;
    if (delivery.webhook.id != 0 && delivery.webhook.due - clock_now() < *pause)
        *pause = delivery.webhook.due - clock_now();
    if (delivery.event.id == 0)
        return true;
    bool is_received = webhook_send(mem, sender, &delivery, &failure);
    if (!is_received)
        log_warning("webhook %" PRId64 ": %s", delivery.webhook.id, failure.text);
    return webhooks_settle(mem, db, &delivery, is_received ? NULL : failure.text, err);
}

static void *send_webhooks(void *self)
{
    struct worker *worker = self;
    struct db_watch watch = db_watch(worker->db, DB_TOPIC_EVENTS);
    struct webhook_sender *sender = webhook_sender_open(worker->is_stopping);
    while (!atomic_load(worker->is_stopping)) {
        struct arena mem = { 0 };
        struct error err;
        int64_t pause = DB_WATCH_TIMEOUT;
        if (!send_next(&mem, worker->db, sender, &pause, &err))
            report("sending webhooks", &err);
        arena_release(&mem);
        if (pause > 0)
            db_watch_wait(&watch, pause);
    }
    webhook_sender_close(sender);
    return NULL;
}

bool courier_start(const struct db *db, struct courier **courier, struct error *err)
{
    struct courier *made = memory_or_abort(calloc(1, sizeof *made));
    for (; made->started < THREADS; made->started++) {
        struct worker *worker = &made->workers[made->started];
        *worker = (struct worker){ .db = db_share(db), .is_stopping = &made->is_stopping };
        if (pthread_create(&worker->thread, NULL, made->started == 0 ? announce_and_expire : send_webhooks,
                           worker) != 0) {
            db_close(worker->db);
            courier_stop(made);
            return error_set(err, ERROR_IO, "a thread cannot be started");
        }
    }
    *courier = made;
    return true;
}

void courier_stop(struct courier *courier)
{
    if (!courier)
        return;
    atomic_store(&courier->is_stopping, true);
    for (struct worker *worker = courier->workers; worker < courier->workers + courier->started; worker++) {
        db_wake_all(worker->db);
        pthread_join(worker->thread, NULL);
        db_close(worker->db);
    }
    free(courier);
}
