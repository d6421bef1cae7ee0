/* VERIFY and UNBLOCK. */
#include <string.h>

#include "card/virtual/commands.h"

struct lock {
    struct image_pin *pin; /* NULL if the command names none */
    bool *is_open;
};

static struct lock lock_named(struct virtual_card *card, const struct apdu *command)
{
    bool is_2g = card->image->snapshot.is_2g;
    if (command->p2 == (is_2g && command->ins == INS_UNBLOCK ? UNBLOCK_CHV1_NUMBER : KEY_PIN))
        return (struct lock){ &card->image->pin, &card->has_pin };
    if (is_2g ? command->p2 == CHV2_NUMBER : command->p2 == KEY_PIN2 && card->application[0])
        return (struct lock){ &card->image->pin2, &card->has_pin2 };
    return (struct lock){ 0 };
}

static uint16_t tell_tries(const struct virtual_card *card, int tries)
{
    if (card->image->snapshot.is_2g)
        return virtual_word(card, STATUS_WRONG_LENGTH);
    if (card->image->quirks[QUIRK_ODD_STATUS])
        return virtual_word(card, STATUS_OTHER);
    return virtual_word(card, STATUS_RETRIED) | (uint8_t)tries;
}

/* Spends one of *tries on `given`, and restores them if it is right. */
static uint16_t try_code(struct virtual_card *card, const char *code, const uint8_t *given, int *tries,
                         int all_tries)
{
    uint8_t right[PIN_LEN];
    if (*tries == 0)
        return virtual_word(card, STATUS_BLOCKED);
    pin_encode(code, right);
    bool is_right = memcmp(given, right, PIN_LEN) == 0;
    card->is_changed |= !is_right || *tries != all_tries;
    *tries = is_right ? all_tries : *tries - 1;
    if (is_right)
        return virtual_word(card, STATUS_OK);
    if (card->image->snapshot.is_2g)
        return virtual_word(card, *tries ? STATUS_DENIED : STATUS_BLOCKED);
    return virtual_word(card, STATUS_RETRIED) | (uint8_t)*tries;
}

static uint16_t verify(struct virtual_card *card, struct lock lock, struct bytes data)
{
    if (data.len == 0)
        return tell_tries(card, lock.pin->tries_left);
    if (data.len != PIN_LEN)
        return virtual_word(card, STATUS_WRONG_LENGTH);
    if (!lock.pin->is_enabled)
        return virtual_word(card, card->image->snapshot.is_2g ? STATUS_NO_SUCH_KEY : STATUS_DEACTIVATED);
    uint16_t word = try_code(card, lock.pin->code, data.data, &lock.pin->tries_left, PIN_TRIES);
    *lock.is_open = status_of_word(word) == STATUS_OK;
    return word;
}

static uint16_t unblock(struct virtual_card *card, struct lock lock, struct bytes data)
{
    char code[PIN_LEN + 1] = { 0 };
    if (data.len == 0)
        return tell_tries(card, lock.pin->puk_tries_left);
    for (size_t i = 0; data.len == 2 * PIN_LEN && i < PIN_LEN && data.data[PIN_LEN + i] != 0xFF; i++)
        code[i] = (char)data.data[PIN_LEN + i];
    if (!pin_is_valid(code))
        return virtual_word(card, STATUS_WRONG_LENGTH);
    uint16_t word = try_code(card, lock.pin->puk, data.data, &lock.pin->puk_tries_left, PUK_TRIES);
    if (status_of_word(word) == STATUS_OK) {
        memcpy(lock.pin->code, code, sizeof code);
        lock.pin->tries_left = PIN_TRIES;
        lock.pin->is_enabled = *lock.is_open = card->is_changed = true;
    }
    return word;
}

uint16_t virtual_present_code(struct virtual_card *card, const struct apdu *command)
{
    struct lock lock = lock_named(card, command);
    if (!lock.pin || !lock.pin->code[0])
        return virtual_word(card, STATUS_NO_SUCH_KEY);
    return (command->ins == INS_VERIFY ? verify : unblock)(card, lock, command->data);
}
