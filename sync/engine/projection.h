/* The projection: what a vCard would like a card to hold. It is pure, and knows nothing of room; the editor
 * (codec/sim/edit/editor.h) then fits it to a slot. docs/sync.md has the table of properties. */
#pragma once

#include "codec/sim/layout.h"
#include "codec/vcard/contact.h"
#include "db/books.h"

/* A book's choices. */
struct projection_options {
    enum name_order name_order;
    bool splits_numbers; /* where there is no EF_ANR, give each further number an entry of its own */
};

struct projection_options projection_options_of(const struct book *book);

/* What is wanted of one slot. */
struct part {
    enum record_format format;
    struct entry entry;
};

struct parts LIST_OF(struct part);

/* One part or more, the main one first. `groups` are those that group cards put the contact in. */
struct parts projection_parts(const struct vcard *card, const struct strings *groups,
                              const struct layout *layout, const struct projection_options *options);

/* The vCard 3.0 of an entry. With `uid` NULL it has no UID. */
struct vcard *projection_vcard(struct arena *mem, const struct entry *entry, const char *uid);

/* A TEL's value as a card dials it, or as it stands if no card can. */
const char *projection_number(const struct vcard_property *tel);

/* The TEL that goes to EF_ADN, or NULL. */
struct vcard_property *projection_main_tel(const struct vcard *card);

/* The text for EF_AAS, from X-ABLabel or TYPE; "" if there is none. And back. */
const char *projection_label(const struct vcard_property *tel);
void projection_set_label(struct vcard_property *tel, const char *label);
