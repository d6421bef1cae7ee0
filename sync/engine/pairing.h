/* Which item of one list is which of another. Callers pair by the surest likeness first. */
#pragma once

#include "sync/engine/items.h"

/* Of two items of one property. */
enum item_likeness {
    ALIKE_IN_ALL, /* value and label */
    ALIKE_IN_VALUE,
    ALIKE_IN_START, /* the known value is the other one, cut */
    /* These two take different values for one that was edited, which the members of a set never are. */
    ALIKE_IN_LABEL,
    ALIKE_IN_PROPERTY,
};

struct pairing {
    struct arena *mem;
    const struct items *known, *others;
    const struct item **partners; /* for each of `known`; NULL where it has none */
    bool *is_taken;               /* for each of `others` */
};

struct pairing pairing_open(struct arena *mem, const struct items *known, const struct items *others);

/* Gives the known item at an index, or each of them, the first free partner that is alike, unless it
 * has one. */
void pair_one(struct pairing *pairing, size_t at, enum item_likeness likeness);
void pair_all(struct pairing *pairing, enum item_likeness likeness);
