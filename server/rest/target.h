/* What a request's path and query name. What the caller may not see is ERROR_NOT_FOUND. */
#pragma once

#include "server/http/http.h"
#include "sync/book/books.h"
#include "sync/book/cards.h"

/* The card {iccid}, and the book {id}. */
bool target_card(struct http_request *request, struct card_record *card, struct error *err);
bool target_book(struct http_request *request, struct book *book, struct error *err);

/* The card {iccid}, for what takes one of the server's own readers. */
bool target_card_at_hand(struct http_request *request, struct card_record *card, struct error *err);

/* The positive number in the path's {name}. */
bool target_number(const struct http_request *request, const char *name, int64_t *number, struct error *err);

/* Refuses a query with any parameter but `names`, which ends in NULL. */
bool query_only(const struct http_request *request, const char *const *names, struct error *err);

/* Query parameters. Each leaves its result alone if the parameter is absent. A flag is "true" or "false", and
 * true without a value. */
bool query_flag(const struct http_request *request, const char *name, bool *flag, struct error *err);
bool query_number(const struct http_request *request, const char *name, int64_t *number, struct error *err);

/* The id of the user that ?owner= names. */
bool query_owner(struct http_request *request, int64_t *owner_id, struct error *err);

/* `choices` ends in NULL. */
bool query_choice(const struct http_request *request, const char *name, const char *const *choices,
                  const char **choice, struct error *err);
