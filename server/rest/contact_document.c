#include "server/rest/contact_document.h"

#include "base/random.h"
#include "codec/text/ascii.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/json.h"
#include "server/http/url.h"
#include "server/rest/body.h"
#include "server/rest/reply.h"
#include "sync/engine/standing.h"

/* What a document has beside the vCard's fields. A client may send these back, and they are passed over. */
static const char *const derived_members[] = {
    "id", "book", "url", "etag", "modified", "is_group", "from_directory", "read_only", "standing", NULL,
};

static json_t *fields_document(struct arena *mem, const struct entry *entry)
{
    json_t *list = json_array();
    LIST_FOR_EACH (const struct field, field, entry)
        json_array_append_new(list, OBJECT_OF({ "kind", json_string(field_kind_name(field->kind)) },
                                              { "value", json_of_text(mem, field->value) },
                                              { "label", json_of_text(mem, field->label) }));
    return list;
}

json_t *shortfalls_document(struct arena *mem, const struct entry *shortfalls)
{
    json_t *list = json_array();
    LIST_FOR_EACH (const struct field, field, shortfalls)
        json_array_append_new(list, OBJECT_OF({ "kind", json_string(field_kind_name(field->kind)) },
                                              { "value", json_of_text(mem, field->value) },
                                              { "cause", json_string(shortfall_name(field->shortfall)) },
                                              { "reason", json_string(shortfall_reason(field->shortfall)) }));
    return list;
}

static json_t *standing_document(struct arena *mem, const struct contact_standing *standing)
{
    json_t *slots = json_array();
    LIST_FOR_EACH (const struct placement, slot, &standing->placements)
        json_array_append_new(slots, OBJECT_OF({ "set", json_of_count(slot->set) },
                                               { "record", json_of_count(slot->record) },
                                               { "fields", fields_document(mem, &slot->entry) }));
    return OBJECT_OF({ "state", json_string(standing_name(standing->standing)) }, { "slots", slots },
                     { "shortfalls", shortfalls_document(mem, &standing->shortfalls) });
}

json_t *preview_document(struct arena *mem, const struct contact_preview *preview)
{
    json_t *slots = json_array();
    LIST_FOR_EACH (const struct part, part, &preview->stored)
        json_array_append_new(slots, OBJECT_OF({ "fields", fields_document(mem, &part->entry) }));
    return OBJECT_OF({ "overflow", json_boolean(preview->is_overflow) }, { "slots", slots },
                     { "shortfalls", shortfalls_document(mem, &preview->shortfalls) });
}

json_t *change_document(struct arena *mem, const struct sync_change *change)
{
    return OBJECT_OF({ "book", json_string(change->book) }, { "name", json_of_text(mem, change->name) },
                     { "to", json_string(change->is_to_card ? "card" : "book") },
                     { "action", json_string(sync_action_name(change->action)) },
                     { "fields", fields_document(mem, &change->entry) },
                     { "shortfalls", shortfalls_document(mem, &change->shortfalls) });
}

static bool build_document(struct arena *mem, struct http_request *request, const struct book *book,
                           const struct contact *contact, json_t **document, struct error *err)
{
    struct vcard *card = NULL;
    struct contact_standing standing;
    if (!vcard_parse(mem, contact->vcard, &card, err) ||
        (book->iccid && !standing_of_contact(mem, request->db, book, contact, &standing, err)))
        return false;
    bool is_from_directory = contact->book_id != book->id;
    struct buffer url = { .mem = mem };
    buffer_add_text(&url, url_of_book(mem, request->prefix, book));
    url_add_segment(&url, contact->name);
    *document = OBJECT_OF(
        { "id", json_integer(contact->id) }, { "book", json_string(book->public_id) },
        { "url", json_string(buffer_text(&url)) }, { "etag", json_sprintf("\"%s\"", contact->etag) },
        { "modified", json_of_time(mem, contact->modified) }, { "is_group", json_boolean(contact->is_group) },
        { "from_directory", json_boolean(is_from_directory) },
        { "read_only", json_boolean(is_from_directory || book->is_read_only) },
        { "standing", book->iccid ? standing_document(mem, &standing) : json_null() });
    json_object_update_new(*document, vcard_to_json(card));
    return true;
}

bool contact_document(struct http_request *request, const struct book *book, const struct contact *contact,
                      json_t **document, struct error *err)
{
    struct arena scratch = { 0 };
    bool ok = build_document(&scratch, request, book, contact, document, err);
    arena_release(&scratch);
    return ok;
}

/* Never 304, because the standing changes under one ETag. */
bool reply_contact(struct http_request *request, unsigned status, const struct book *book,
                   const struct contact *contact, struct error *err)
{
    json_t *document = NULL;
    if (!contact_document(request, book, contact, &document, err))
        return false;
    json_render(&request->response.body, document);
    http_add_header(request, "ETag", "\"%s\"", contact->etag);
    return http_respond(request, status, JSON_TYPE);
}

static bool check_members(struct arena *mem, json_t *patch, struct error *err)
{
    for (void *at = json_object_iter(patch); at; at = json_object_iter_next(patch, at)) {
        const char *name = json_object_iter_key(at);
        if (!vcard_json_has_member(name) && !ascii_is_among(name, derived_members))
            return member_refuse(mem, name, "see the schema ContactFields", err);
    }
    return true;
}

static void clear_absent_members(const struct vcard *card, json_t *patch)
{
    json_t *present = vcard_to_json(card);
    for (void *at = json_object_iter(present); at; at = json_object_iter_next(present, at))
        json_object_iter_set_new(present, at, json_null());
    json_object_update_missing_new(patch, present);
}

static bool apply_patch(struct arena *mem, const struct contact *current, json_t *patch,
                        enum absent_members absent, struct bytes *vcard, struct error *err)
{
    const char *uid = json_string_value(json_object_get(patch, "uid"));
    struct vcard *card = NULL;
    if (!current)
        card = vcard_new(mem, uid && *uid ? utf8_repair(mem, bytes_of(uid)) : random_uuid(mem));
    else if (!vcard_parse(mem, current->vcard, &card, err))
        return false;
    if (absent == ABSENT_ARE_CLEARED)
        clear_absent_members(card, patch);
    if (!check_members(mem, patch, err) || !vcard_patch_json(card, patch, err))
        return false;
    if (absent == ABSENT_ARE_CLEARED && *vcard_display_name(card, NAME_GIVEN_FIRST) == '\0')
        return error_in_field(err, "name", "a contact needs at least a name or a number");
    *vcard = vcard_write(card);
    return true;
}

bool contact_from_body(struct http_request *request, const struct contact *current,
                       enum absent_members absent, struct bytes *vcard, struct error *err)
{
    if (http_has_type(request, "text/vcard") || http_has_type(request, "text/x-vcard")) {
        *vcard = request->body;
        return true;
    }
    if (request->body.len > HTTP_DEFAULT_BODY_LIMIT)
        return error_set(err, ERROR_TOO_LARGE,
                         "JSON is limited to %d bytes: send a larger contact as text/vcard",
                         HTTP_DEFAULT_BODY_LIMIT);
    json_t *patch = NULL;
    bool ok =
        body_parse(request, &patch, err) && apply_patch(request->mem, current, patch, absent, vcard, err);
    json_decref(patch);
    return ok;
}
