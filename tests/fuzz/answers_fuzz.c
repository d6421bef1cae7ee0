/* A card that answers as it pleases. Most answers come from a virtual card, so that a read gets far; the
 * input says which are changed, and how. Every conversation must end, and must leave no PIN blocked. */
#include <string.h>

#include "card/apply.h"
#include "card/pin.h"
#include "card/read.h"
#include "card/switches.h"
#include "card/virtual/virtual.h"
#include "codec/sim/edit/editor.h"
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/fuzz.h"

enum {
    MOST_EXCHANGES = 200000, /* a card with the largest files needs fewer */
    STATUS_WORD_LEN = 2,
    READ_ALL = READ_BOOKS | READ_CALLS | READ_MESSAGES | READ_DETAILS | READ_IDENTITY | READ_EVEN_IF_LOCKED,
};

enum lie {
    LIE_ONE_BYTE,
    LIE_STATUS,
    LIE_WHOLE,
    LIE_FOR_EVER, /* a whole answer, which is then given to every command */
    LIE_KINDS,
};

struct liar {
    struct virtual_card card;
    struct bytes input;
    size_t truths_left;
    struct bytes refrain;
};

static void replace_from(struct raw_reply *reply, size_t offset, struct bytes content)
{
    if (content.len > 0)
        memcpy(reply->bytes + offset, content.data, content.len);
    reply->len = offset + content.len;
}

static void lie(struct liar *liar, struct raw_reply *reply)
{
    enum lie kind = (enum lie)draw_below(&liar->input, LIE_KINDS);
    struct bytes content = { 0 };
    if (kind == LIE_ONE_BYTE) {
        size_t offset = draw_below(&liar->input, reply->len);
        reply->bytes[offset] = (uint8_t)draw_below(&liar->input, UINT8_MAX + 1);
    } else if (kind == LIE_STATUS) {
        bytes_take(&liar->input, STATUS_WORD_LEN, &content);
        replace_from(reply, reply->len - STATUS_WORD_LEN, content);
    } else {
        content = draw_bytes(&liar->input);
        replace_from(reply, 0, content);
    }
    if (kind == LIE_FOR_EVER)
        liar->refrain = content;
    liar->truths_left = draw_below(&liar->input, UINT8_MAX + 1);
}

static bool exchange(void *self, struct bytes command, struct raw_reply *reply, struct error *err)
{
    struct liar *liar = self;
    (void)err;
    assert(liar->card.exchanges < MOST_EXCHANGES);
    virtual_answer(&liar->card, command, reply);
    if (liar->refrain.len > 0)
        replace_from(reply, 0, liar->refrain);
    else if (liar->input.len > 0 && liar->truths_left-- == 0)
        lie(liar, reply);
    return true;
}

static bool begin(void *self, bool *was_disturbed, struct error *err)
{
    (void)self, (void)err;
    *was_disturbed = false;
    return true;
}

static bool end(void *self, struct error *err)
{
    (void)self, (void)err;
    return true;
}

static void close_card(void *self, bool resets_card)
{
    (void)resets_card;
    virtual_reset(&((struct liar *)self)->card);
}

static void add_contact(struct arena *mem, struct card *card, const struct snapshot *read)
{
    struct snapshot edited = snapshot_copy(mem, read);
    struct layouts layouts = layouts_find(mem, &edited);
    if (layouts.count == 0)
        return;
    struct editor editor = { phonebook_decode(mem, &layouts.items[0]) };
    struct slot *slot = editor_free_slot(&editor, FORMAT_NUMBER);
    struct entry wanted = { 0 }, shortfalls = { 0 };
    entry_add(mem, &wanted, FIELD_NUMBER, "+447700900123");
    if (!slot || !editor_store(&editor, slot, &wanted, &shortfalls))
        return;
    struct plan plan = editor_finish(&editor);
    struct error err = { 0 };
    size_t done = 0;
    may_fail(card_check_plan(card, read, &plan, &err) && card_apply(card, read, &plan, &done, &err), &err);
    assert(done <= plan.count);
}

static void converse(struct arena *mem, struct card *card)
{
    const struct pin_offer wrong_pin2 = { SECRET_PIN2, "0000" };
    struct card_pins pins;
    struct switch_state switches[SWITCH_COUNT];
    struct snapshot read;
    struct error err = { 0 };
    int tries_left;
    may_fail(card_query_pins(card, &pins, &err), &err);
    may_fail(card_offer_pin(card, &wrong_pin2, &tries_left, &err), &err);
    may_fail(card_get_switches(card, switches, &err), &err);
    if (!may_fail(card_read(mem, card, READ_ALL, &read, &err), &err))
        return;
    must_inspect(mem, &read);
    add_contact(mem, card, &read);
}

void fuzz(struct arena *mem, struct bytes input)
{
    static const struct transport_ops ops = { begin, exchange, end, close_card };
    struct image image = draw_profile(mem, &input);
    image.quirks[draw_below(&input, QUIRK_COUNT)] = true;
    struct liar liar = { .card.image = &image, .truths_left = draw_below(&input, UINT8_MAX + 1) };
    liar.input = input;
    virtual_reset(&liar.card);

    struct transport transport = { &ops, &liar, .is_t1 = image.quirks[QUIRK_T1] };
    struct card *card = card_open(transport, (struct card_observer){ 0 });
    struct error err = { 0 };
    if (may_fail(card_begin(card, &err), &err)) {
        converse(mem, card);
        must_succeed(card_end(card, true, &err), &err);
    }
    card_close(card);
    assert(image.pin.tries_left == PIN_TRIES && image.pin2.tries_left > 0);
}
