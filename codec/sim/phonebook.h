/* A whole book decoded: every slot with its entry, and which type 2 and 3 records are in use.
 * It points into a snapshot. Decoding never fails: a bad record costs that record, with a warning. */
#pragma once

#include "codec/sim/layout.h"

enum slot_state {
    SLOT_FREE,
    SLOT_USED,
    SLOT_UNREADABLE, /* not blank, yet nothing decodes: neither an entry nor ours to overwrite */
};

struct record_ref {
    struct sim_file *file;
    enum file_role role;
    uint8_t record;
};

struct record_refs LIST_OF(struct record_ref);

struct slot {
    uint16_t id; /* see slot_id_of */
    const struct file_set *set;
    uint8_t record;
    enum slot_state state;
    bool is_hidden, is_modified; /* EF_PBC */
    uint16_t uid;                /* 0: none. It stays when the entry goes. */
    struct entry entry;
    /* For each of set->fields, the record that is this entry's, or 0. That of a type 2 file may be blank. */
    uint8_t *field_records;
    struct record_refs uses; /* the type 2 and 3 records that it points to */
    struct strings warnings;
};

struct slots LIST_OF(struct slot);

/* How many pointers lead to each record of a type 2 or 3 file. */
struct file_usage {
    const struct sim_file *file;
    uint16_t users[UINT8_MAX + 1];
};

struct file_usages LIST_OF(struct file_usage *);

/* A type 2 file whose entries are found by their back links, because EF_IAP has no pointers for it. */
struct unlinked_files LIST_OF(const struct field_file *);

struct phonebook {
    struct arena *mem;
    const struct layout *layout;
    struct slots slots; /* by id */
    struct file_usages usages;
    struct unlinked_files unlinked;
};

/* The id of the slot at a record of the set with this number. It is stored, and never 0. */
static inline uint16_t slot_id_of(uint8_t set, uint8_t record)
{
    return (uint16_t)(set << 8 | record);
}

struct phonebook *phonebook_decode(struct arena *mem, const struct layout *layout);

/* Decodes a slot again after its records have changed. */
void phonebook_refresh(struct phonebook *book, struct slot *slot);

/* NULL if the book has no such slot. */
struct slot *phonebook_slot(const struct phonebook *book, uint16_t id);

/* Whether the slot holds an entry of this book: hidden entries belong to the hidden book, and only
 * they do. */
bool phonebook_shows(const struct phonebook *book, const struct slot *slot);

bool phonebook_is_in_use(const struct phonebook *book, const struct sim_file *file, size_t record);
bool phonebook_is_unlinked(const struct phonebook *book, const struct field_file *field);

/* What does not decode, in the layout and in this book's slots. Each names a file and a record, never a
 * value. */
struct strings phonebook_warnings(const struct phonebook *book);

/* Whether a record of a field file holds nothing. */
bool field_record_is_blank(const struct field_file *field, size_t record);

/* Whether the back link of a type 2 record names this slot. */
bool back_link_names(const struct phonebook *book, const struct field_file *field, size_t record,
                     const struct slot *slot);

/* The slot's pointer for a type 2 file as EF_IAP has it, or NO_RECORD. */
uint8_t slot_pointer(const struct slot *slot, const struct field_file *field);
