/* Which card books follow which directories. The rules are in sync/book/directories.h. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct attachment {
    int64_t directory_id;
    const char *public_id, *name; /* the directory's */
    int64_t seq;                  /* the directory's newest change */
    bool is_attached;             /* false once detached */
};

struct attachments LIST_OF(struct attachment);

/* In the order of the directories' ids. */
bool db_attachments_of(struct arena *mem, struct db *db, int64_t book_id, struct attachments *attachments,
                       struct error *err);

bool db_attachment_set(struct db *db, int64_t book_id, int64_t directory_id, bool is_attached, bool *changed,
                       struct error *err);

/* How many books follow the directory now, and how many ever did. */
bool db_attachments_count(struct db *db, int64_t directory_id, size_t *now, size_t *ever, struct error *err);
