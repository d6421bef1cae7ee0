/* An entry: what one slot of a card says, as a list of text fields. One shape serves for what a card holds,
 * for what a contact would like it to hold, and for what fell short of that. */
#pragma once

#include "base/list.h"
#include "codec/sim/name.h"

/* These values and those of `enum shortfall` are stored: add to the end only. */
enum field_kind {
    FIELD_NAME,
    FIELD_NUMBER,       /* the one in EF_ADN */
    FIELD_EXTRA_NUMBER, /* EF_ANR */
    FIELD_NICKNAME,     /* EF_SNE */
    FIELD_EMAIL,
    FIELD_URI,
    FIELD_GROUP,
    FIELD_NOTE,  /* EF_ICE_FF */
    FIELD_LABEL, /* only as a shortfall: the label of an extra number */
    FIELD_KIND_COUNT,
};

/* Why a value is not on the card as it is. */
enum shortfall {
    SHORTFALL_NONE,
    SHORTFALL_SHORTENED,
    SHORTFALL_CHARACTERS, /* it has characters that the card cannot write */
    SHORTFALL_NO_PLACE,   /* an entry of this card has no place, or no further place, for such a value */
    SHORTFALL_TOO_LONG,
    SHORTFALL_NO_ROOM, /* the file that it needs is full */
    SHORTFALL_COUNT,
};

struct field {
    enum field_kind kind;
    uint8_t place;     /* on a card: which file of its kind holds it, or which byte of EF_GRP */
    const char *value; /* never NULL */
    const char *label; /* of a number, or the tag ("/W") that is wanted after a name; else "" */
    enum shortfall shortfall;
    bool is_damaged; /* its record does not decode; `value` is as much as does */
};

/* A value that is absent has no field. */
struct entry LIST_OF(struct field);

/* Keeps the pointer to `value`, not a copy. The result is good until the next addition. */
struct field *entry_add(struct arena *mem, struct entry *entry, enum field_kind kind, const char *value);

/* The field at a place, or NULL. */
const struct field *entry_at(const struct entry *entry, enum field_kind kind, uint8_t place);

/* The first value of a kind, or "". */
const char *entry_value(const struct entry *entry, enum field_kind kind);

/* The name that an entry wants, cleaned, with its tag. */
struct tagged_name entry_name(struct arena *mem, const struct entry *wanted);

/* The field of the same family (see field_kinds_agree) with this value, or NULL. */
const struct field *entry_find(const struct entry *entry, enum field_kind kind, const char *value);

/* Whether two kinds hold the same sort of value: a number is a number in EF_ADN and in EF_ANR. */
bool field_kinds_agree(enum field_kind a, enum field_kind b);

/* Whether both are NULL, or have the same value and label. */
bool field_equal(const struct field *a, const struct field *b);

/* Whether both have the same fields in the same places. */
bool entry_equal(const struct entry *a, const struct entry *b);

/* "name", "number" and so on, and likewise "shortened", "no_room": the words that outsiders see. */
const char *field_kind_name(enum field_kind kind);
const char *shortfall_name(enum shortfall shortfall);

/* A sentence for people, such as "The card's file for it is full." */
const char *shortfall_reason(enum shortfall shortfall);

/* The stored form. For each field: its kind, place and shortfall as one byte each, then its value and its
 * label, each ended by NUL. Unpacking copies, and stops at anything else. */
struct bytes entry_pack(struct arena *mem, const struct entry *entry);
struct entry entry_unpack(struct arena *mem, struct bytes packed);
