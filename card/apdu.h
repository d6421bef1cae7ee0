/* Commands and status words of a UICC (TS 102 221 10, 11) and of a 2G SIM (TS 51.011 9). */
#pragma once

#include "base/buffer.h"
#include "card/card.h"

enum {
    CLA_UICC = 0x00,
    CLA_2G = 0xA0,
    APDU_HEADER_LEN = 5,
    APDU_MAX_DATA = 255,
    APDU_LE_ANY = 256, /* coded as 00: as much as there is */
};

enum instruction {
    INS_DEACTIVATE_FILE = 0x04,
    INS_VERIFY = 0x20,
    INS_UNBLOCK = 0x2C,
    INS_ACTIVATE_FILE = 0x44,
    INS_SEARCH_RECORD = 0xA2,
    INS_SELECT = 0xA4,
    INS_READ_BINARY = 0xB0,
    INS_READ_RECORD = 0xB2,
    INS_GET_RESPONSE = 0xC0,
    INS_UPDATE_BINARY = 0xD6,
    INS_UPDATE_RECORD = 0xDC,
};

/* Values of P1 and P2. */
enum {
    SELECT_BY_FID = 0x00,
    SELECT_BY_AID = 0x04,
    SELECT_BY_PATH = 0x08,
    SELECT_WITH_FCP = 0x04,
    SELECT_WITHOUT_FCP = 0x0C,
    RECORD_ABSOLUTE = 0x04, /* to SEARCH RECORD: forwards from P1 */
    RECORD_SFI_SHIFT = 3,
    CHV2_NUMBER = 0x02,
    UNBLOCK_CHV1_NUMBER = 0x00,
};

/* What a status word means, on either kind of card. */
enum status {
    STATUS_OK,
    STATUS_RETRIED, /* a write succeeded after retries; or, from a UICC, a PIN has so many tries left */
    STATUS_MORE_DATA,
    STATUS_WRONG_LE,
    STATUS_BUSY,
    STATUS_NO_MATCH,
    STATUS_NO_FILE,
    STATUS_NO_RECORD,
    STATUS_NO_CURRENT_FILE,
    STATUS_WRONG_STRUCTURE,
    STATUS_DEACTIVATED,
    STATUS_DENIED,
    STATUS_BLOCKED,
    STATUS_NO_SUCH_KEY,
    STATUS_MEMORY_FAULT,
    STATUS_WRONG_LENGTH,
    STATUS_WRONG_PARAMETERS,
    STATUS_UNKNOWN_INSTRUCTION,
    STATUS_UNKNOWN_CLASS,
    STATUS_OTHER,
};

/* A command without its class, which follows from the card. */
struct apdu {
    enum instruction ins;
    uint8_t p1, p2;
    struct bytes data;
    size_t le;      /* 0: no data is wanted back */
    bool is_secret; /* its data, and that of its reply, stay out of traces */
};

struct reply {
    enum status status;
    uint16_t status_word;
    uint8_t data[APDU_LE_ANY];
    size_t len;
};

struct bytes reply_data(const struct reply *reply);

/* Whether a command on a file was carried out, perhaps after retries. */
bool reply_is_done(const struct reply *reply);

/* Whether a SELECT has made its file current, which a deactivated one can be too. */
bool reply_is_selected(const struct reply *reply);

enum status status_of_word(uint16_t status_word);

/* The usual word for a status; where its last digits vary, they are 0. */
uint16_t status_word_of(enum status status, bool is_2g);

/* Sends a command and fetches its whole reply. False only if there was none: a refusal is a reply. */
bool apdu_exchange(struct card *card, const struct apdu *command, struct reply *reply, struct error *err);

/* The same in two halves, for a caller to whom STATUS_MORE_DATA and its count may be answer enough. */
bool apdu_send(struct card *card, const struct apdu *command, struct reply *reply, struct error *err);
bool apdu_fetch_rest(struct card *card, bool is_secret, struct reply *reply, struct error *err);

/* Fails with ERROR_CARD_REFUSED: "cannot WHAT: MEANING (SW)". */
#define apdu_refusal(err, reply, ...) (apdu_record_refusal(err, reply, __VA_ARGS__), error_false())
void apdu_record_refusal(struct error *err, const struct reply *reply, const char *what, ...)
    PRINTF_LIKE(3, 4);
