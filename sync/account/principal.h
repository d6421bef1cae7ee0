/* Who is asking, and what they may do. A password, a device password, a token and a cookie all end as one. */
#pragma once

#include "db/users.h"

enum permission {
    PERMISSION_NONE = 0,
    PERMISSION_READ = 1 << 0,
    PERMISSION_WRITE = 1 << 1,
    PERMISSION_ACCOUNT = 1 << 2, /* make and revoke the user's own credentials */
    PERMISSION_ADMIN = 1 << 3,   /* manage users, and reach everybody's cards and books */
    PERMISSION_AGENT = 1 << 4,   /* serve readers from another machine */
    PERMISSION_ALL = (1 << 5) - 1,
};

struct principal {
    int64_t user_id;
    const char *user_name;
    const char *who;      /* for history and the audit log, such as "ada" or "ada (iPhone)" */
    unsigned permissions; /* of enum permission */
    bool is_device;       /* a device password, which is for address book clients alone */
    int64_t only_book;    /* the one book that it may see, or 0 */
};

/* The command line, which has the store's files and so may do anything. */
extern const struct principal principal_operator;

/* All that the user may do; a token then narrows `permissions`. ERROR_UNAUTHENTICATED if disabled. */
bool principal_of_user(const struct user *user, struct principal *who, struct error *err);

bool principal_has(const struct principal *who, enum permission permission);

/* ERROR_FORBIDDEN unless principal_has. */
bool principal_require(const struct principal *who, enum permission permission, struct error *err);

/* Whether it is that user, or an administrator. */
bool principal_acts_for(const struct principal *who, int64_t user_id);
