#include "server/agent/desk.h"

#include <stdio.h>
#include <string.h>

#include "card/pin.h"
#include "server/cli/cli.h"
#include "sync/account/secret.h"

enum {
    PROGRESS_STEPS = 5,
    SHORT_PLAN = 50, /* records; it is over before anybody could read its progress */
};

static void say(const struct reader_status *status, const char *text)
{
    printf("%s: %s%s%s\n", status->name, status->iccid ? status->iccid : "", status->iccid ? ": " : "", text);
    fflush(stdout);
}

static const char *parting_words(struct visit_remainder remainder)
{
    if (remainder.is_held)
        return "held: it has lost many contacts, and waits for its owner's choice; next card";
    return remainder.needs_pin2 ? "done but for what needs PIN2; next card" : "done, next card";
}

static void tell_progress(const struct reader_status *before, const struct reader_status *now)
{
    size_t step = PROGRESS_STEPS * now->done / now->total;
    char text[sizeof "writing, 100%"];
    snprintf(text, sizeof text, "writing, %u%%", (uint8_t)(100 * step / PROGRESS_STEPS));
    if (now->total > SHORT_PLAN && step > PROGRESS_STEPS * before->done / now->total)
        say(now, text);
}

void desk_tell(const struct reader_status *before, const struct reader_status *now)
{
    if (now->state == READER_WRITING && before->state == READER_WRITING)
        tell_progress(before, now);
    if (now->state == before->state)
        return;
    switch (now->state) {
    case READER_EMPTY:
        say(now, "waiting for a card");
        break;
    case READER_LOCKED:
        say(now, "locked: it needs its PIN");
        break;
    case READER_READING:
        say(now, "reading");
        break;
    case READER_WRITING:
        say(now, "writing, leave the card in");
        break;
    case READER_READY:
        say(now, parting_words(now->remainder));
        break;
    case READER_IGNORING:
    case READER_FAILED:
        say(now, now->problem);
        break;
    }
}

struct pin_task {
    struct pin_offer offer;
    int tries_left;
};

static bool offer_pin(void *self, struct card *card, struct error *err)
{
    struct pin_task *task = self;
    return card_offer_pin(card, &task->offer, &task->tries_left, err);
}

/* Whether to ask again. The PIN goes to the card that the prompt names, or to none. */
static bool ask(struct arena *mem, struct desk *desk, const struct reader_status *status,
                enum card_secret secret)
{
    const char *prompt = arena_printf(
        mem, "%s for %s (Enter skips it): ", secret == SECRET_PIN ? "PIN" : "PIN2", status->iccid);
    char *code;
    struct error err;
    if (!cli_read_secret(mem, prompt, &code, &err) || !code[0])
        return false;
    struct pin_task task = { { secret, code }, TRIES_UNKNOWN };
    bool ok = readers_run(desk->readers, status->iccid, (struct card_task){ offer_pin, &task, true }, &err);
    secret_wipe(code);
    if (!ok)
        say(status, task.tries_left > 0 ? arena_printf(mem, "%s; tries left: %d", err.text, task.tries_left)
                                        : err.text);
    return !ok && (err.kind == ERROR_MALFORMED || (err.kind == ERROR_FORBIDDEN && task.tries_left > 1));
}

static enum desk_state sum_up(const struct reader_statuses *statuses)
{
    enum desk_state state = DESK_AT_WORK;
    LIST_FOR_EACH (const struct reader_status, status, statuses) {
        if (status->state == READER_READING || status->state == READER_WRITING)
            return DESK_AT_WORK;
        if (status->state != READER_EMPTY && state != DESK_STUCK)
            state = status->state == READER_READY ? DESK_DONE : DESK_STUCK;
    }
    return state;
}

enum desk_state desk_attend(struct desk *desk, bool can_ask)
{
    struct arena mem = { 0 };
    struct strings asked = { 0 };
    struct reader_statuses statuses = readers_list(&mem, desk->readers);
    LIST_FOR_EACH (const struct reader_status, status, &statuses) {
        if (!can_ask || (status->state != READER_LOCKED && !status->remainder.needs_pin2))
            continue;
        enum card_secret secret = status->state == READER_LOCKED ? SECRET_PIN : SECRET_PIN2;
        const char *question = arena_printf(&mem, "%s/%d", status->iccid, secret);
        while (!strings_contain(&desk->asked, question) && ask(&mem, desk, status, secret))
            continue;
        strings_add(&mem, &asked, question);
    }
    statuses = readers_list(&mem, desk->readers);
    arena_release(&desk->mem);
    desk->mem = mem;
    desk->asked = asked;
    return sum_up(&statuses);
}
