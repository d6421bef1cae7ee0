/* Group cards. They take no slot: a card knows only the names of the groups that each entry is in. */
#pragma once

#include "sync/engine/model.h"

/* Call before the others. */
void groups_index(struct book_model *book);

/* The names of the group cards that list this member. */
struct strings groups_of(const struct book_model *book, const struct member *member);

/* Makes in the group cards what a phone changed in an entry's groups. Gives `after` without the groups that
 * were joined that way, since the rest go to CATEGORIES. */
struct entry groups_follow(struct book_model *book, const struct member *member, const struct entry *before,
                           const struct entry *after);
