/* A card image: a snapshot, and what else a virtual card needs to behave like a card. docs/cards.md describes
 * the JSON form, which also carries snapshots to and from agents. */
#pragma once

#include <jansson.h>

#include "base/error.h"
#include "codec/sim/fcp.h"

enum {
    IMAGE_SIZE_LIMIT = 16 * 1024 * 1024, /* of the text; a card holds well under one MiB */
};

/* Ways in which real cards differ from the standard, or from each other. */
enum quirk {
    QUIRK_NO_SEARCH,     /* SEARCH RECORD is an unknown instruction */
    QUIRK_NO_MATCH_9000, /* a search that finds nothing succeeds without data */
    QUIRK_NO_SFI,        /* no file has an SFI, whatever EF_PBR says */
    QUIRK_NO_PATHS,      /* SELECT goes one level at a time */
    QUIRK_TOOLKIT,       /* 91xx instead of 9000 */
    QUIRK_BUSY,          /* now and then 9300 */
    QUIRK_WRITE_RETRIES, /* a write succeeds with 63C1, or 9201 */
    QUIRK_ODD_STATUS, /* 6A84 past the last record, 6900 for a missing PIN, 6F00 for a query of the tries */
    QUIRK_T1,         /* protocol T=1: data comes without GET RESPONSE */
    QUIRK_COUNT,
};

struct image_pin {
    char code[PIN_LEN + 1], puk[PIN_LEN + 1]; /* empty in a bare snapshot and in a foreign dump */
    bool is_enabled;
    int tries_left, puk_tries_left;
};

struct image {
    struct snapshot snapshot;
    struct image_pin pin, pin2;
    bool quirks[QUIRK_COUNT];
    bool is_timed;        /* it answers as slowly as a real card */
    bool is_foreign;      /* another program's dump, which we never write */
    struct strings notes; /* what such a dump lacks */
};

/* A card with these files and the PINs that every image starts with: PIN1 is 1234 and disabled, PIN2 is 5678,
 * and their PUKs are 12345678 and 87654321. */
struct image image_of(struct snapshot snapshot);

/* "no-search" and so on. */
bool quirk_from_name(const char *name, enum quirk *quirk, struct error *err);

/* Reads one of our images, or what pySim-shell's `export` or `fsdump` wrote. */
bool image_decode(struct arena *mem, struct bytes text, struct image *out, struct error *err);
struct bytes image_encode(struct arena *mem, const struct image *image);

/* The same as a JSON value, which the caller releases. */
bool image_from_json(struct arena *mem, const json_t *json, struct image *out, struct error *err);
json_t *image_to_json(const struct image *image);
