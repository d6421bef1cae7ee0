#include "sync/reader/reader.h"

#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/log.h"
#include "card/pin.h"
#include "db/signal.h"

enum {
    TICK = 400, /* ms between looks at the card, and at a store that another process may have changed */
    RETRY_PAUSE_FIRST = 250,
    RETRY_PAUSE_MOST = 30 * 1000,
    WARNINGS_LOGGED = 20,
};

struct reader_status reader_status_of(const struct reader *reader, const struct reader_display *display)
{
    return (struct reader_status){
        reader->source.name, display->state, display->iccid[0] ? display->iccid : NULL,
        display->done,       display->total, display->problem[0] ? display->problem : NULL,
        display->remainder
    };
}

static void publish(struct reader *reader, const struct reader_display *display)
{
    const struct readers_options *options = &reader->readers->options;
    if (options->observe) {
        struct reader_status before = reader_status_of(reader, &reader->display),
                             now = reader_status_of(reader, display);
        options->observe(&before, &now);
    }
    pthread_mutex_lock(&reader->readers->lock);
    reader->display = *display;
    pthread_cond_broadcast(&reader->readers->has_looked);
    pthread_mutex_unlock(&reader->readers->lock);
}

static void show(struct reader *reader, enum reader_state state, const char *problem)
{
    struct reader_display display = { reader->stay != STAY_NO_READER, true, state };
    if (state == READER_READY)
        display.remainder = reader->visit.remainder;
    snprintf(display.iccid, sizeof display.iccid, "%s",
             reader->visit.card ? card_iccid(reader->visit.card) : "");
    snprintf(display.problem, sizeof display.problem, "%s", problem);
    publish(reader, &display);
}

static bool show_progress(void *opaque, enum card_activity activity, size_t done, size_t total)
{
    struct reader *reader = opaque;
    struct reader_display display = reader->display;
    display.state = activity == CARD_WRITING ? READER_WRITING : READER_READING;
    display.done = done;
    display.total = total;
    display.problem[0] = '\0';
    if (reader->visit.card)
        publish(reader, &display);
    return !watch_is_stopping(reader->watch);
}

static void log_warnings(const struct engine_job *job)
{
    for (size_t i = 0; i < size_min(job->warnings.count, WARNINGS_LOGGED); i++)
        log_warning("card %s: %s", job->iccid, job->warnings.items[i]);
    if (job->warnings.count > WARNINGS_LOGGED)
        log_warning("card %s: `simbook inspect` lists %zu more such faults", job->iccid,
                    job->warnings.count - WARNINGS_LOGGED);
}

/* Brings the store up to date with the reader. If the store is away, the next tick tries again. */
static bool report_presence(struct reader *reader, struct error *err)
{
    struct presence presence = { reader->source.name, reader->readers->node, reader->is_locked };
    const char *iccid = reader->visit.card ? card_iccid(reader->visit.card) : "";
    struct backend backend = reader->visit.backend;
    char *reported = reader->reported_iccid;
    if (strcmp(iccid, reported) == 0 && reader->is_locked == reader->is_reported_locked &&
        !reader->must_report)
        return true;
    if (reported[0] && strcmp(iccid, reported) != 0) {
        if (!backend.ops->report_removal(backend.self, reported, &presence, err))
            return false;
        log_info("card %s has left %s", reported, presence.reader);
        reported[0] = '\0';
    }
    if (iccid[0] && !backend.ops->report_presence(backend.self, iccid, &presence, err))
        return false;
    if (iccid[0] && (!reported[0] || presence.is_locked))
        log_info("card %s is in %s%s", iccid, presence.reader,
                 presence.is_locked ? ", and waits for its PIN" : "");
    snprintf(reported, sizeof reader->reported_iccid, "%s", iccid);
    reader->is_reported_locked = reader->is_locked;
    reader->must_report = false;
    return true;
}

static void let_go(struct reader *reader)
{
    struct error store_is_away;
    visit_forget(&reader->visit);
    card_close(reader->visit.card);
    reader->visit.card = NULL;
    reader->is_locked = false;
    report_presence(reader, &store_is_away);
}

static void retry_later(struct reader *reader)
{
    if (clock_steady() < reader->retry_at)
        return;
    int64_t doubled = 2 * reader->retry_pause;
    reader->retry_pause = doubled == 0                 ? RETRY_PAUSE_FIRST
                          : doubled < RETRY_PAUSE_MOST ? doubled
                                                       : RETRY_PAUSE_MOST;
    reader->retry_at = clock_steady() + reader->retry_pause;
}

static void retry_at_once(struct reader *reader)
{
    reader->retry_at = reader->retry_pause = 0;
}

/* Only the first of a run of failures is told, since the retries say the same. */
static void tell_failure(struct reader *reader, const struct error *err)
{
    struct backend backend = reader->visit.backend;
    struct error store_is_away;
    if (reader->retry_pause > 0 || watch_is_stopping(reader->watch))
        return;
    log_warning("%s: %s", reader->source.name, err->text);
    if (reader->reported_iccid[0])
        backend.ops->report_failure(backend.self, reader->reported_iccid, reader->source.name, err->text,
                                    &store_is_away);
}

static void take_failure(struct reader *reader, const struct error *err)
{
    struct error store_is_away;
    reader->needs_reading = true;
    if (card_asks_for(err, SECRET_PIN)) {
        reader->is_locked = true;
        report_presence(reader, &store_is_away);
        show(reader, READER_LOCKED, "");
        return;
    }
    tell_failure(reader, err);
    retry_later(reader);
    if (err->kind == ERROR_CARD_GONE)
        let_go(reader);
    show(reader, READER_FAILED, err->text);
}

/* Outside a sync, a card that leaves is no failure. */
static void take_absence_or_failure(struct reader *reader, const struct error *err)
{
    if (err->kind != ERROR_CARD_GONE) {
        take_failure(reader, err);
        return;
    }
    retry_later(reader);
    let_go(reader);
    show(reader, READER_EMPTY, "");
}

bool reader_sync(struct reader *reader, enum visit_basis basis, struct error *err)
{
    struct arena mem = { 0 };
    struct engine_job job;
    bool is_first = reader->needs_reading;
    bool ok = visit_sync(&mem, &reader->visit, basis, &job, err);
    if (ok) {
        reader->must_report = !is_first; /* the store may have been told to forget the card meanwhile */
        reader->is_locked = reader->needs_reading = false;
        ok = report_presence(reader, err);
    }
    if (ok) {
        retry_at_once(reader);
        if (is_first)
            log_warnings(&job);
        if (is_first || job.plan.count > 0)
            log_info("card %s is %s; %zu records written", reader->reported_iccid,
                     reader->visit.remainder.is_held ? "held" : "synced", job.plan.count);
        show(reader, READER_READY, "");
    } else {
        take_failure(reader, err);
    }
    arena_release(&mem);
    return ok;
}

static bool run_on_card(struct reader *reader, struct card_task task, struct error *err)
{
    struct card *card = reader->visit.card;
    if (!card_begin(card, err))
        return false;
    bool ok = task.run(task.self, card, err);
    if (ok && task.calls_for_sync)
        ok = card_is_locked(card, &reader->is_locked, err);
    return card_end(card, ok, err);
}

bool reader_run_task(struct reader *reader, struct card_task task, struct error *err)
{
    struct reader_display before = reader->display; /* only the holder of the turn writes it */
    bool ok = run_on_card(reader, task, err);
    show(reader, before.state, before.problem);
    if (!ok && err->kind == ERROR_CARD_GONE)
        take_absence_or_failure(reader, err);
    if (!ok || !task.calls_for_sync)
        return ok;
    reader->needs_reading = true;
    retry_at_once(reader);
    show(reader, reader->is_locked ? READER_LOCKED : READER_READING, "");
    readers_wake(reader->readers);
    return report_presence(reader, err);
}

/* Two cards with one ICCID, such as an image and its copy, would undo each other's work for ever. */
static bool check_identity(struct reader *reader, struct card *card, struct error *err)
{
    if (!card_require_iccid(card, err))
        return false;
    const struct reader *other = readers_claim(reader, card_iccid(card));
    return !other ||
           error_set(err, ERROR_CONFLICT, "a card with the same ICCID is in %s", other->source.name);
}

static bool take_card(struct reader *reader, struct error *err)
{
    struct transport transport;
    if (!reader->source.ops->connect(reader->source.self, &transport, err))
        return false;
    struct card *card =
        card_open(transport, (struct card_observer){ .progress = show_progress, .self = reader });
    bool is_locked = false;
    if (!card_begin(card, err) ||
        !card_end(card, card_is_locked(card, &is_locked, err) && check_identity(reader, card, err), err)) {
        card_close(card);
        return false;
    }
    reader->visit.card = card;
    reader->is_locked = is_locked;
    reader->needs_reading = true;
    return true;
}

static void admit(struct reader *reader)
{
    struct error err;
    if (take_card(reader, &err)) {
        report_presence(reader, &err);
        show(reader, reader->is_locked ? READER_LOCKED : READER_READING, "");
    } else if (err.kind == ERROR_UNSUPPORTED) {
        log_info("%s: %s, so it is left alone", reader->source.name, err.text);
        reader->retry_at = INT64_MAX;
        show(reader, READER_IGNORING, err.text);
    } else {
        take_absence_or_failure(reader, &err);
    }
}

static void tend_card(struct reader *reader)
{
    struct backend backend = reader->visit.backend;
    struct error err;
    bool has_work;
    if (!card_poll(reader->visit.card, &err)) {
        take_absence_or_failure(reader, &err);
        return;
    }
    if (clock_steady() < reader->retry_at)
        return;
    /* Asked even for a locked card, since an agent's asking keeps its card present. */
    if (!backend.ops->has_work(backend.self, card_iccid(reader->visit.card), &has_work, &err))
        take_failure(reader, &err);
    else if (reader->is_locked)
        show(reader, READER_LOCKED, "");
    else if (has_work || reader->needs_reading || visit_is_stale(&reader->visit))
        reader_sync(reader, reader->needs_reading ? VISIT_READ_AFRESH : VISIT_FROM_MEMORY, &err);
}

/* `stay` is what the source has just said, which matters only while we hold no card. */
static void tend(struct reader *reader, stay_id stay)
{
    struct error store_is_away;
    if (stay != reader->stay || !reader->display.has_looked) {
        reader->stay = stay;
        retry_at_once(reader);
        if (!stay_has_card(stay))
            show(reader, READER_EMPTY, "");
    }
    report_presence(reader, &store_is_away);
    if (!reader->visit.card && stay_has_card(stay) && clock_steady() >= reader->retry_at)
        admit(reader);
    if (reader->visit.card)
        tend_card(reader);
}

void reader_run(struct reader *reader)
{
    struct db *db = reader->readers->db;
    struct db_watch changes = db ? db_watch(db, DB_TOPIC_BOOKS) : (struct db_watch){ 0 };
    stay_id stay = STAY_NO_READER;
    for (bool holds_card = false; !watch_is_stopping(reader->watch);) {
        if (!holds_card)
            stay = reader->source.ops->wait(reader->source.self, stay, TICK);
        else if (db)
            db_watch_wait(&changes, TICK);
        else
            watch_pause(reader->watch, TICK);
        pthread_mutex_lock(&reader->turn);
        tend(reader, stay);
        holds_card = reader->visit.card;
        pthread_mutex_unlock(&reader->turn);
    }
    pthread_mutex_lock(&reader->turn);
    let_go(reader);
    pthread_mutex_unlock(&reader->turn);
}
