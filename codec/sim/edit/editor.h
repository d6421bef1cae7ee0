/* Edits a phonebook as a careful terminal does (TS 31.102 5.3.1), and collects the steps as a write plan.
 * Each edit is made at once in the snapshot that the phonebook points into, so edit a copy.
 *
 * The order of steps is safe to interrupt anywhere. Of a type 2 record the pointer is written before the
 * data, and cleared after it. A type 3 record is written before its pointer and freed after it, and never
 * changed in place, so no tear leaves a cut number to be dialled. */
#pragma once

#include "base/map.h"
#include "codec/sim/phonebook.h"
#include "codec/sim/plan.h"

/* Set `book` and zero the rest. */
struct editor {
    struct phonebook *book;
    struct plan plan;            /* so far, without the counters */
    bool has_renumbered;         /* every UID has been given anew */
    size_t change_count;         /* what EF_CC will rise by */
    uint16_t last_uid;           /* what EF_PUID will be; 0 until a UID is given */
    struct record_refs reserved; /* extension records of the edit in hand, which nothing points to yet */
    struct map ordinals;         /* for each name that several were cut to, the last "#n" given */
    struct map counted;          /* the entries whose change is already in change_count */
};

/* Makes a free slot, or the entry in a used one, as much like `wanted` as the card allows, and appends the
 * rest to `shortfalls`. The places in `wanted` do not matter; its first number is the preferred one. Values
 * that the entry already has stay where they are. False, with nothing written, if nothing of `wanted` can be
 * held. */
bool editor_store(struct editor *editor, struct slot *slot, const struct entry *wanted,
                  struct entry *shortfalls);

/* Deletes the entry, or clears what an earlier one left in a free slot. */
void editor_erase(struct editor *editor, struct slot *slot);

/* The first free slot for a record of this format, or NULL. */
struct slot *editor_free_slot(const struct editor *editor, enum record_format format);

/* Acknowledges the edit of a 2G terminal: clears the flag in EF_PBC, which counts as a change. If it deleted
 * the entry, what it left in the linked files goes too. */
void editor_clear_modified(struct editor *editor, struct slot *slot);

/* Frees a type 3 record unless something points to it. */
void editor_free_if_unused(struct editor *editor, struct record_ref ref);

/* Gives the entry the next UID. */
void editor_assign_uid(struct editor *editor, struct slot *slot);

/* Whether the entry has a UID that no other has. True in a book without UIDs. */
bool editor_has_sound_uid(const struct editor *editor, const struct slot *slot);

/* Numbers all entries from 1, under a new PSC. */
void editor_renumber(struct editor *editor);

/* The whole plan: the counters, which go first so that others notice a torn batch, then editor->plan. */
struct plan editor_finish(struct editor *editor);
