#include "tests/unit/sync/support/desk.h"

#include <string.h>

#include "base/buffer.h"
#include "codec/text/ascii.h"
#include "codec/vcard/vcard.h"
#include "sync/book/directories.h"
#include "sync/book/history.h"
#include "tests/unit/db/support/store.h"

struct desk desk_open(struct card_shape shape)
{
    return (struct desk){ test_store_open(), card_make(shape), TEST_ICCID, "" };
}

void desk_close(struct desk *desk)
{
    db_close(desk->db);
}

bool desk_tear(struct desk *desk, size_t step, enum tear tear)
{
    struct error err;
    expect_ok(engine_prepare(test_mem, desk->db, desk->card, &desk->options, &desk->job, &err), &err);
    size_t done = size_min(step, desk->job.plan.count);
    bool is_torn = done < desk->job.plan.count;
    plan_apply(&desk->job.plan, done + (tear != TEAR_BEFORE_WRITE), desk->card);
    if (!is_torn || tear != TEAR_BY_KILL)
        expect_ok(engine_confirm(desk->db, desk->iccid, desk->job.id, done, &err), &err);
    return is_torn;
}

const char *desk_sync(struct desk *desk)
{
    desk_tear(desk, SIZE_MAX, TEAR_BEFORE_WRITE);
    return plan_text(&desk->job.plan);
}

struct book desk_book(const struct desk *desk)
{
    struct book book;
    struct error err;
    const char *id = arena_printf(test_mem, "%s%s", desk->iccid, desk->suffix);
    expect_ok(books_find(test_mem, desk->db, &principal_operator, id, &book, &err), &err);
    return book;
}

struct book_standing desk_standing(const struct desk *desk)
{
    struct book book = desk_book(desk);
    struct book_standing standing;
    struct error err;
    expect_ok(standing_of_book(test_mem, desk->db, &book, &standing, &err), &err);
    return standing;
}

struct contacts desk_contacts(const struct desk *desk)
{
    struct book book = desk_book(desk);
    struct contacts contacts = { 0 };
    struct error err;
    expect_ok(contacts_list(test_mem, desk->db, &book, 0, 0, &contacts, &err), &err);
    return contacts;
}

struct bytes vcard_of(const char *uid, const char *properties)
{
    struct buffer text = { .mem = test_mem };
    buffer_printf(&text, "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:%s\r\n", uid);
    for (struct bytes rest = bytes_of(properties); rest.len > 0;) {
        buffer_add(&text, ascii_take_until(&rest, '|'));
        buffer_add_text(&text, "\r\n");
    }
    buffer_add_text(&text, "END:VCARD\r\n");
    return buffer_bytes(&text);
}

const char *vcard_brief(struct bytes vcard)
{
    static const char *const framework[] = { "BEGIN:", "VERSION:", "UID:", "N:", "END:" };
    struct strings kept = { 0 };
    while (vcard.len > 0) {
        struct bytes line = ascii_take_line(&vcard);
        bool is_kept = true;
        for (size_t i = 0; i < COUNT_OF(framework); i++)
            is_kept &= !ascii_starts_with(line, framework[i]);
        if (is_kept)
            strings_add(test_mem, &kept, arena_text(test_mem, line));
    }
    return strings_join(test_mem, &kept, "|");
}

void client_put(const struct desk *desk, const char *uid, const char *properties)
{
    struct book book = desk_book(desk);
    struct contact_put put = { .name = uid, .vcard = vcard_of(uid, properties) };
    struct contact_outcome outcome;
    struct error err;
    expect_ok(contacts_put(test_mem, desk->db, &principal_operator, &book, &put, &outcome, &err), &err);
}

void client_delete(const struct desk *desk, const char *uid)
{
    struct book book = desk_book(desk);
    struct error err;
    expect_ok(contacts_delete(desk->db, &principal_operator, &book, uid, (struct conditions){ 0 }, &err),
              &err);
}

struct contact client_get(const struct desk *desk, const char *uid)
{
    struct book book = desk_book(desk);
    struct contact contact;
    struct error err;
    expect_ok(contacts_get(test_mem, desk->db, &book, uid, &contact, &err), &err);
    return contact;
}

static struct card_record card_of(const struct desk *desk)
{
    struct card_record card;
    struct error err;
    expect_ok(cards_find(test_mem, desk->db, &principal_operator, desk->iccid, &card, &err), &err);
    return card;
}

struct desk desk_attach_directory(const struct desk *desk)
{
    struct card_record card = card_of(desk);
    struct book directory;
    struct error err;
    expect_ok(
        books_add(test_mem, desk->db, &principal_operator, NULL, &(struct book_change){ 0 }, &directory,
                  &err) &&
            directories_attach(desk->db, &principal_operator, &directory, &card, desk_book(desk).kind, &err),
        &err);
    return (struct desk){ desk->db, NULL, directory.public_id, "" };
}

void desk_detach_directory(const struct desk *desk, const struct desk *directory)
{
    struct card_record card = card_of(desk);
    struct book book = desk_book(directory);
    struct error err;
    expect_ok(directories_detach(desk->db, &principal_operator, &book, &card, NULL, &err), &err);
}

void desk_split_numbers(const struct desk *desk)
{
    struct book book = desk_book(desk);
    struct book_change change = { .splits_numbers = &(bool){ true } };
    struct error err;
    expect_ok(books_change(test_mem, desk->db, &principal_operator, &book, &change, &err), &err);
}

const char *client_list(const struct desk *desk)
{
    struct contacts contacts = desk_contacts(desk);
    struct strings briefs = { 0 };
    LIST_FOR_EACH (const struct contact, contact, &contacts)
        strings_add(test_mem, &briefs, vcard_brief(contact->vcard));
    return strings_join(test_mem, &briefs, "; ");
}

const char *client_history(const struct desk *desk, const char *action)
{
    struct book book = desk_book(desk);
    struct versions versions = { 0 };
    struct strings briefs = { 0 };
    struct error err;
    expect_ok(history_list(test_mem, desk->db, &book, &(struct version_filter){ .action = action }, &versions,
                           &err),
              &err);
    LIST_FOR_EACH (const struct version, version, &versions)
        strings_add(test_mem, &briefs, vcard_brief(version->vcard));
    return strings_join(test_mem, &briefs, "; ");
}

static struct editor *phone_open(const struct desk *desk, enum phone_manner manner)
{
    struct editor *editor = card_edit(desk->card, desk->suffix);
    if (manner == PHONE_CARELESS) {
        struct layout *unaware = ARENA_NEW(test_mem, struct layout, 1);
        *unaware = *editor->book->layout;
        unaware->psc = unaware->cc = unaware->puid = NULL;
        editor->book->layout = unaware;
    }
    return editor;
}

void phone_store(const struct desk *desk, enum phone_manner manner, size_t index, const char *entry)
{
    struct editor *editor = phone_open(desk, manner);
    struct entry wanted = entry_of(entry), shortfalls = { 0 };
    if (entry)
        editor_store(editor, &editor->book->slots.items[index], &wanted, &shortfalls);
    else
        editor_erase(editor, &editor->book->slots.items[index]);
    editor_finish(editor);
}

void phone_swap(const struct desk *desk, enum phone_manner manner, size_t one, size_t other)
{
    struct editor *editor = phone_open(desk, manner);
    struct slot *slots[] = { &editor->book->slots.items[one], &editor->book->slots.items[other] };
    struct entry entries[] = { slots[0]->entry, slots[1]->entry }, shortfalls = { 0 };
    for (size_t i = 0; i < 2; i++)
        editor_erase(editor, slots[i]);
    for (size_t i = 0; i < 2; i++)
        if (entries[i].count > 0)
            editor_store(editor, slots[1 - i], &entries[i], &shortfalls);
    editor_finish(editor);
}

void expect_card(struct desk *desk, const char *entries)
{
    desk_sync(desk);
    expect_text("on the card", card_entries(desk->card, desk->suffix), entries);
    const char *fault = card_audit(desk->card);
    expect_text("audit", fault ? fault : "", "");
    int64_t seq = desk_book(desk).seq;
    expect_text("a second sync", desk_sync(desk), "");
    assert_int_equal(desk_book(desk).seq, seq);
    assert_int_equal(desk_standing(desk).pending, 0);
}
