/* Fitting a wanted entry to a slot: which value goes to which record, and in what bytes. Type 3 records are
 * written on the way, since they go first; editor.c then writes the rest in the standard's order. */
#pragma once

#include "codec/sim/edit/editor.h"

struct fitting {
    struct editor *editor;
    const struct slot *slot; /* as it was before the edit */
    const struct entry *wanted;
    struct entry *shortfalls;
    const char *main_number; /* the one that went into the master record, or "" */
    /* For each of the set's field files: the record that the entry is to have, or 0, and its content without
     * a back link. */
    uint8_t *records;
    struct bytes *bodies;
};

/* The master record, unpadded. False if nothing of the entry can be held. */
bool fitting_master(struct fitting *fitting, struct bytes *record);

/* Fills in `records` and `bodies`. Call it after fitting_master. */
void fitting_fields(struct fitting *fitting);

/* The EF_GRP record; empty if the slot has none. */
struct bytes fitting_groups(struct fitting *fitting);

/* Shared by the files that make up the fitting. */

void fitting_note(struct fitting *fitting, enum field_kind kind, const char *value, enum shortfall shortfall);

/* Notes what `stored` lacks of the text that was wanted. */
void fitting_note_cut(struct fitting *fitting, enum field_kind kind, const char *stored, const char *wanted);

/* The NUMBER_LEN bytes for a number that takes the place of those in `replaced`, which may be empty. */
enum shortfall fitting_number(struct fitting *fitting, const char *text, struct bytes replaced,
                              struct bytes *field);

/* Whether the field is one that we could not read, and so must not write. */
bool field_is_locked(const struct field *field);
