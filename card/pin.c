#include "card/pin.h"

#include <string.h>

#include "card/ef.h"
#include "card/select.h"
#include "card/session.h"
#include "codec/sim/fid.h"

enum {
    TRIES_MASK = 0x0F,
};

static const struct {
    const char *name, *puk_name, *field, *puk_field;
    uint8_t usual_key;
} secrets[] = {
    [SECRET_PIN] = { "the PIN", "the PUK", "pin", "puk", KEY_PIN },
    [SECRET_PIN2] = { "PIN2", "PUK2", "pin2", "puk2", KEY_PIN2 },
    [SECRET_HIDDEN_KEY] = { "the hidden key", .field = "hidden_key" },
};

/* VERIFY or UNBLOCK for one of the PINs. Without data it asks a UICC for the tries that are left. */
static struct apdu pin_command(const struct card *card, enum card_secret secret, enum instruction ins,
                               struct bytes data)
{
    uint8_t key = card->pins[secret].key ? card->pins[secret].key : secrets[secret].usual_key;
    if (card->identity.is_2g && secret == SECRET_PIN2)
        key = CHV2_NUMBER;
    else if (card->identity.is_2g && ins == INS_UNBLOCK)
        key = UNBLOCK_CHV1_NUMBER;
    return (struct apdu){ ins, 0, key, data, .is_secret = true };
}

static int tries_in(const struct reply *reply)
{
    if (reply->status == STATUS_RETRIED)
        return reply->status_word & TRIES_MASK;
    return reply->status == STATUS_BLOCKED ? 0 : TRIES_UNKNOWN;
}

/* Selects the directory that the PIN belongs to, and asks how many tries VERIFY or UNBLOCK has left. */
static bool query_tries(struct card *card, enum card_secret secret, enum instruction ins, int *tries,
                        struct error *err)
{
    struct reply reply;
    struct fcp fcp;
    *tries = TRIES_UNKNOWN;
    if ((card->identity.is_2g || strcmp(card->directory, card->home) != 0) &&
        !select_with_fcp(card, card->home, &reply, err))
        return false;
    if (card->identity.is_2g) {
        if (!fcp_decode(reply_data(&reply), &fcp, err))
            return false;
        const struct pin_status *status = secret == SECRET_PIN ? &fcp.pin : &fcp.pin2;
        *tries = ins == INS_VERIFY ? status->tries_left : status->unblock_tries_left;
        return true;
    }
    struct apdu query = pin_command(card, secret, ins, (struct bytes){ 0 });
    if (!apdu_exchange(card, &query, &reply, err))
        return false;
    /* Plain success means that the PIN is verified, which has restored its tries. */
    *tries = reply.status == STATUS_OK && ins == INS_VERIFY ? PIN_TRIES : tries_in(&reply);
    return true;
}

static bool may_try(const char *name, int tries, bool is_forced, struct error *err)
{
    if (tries == 0)
        return error_set(err, ERROR_CONFLICT, "%s is blocked", name);
    if (tries == 1 && !is_forced)
        return error_set(err, ERROR_CONFLICT, "%s has one try left, which is only spent when forced", name);
    if (tries == TRIES_UNKNOWN && !is_forced)
        return error_set(
            err, ERROR_CONFLICT,
            "the card does not tell how many tries %s has left, so one is only spent when forced", name);
    return true;
}

static void hold(struct card *card, enum card_secret secret, const uint8_t code[PIN_LEN])
{
    struct held_secret *held = &card->secrets[secret];
    memmove(held->code, code, PIN_LEN);
    held->is_accepted = held->is_presented = true;
    card->needs_reset = true;
}

static void forget(struct card *card, enum card_secret secret)
{
    explicit_bzero(&card->secrets[secret], sizeof card->secrets[secret]);
}

/* `data` is a PIN, or a PUK and then a PIN. */
static bool present(struct card *card, enum card_secret secret, struct bytes data, bool is_forced,
                    int *tries_left, struct error *err)
{
    enum instruction ins = data.len == PIN_LEN ? INS_VERIFY : INS_UNBLOCK;
    const char *name = ins == INS_VERIFY ? secrets[secret].name : secrets[secret].puk_name;
    struct apdu command = pin_command(card, secret, ins, data);
    struct reply reply;
    if (!query_tries(card, secret, ins, tries_left, err) || !may_try(name, *tries_left, is_forced, err) ||
        !apdu_exchange(card, &command, &reply, err))
        return false;
    if (reply.status == STATUS_OK) {
        hold(card, secret, data.data + data.len - PIN_LEN);
        *tries_left = TRIES_UNKNOWN;
        return true;
    }
    forget(card, secret);
    if (reply.status == STATUS_DENIED && *tries_left > 0)
        --*tries_left;
    else
        *tries_left = tries_in(&reply);
    if (*tries_left == TRIES_UNKNOWN && reply.status != STATUS_DENIED)
        return apdu_refusal(err, &reply, "present %s", name);
    return error_set(err, ERROR_FORBIDDEN, "%s is wrong%s", name,
                     *tries_left == 0 ? ", and is now blocked" : "");
}

static bool offer_to_card(struct card *card, const struct pin_offer *offer, int *tries_left,
                          struct error *err)
{
    uint8_t data[2 * PIN_LEN];
    size_t len = offer->puk ? sizeof data : PIN_LEN;
    if (offer->puk)
        pin_encode(offer->puk, data);
    pin_encode(offer->code, data + len - PIN_LEN);
    bool ok = present(card, offer->secret, (struct bytes){ data, len }, offer->is_forced, tries_left, err);
    explicit_bzero(data, sizeof data);
    return ok;
}

static bool read_home_file(struct card *card, uint16_t fid, size_t len, struct reply *reply,
                           struct error *err)
{
    struct arena mem = { 0 };
    const char *directory = strcmp(card->home, PATH_MF) == 0 ? PATH_GSM : card->home;
    struct apdu read = { INS_READ_BINARY, .le = len, .is_secret = fid == FID_HIDDEN_KEY };
    bool ok = select_and_exchange(card, path_join(&mem, directory, fid), &read, reply, err);
    arena_release(&mem);
    return ok;
}

/* The card only stores the hidden key; comparing is the terminal's job. */
static bool offer_hidden_key(struct card *card, const char *key, struct error *err)
{
    struct reply reply;
    if (!read_home_file(card, FID_HIDDEN_KEY, HIDDEN_KEY_LEN, &reply, err))
        return false;
    if (reply.status == STATUS_NO_FILE)
        return error_set(err, ERROR_NOT_FOUND, "the card has no hidden key");
    if (reply.status != STATUS_OK)
        return ef_refusal(err, &reply, ACCESS_PIN, "read", "the hidden key");
    bool is_right = hidden_key_matches(reply_data(&reply), key);
    explicit_bzero(&reply, sizeof reply);
    card->secrets[SECRET_HIDDEN_KEY].is_accepted = is_right;
    return is_right || error_set(err, ERROR_FORBIDDEN, "the hidden key is wrong");
}

const char *card_offer_name(const struct pin_offer *offer)
{
    return offer->puk ? secrets[offer->secret].puk_name : secrets[offer->secret].name;
}

bool card_offer_pin(struct card *card, const struct pin_offer *offer, int *tries_left, struct error *err)
{
    enum card_secret secret = offer->secret;
    *tries_left = TRIES_UNKNOWN;
    if (!pin_is_valid(offer->code))
        return error_in_field(err, secrets[secret].field, "%s must be 4 to 8 digits", secrets[secret].name);
    if (secret == SECRET_HIDDEN_KEY)
        return offer_hidden_key(card, offer->code, err);
    if (offer->puk && !puk_is_valid(offer->puk))
        return error_in_field(err, secrets[secret].puk_field, "%s must be 8 digits",
                              secrets[secret].puk_name);
    bool is_needed = true;
    if (secret == SECRET_PIN && !offer->puk && !card->pins[secret].is_enabled &&
        !card_probe_lock(card, &is_needed, err))
        return false;
    return !is_needed || offer_to_card(card, offer, tries_left, err);
}

bool card_present_pins_again(struct card *card, bool *did, struct error *err)
{
    *did = false;
    for (enum card_secret secret = SECRET_PIN; secret <= SECRET_PIN2; secret++) {
        struct held_secret *held = &card->secrets[secret];
        int tries_left;
        if (!held->is_accepted || held->is_presented)
            continue;
        /* A card that never tells its tries had them all when it accepted this PIN. */
        if (!query_tries(card, secret, INS_VERIFY, &tries_left, err))
            return false;
        if (present(card, secret, (struct bytes){ held->code, PIN_LEN }, tries_left == TRIES_UNKNOWN,
                    &tries_left, err))
            *did = true;
        else if (err->kind == ERROR_CARD_GONE || err->kind == ERROR_CARD_CHANGED)
            return false;
        else
            forget(card, secret);
    }
    return true;
}

bool card_needs_secret(struct error *err, enum card_secret secret)
{
    error_record(err, ERROR_CARD_LOCKED, secrets[secret].field, "the card is locked: %s is needed",
                 secrets[secret].name);
    return false;
}

bool card_asks_for(const struct error *err, enum card_secret secret)
{
    return err->kind == ERROR_CARD_LOCKED && err->field && strcmp(err->field, secrets[secret].field) == 0;
}

bool card_has_secret(const struct card *card, enum card_secret secret)
{
    return card->secrets[secret].is_accepted;
}

/* An enabled PIN may have been verified by another program, and not every card says so when asked. What tells
 * is a file that every SIM has and guards with the PIN. */
bool card_probe_lock(struct card *card, bool *is_locked, struct error *err)
{
    const struct pin_status *pin = &card->pins[SECRET_PIN];
    struct reply reply;
    *is_locked = false;
    if (card_is_read_only(card))
        return true;
    if (!read_home_file(card, FID_SERVICE_TABLE, 1, &reply, err))
        return false;
    *is_locked = reply.status == STATUS_DENIED || reply.status == STATUS_BLOCKED ||
                 (reply.status != STATUS_OK && pin->is_enabled && !card_has_secret(card, SECRET_PIN));
    return true;
}

bool card_is_locked(struct card *card, bool *is_locked, struct error *err)
{
    const struct pin_status *pin = &card->pins[SECRET_PIN];
    *is_locked = false;
    return (pin->key && !pin->is_enabled) || card_probe_lock(card, is_locked, err);
}

static bool query_status(struct card *card, enum card_secret secret, struct pin_status *status,
                         struct error *err)
{
    *status = card->pins[secret];
    return query_tries(card, secret, INS_VERIFY, &status->tries_left, err) &&
           query_tries(card, secret, INS_UNBLOCK, &status->unblock_tries_left, err);
}

bool card_query_pins(struct card *card, struct card_pins *out, struct error *err)
{
    return card_is_locked(card, &out->is_locked, err) && query_status(card, SECRET_PIN, &out->pin, err) &&
           query_status(card, SECRET_PIN2, &out->pin2, err);
}
