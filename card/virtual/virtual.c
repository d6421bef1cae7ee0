#include "card/virtual/virtual.h"

#include <string.h>
#include <time.h>

#include "card/virtual/commands.h"

enum {
    COMMAND_TIME = 5000000, /* ns */
    BYTE_TIME = 50000,
    BUSY_INTERVAL = 50, /* in exchanges */
    WORD_OK = 0x9000,
    WORD_TOOLKIT_WAITING = 0x9110,
};

static const struct {
    enum instruction ins;
    bool has_data; /* under T=0, P3 counts the command's data rather than the answer's */
    virtual_command *run;
} commands[] = {
    { INS_SELECT, true, virtual_select },
    { INS_READ_BINARY, false, virtual_read_binary },
    { INS_UPDATE_BINARY, true, virtual_update_binary },
    { INS_READ_RECORD, false, virtual_read_record },
    { INS_UPDATE_RECORD, true, virtual_update_record },
    { INS_SEARCH_RECORD, true, virtual_search_record },
    { INS_DEACTIVATE_FILE, true, virtual_set_activation },
    { INS_ACTIVATE_FILE, true, virtual_set_activation },
    { INS_VERIFY, true, virtual_present_code },
    { INS_UNBLOCK, true, virtual_present_code },
};

void virtual_reset(struct virtual_card *card)
{
    *card = (struct virtual_card){ card->image, card->is_changed, card->exchanges, .directory = PATH_MF };
}

struct bytes virtual_atr(const struct image *image)
{
    /* ISO/IEC 7816-3: the direct convention and no historical bytes; the second offers T=1 instead of T=0. */
    static const uint8_t t0[] = { 0x3B, 0x00 }, t1[] = { 0x3B, 0x80, 0x01, 0x81 };
    return image->quirks[QUIRK_T1] ? (struct bytes){ t1, sizeof t1 } : (struct bytes){ t0, sizeof t0 };
}

uint16_t virtual_word(const struct virtual_card *card, enum status status)
{
    bool is_2g = card->image->snapshot.is_2g, is_odd = card->image->quirks[QUIRK_ODD_STATUS] && !is_2g;
    if (is_odd && status == STATUS_NO_RECORD)
        return 0x6A84;
    if (is_odd && status == STATUS_DENIED)
        return 0x6900;
    return status_word_of(status, is_2g);
}

uint16_t virtual_wrong_le(const struct virtual_card *card, size_t len)
{
    return virtual_word(card, card->image->snapshot.is_2g ? STATUS_WRONG_LENGTH : STATUS_WRONG_LE) |
           (uint8_t)len;
}

static uint16_t announce_waiting(const struct virtual_card *card)
{
    return card->waiting_len ? virtual_word(card, STATUS_MORE_DATA) | (uint8_t)card->waiting_len : WORD_OK;
}

static uint16_t get_response(struct virtual_card *card, size_t le)
{
    if (card->waiting_len == 0)
        return virtual_word(card, STATUS_OTHER);
    if (le > card->waiting_len)
        return virtual_wrong_le(card, card->waiting_len);
    buffer_add(&card->answer, (struct bytes){ card->waiting, le });
    card->waiting_len -= le;
    memmove(card->waiting, card->waiting + le, card->waiting_len);
    return announce_waiting(card);
}

/* Under T=0 a command cannot both bring data and take some away. */
static uint16_t hold_back(struct virtual_card *card, uint16_t word)
{
    card->waiting_len = size_min(card->answer.len, sizeof card->waiting);
    memcpy(card->waiting, card->answer.data, card->waiting_len);
    buffer_release(&card->answer);
    return word == WORD_OK ? announce_waiting(card) : word;
}

static uint16_t run(struct virtual_card *card, struct bytes encoded)
{
    struct bytes header;
    uint8_t p3 = 0;
    if (!bytes_take(&encoded, APDU_HEADER_LEN - 1, &header))
        return virtual_word(card, STATUS_WRONG_LENGTH);
    if (header.data[0] != (card->image->snapshot.is_2g ? CLA_2G : CLA_UICC))
        return virtual_word(card, STATUS_UNKNOWN_CLASS);
    bytes_take_byte(&encoded, &p3);
    struct apdu command = { header.data[1], header.data[2], header.data[3], .le = p3 ? p3 : APDU_LE_ANY };
    if (command.ins == INS_GET_RESPONSE)
        return get_response(card, command.le);
    card->waiting_len = 0;
    if (card->image->quirks[QUIRK_BUSY] && card->exchanges % BUSY_INTERVAL == 0)
        return virtual_word(card, STATUS_BUSY);
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (commands[i].ins != command.ins)
            continue;
        if (commands[i].has_data && !bytes_take(&encoded, p3, &command.data))
            return virtual_word(card, STATUS_WRONG_LENGTH);
        uint16_t word = commands[i].run(card, &command);
        bool must_wait = commands[i].has_data && card->answer.len > 0 && !card->image->quirks[QUIRK_T1];
        return must_wait ? hold_back(card, word) : word;
    }
    return virtual_word(card, STATUS_UNKNOWN_INSTRUCTION);
}

void virtual_answer(struct virtual_card *card, struct bytes command, struct raw_reply *reply)
{
    card->exchanges++;
    uint16_t word = run(card, command);
    if (word == WORD_OK && card->image->quirks[QUIRK_TOOLKIT])
        word = WORD_TOOLKIT_WAITING;
    buffer_add_byte(&card->answer, (uint8_t)(word >> 8));
    buffer_add_byte(&card->answer, (uint8_t)word);
    reply->len = size_min(card->answer.len, sizeof reply->bytes);
    memcpy(reply->bytes, card->answer.data, reply->len);
    buffer_release(&card->answer);
    if (card->image->is_timed)
        nanosleep(
            &(struct timespec){ .tv_nsec = COMMAND_TIME + (long)(command.len + reply->len) * BYTE_TIME },
            NULL);
}
