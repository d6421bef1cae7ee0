#include "sync/transfer/copy.h"

#include "sync/book/contacts.h"
#include "sync/book/directories.h"

static bool read_own_contacts(struct arena *mem, struct db *db, const struct book *book,
                              struct contact_file *file, struct error *err)
{
    struct contacts contacts = { 0 };
    if (!contacts_list(mem, db, book, 0, 0, &contacts, err))
        return false;
    LIST_FOR_EACH (const struct contact, contact, &contacts) {
        struct file_contact copy = { .line = file->contacts.count + 1, .vcard = contact->vcard };
        if (contact->book_id == book->id)
            *LIST_PUSH(mem, &file->contacts) = copy;
    }
    return true;
}

static bool copy_directories(struct arena *mem, struct db *db, const struct principal *who,
                             const struct book *from, const struct book *to, struct file_remarks *warnings,
                             struct error *err)
{
    struct attachments attachments = { 0 };
    if (!directories_of(mem, db, from, &attachments, err))
        return false;
    LIST_FOR_EACH (const struct attachment, attachment, &attachments) {
        struct book directory;
        if (!db_book_by_id(mem, db, attachment->directory_id, &directory, err))
            return false;
        if (!to->iccid || !principal_acts_for(who, directory.owner_id))
            file_remark(mem, warnings, 0,
                        "the directory \"%s\" is not copied: its owner can attach it to a card",
                        directory.name);
        else if (!directories_attach(db, who, &directory, &(struct card_record){ .iccid = to->iccid },
                                     to->kind, err))
            return false;
    }
    return true;
}

bool copy_book(struct arena *mem, struct db *db, const struct principal *who, const struct book *from,
               const struct book *to, struct import_options options, struct import_report *report,
               struct error *err)
{
    if (from->id == to->id)
        return error_in_field(err, "to", "that is the same book");
    if (from->iccid && to->iccid) {
        options.splits_numbers = &from->splits_numbers;
        options.family_name_first = &from->family_name_first;
    }
    struct contact_file file = { 0 };
    if (!db_begin(db, err))
        return false;
    bool ok = read_own_contacts(mem, db, from, &file, err) &&
              copy_directories(mem, db, who, from, to, &file.warnings, err) &&
              import_contacts(mem, db, who, to, &file, &options, report, err);
    if (!options.is_dry_run)
        return db_end(db, ok, err);
    db_end(db, false, err);
    return ok;
}
