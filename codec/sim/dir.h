/* EF_DIR (TS 102 221 13.1): the applications on a UICC. */
#pragma once

#include "codec/sim/snapshot.h"

enum application_kind {
    APPLICATION_USIM,
    APPLICATION_ISIM,
    APPLICATION_OTHER,
};

struct application {
    enum application_kind kind;
    size_t record;      /* in EF_DIR, from 1: how EF_PBC names the owner of a hidden entry */
    struct bytes aid;   /* a view of the snapshot */
    struct bytes label; /* likewise; alpha text, or empty */
    const char *path;   /* of its ADF */
};

struct applications LIST_OF(struct application);

/* In the order of EF_DIR, without blank, unreadable or repeated records. Empty on a card without the file. */
struct applications dir_applications(struct arena *mem, const struct snapshot *snapshot);

/* The USIMs among them. */
struct applications dir_usims(struct arena *mem, const struct snapshot *snapshot);

/* A record of EF_DIR, without its padding. */
struct bytes dir_encode(struct arena *mem, struct bytes aid, const char *label);

/* The path of the ADF with this AID. */
char *dir_application_path(struct arena *mem, struct bytes aid);
