/* SyncML logins. Each is generated, all digits so that it can be typed on a keypad, and opens one book for as
 * long as that book keeps its owner. Managing them needs PERMISSION_ACCOUNT. */
#pragma once

#include "db/handset_logins.h"
#include "sync/book/books.h"

bool handset_logins_add(struct arena *mem, struct db *db, const struct principal *who,
                        const struct book *book, const char *name, struct handset_login *login,
                        struct error *err);

bool handset_logins_list(struct arena *mem, struct db *db, const struct principal *who,
                         const struct book *book, int64_t after_id, size_t limit,
                         struct handset_logins *logins, struct error *err);

/* Also ends its sessions, and forgets what its handsets hold. */
bool handset_logins_revoke(struct arena *mem, struct db *db, const struct principal *who,
                           const struct book *book, int64_t id, struct error *err);

/* Whom a login stands for, and its book. ERROR_UNAUTHENTICATED if the user is disabled or has lost the
 * book. */
bool handset_login_open(struct arena *mem, struct db *db, const struct handset_login *login,
                        struct principal *who, struct book *book, struct error *err);
