/* Inside card/: what we know of an open card. */
#pragma once

#include "base/map.h"
#include "card/pin.h"
#include "codec/sim/path.h"

struct held_secret {
    bool is_accepted;
    bool is_presented; /* in this transaction */
    uint8_t code[PIN_LEN];
};

struct card {
    struct transport transport;
    struct card_observer observer;
    struct arena mem;
    unsigned disturbances;
    bool is_guest, needs_reset;

    /* Learnt once. */
    bool is_identified, lacks_search, lacks_paths;
    const char *iccid;
    struct snapshot identity; /* the class, EF_ICCID and EF_DIR */
    const char *home;         /* the directory whose PINs count: the first USIM, or else the MF */
    struct map rules;         /* struct access_rules, by directory and reference to EF_ARR */
    struct map proven_sfis;   /* uint8_t by path, where the FCP and EF_PBR agree */

    /* Good for one transaction. Paths are empty while unknown. */
    char application[PATH_SIZE], directory[PATH_SIZE], file[PATH_SIZE];
    struct pin_status pins[SECRET_HIDDEN_KEY];
    struct held_secret secrets[SECRET_COUNT];
    size_t records_read;
    bool has_changed;
};

/* Tells the observer, who may call the work off. */
bool card_report_progress(struct card *card, enum card_activity activity, size_t done, size_t total,
                          struct error *err);

/* Presents again the PINs that the card accepted before this transaction. *did says whether there were any.
 * It changes the selection. */
bool card_present_pins_again(struct card *card, bool *did, struct error *err);

/* card_is_locked without taking the card's word that PIN1 is disabled. */
bool card_probe_lock(struct card *card, bool *is_locked, struct error *err);

/* Fails with ERROR_CARD_LOCKED. */
bool card_needs_secret(struct error *err, enum card_secret secret);

/* Call it before each command that changes a file. */
bool card_prepare_change(struct card *card, struct error *err);
