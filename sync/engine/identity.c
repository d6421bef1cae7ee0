/* Which entry on the card is which contact. UIDs help but prove little: many phones ignore them, and some
 * move entries while the UIDs stay behind. So content is asked first, in passes from the surest to the
 * weakest. */
#include "sync/engine/model.h"

#include <string.h>

enum {
    HOLD_LEAST_LOST = 10
};

enum likeness {
    LIKE_IN_NOTHING,
    LIKE_IN_KEY, /* the number is the same, the name is not */
    LIKE_IN_NAME,
    LIKE_IN_BOTH,
    LIKE_IN_ALL, /* every field */
};

enum place {
    SAME_SLOT,
    SAME_UID,
    ANYWHERE,
};

/* No pass accepts an entry whose name and number both changed: that is a newcomer, even under the same UID,
 * and must not inherit a photo and an address. */
static const struct pass {
    enum likeness least;
    enum place place;
} passes[] = {
    { LIKE_IN_ALL, SAME_SLOT }, { LIKE_IN_ALL, SAME_UID },   { LIKE_IN_ALL, ANYWHERE },
    { LIKE_IN_BOTH, SAME_UID }, { LIKE_IN_BOTH, SAME_SLOT }, { LIKE_IN_BOTH, ANYWHERE },
    { LIKE_IN_KEY, SAME_UID },  { LIKE_IN_KEY, SAME_SLOT },  { LIKE_IN_NAME, ANYWHERE },
};

struct matching {
    struct book_model *book;
    struct ties open;
    bool *is_taken; /* for each slot */
    bool trusts_uids;
};

static bool is_named(const struct entry *known, const char *name)
{
    return known->count > 0 && strcmp(entry_value(known, FIELD_NAME), name) == 0;
}

static bool is_keyed(const struct entry *known, enum record_format format, const char *key)
{
    return known->count > 0 && strcmp(entry_key(known, format), key) == 0;
}

/* While a long number waits for room, a plan lets another of the contact's numbers stand in for it. A tear
 * may leave that one in the master record. */
static bool may_have_stood_in(const struct tie *tie, const char *number)
{
    if (!tie->is_in_doubt || !tie->member->card || tie->member->ties.count > 1 || number[0] == '\0')
        return false;
    VCARD_FOR_EACH (tel, tie->member->card, "TEL")
        if (strcmp(projection_number(tel), number) == 0)
            return true;
    return entry_find(&tie->agreed, FIELD_NUMBER, number) != NULL;
}

/* Without a number, everything else must vouch for an entry that has a new name. */
static bool differs_in_name_alone(const struct entry *known, const struct entry *found)
{
    LIST_FOR_EACH (const struct field, field, known)
        if (field->kind != FIELD_NAME && !field_equal(field, entry_at(found, field->kind, field->place)))
            return false;
    return known->count == found->count;
}

static enum likeness likeness_of(const struct matching *matching, const struct tie *tie,
                                 const struct slot *slot)
{
    struct entry found = slot->entry;
    if (slot->warnings.count > 0 && slot->id == tie->slot_id)
        found = entry_as_known(matching->book->mem, &slot->entry, &tie->agreed);
    enum record_format format = slot->set->format;
    const char *name = entry_value(&found, FIELD_NAME), *key = entry_key(&found, format);
    bool has_name = is_named(&tie->agreed, name) || is_named(&tie->planned, name);
    bool has_key = is_keyed(&tie->agreed, format, key) || is_keyed(&tie->planned, format, key) ||
                   (slot->id == tie->slot_id && may_have_stood_in(tie, key));
    if (has_name && has_key)
        return entry_equal(&tie->agreed, &found) || entry_equal(&tie->planned, &found) ? LIKE_IN_ALL
                                                                                       : LIKE_IN_BOTH;
    if (has_name && name[0] != '\0')
        return LIKE_IN_NAME;
    bool is_renamed = has_key && (key[0] != '\0' || differs_in_name_alone(&tie->agreed, &found));
    return is_renamed ? LIKE_IN_KEY : LIKE_IN_NOTHING;
}

static bool is_at(const struct matching *matching, const struct tie *tie, const struct slot *slot,
                  enum place place)
{
    if (place == SAME_UID)
        return matching->trusts_uids && tie->uid != 0 && slot->uid == tie->uid;
    return place == ANYWHERE || slot->id == tie->slot_id;
}

static bool is_uid_repeated(const struct matching *matching, const struct tie *tie)
{
    const struct members *members = &matching->book->members;
    for (size_t i = 0; i < members->count; i++)
        for (size_t k = 0; k < members->items[i]->ties.count; k++)
            if (members->items[i]->ties.items[k] != tie && members->items[i]->ties.items[k]->uid == tie->uid)
                return true;
    return false;
}

/* A UID given since our last visit is a careful phone's word that the entry is new, unless the old one had no
 * sound UID to keep. */
static bool has_newer_uid(const struct matching *matching, const struct tie *tie, const struct slot *slot)
{
    if (!matching->trusts_uids || slot->uid == tie->uid || slot->uid <= matching->book->last_puid)
        return false;
    return tie->uid != 0 && !tie->is_in_doubt && !is_uid_repeated(matching, tie);
}

/* Whether an entry that differs may still be this tie's, edited. */
static bool may_be_edited(const struct matching *matching, const struct tie *tie, const struct slot *slot,
                          enum place place)
{
    if (has_newer_uid(matching, tie, slot))
        return false;
    /* A directory, which would overwrite the entry, must not take the holder's own for one of its own. */
    if (tie->member->is_from_directory)
        return tie->agreed.count > 0 && place != ANYWHERE;
    /* What we may never have written is sought only where we meant it to go. */
    return tie->agreed.count > 0 || place != ANYWHERE;
}

static void try_slot(struct matching *matching, struct tie *tie, struct slot *slot, const struct pass *pass)
{
    bool *is_taken = &matching->is_taken[slot - matching->book->phonebook->slots.items];
    if (*is_taken || !phonebook_shows(matching->book->phonebook, slot) ||
        !is_at(matching, tie, slot, pass->place))
        return;
    enum likeness likeness = likeness_of(matching, tie, slot);
    if (likeness < pass->least ||
        (likeness < LIKE_IN_BOTH && !may_be_edited(matching, tie, slot, pass->place)))
        return;
    tie->slot = slot;
    *is_taken = true;
}

static void run_pass(struct matching *matching, const struct pass *pass)
{
    const struct phonebook *phonebook = matching->book->phonebook;
    size_t kept = 0;
    for (size_t i = 0; i < matching->open.count; i++) {
        struct tie *tie = matching->open.items[i];
        struct slot *own = phonebook_slot(phonebook, tie->slot_id);
        if (own)
            try_slot(matching, tie, own, pass);
        for (size_t k = 0; pass->place != SAME_SLOT && !tie->slot && k < phonebook->slots.count; k++)
            try_slot(matching, tie, &phonebook->slots.items[k], pass);
        if (!tie->slot)
            matching->open.items[kept++] = tie;
    }
    matching->open.count = kept;
}

static void open_ties(struct matching *matching, bool were_written)
{
    const struct members *members = &matching->book->members;
    for (size_t i = 0; i < members->count; i++)
        for (size_t k = 0; k < members->items[i]->ties.count; k++)
            if ((members->items[i]->ties.items[k]->agreed.count > 0) == were_written)
                *LIST_PUSH(matching->book->mem, &matching->open) = members->items[i]->ties.items[k];
}

void identity_match(struct book_model *book)
{
    struct matching matching = {
        .book = book,
        .is_taken = ARENA_NEW(book->mem, bool, book->phonebook->slots.count),
        .trusts_uids = book->has_same_pbid && !book->was_renumbering,
    };
    open_ties(&matching, true); /* these get the first choice in each pass */
    open_ties(&matching, false);
    for (size_t i = 0; i < COUNT_OF(passes); i++)
        run_pass(&matching, &passes[i]);
    for (size_t i = 0; i < matching.open.count; i++) {
        struct tie *tie = matching.open.items[i];
        const struct slot *own = phonebook_slot(book->phonebook, tie->slot_id);
        tie->is_frozen = own && own->state == SLOT_UNREADABLE && tie->agreed.count > 0;
        /* A slot that has vanished with its file was not emptied by anyone; its contact is written anew. */
        tie->is_lost =
            own && !tie->is_frozen && tie->agreed.count > 0 && !(tie->is_in_doubt && tie->planned.count == 0);
    }
}

struct losses {
    size_t known, lost;
};

static void count_losses(const struct member *member, struct losses *losses)
{
    for (size_t i = 0; member->is_live && i < member->ties.count; i++) {
        losses->known += member->ties.items[i]->agreed.count > 0;
        losses->lost += member->ties.items[i]->is_lost;
    }
}

static bool is_mass_deletion(struct losses losses)
{
    return losses.lost >= HOLD_LEAST_LOST && losses.lost * 2 > losses.known;
}

bool identity_calls_for_hold(const struct book_model *book, bool was_held)
{
    struct losses all = { 0 }, own = { 0 };
    for (size_t i = 0; i < book->members.count; i++) {
        count_losses(book->members.items[i], &all);
        if (!book->members.items[i]->is_from_directory)
            count_losses(book->members.items[i], &own);
    }
    /* A directory's entries come back whatever the owner says, so their loss alone is nothing to
     * ask about. */
    return own.lost > 0 && (was_held || is_mass_deletion(all) || is_mass_deletion(own));
}
