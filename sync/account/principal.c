#include "sync/account/principal.h"

const struct principal principal_operator = {
    .user_name = "",
    .who = "command line",
    .permissions = PERMISSION_ALL,
};

static const struct {
    enum permission permission;
    const char *refusal;
} refusals[] = {
    { PERMISSION_ADMIN, "this is for administrators" },
    { PERMISSION_AGENT, "this needs an agent token" },
    { PERMISSION_ACCOUNT, "these credentials may not manage the account" },
    { PERMISSION_READ, "these credentials may not read" },
    { PERMISSION_WRITE, "these credentials may not write" },
};

bool principal_of_user(const struct user *user, struct principal *who, struct error *err)
{
    if (user->is_disabled)
        return error_set(err, ERROR_UNAUTHENTICATED, "the account is disabled");
    *who = (struct principal){
        .user_id = user->id,
        .user_name = user->name,
        .who = user->name,
        .permissions =
            user->is_admin ? PERMISSION_ALL : PERMISSION_READ | PERMISSION_WRITE | PERMISSION_ACCOUNT,
    };
    return true;
}

bool principal_has(const struct principal *who, enum permission permission)
{
    return (who->permissions & permission) == permission;
}

bool principal_require(const struct principal *who, enum permission permission, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        if (permission & refusals[i].permission & ~who->permissions)
            return error_set(err, ERROR_FORBIDDEN, "%s", refusals[i].refusal);
    }
    return true;
}

bool principal_acts_for(const struct principal *who, int64_t user_id)
{
    return (user_id != 0 && who->user_id == user_id) || principal_has(who, PERMISSION_ADMIN);
}
