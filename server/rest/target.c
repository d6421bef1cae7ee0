#include "server/rest/target.h"

#include <string.h>

#include "codec/text/decimal.h"
#include "codec/text/utf8.h"
#include "sync/account/users.h"

bool target_card(struct http_request *request, struct card_record *card, struct error *err)
{
    return cards_find(request->mem, request->db, &request->who, http_parameter(request, "iccid"), card, err);
}

bool target_card_at_hand(struct http_request *request, struct card_record *card, struct error *err)
{
    return target_card(request, card, err) &&
           (!cards_is_at_agent(card) || error_set(err, ERROR_CARD_GONE,
                                                  "the card is at an agent, in %s, and an agent only syncs: "
                                                  "use simbook's commands on that machine",
                                                  card->presence.reader));
}

bool target_book(struct http_request *request, struct book *book, struct error *err)
{
    return books_find(request->mem, request->db, &request->who, http_parameter(request, "id"), book, err);
}

bool target_number(const struct http_request *request, const char *name, int64_t *number, struct error *err)
{
    if (!decimal_parse(bytes_of(http_parameter(request, name)), number) || *number == 0)
        return error_set(err, ERROR_NOT_FOUND, "there is no such %s: its id is a number", name);
    return true;
}

bool query_only(const struct http_request *request, const char *const *names, struct error *err)
{
    struct strings known = { 0 };
    for (; *names; names++)
        strings_add(request->mem, &known, *names);
    LIST_FOR_EACH (const struct http_field, field, &request->query)
        if (!strings_contain(&known, field->name))
            return error_in_field(err, utf8_repair(request->mem, bytes_of(field->name)),
                                  "the parameters of this route are: %s",
                                  strings_join(request->mem, &known, ", "));
    return true;
}

bool query_flag(const struct http_request *request, const char *name, bool *flag, struct error *err)
{
    const char *value = http_query(request, name);
    if (!value)
        return true;
    *flag = *value == '\0' || strcmp(value, "true") == 0;
    return *flag || strcmp(value, "false") == 0 ||
           error_in_field(err, name, "\"%s\" must be true or false", name);
}

bool query_number(const struct http_request *request, const char *name, int64_t *number, struct error *err)
{
    const char *value = http_query(request, name);
    return !value || decimal_parse(bytes_of(value), number) ||
           error_in_field(err, name, "\"%s\" must be a whole number", name);
}

bool query_owner(struct http_request *request, int64_t *owner_id, struct error *err)
{
    const char *name = http_query(request, "owner");
    struct user owner;
    if (!name)
        return true;
    if (!users_find(request->mem, request->db, &request->who, name, &owner, err))
        return error_is_in_field(err, "owner");
    *owner_id = owner.id;
    return true;
}

bool query_choice(const struct http_request *request, const char *name, const char *const *choices,
                  const char **choice, struct error *err)
{
    const char *value = http_query(request, name);
    struct strings known = { 0 };
    if (!value)
        return true;
    for (; *choices; choices++)
        strings_add(request->mem, &known, *choices);
    if (!strings_contain(&known, value))
        return error_in_field(err, name, "\"%s\" is one of: %s", name,
                              strings_join(request->mem, &known, ", "));
    *choice = value;
    return true;
}
