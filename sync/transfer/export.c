#include "sync/transfer/export.h"

#include "sync/book/contacts.h"
#include "sync/engine/projection.h"

bool export_book(struct arena *mem, struct db *db, const struct book *book, struct vcards *cards,
                 struct error *err)
{
    struct contacts contacts = { 0 };
    if (!contacts_list(mem, db, book, 0, 0, &contacts, err))
        return false;
    *cards = (struct vcards){ 0 };
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        if (!vcard_parse(mem, contact->vcard, LIST_PUSH(mem, cards), err))
            return false;
    return true;
}

struct vcards export_phonebook(struct arena *mem, const struct phonebook *book)
{
    struct vcards cards = { 0 };
    LIST_FOR_EACH (const struct slot, slot, &book->slots)
        if (phonebook_shows(book, slot))
            *LIST_PUSH(mem, &cards) = projection_vcard(mem, &slot->entry, NULL);
    return cards;
}
