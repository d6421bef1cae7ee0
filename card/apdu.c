#include "card/apdu.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

#include "base/clock.h"
#include "base/hex.h"
#include "card/session.h"

enum {
    STATUS_WORD_LEN = 2,
    BUSY_ATTEMPTS = 20,
    BUSY_PAUSE = 10, /* ms, and longer each time */
    FETCHES_MAX = APDU_LE_ANY,
};

enum generation {
    ON_UICC = 1,
    ON_2G = 2,
    ON_BOTH = ON_UICC | ON_2G,
};

/* TS 102 221 10.2.1 and TS 51.011 9.4. The first row of a status has its usual word. */
static const struct status_row {
    uint16_t word, mask;
    enum generation generation;
    enum status status;
    const char *meaning;
} status_rows[] = {
    { 0x9000, 0xFFFF, ON_BOTH, STATUS_OK, "done" },
    { 0x9100, 0xFF00, ON_BOTH, STATUS_OK, "done, and a toolkit command waits" },
    { 0x63C0, 0xFFF0, ON_UICC, STATUS_RETRIED, "tries were used" },
    { 0x9200, 0xFFF0, ON_2G, STATUS_RETRIED, "done after retries" },
    { 0x6100, 0xFF00, ON_UICC, STATUS_MORE_DATA, "more data waits" },
    { 0x9F00, 0xFF00, ON_2G, STATUS_MORE_DATA, "more data waits" },
    { 0x6C00, 0xFF00, ON_UICC, STATUS_WRONG_LE, "wrong length" },
    { 0x9300, 0xFFFF, ON_BOTH, STATUS_BUSY, "the card is busy" },
    { 0x6282, 0xFFFF, ON_UICC, STATUS_NO_MATCH, "end of the file" },
    { 0x6A82, 0xFFFF, ON_UICC, STATUS_NO_FILE, "no such file" },
    { 0x9404, 0xFFFF, ON_2G, STATUS_NO_FILE, "no such file" },
    { 0x6A83, 0xFFFF, ON_UICC, STATUS_NO_RECORD, "no such record" },
    { 0x6A84, 0xFFFF, ON_UICC, STATUS_NO_RECORD, "no such record" },
    { 0x9402, 0xFFFF, ON_2G, STATUS_NO_RECORD, "no such record" },
    { 0x6986, 0xFFFF, ON_UICC, STATUS_NO_CURRENT_FILE, "no file is selected" },
    { 0x9400, 0xFFFF, ON_2G, STATUS_NO_CURRENT_FILE, "no file is selected" },
    { 0x6981, 0xFFFF, ON_UICC, STATUS_WRONG_STRUCTURE, "wrong kind of file" },
    { 0x9408, 0xFFFF, ON_2G, STATUS_WRONG_STRUCTURE, "wrong kind of file" },
    { 0x6984, 0xFFFF, ON_UICC, STATUS_DEACTIVATED, "it is deactivated" },
    { 0x6283, 0xFFFF, ON_UICC, STATUS_DEACTIVATED, "it is deactivated" },
    { 0x6985, 0xFFFF, ON_UICC, STATUS_DEACTIVATED, "conditions of use are not met" },
    { 0x9810, 0xFFFF, ON_2G, STATUS_DEACTIVATED, "it is invalidated" },
    { 0x6982, 0xFFFF, ON_UICC, STATUS_DENIED, "access is denied" },
    { 0x6900, 0xFFFF, ON_UICC, STATUS_DENIED, "access is denied" },
    { 0x9804, 0xFFFF, ON_2G, STATUS_DENIED, "access is denied" },
    { 0x6983, 0xFFFF, ON_UICC, STATUS_BLOCKED, "the code is blocked" },
    { 0x9840, 0xFFFF, ON_2G, STATUS_BLOCKED, "the code is blocked" },
    { 0x6A88, 0xFFFF, ON_UICC, STATUS_NO_SUCH_KEY, "the card has no such code" },
    { 0x9802, 0xFFFF, ON_2G, STATUS_NO_SUCH_KEY, "the card has no such code" },
    { 0x9808, 0xFFFF, ON_2G, STATUS_NO_SUCH_KEY, "the code is disabled" },
    { 0x6581, 0xFFFF, ON_UICC, STATUS_MEMORY_FAULT, "the card's memory failed" },
    { 0x9240, 0xFFFF, ON_2G, STATUS_MEMORY_FAULT, "the card's memory failed" },
    { 0x6281, 0xFFFF, ON_UICC, STATUS_MEMORY_FAULT, "the data may be corrupt" },
    { 0x6700, 0xFF00, ON_BOTH, STATUS_WRONG_LENGTH, "wrong length" },
    { 0x6A86, 0xFFFF, ON_UICC, STATUS_WRONG_PARAMETERS, "wrong parameters" },
    { 0x6B00, 0xFF00, ON_BOTH, STATUS_WRONG_PARAMETERS, "wrong parameters" },
    { 0x6A81, 0xFFFF, ON_UICC, STATUS_WRONG_PARAMETERS, "the card has no such function" },
    { 0x6D00, 0xFF00, ON_BOTH, STATUS_UNKNOWN_INSTRUCTION, "unknown instruction" },
    { 0x6E00, 0xFF00, ON_BOTH, STATUS_UNKNOWN_CLASS, "unknown class of commands" },
    { 0x6F00, 0x0000, ON_BOTH, STATUS_OTHER, "the card refused" },
};

static const struct status_row *row_of_word(uint16_t word)
{
    const struct status_row *row = status_rows;
    while ((word & row->mask) != (row->word & row->mask)) /* the last row matches any */
        row++;
    return row;
}

enum status status_of_word(uint16_t status_word)
{
    return row_of_word(status_word)->status;
}

uint16_t status_word_of(enum status status, bool is_2g)
{
    const struct status_row *row = status_rows;
    while (row->status != STATUS_OTHER &&
           (row->status != status || !(row->generation & (is_2g ? ON_2G : ON_UICC))))
        row++;
    return row->word;
}

struct bytes reply_data(const struct reply *reply)
{
    return (struct bytes){ reply->data, reply->len };
}

bool reply_is_done(const struct reply *reply)
{
    return reply->status == STATUS_OK || reply->status == STATUS_RETRIED;
}

bool reply_is_selected(const struct reply *reply)
{
    return reply->status == STATUS_OK || reply->status == STATUS_DEACTIVATED;
}

void apdu_record_refusal(struct error *err, const struct reply *reply, const char *what, ...)
{
    char action[sizeof err->text];
    va_list arguments;
    va_start(arguments, what);
    vsnprintf(action, sizeof action, what, arguments);
    va_end(arguments);
    error_record(err, ERROR_CARD_REFUSED, NULL, "cannot %s: %s (%04X)", action,
                 row_of_word(reply->status_word)->meaning, reply->status_word);
    err->status_word = reply->status_word;
}

static size_t encode_for_t0(const struct apdu *command, bool is_2g,
                            uint8_t out[APDU_HEADER_LEN + APDU_MAX_DATA])
{
    assert(command->data.len <= APDU_MAX_DATA);
    const uint8_t header[APDU_HEADER_LEN] = {
        is_2g ? CLA_2G : CLA_UICC, (uint8_t)command->ins, command->p1, command->p2,
        (uint8_t)(command->data.len ? command->data.len : command->le)
    };
    memcpy(out, header, sizeof header);
    if (command->data.len)
        memcpy(out + sizeof header, command->data.data, command->data.len);
    return sizeof header + command->data.len;
}

/* T=1 tells the four cases of ISO/IEC 7816-3 apart, where T=0 always sends five bytes of header. */
static size_t adapt_to_t1(const struct apdu *command, uint8_t *encoded, size_t len)
{
    if (!command->data.len)
        return command->le ? len : len - 1;
    encoded[len] = (uint8_t)command->le;
    return command->le ? len + 1 : len;
}

static const char *shown(struct arena *mem, struct bytes data, bool is_secret)
{
    return is_secret && data.len ? "********" : hex_encode(mem, data);
}

static void trace(const struct card *card, struct bytes sent, bool is_secret, const struct reply *reply)
{
    struct arena mem = { 0 };
    const char *header = hex_encode(&mem, bytes_slice(sent, 0, APDU_HEADER_LEN));
    const char *body = shown(&mem, bytes_slice(sent, APDU_HEADER_LEN, sent.len), is_secret);
    card->observer.trace(card->observer.self,
                         arena_printf(&mem, "%s%s%s -> %s%s%04x", header, *body ? " " : "", body,
                                      shown(&mem, reply_data(reply), is_secret), reply->len ? " " : "",
                                      reply->status_word));
    arena_release(&mem);
}

static bool split_reply(const struct raw_reply *raw, struct reply *reply, struct error *err)
{
    if (raw->len < STATUS_WORD_LEN) /* some drivers report success and no bytes when the card is pulled */
        return error_set(err, ERROR_CARD_GONE, "the card stopped answering");
    reply->len = raw->len - STATUS_WORD_LEN;
    memcpy(reply->data, raw->bytes, reply->len);
    reply->status_word =
        (uint16_t)bytes_big_endian((struct bytes){ raw->bytes + reply->len, STATUS_WORD_LEN });
    reply->status = status_of_word(reply->status_word);
    return true;
}

static bool transmit(struct card *card, const struct apdu *command, struct reply *reply, struct error *err)
{
    uint8_t encoded[APDU_HEADER_LEN + APDU_MAX_DATA + 1];
    struct bytes sent = { encoded, encode_for_t0(command, card->identity.is_2g, encoded) };
    if (card->transport.is_t1)
        sent.len = adapt_to_t1(command, encoded, sent.len);
    struct raw_reply raw;
    bool ok =
        card->transport.ops->exchange(card->transport.self, sent, &raw, err) && split_reply(&raw, reply, err);
    if (ok && card->observer.trace)
        trace(card, sent, command->is_secret, reply);
    if (!ok && err->kind == ERROR_CARD_CHANGED)
        card->disturbances++;
    explicit_bzero(encoded, sizeof encoded);
    return ok;
}

static size_t length_in(const struct reply *reply)
{
    uint8_t len = (uint8_t)reply->status_word;
    return len ? len : APDU_LE_ANY;
}

bool apdu_send(struct card *card, const struct apdu *command, struct reply *reply, struct error *err)
{
    for (int attempt = 1;; attempt++) {
        if (!transmit(card, command, reply, err))
            return false;
        if (reply->status != STATUS_BUSY || attempt == BUSY_ATTEMPTS)
            break;
        clock_sleep(attempt * BUSY_PAUSE);
    }
    if (reply->status != STATUS_WRONG_LE || command->data.len || !command->le)
        return true;
    struct apdu again = *command;
    again.le = length_in(reply);
    return transmit(card, &again, reply, err);
}

bool apdu_fetch_rest(struct card *card, bool is_secret, struct reply *reply, struct error *err)
{
    for (int fetches = 0; reply->status == STATUS_MORE_DATA; fetches++) {
        struct apdu get_response = { INS_GET_RESPONSE, .le = length_in(reply), .is_secret = is_secret };
        struct reply piece;
        if (!apdu_send(card, &get_response, &piece, err))
            return false;
        if (fetches == FETCHES_MAX || piece.len > sizeof reply->data - reply->len)
            return error_set(err, ERROR_MALFORMED, "the card's reply has no end");
        memcpy(reply->data + reply->len, piece.data, piece.len);
        reply->len += piece.len;
        reply->status = piece.status;
        reply->status_word = piece.status_word;
    }
    return true;
}

bool apdu_exchange(struct card *card, const struct apdu *command, struct reply *reply, struct error *err)
{
    return apdu_send(card, command, reply, err) && apdu_fetch_rest(card, command->is_secret, reply, err);
}
