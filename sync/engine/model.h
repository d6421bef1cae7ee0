/* One book during one sync. ledger.c loads it from the store, the pure steps below work on it, and
 * ledger.c saves what they changed. */
#pragma once

#include "codec/sim/edit/editor.h"
#include "db/contacts.h"
#include "sync/engine/projection.h"

/* A contact's hold on one slot. */
struct tie {
    struct member *member;
    size_t part;           /* 0 for the contact's main entry */
    uint16_t slot_id, uid; /* where it was last seen */
    struct entry agreed;   /* what the slot held then; empty if we were only about to write it */

    /* The journal. A plan that was never confirmed may have left each field as `agreed` or as `planned`. */
    bool is_in_doubt;
    struct entry planned; /* empty for a deletion */

    struct slot *slot; /* where it is now; NULL if it is gone */
    bool is_frozen;    /* its slot cannot be read, so nothing is known and nothing is done */
    bool is_lost;      /* gone, though we never meant that */
    size_t last_step;  /* of this sync's plan that serves it, from 1; 0 if none does */
};

struct ties LIST_OF(struct tie *);

/* A contact of the book or of one of its directories, or a deleted one that is still on the card. */
struct member {
    struct contact contact;
    struct vcard *card; /* NULL only for a deleted contact whose last version is unknown */
    bool is_live, is_from_directory;
    struct ties ties;

    /* As of the last sync that dealt with it. */
    bool was_without_slot;
    int64_t synced_seq;
    uint64_t digest; /* of its projection */
    struct entry shortfalls;

    struct parts parts; /* its projection now */
    bool is_settled;    /* the card holds what it should */
    bool is_new, is_changed_by_card, is_deleted_by_card;
    struct bytes conflict; /* the vCard with the card's values that lost; or empty */
};

struct members LIST_OF(struct member *);

struct book_model {
    struct arena *mem;
    struct phonebook *phonebook;
    struct projection_options options;
    struct members members;
    char *(*new_uid)(struct arena *mem);

    /* From the last sync. */
    bool has_same_pbid;
    uint16_t last_puid;
    bool was_renumbering;

    /* Type 3 records that a torn plan may have left to nobody, as steps from one content to another. The
     * planner adds those that its own plan puts at risk without writing them. */
    struct plan watched;
    struct map groups;      /* groups.c keeps it */
    struct entry *formerly; /* for each slot, what it held at the last sync; reconcile.c keeps it */
    struct plan plan;
    bool is_renumbering;
};

struct tie *model_add_tie(struct book_model *book, struct member *member);
struct member *model_add_member(struct book_model *book);

/* Notes that the card lacks something although the vCard has not changed. That is stored, so it holds even if
 * this sync may not write. */
void model_mark_outdated(struct member *member);

/* Projects the member's vCard into member->parts, and gives their digest. */
uint64_t model_project(struct book_model *book, struct member *member);

/* What identifies an entry beside its name: its number, or in some files its URI or its note. */
enum field_kind key_kind(enum record_format format);
const char *entry_key(const struct entry *entry, enum record_format format);

/* An entry without its damage: a value that does not decode is taken to be what it was in `known`. */
struct entry entry_as_known(struct arena *mem, const struct entry *entry, const struct entry *known);

/* The steps, in order. */

/* Finds each tie's slot, and marks those that are lost or frozen. */
void identity_match(struct book_model *book);

/* Whether so many entries are lost that the owner must be asked. A question once put stands for as long as
 * any of them is missing. */
bool identity_calls_for_hold(const struct book_model *book, bool was_held);

/* Makes the card's changes in the members. */
void reconcile(struct book_model *book);

/* Plans what the card still lacks. */
void planner_run(struct book_model *book);
