/* Cards for tests, laid out from the EF_PBR records of real ones and filled with literal bytes. */
#pragma once

#include "tests/unit/support/check.h"

#include "codec/sim/edit/editor.h"

/* sysmoISIM-SJA2. Type 1: ADN 4F3A, IAP 4F32, SNE 4F54, PBC 4F09, GRP 4F52, UID 4F21.
 * Type 2: ANR 4F11, EMAIL 4F50. Type 3: EXT1 4F4A, AAS 4F4B, GAS 4F53, CCP1 4F4F. */
#define PBR_SJA2                                                                                             \
    "a81ec0034f3a01c1034f3202c3034f5414c5034f0904c6034f5212c9034f2109a90ac4034f1108ca034f500d"               \
    "aa14c2034f4a03c7034f4b06c8034f5313cb034f4f16"
#define PBR_NO_COUNTERS "a80ac0034f3a01c5034f6904aa0ac2034f4a08cb034f3d09" /* Wavemobile */
#define PBR_NO_EXT1 "a80ac0034f3a01c5034f0902aa05cb034f3d03"               /* Fairwaves */

/* An Italian operator's: two sets, whose ANR 4F15 and SNE 4F16 are the same files. */
#define PBR_SHARED_TAIL "a90ac4034f1508c3034f1609aa14c2034f4a03c7034f1306c8034f1407cb034f3d0f"
#define PBR_SHARED                                                                                           \
    "a819c0034f3a02c5034f1104c6034f1205c1034f1001c9034f170a" PBR_SHARED_TAIL                                 \
    " a819c0034f3b11c5034f2510c6034f2814c1034f1812c9034f3115" PBR_SHARED_TAIL

/* TS 31.102 Annex G: three ANR, SNE, EMAIL 4F50 and PURI 4F54, all of type 1. */
#define PBR_ANNEX_G                                                                                          \
    "a832c0034f3a01c5034f0902c6034f2603c4034f1104c4034f1305c4034f1506c3034f1907c9034f2112ca034f5009"         \
    "cc034f5416aa0fc2034f4a08c7034f4b14c8034f4c15"

/* GSMA TS.48: EMAIL of both types, and two ANR of type 2. */
#define PBR_TS48                                                                                             \
    "a823c0034f3a0ac1034f1505c5034f0901c6034f4c0bca034f5109c3034f1904c9034f1606a90fc4034f1102c4034f1307"     \
    "ca034f1408aa12c2034f1203cb034f3d0cc7024f4bc8024f4d"

#define TEST_ICCID "8999000000000000017"
#define TEST_USIM "3F00/A0000000871002FFFFFFFF8907090000"

enum {
    TEST_NAME_LEN = 14
};

struct card_shape {
    const char *pbr; /* its records, with spaces between them; NULL for a 2G SIM with EF_ADN and EF_EXT1 */
    size_t slots, type2_records, type3_records; /* 0: 8, 4 and 4 */
    const char *iccid;                          /* NULL: TEST_ICCID */
};

struct snapshot *card_make(struct card_shape shape);

/* Adds the same files as a USIM's own phonebook. */
void card_add_local(struct snapshot *card, struct card_shape shape);

/* A file full of FF; with `count` 0, a transparent one. Pointers to other files do not outlive the call. */
struct sim_file *card_add_file(struct snapshot *card, const char *path, size_t record_len, size_t count);

/* The first file whose path ends so, such as "4F3A". */
struct sim_file *card_file(const struct snapshot *card, const char *fid);
void card_drop_file(struct snapshot *card, const char *fid);

/* Records are given in hex, and padded with FF. One "|" stands for the padding of a name. */
void card_put(struct snapshot *card, const char *fid, size_t record, const char *content);
void expect_record(const struct snapshot *card, const char *fid, size_t record, const char *content);

/* An editor of the book with this suffix, which changes `card` itself. */
struct editor *card_edit(struct snapshot *card, const char *suffix);

/* Entries are written "name=Ann|number=123|extra=456/Work|nickname=A|email=a@b|uri=…|group=G|note=…". A
 * damaged field shows with "!" and a shortfall with its name, as in "email=a@b(no_room)". */
struct entry entry_of(const char *text);
const char *entry_text(const struct entry *entry);

/* The book's entries in the order of their slots, with "; " between them. */
const char *card_entries(struct snapshot *card, const char *suffix);

/* The steps as "4F23.1 4F3A.2". */
const char *plan_text(const struct plan *plan);

/* The first thing that a careful terminal would not have left in the global phonebook, or NULL. It follows
 * the bytes by itself, not through our decoder. */
const char *card_audit(const struct snapshot *card);

/* One whole edit of a book by a careful terminal, in the slot at `index`, from 0. `text` NULL deletes. */
struct edit_made {
    const char *steps, *shortfalls;
};

struct edit_made card_store(struct snapshot *card, const char *suffix, size_t index, const char *text);
