/* A desk with a store and one card on it, and the hands that act there: a client, a phone and a reader. */
#pragma once

#include "tests/unit/support/phonebooks.h"

#include "sync/book/contacts.h"
#include "sync/engine/engine.h"
#include "sync/engine/standing.h"

struct desk {
    struct db *db;
    struct snapshot *card;
    const char *iccid;
    const char *suffix; /* of the book in hand */
    struct engine_options options;
    struct engine_job job; /* of the last sync */
};

/* With a store of its own, which desk_close closes. The card has not been synced. */
struct desk desk_open(struct card_shape shape);
void desk_close(struct desk *desk);

/* A whole sync. Gives the steps as plan_text does. */
const char *desk_sync(struct desk *desk);

enum tear {
    TEAR_BEFORE_WRITE, /* the card is pulled before the step is made */
    TEAR_AFTER_WRITE,  /* the step is made, but its answer is lost */
    TEAR_BY_KILL,      /* the server dies after the step, so nothing is confirmed */
    TEAR_KINDS,
};

/* A sync that breaks at `step`, from 0. False, after a whole sync, if the plan is shorter. */
bool desk_tear(struct desk *desk, size_t step, enum tear tear);

struct book desk_book(const struct desk *desk);
struct book_standing desk_standing(const struct desk *desk);
struct contacts desk_contacts(const struct desk *desk);

/* A vCard 3.0 from properties with "|" between them. */
struct bytes vcard_of(const char *uid, const char *properties);

/* The properties of a vCard in that form, without VERSION, UID and N. */
const char *vcard_brief(struct bytes vcard);

/* The client. A contact's resource name is its UID. */
void client_put(const struct desk *desk, const char *uid, const char *properties);
void client_delete(const struct desk *desk, const char *uid);
struct contact client_get(const struct desk *desk, const char *uid);

/* A new directory that the book in hand follows. The client's calls work on it through the desk that is
 * given. */
struct desk desk_attach_directory(const struct desk *desk);
void desk_detach_directory(const struct desk *desk, const struct desk *directory);

void desk_split_numbers(const struct desk *desk);

/* Every contact of the book as vcard_brief gives it, oldest first, with "; " between them. */
const char *client_list(const struct desk *desk);

/* The same for the versions in history with this action, newest first. */
const char *client_history(const struct desk *desk, const char *action);

enum phone_manner {
    PHONE_CAREFUL,
    PHONE_CARELESS, /* it leaves the counters and EF_UID as they are */
};

/* The phone stores an entry in the slot at `index`, or with `entry` NULL deletes it. */
void phone_store(const struct desk *desk, enum phone_manner manner, size_t index, const char *entry);

/* It exchanges two entries, as a phone does that sorts its book. */
void phone_swap(const struct desk *desk, enum phone_manner manner, size_t one, size_t other);

/* Syncs, and then expects these entries on a sound card, and that a further sync changes nothing. */
void expect_card(struct desk *desk, const char *entries);
