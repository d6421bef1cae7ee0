#include "sync/presence.h"

#include <string.h>

#include "base/log.h"
#include "sync/cards.h"
#include "sync/events.h"

enum {
    WARNINGS_LOGGED = 20
};

static bool is_in(const struct card_record *card, const char *reader)
{
    return card->is_present && card->presence.reader && strcmp(card->presence.reader, reader) == 0;
}

static bool report(struct arena *mem, struct db *db, const char *iccid, const struct presence *presence,
                   struct error *err)
{
    struct card_record before;
    if (!cards_ensure(mem, db, iccid, &before, err) || !cards_set_present(db, iccid, presence, err))
        return false;
    bool is_new = !is_in(&before, presence->reader);
    bool has_locked = presence->is_locked && (is_new || !before.presence.is_locked);
    return (!is_new ||
            events_emit(db, &(struct event){ EVENT_CARD_INSERTED, iccid, .reader = presence->reader },
                        err)) &&
           (!has_locked ||
            events_emit(db, &(struct event){ EVENT_CARD_LOCKED, iccid, .reader = presence->reader }, err));
}

bool presence_report(struct db *db, const char *iccid, const struct presence *presence, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = db_begin(db, err) && db_end(db, report(&mem, db, iccid, presence, err), err);
    arena_release(&mem);
    return ok;
}

bool presence_report_removal(struct db *db, const char *iccid, const struct presence *presence,
                             struct error *err)
{
    struct event event = { EVENT_CARD_REMOVED, iccid, .reader = presence->reader };
    return db_begin(db, err) &&
           db_end(db, cards_set_absent(db, iccid, presence, err) && events_emit(db, &event, err), err);
}

bool presence_report_failure(struct db *db, const char *iccid, const char *reader, const char *reason,
                             struct error *err)
{
    return events_emit(db, &(struct event){ EVENT_CARD_FAILED, iccid, .reader = reader, .detail = reason },
                       err);
}

void presence_log_warnings(const char *iccid, const struct strings *warnings)
{
    for (size_t i = 0; i < size_min(warnings->count, WARNINGS_LOGGED); i++)
        log_warning("card %s: %s", iccid, warnings->items[i]);
    if (warnings->count > WARNINGS_LOGGED)
        log_warning("card %s: %zu more such warnings; `simbook inspect` lists them", iccid,
                    warnings->count - WARNINGS_LOGGED);
}
