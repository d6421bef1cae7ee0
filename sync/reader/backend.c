#include "sync/reader/backend.h"

#include <string.h>

#include "sync/book/cards.h"
#include "sync/engine/standing.h"
#include "sync/fleet/events.h"

static bool is_in(const struct card_record *card, const char *reader)
{
    return card->is_present && card->presence.reader && strcmp(card->presence.reader, reader) == 0;
}

static bool record_presence(struct arena *mem, struct db *db, const char *iccid,
                            const struct presence *presence, struct error *err)
{
    struct card_record before;
    if (!cards_ensure(mem, db, iccid, &before, err) || !cards_set_present(db, iccid, presence, err))
        return false;
    bool is_new = !is_in(&before, presence->reader);
    bool has_locked = presence->is_locked && (is_new || !before.presence.is_locked);
    struct event inserted = { EVENT_CARD_INSERTED, iccid, .reader = presence->reader };
    struct event locked = { EVENT_CARD_LOCKED, iccid, .reader = presence->reader };
    if (is_new && !events_emit(db, &inserted, err))
        return false;
    return !has_locked || events_emit(db, &locked, err);
}

static bool report_presence(void *db, const char *iccid, const struct presence *presence, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = db_begin(db, err) && db_end(db, record_presence(&mem, db, iccid, presence, err), err);
    arena_release(&mem);
    return ok;
}

static bool report_removal(void *db, const char *iccid, const struct presence *presence, struct error *err)
{
    struct event event = { EVENT_CARD_REMOVED, iccid, .reader = presence->reader };
    return db_begin(db, err) &&
           db_end(db, cards_set_absent(db, iccid, presence, err) && events_emit(db, &event, err), err);
}

static bool report_failure(void *db, const char *iccid, const char *reader, const char *reason,
                           struct error *err)
{
    return events_emit(db, &(struct event){ EVENT_CARD_FAILED, iccid, .reader = reader, .detail = reason },
                       err);
}

static bool trusts_counters(void *db, const char *iccid, bool *trusts, struct error *err)
{
    struct arena mem = { 0 };
    struct card_record card;
    bool is_known = db_card_get(&mem, db, iccid, &card, err);
    *trusts = is_known && card.trusts_counters;
    arena_release(&mem);
    return is_known || err->kind == ERROR_NOT_FOUND;
}

static bool has_work(void *db, const char *iccid, bool *has, struct error *err)
{
    return engine_has_work(db, iccid, has, err);
}

static bool counters_suffice(void *db, const struct snapshot *counters, bool *suffice, struct error *err)
{
    return engine_counters_suffice(db, counters, suffice, err);
}

static bool prepare(void *db, struct arena *mem, const struct snapshot *snapshot,
                    const struct engine_options *options, struct engine_job *job, struct error *err)
{
    return engine_prepare(mem, db, snapshot, options, job, err);
}

static bool find_remainder(struct arena *mem, struct db *db, const char *iccid,
                           struct visit_remainder *remainder, struct error *err)
{
    struct books books = { 0 };
    if (!db_books_list(mem, db, &(struct book_filter){ .iccid = iccid }, &books, err))
        return false;
    LIST_FOR_EACH (const struct book, book, &books) {
        struct book_standing standing;
        if (!standing_of_book(mem, db, book, &standing, err))
            return false;
        remainder->is_held |= standing.is_held;
        remainder->needs_pin2 |= standing.needs_pin2 && standing.pending > 0;
    }
    return true;
}

static bool record_outcome(struct arena *mem, struct db *db, const struct visit_outcome *outcome,
                           struct visit_remainder *remainder, struct error *err)
{
    if (outcome->job_id && !engine_confirm(db, outcome->iccid, outcome->job_id, outcome->steps_done, err))
        return false;
    if (!outcome->is_complete)
        return true;
    if (!find_remainder(mem, db, outcome->iccid, remainder, err))
        return false;
    struct event event = { remainder->is_held ? EVENT_CARD_HELD : EVENT_CARD_SYNCED, outcome->iccid,
                           .reader = outcome->reader };
    return cards_set_synced(db, outcome->iccid, err) && events_emit(db, &event, err);
}

static bool conclude(void *db, const struct visit_outcome *outcome, struct visit_remainder *remainder,
                     struct error *err)
{
    struct arena mem = { 0 };
    *remainder = (struct visit_remainder){ 0 };
    bool ok = db_begin(db, err) && db_end(db, record_outcome(&mem, db, outcome, remainder, err), err);
    arena_release(&mem);
    return ok;
}

static void close_store(void *db)
{
    db_close(db);
}

struct backend backend_of_store(struct db *db)
{
    static const struct backend_ops ops = { report_presence, report_removal, report_failure,
                                            trusts_counters, has_work,       counters_suffice,
                                            prepare,         conclude,       close_store };
    return (struct backend){ &ops, db };
}
