#include "card/switches.h"

#include <string.h>

#include "card/ef.h"
#include "card/fetch.h"
#include "card/read.h"
#include "card/select.h"
#include "card/session.h"
#include "codec/sim/fid.h"

enum {
    EST_FIXED_DIALLING = 0x01
};

#define PATH_ADN_2G PATH_TELECOM "/6F3A"

/* TS 31.102 4.5.6, 4.5.7 and 4.6.1.3: EF_ICE_DN, EF_ICE_FF and EF_ICE_graphics. */
static const char *const ice_files[] = { PATH_TELECOM "/6FE0", PATH_TELECOM "/6FE1",
                                         PATH_TELECOM "/5F50/4F21" };

static bool query_activation(struct card *card, const char *path, bool *exists, bool *is_active,
                             struct error *err)
{
    struct reply reply;
    struct fcp fcp;
    struct error unreadable;
    if (!select_with_fcp(card, path, &reply, err))
        return false;
    *exists = reply_is_selected(&reply);
    *is_active = reply.status == STATUS_OK &&
                 !(fcp_decode(reply_data(&reply), &fcp, &unreadable) && fcp.is_deactivated);
    return true;
}

static bool set_activation(struct card *card, const char *path, bool is_active, enum access needed,
                           struct error *err)
{
    struct apdu command = { is_active ? INS_ACTIVATE_FILE : INS_DEACTIVATE_FILE };
    struct reply reply;
    if (!card_prepare_change(card, err) || !select_and_exchange(card, path, &command, &reply, err))
        return false;
    return reply_is_done(&reply) ||
           ef_refusal(err, &reply, needed, is_active ? "activate" : "deactivate", path);
}

/* This and the other work_ functions read a switch and, unless `wanted` is NULL, then set it. */
static bool work_ice(struct card *card, const bool *wanted, bool *is_on, struct error *err)
{
    bool has_any = false;
    *is_on = false;
    for (size_t i = 0; i < COUNT_OF(ice_files); i++) {
        bool exists, is_active;
        if (!query_activation(card, ice_files[i], &exists, &is_active, err))
            return false;
        bool must_change = exists && wanted && *wanted != is_active;
        if (must_change && !set_activation(card, ice_files[i], *wanted, ACCESS_PIN, err))
            return false;
        has_any |= exists;
        *is_on |= is_active;
    }
    return has_any || error_set(err, ERROR_NOT_FOUND, "the card has no emergency contacts");
}

static bool no_fixed_dialling(struct error *err)
{
    return error_set(err, ERROR_NOT_FOUND, "the card does not offer fixed dialling");
}

/* TS 51.011 11.5.1: fixed dialling is on while EF_ADN is invalidated. */
static bool work_through_adn(struct card *card, const bool *wanted, bool *is_on, struct error *err)
{
    bool exists, is_active;
    if (!query_activation(card, PATH_ADN_2G, &exists, &is_active, err))
        return false;
    *is_on = !is_active;
    if (!exists)
        return no_fixed_dialling(err);
    return !wanted || *wanted == *is_on || set_activation(card, PATH_ADN_2G, !*wanted, ACCESS_PIN2, err);
}

/* TS 31.102 4.2.47 and 5.3.2. */
static bool work_through_est(struct arena *mem, struct card *card, const bool *wanted, bool *is_on,
                             struct error *err)
{
    struct snapshot snapshot = { 0 };
    struct file_request request = { path_join(mem, card->home, FID_EST), .wants_rules = true };
    if (!fetch_file(mem, card, &request, &snapshot, err))
        return false;
    struct sim_file *est = snapshot_find(&snapshot, request.path);
    struct bytes content = sim_file_record(est, 1);
    if (content.len == 0 || content.len > APDU_MAX_DATA)
        return no_fixed_dialling(err);
    *is_on = content.data[0] & EST_FIXED_DIALLING;
    if (!wanted || *wanted == *is_on)
        return true;
    est->data[0] ^= EST_FIXED_DIALLING;
    if (est->update == ACCESS_UNKNOWN)
        est->update = ACCESS_PIN2;
    return ef_write_record(card, est, 1, content, err);
}

static bool work_fixed_dialling(struct arena *mem, struct card *card, const bool *wanted, bool *is_on,
                                struct error *err)
{
    struct snapshot snapshot;
    if (!card_read(mem, card, READ_SERVICES, &snapshot, err))
        return false;
    for (const struct list_file *row = list_files; row < list_files + list_file_count; row++)
        if (row->kind == SIM_BOOK_FDN && catalogue_directory(mem, &snapshot, row))
            return row->home == HOME_USIM ? work_through_est(mem, card, wanted, is_on, err)
                                          : work_through_adn(card, wanted, is_on, err);
    return no_fixed_dialling(err);
}

static bool work(struct card *card, enum card_switch which, const bool *wanted, bool *is_on,
                 struct error *err)
{
    struct arena mem = { 0 };
    bool ok = which == SWITCH_ICE ? work_ice(card, wanted, is_on, err)
                                  : work_fixed_dialling(&mem, card, wanted, is_on, err);
    arena_release(&mem);
    return ok;
}

const char *card_switch_name(enum card_switch which)
{
    static const char *const names[] = { [SWITCH_FIXED_DIALLING] = "fixed-dialling", [SWITCH_ICE] = "ice" };
    return names[which];
}

bool card_switch_from_name(const char *name, enum card_switch *which)
{
    for (*which = 0; *which < SWITCH_COUNT; ++*which)
        if (strcmp(name, card_switch_name(*which)) == 0)
            return true;
    return false;
}

bool card_get_switches(struct card *card, struct switch_state states[SWITCH_COUNT], struct error *err)
{
    for (enum card_switch which = 0; which < SWITCH_COUNT; which++) {
        states[which].is_on = false;
        states[which].is_offered = work(card, which, NULL, &states[which].is_on, err);
        if (!states[which].is_offered && err->kind != ERROR_NOT_FOUND)
            return false;
    }
    return true;
}

bool card_set_switch(struct card *card, enum card_switch which, bool is_on, struct error *err)
{
    bool was_on;
    return work(card, which, &is_on, &was_on, err);
}
