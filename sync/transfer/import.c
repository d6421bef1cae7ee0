#include "sync/transfer/import.h"

#include <stdlib.h>
#include <string.h>

#include "codec/vcard/absorb.h"
#include "codec/vcard/convert.h"
#include "sync/account/secret.h"
#include "sync/book/contacts.h"
#include "sync/engine/engine.h"
#include "sync/engine/projection.h"
#include "sync/engine/snapshots.h"
#include "sync/engine/standing.h"
#include "sync/transfer/matching.h"

/* A contact of the file, and what it has been matched with. */
struct arrival {
    const struct file_contact *from;
    const char *name;
    const char *uid; /* its own, or else one made from its content */
    struct known_contact *known;
    bool is_named; /* matched by a UID of its own, so the file's version is meant to replace the book's */
    bool is_repeat;
};

struct arrivals LIST_OF(struct arrival);

struct run {
    struct arena *mem;
    struct db *db;
    const struct principal *who;
    struct book book;
    const struct import_options *options;
    struct import_report *report;
    struct matcher matcher;
    struct arrivals arrivals;
    struct map seen_uids;
    struct map stored_uids; /* by the file's bare UID, where the book's differs */
};

const char *import_action_name(enum import_action action)
{
    static const char *const names[IMPORT_ACTIONS] = { "added", "changed", "unchanged", "removed" };
    return names[action];
}

/* The same content always gives the same UUID (RFC 9562, version 8), by which a later import knows the
 * contact even after it has been edited. */
static const char *uid_from_content(struct arena *mem, struct bytes vcard)
{
    const char *hex = secret_digest(mem, vcard);
    return arena_printf(mem, "%.8s-%.4s-8%.3s-8%.3s-%.12s", hex, hex + 8, hex + 13, hex + 17, hex + 20);
}

/* Some programs give every card the same UID, so one that comes again does not count. */
static void match_by_uid(struct run *run, struct arrival *arrival, const struct vcard *card)
{
    const char *own = arena_strdup(run->mem, vcard_uid(card)),
               *made = uid_from_content(run->mem, arrival->from->vcard);
    bool has_own = *own && !map_get(&run->seen_uids, own);
    arrival->name = arena_strdup(run->mem, vcard_display_name(card, NAME_GIVEN_FIRST));
    arrival->uid = has_own ? own : made;
    arrival->is_repeat = map_get(&run->seen_uids, made) != NULL;
    arrival->known = arrival->is_repeat ? NULL : matcher_claim_uid(&run->matcher, arrival->uid);
    arrival->is_named = arrival->known && has_own;
    map_put(run->mem, &run->seen_uids, own, arrival);
    map_put(run->mem, &run->seen_uids, made, arrival);
}

static void match_by_content(struct run *run, struct arrival *arrival, const struct vcard *card)
{
    arrival->known = matcher_claim_content(&run->matcher, card);
    if (arrival->known)
        map_put(run->mem, &run->stored_uids, vcard_bare_uid(arrival->uid), arrival->known);
}

/* Gives each arrival that is still unmatched to `match`. */
static bool match_all(struct run *run, void (*match)(struct run *, struct arrival *, const struct vcard *),
                      struct error *err)
{
    LIST_FOR_EACH (struct arrival, arrival, &run->arrivals) {
        if (arrival->known || arrival->is_repeat)
            continue;
        struct arena scratch = { 0 };
        struct vcard *card;
        bool ok = vcard_parse(&scratch, arrival->from->vcard, &card, err);
        if (ok)
            match(run, arrival, card);
        arena_release(&scratch);
        if (!ok)
            return false;
    }
    return true;
}

static void point_members_at_book(const struct run *run, struct vcard *group)
{
    struct strings members = vcard_members(group);
    bool is_changed = false;
    LIST_FOR_EACH (const char *, member, &members) {
        const struct known_contact *known = map_get(&run->stored_uids, *member);
        if (known)
            *member = known->contact.uid;
        is_changed |= known != NULL;
    }
    if (is_changed)
        vcard_set_members(group, &members);
}

static void set_uid(struct vcard *card, const char *uid)
{
    if (strcmp(vcard_uid(card), uid) != 0)
        vcard_set_text(vcard_find_or_add(card, "UID"), uid);
}

/* Whether `card` is only what an export of `stored` reads back as. */
static bool is_export_of(const struct vcard *card, struct vcard *stored)
{
    struct bytes text = vcard_write(card);
    struct vcard *through_2_1 = vcard_convert(vcard_convert(stored, VCARD_2_1), card->version);
    return bytes_equal(text, vcard_write(through_2_1)) ||
           bytes_equal(contact_file_vcard(vcard_convert(stored, card->version)), contact_file_vcard(card));
}

/* Names that match although they differ in more than case do so because the card has cut the stored one. */
static void complete_name(struct vcard *stored, const struct vcard *card)
{
    if (strcmp(vcard_value_key(vcard_find(stored, "FN")), vcard_value_key(vcard_find(card, "FN"))) == 0)
        return;
    struct strings parts = vcard_components(vcard_find(card, "N"));
    vcard_set_text(vcard_find(stored, "FN"), vcard_text(vcard_find(card, "FN")));
    vcard_set_components(vcard_find_or_add(stored, "N"), &parts);
}

/* The vCard that a known contact is to have. */
static struct vcard *combine(const struct run *run, const struct arrival *arrival, struct vcard *card,
                             struct vcard *stored)
{
    if (arrival->is_named || run->options->replaces) {
        if (!arrival->from->form)
            return is_export_of(card, stored) ? stored : card;
        form_apply(arrival->from->form, stored);
        point_members_at_book(run, stored);
    } else if (strcmp(arrival->uid, vcard_uid(stored)) != 0) {
        complete_name(stored, card);
        vcard_absorb(stored, card);
    }
    return stored;
}

static bool wanted_vcard(struct arena *scratch, const struct run *run, const struct arrival *arrival,
                         struct bytes *text, struct error *err)
{
    struct vcard *card, *stored;
    const struct contact *contact = arrival->known ? &arrival->known->contact : NULL;
    if (!vcard_parse(scratch, arrival->from->vcard, &card, err) ||
        (contact && !vcard_parse(scratch, contact->vcard, &stored, err)))
        return false;
    set_uid(card, contact ? contact->uid : arrival->uid);
    point_members_at_book(run, card);
    *text = vcard_write(contact ? combine(run, arrival, card, stored) : card);
    return true;
}

static bool store(struct arena *scratch, const struct run *run, const struct arrival *arrival,
                  struct import_item *item, struct error *err)
{
    const struct contact *contact = arrival->known ? &arrival->known->contact : NULL;
    struct contact_put put = { .name = contact ? contact->name : NULL };
    struct contact_outcome outcome = { .contact.id = contact ? contact->id : 0, .is_unchanged = true };
    if (!wanted_vcard(scratch, run, arrival, &put.vcard, err))
        return false;
    if ((!contact || !bytes_equal(put.vcard, contact->vcard)) &&
        !contacts_put(scratch, run->db, run->who, &run->book, &put, &outcome, err))
        return false;
    item->contact_id = outcome.contact.id;
    item->action = outcome.is_unchanged ? IMPORT_UNCHANGED : contact ? IMPORT_CHANGED : IMPORT_ADDED;
    return true;
}

static void add_item(const struct run *run, struct import_item item)
{
    *LIST_PUSH(run->mem, &run->report->items) = item;
    run->report->counts[item.action]++;
}

static bool admit(const struct run *run, const struct arrival *arrival, struct error *err)
{
    const struct file_contact *from = arrival->from;
    if (arrival->is_repeat) {
        file_remark(run->mem, &run->report->warnings, from->line,
                    "this repeats an earlier contact, and is passed over");
        return true;
    }
    struct arena scratch = { 0 };
    struct import_item item = { .line = from->line, .name = arrival->name };
    bool is_stored = store(&scratch, run, arrival, &item, err);
    arena_release(&scratch);
    bool is_refused = !is_stored && (err->kind == ERROR_MALFORMED || err->kind == ERROR_TOO_LARGE ||
                                     err->kind == ERROR_FORBIDDEN);
    if (is_stored)
        add_item(run, item);
    if (is_refused)
        file_remark(run->mem, &run->report->rejections, from->line, "%s", err->text);
    return is_stored || is_refused;
}

static bool remove_others(const struct run *run, struct error *err)
{
    if (run->report->rejections.count > 0) {
        file_remark(run->mem, &run->report->warnings, 0,
                    "nothing is removed, because not all of the file could be read");
        return true;
    }
    LIST_FOR_EACH (const struct known_contact, known, &run->matcher.known) {
        if (known->is_claimed || known->contact.book_id != run->book.id)
            continue;
        if (!contacts_delete(run->db, run->who, &run->book, known->contact.name, (struct conditions){ 0 },
                             err))
            return false;
        add_item(run, (struct import_item){
                          .name = known->name, .action = IMPORT_REMOVED, .contact_id = known->contact.id });
    }
    return true;
}

bool import_pretend_sync(struct arena *mem, struct db *db, const struct snapshot *snapshot,
                         bool has_hidden_key, struct error *err)
{
    struct engine_options options = { .has_pin2 = true,
                                      .has_hidden_key = has_hidden_key,
                                      .never_holds = true };
    struct engine_job job;
    return engine_prepare(mem, db, snapshot, &options, &job, err) &&
           engine_confirm(db, job.iccid, job.id, job.plan.count, err);
}

static bool note_standing(const struct run *run, struct import_item *item, struct error *err)
{
    struct arena scratch = { 0 };
    struct contact contact;
    struct contact_standing standing;
    bool ok = contacts_get_by_id(&scratch, run->db, &run->book, item->contact_id, &contact, err) &&
              standing_of_contact(run->mem, run->db, &run->book, &contact, &standing, err);
    arena_release(&scratch);
    if (!ok)
        return false;
    item->is_overflow = standing.standing == STANDING_OVERFLOW;
    item->shortfalls = standing.shortfalls;
    if (standing.placements.count > 0)
        item->card_name = entry_value(&standing.placements.items[0].entry, FIELD_NAME);
    return true;
}

/* Adds to each item what the card will make of it, by going through a sync and undoing that. */
static bool foretell(const struct run *run, const struct snapshot *snapshot, struct error *err)
{
    if (!db_begin(run->db, err))
        return false;
    bool is_hidden = strcmp(run->book.kind, sim_book_kind_name(SIM_BOOK_HIDDEN)) == 0;
    bool ok = import_pretend_sync(run->mem, run->db, snapshot, is_hidden, err);
    LIST_FOR_EACH (struct import_item, item, &run->report->items)
        ok = ok && (item->action == IMPORT_REMOVED || note_standing(run, item, err));
    db_end(run->db, false, err);
    return ok;
}

/* Leaves the snapshot empty for a plain book, and for a card that was never read. */
static bool recall_card(struct run *run, struct snapshot *snapshot, struct error *err)
{
    if (!run->book.iccid)
        return true;
    if (!snapshots_last(run->mem, run->db, run->book.iccid, snapshot, err)) {
        file_remark(run->mem, &run->report->warnings, 0,
                    "the card has not been read yet, so what will fit on it is not known");
        return err->kind == ERROR_NOT_FOUND;
    }
    struct layouts layouts = layouts_find(run->mem, snapshot);
    const struct layout *layout = layouts_get(&layouts, run->book.public_id + strlen(run->book.iccid));
    run->matcher.name_len = layout && layout->sets.count > 0 ? layout->sets.items[0].name_len : 0;
    run->matcher.name_order = projection_options_of(&run->book).name_order;
    return true;
}

static bool import_all(struct run *run, const struct file_contacts *contacts, struct error *err)
{
    struct book_change change = { .splits_numbers = run->options->splits_numbers,
                                  .family_name_first = run->options->family_name_first };
    if ((change.splits_numbers || change.family_name_first) &&
        !books_change(run->mem, run->db, run->who, &run->book, &change, err))
        return false;
    struct snapshot snapshot = { 0 };
    struct contacts stored = { 0 };
    if (!recall_card(run, &snapshot, err) ||
        !contacts_list(run->mem, run->db, &run->book, 0, 0, &stored, err))
        return false;
    matcher_learn(&run->matcher, &stored);
    LIST_FOR_EACH (const struct file_contact, from, contacts)
        LIST_PUSH(run->mem, &run->arrivals)->from = from;
    /* UIDs first, so that a likeness does not claim a contact that a later card names. */
    if (!match_all(run, match_by_uid, err) || !match_all(run, match_by_content, err))
        return false;
    LIST_FOR_EACH (const struct arrival, arrival, &run->arrivals)
        if (!admit(run, arrival, err))
            return false;
    if (run->options->replaces && !remove_others(run, err))
        return false;
    return snapshot.files.count == 0 || foretell(run, &snapshot, err);
}

static int compare_remarks(const void *a, const void *b)
{
    const struct file_remark *first = a, *second = b;
    return first->line == second->line  ? strcmp(first->text, second->text)
           : first->line < second->line ? -1
                                        : 1;
}

static void sort_remarks(struct file_remarks *remarks)
{
    if (remarks->count > 0)
        qsort(remarks->items, remarks->count, sizeof *remarks->items, compare_remarks);
}

static struct file_remarks copy_remarks(struct arena *mem, const struct file_remarks *remarks)
{
    struct file_remarks copy = { 0 };
    LIST_FOR_EACH (const struct file_remark, remark, remarks)
        *LIST_PUSH(mem, &copy) = *remark;
    return copy;
}

bool import_contacts(struct arena *mem, struct db *db, const struct principal *who, const struct book *book,
                     const struct contact_file *file, const struct import_options *options,
                     struct import_report *report, struct error *err)
{
    *report = (struct import_report){ .rejections = copy_remarks(mem, &file->rejections),
                                      .warnings = copy_remarks(mem, &file->warnings) };
    struct run run = { mem, db, who, *book, options, report, .matcher.mem = mem };
    if (!books_require_writable(who, book, err) || !db_begin(db, err))
        return false;
    bool ok = import_all(&run, &file->contacts, err);
    bool is_committed = db_end(db, ok && !options->is_dry_run, err);
    sort_remarks(&report->rejections);
    sort_remarks(&report->warnings);
    return options->is_dry_run ? ok : is_committed;
}
