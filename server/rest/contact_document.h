/* A contact as the API shows and takes it: its fields in plain JSON, with where it stands on the card. */
#pragma once

#include <jansson.h>

#include "codec/vcard/vcard.h"
#include "server/http/http.h"
#include "sync/book/contacts.h"
#include "sync/engine/preview.h"

/* `contact` is live, and has its vCard. The caller gets the reference. */
bool contact_document(struct http_request *request, const struct book *book, const struct contact *contact,
                      json_t **document, struct error *err);

/* Its ETag is the vCard's, as in CardDAV, so reaching the card does not spoil a client's If-Match. */
bool reply_contact(struct http_request *request, unsigned status, const struct book *book,
                   const struct contact *contact, struct error *err);

/* A list of the schema Shortfall. */
json_t *shortfalls_document(struct arena *mem, const struct entry *shortfalls);

/* What a phone would show of a contact, and what a sync would do with one. */
json_t *preview_document(struct arena *mem, const struct contact_preview *preview);
json_t *change_document(struct arena *mem, const struct sync_change *change);

enum absent_members {
    ABSENT_STAY,
    ABSENT_ARE_CLEARED, /* the body is the whole contact, which must not be empty */
};

/* The vCard that the request's body asks for: the body itself if it is one, or else `current` (NULL for a new
 * contact) with the JSON body's fields. Properties that JSON does not show are kept. */
bool contact_from_body(struct http_request *request, const struct contact *current,
                       enum absent_members absent, struct bytes *vcard, struct error *err);
