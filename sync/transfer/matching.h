/* Finds the contact of a book that an imported card is about. Each lookup takes constant time, and each
 * stored contact is claimed once, so two people in a file never become one. */
#pragma once

#include "codec/vcard/contact.h"
#include "db/contacts.h"

struct known_contact {
    struct contact contact;
    const char *name;
    bool is_claimed;
};

struct known_contacts LIST_OF(struct known_contact);

struct matcher {
    struct arena *mem;
    /* How the book's card writes names, since it may hold one that it has cut. 0 for a book on no card. */
    size_t name_len;
    enum name_order name_order;

    struct known_contacts known;
    struct map by_uid, by_content;
};

/* Set the first three members, zero the rest, and call this once. */
void matcher_learn(struct matcher *matcher, const struct contacts *contacts);

/* Both give NULL if no unclaimed contact matches. */
struct known_contact *matcher_claim_uid(const struct matcher *matcher, const char *uid);

/* The same name, and a number or an e-mail address in common; for groups, and for stored contacts with
 * neither, the name alone. */
struct known_contact *matcher_claim_content(const struct matcher *matcher, const struct vcard *card);
