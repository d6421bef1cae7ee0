/* Cards as the store knows them. What needs the card itself is in the routes of the readers. */
#include "server/rest/body.h"
#include "server/rest/card_document.h"
#include "server/rest/page.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/fleet/fleet.h"

#define CARD_SETTINGS(change)                                                                                \
    OPTIONAL("owner", &(change)->owner), OPTIONAL("label", &(change)->label),                                \
        OPTIONAL("trust_counters", &(change)->trusts_counters)

static bool card_to_change(struct http_request *request, struct card_record *card, struct error *err)
{
    json_t *current = NULL;
    return target_card(request, card, err) && card_document(request, card, &current, err) &&
           reply_check_conditions(request, current, err);
}

static bool list_cards(struct http_request *request, struct error *err)
{
    struct page page;
    if (!page_open(request, &page, err))
        return false;
    struct card_filter filter = { .label = http_query(request, "label"),
                                  .after = page.after,
                                  .limit = page.fetch };
    struct card_records cards = { 0 };
    if (!query_owner(request, &filter.owner_id, err) ||
        !query_flag(request, "present", &filter.only_present, err) ||
        !cards_list(request->mem, request->db, &request->who, filter, &cards, err))
        return false;
    LIST_FOR_EACH (const struct card_record, card, &cards) {
        json_t *document = NULL;
        if (!card_document(request, card, &document, err))
            return page_abandon(&page);
        page_add(&page, card->iccid, document);
    }
    return page_reply(&page);
}

static bool register_card(struct http_request *request, struct error *err)
{
    const char *iccid = NULL;
    struct card_change fields = { 0 };
    struct card_record card;
    json_t *document = NULL;
    return body_read(request, MEMBERS(REQUIRED("iccid", &iccid), CARD_SETTINGS(&fields)), err) &&
           fleet_register(request->mem, request->db, &request->who, iccid, &fields, &card, err) &&
           card_document(request, &card, &document, err) &&
           reply_created(request, arena_printf(request->mem, "/cards/%s", card.iccid), document);
}

static bool change_card(struct http_request *request, struct error *err)
{
    struct card_change change = { 0 };
    struct card_record card;
    return card_to_change(request, &card, err) && body_read(request, MEMBERS(CARD_SETTINGS(&change)), err) &&
           fleet_change(request->mem, request->db, &request->who, &card, &change, err) &&
           reply_card(request, err);
}

static bool forget_card(struct http_request *request, struct error *err)
{
    struct card_record card;
    return card_to_change(request, &card, err) && cards_forget(request->db, &request->who, &card, err) &&
           reply_empty(request);
}

static bool register_cards(struct http_request *request, struct error *err)
{
    struct strings iccids = { 0 };
    struct strings known = { 0 };
    struct card_change fields = { 0 };
    return body_read(request, MEMBERS(REQUIRED("iccids", &iccids), CARD_SETTINGS(&fields)), err) &&
           fleet_register_all(request->mem, request->db, &request->who, &iccids, &fields, &known, err) &&
           reply_json(request, 200,
                      OBJECT_OF({ "registered", json_of_count(iccids.count - known.count) },
                                { "known", json_of_strings(&known) }));
}

static bool change_cards(struct http_request *request, struct error *err)
{
    struct strings iccids = { 0 };
    struct card_change change = { 0 };
    return body_read(request, MEMBERS(REQUIRED("iccids", &iccids), CARD_SETTINGS(&change)), err) &&
           fleet_change_all(request->mem, request->db, &request->who, &iccids, &change, err) &&
           reply_empty(request);
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/cards", PERMISSION_READ, list_cards },
    { "POST", API_ROOT "/cards", PERMISSION_ADMIN, register_card },
    { "POST", API_ROOT "/cards/bulk", PERMISSION_ADMIN, register_cards },
    { "PATCH", API_ROOT "/cards/bulk", PERMISSION_WRITE, change_cards },
    { "GET", API_ROOT "/cards/{iccid}", PERMISSION_READ, reply_card },
    { "PATCH", API_ROOT "/cards/{iccid}", PERMISSION_WRITE, change_card },
    { "DELETE", API_ROOT "/cards/{iccid}", PERMISSION_WRITE, forget_card },
};

const struct http_routes cards_routes = { rows, COUNT_OF(rows) };
