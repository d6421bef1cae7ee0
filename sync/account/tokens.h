/* Bearer tokens, for programs. A token acts for its user, narrowed to a scope, and never has more rights than
 * that user has at the time. Only its digest is stored. Managing them needs PERMISSION_ACCOUNT, and an
 * administrator manages everybody's. */
#pragma once

#include "db/tokens.h"
#include "sync/account/principal.h"

/* Takes name, scope, expires and user (NULL: the caller) from `token`, and fills in the rest.
 * The secret cannot be had again. */
bool tokens_add(struct arena *mem, struct db *db, const struct principal *who, struct token *token,
                const char **secret, struct error *err);

bool tokens_find(struct arena *mem, struct db *db, const struct principal *who, int64_t id,
                 struct token *token, struct error *err);
bool tokens_list(struct arena *mem, struct db *db, const struct principal *who, struct token_filter filter,
                 struct tokens *tokens, struct error *err);

/* Revokes a token that was found before. */
bool tokens_revoke(struct db *db, const struct principal *who, const struct token *token, struct error *err);

/* ERROR_UNAUTHENTICATED if it is unknown, revoked or expired, or its user is disabled. */
bool tokens_authenticate(struct arena *mem, struct db *db, const char *secret, struct principal *who,
                         struct error *err);
