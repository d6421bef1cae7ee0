/* For profile.c: the files of an invented card that lie outside DF_PHONEBOOK. */
#pragma once

#include "codec/sim/snapshot.h"

#define FIXTURES_USIM_PATH PATH_MF "/A0000000871002FFFFFFFF8907090000"

enum fixture_group {
    FIXTURES_USIM = 1 << 0,         /* what makes a UICC with a USIM */
    FIXTURES_USIM_FURTHER = 1 << 1, /* its further books, calls, messages and details */
    FIXTURES_2G = 1 << 2,           /* the same for a 2G SIM */
    FIXTURES_FLAT_ADN = 1 << 3,     /* EF_ADN and EF_EXT1 in DF_TELECOM, the former as long as can be */
};

struct snapshot fixtures_make(struct arena *mem, unsigned groups, const char *iccid);

/* Adds a file in which each record is `content`, padded with FF. */
struct sim_file *fixtures_add_file(struct arena *mem, struct snapshot *snapshot, struct sim_file shape,
                                   struct bytes content);

/* Sets a service in EF_UST or EF_SST. */
void fixtures_offer_service(struct snapshot *snapshot, unsigned service);
