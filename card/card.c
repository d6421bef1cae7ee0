#include "card/card.h"

#include <stdlib.h>
#include <string.h>

#include "card/fetch.h"
#include "card/select.h"
#include "card/session.h"
#include "codec/sim/dir.h"
#include "codec/sim/iccid.h"

struct card *card_open(struct transport transport, struct card_observer observer)
{
    struct card *card = memory_or_abort(calloc(1, sizeof *card));
    card->transport = transport;
    card->observer = observer;
    return card;
}

void card_be_guest(struct card *card)
{
    card->is_guest = true;
}

void card_close(struct card *card)
{
    if (!card)
        return;
    card->transport.ops->close(card->transport.self, card->needs_reset);
    arena_release(&card->mem);
    explicit_bzero(card, sizeof *card);
    free(card);
}

static void forget_selection(struct card *card)
{
    card->application[0] = card->directory[0] = card->file[0] = '\0';
}

static bool fetch_iccid(struct arena *mem, struct card *card, struct snapshot *snapshot, struct error *err)
{
    struct sim_file expected = { PATH_ICCID, .read = ACCESS_ALWAYS, .update = ACCESS_NEVER,
                                 .record_len = ICCID_LEN };
    return fetch_fixed_file(mem, card, expected, snapshot, err);
}

/* Whether the card has a file when it is spoken to in this class. Any refusal means no. */
static bool answers(struct card *card, bool is_2g, const char *path, bool *does, struct error *err)
{
    struct reply reply;
    card->identity.is_2g = is_2g;
    forget_selection(card);
    if (!select_file(card, path, &reply, err))
        return false;
    *does = reply.status == STATUS_OK;
    return true;
}

/* Bank cards and the like have neither EF_ICCID nor DF_TELECOM. Dumps often lack the former. */
static bool find_class(struct card *card, struct error *err)
{
    static const char *const signs[] = { PATH_ICCID, PATH_TELECOM };
    bool is_sim = false;
    for (size_t i = 0; i < COUNT_OF(signs) && !is_sim; i++) {
        if (!answers(card, false, signs[i], &is_sim, err))
            return false;
        if (!is_sim && !answers(card, true, signs[i], &is_sim, err))
            return false;
    }
    if (strcmp(card->file, PATH_ICCID) != 0)
        forget_selection(card);
    return is_sim || error_set(err, ERROR_UNSUPPORTED, "the card is not a SIM");
}

/* A UICC without a USIM may carry a 2G application, whose files only answer to its own class. */
static bool prefer_2g_application(struct card *card, struct error *err)
{
    bool has_gsm;
    if (!answers(card, true, PATH_GSM, &has_gsm, err))
        return false;
    card->identity.is_2g = has_gsm;
    forget_selection(card);
    return true;
}

static bool identify(struct card *card, struct error *err)
{
    struct snapshot *identity = &card->identity;
    *identity = (struct snapshot){ 0 };
    card->lacks_paths = false;
    if (!find_class(card, err) || !fetch_iccid(&card->mem, card, identity, err))
        return false;
    if (!identity->is_2g && !fetch_file(&card->mem, card, &(struct file_request){ PATH_DIR }, identity, err))
        return false;
    struct applications usims = dir_usims(&card->mem, identity);
    if (!identity->is_2g && usims.count == 0 && !prefer_2g_application(card, err))
        return false;
    card->home = usims.count ? usims.items[0].path : PATH_MF;
    card->iccid = iccid_decode(&card->mem, snapshot_content(identity, PATH_ICCID));
    card->is_identified = true;
    return true;
}

/* A reader can miss a quick swap, and neither a PIN nor a write may reach a stranger's card. */
static bool recognise(struct card *card, struct error *err)
{
    struct arena mem = { 0 };
    struct snapshot now = { 0 };
    bool ok = fetch_iccid(&mem, card, &now, err) || err->kind == ERROR_CARD_REFUSED;
    bool is_same =
        bytes_equal(snapshot_content(&now, PATH_ICCID), snapshot_content(&card->identity, PATH_ICCID));
    arena_release(&mem);
    return ok && (is_same || error_set(err, ERROR_CARD_GONE, "another card is in the reader"));
}

/* Starts the USIM, without which some cards keep DF_TELECOM shut, and learns which PINs are enabled. */
static bool go_home(struct card *card, struct error *err)
{
    struct reply reply;
    struct fcp fcp;
    if (!select_with_fcp(card, card->home, &reply, err))
        return false;
    if (reply.status != STATUS_OK && strcmp(card->home, PATH_MF) != 0) {
        card->home = PATH_MF;
        return go_home(card, err);
    }
    if (reply.status != STATUS_OK)
        return apdu_refusal(err, &reply, "select the MF");
    if (!fcp_decode(reply_data(&reply), &fcp, err))
        return false;
    card->pins[SECRET_PIN] = fcp.pin;
    card->pins[SECRET_PIN2] = fcp.pin2;
    return true;
}

static bool take_transport(struct card *card, struct error *err)
{
    bool was_disturbed = false;
    bool ok = card->transport.ops->begin(card->transport.self, &was_disturbed, err);
    card->disturbances += was_disturbed;
    return ok;
}

bool card_begin(struct card *card, struct error *err)
{
    if (!take_transport(card, err))
        return false;
    forget_selection(card);
    for (size_t i = 0; i < SECRET_COUNT; i++)
        card->secrets[i].is_presented = false;
    bool is_known = card->is_identified ? recognise(card, err) : identify(card, err);
    if (is_known && go_home(card, err))
        return true;
    return card_end(card, false, err);
}

bool card_end(struct card *card, bool ok, struct error *err)
{
    struct error later;
    bool resets = card->is_guest && card->has_changed;
    card->has_changed = false;
    card->needs_reset &= !resets;
    return card->transport.ops->end(card->transport.self, resets, ok ? err : &later) && ok;
}

bool card_poll(struct card *card, struct error *err)
{
    return take_transport(card, err) && card_end(card, true, err);
}

unsigned card_disturbances(const struct card *card)
{
    return card->disturbances;
}

const char *card_iccid(const struct card *card)
{
    return card->iccid;
}

bool card_require_iccid(const struct card *card, struct error *err)
{
    return card->iccid || error_set(err, ERROR_UNSUPPORTED, "the card has no ICCID to tell it from others");
}

bool card_prepare_change(struct card *card, struct error *err)
{
    card->has_changed = card->needs_reset = true;
    return !card_is_read_only(card) ||
           error_set(err, ERROR_FORBIDDEN, "a dump made by another program is read-only");
}

bool card_is_read_only(const struct card *card)
{
    return card->transport.is_read_only;
}

struct strings card_notes(const struct card *card)
{
    return card->transport.notes ? *card->transport.notes : (struct strings){ 0 };
}

bool card_report_progress(struct card *card, enum card_activity activity, size_t done, size_t total,
                          struct error *err)
{
    return !card->observer.progress || card->observer.progress(card->observer.self, activity, done, total) ||
           error_set(err, ERROR_BUSY, "stopped on request");
}
