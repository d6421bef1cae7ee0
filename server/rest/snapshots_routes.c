/* What the stored snapshots of a card can tell without the card. */
#include "base/clock.h"
#include "codec/image/files_json.h"
#include "codec/image/image.h"
#include "server/rest/contact_document.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/engine/snapshots.h"

static bool show_dry_run(struct http_request *request, struct error *err)
{
    struct card_record card;
    struct engine_options options = { 0 };
    struct engine_job job;
    if (!target_card(request, &card, err) || !query_flag(request, "with_pin2", &options.has_pin2, err) ||
        !preview_sync(request->mem, request->db, card.iccid, NULL, &options, &job, err))
        return false;
    json_t *changes = json_array();
    LIST_FOR_EACH (const struct sync_change, change, &job.changes)
        json_array_append_new(changes, change_document(request->mem, change));
    return reply_json(request, 200,
                      OBJECT_OF({ "held", json_boolean(job.is_held) }, { "changes", changes },
                                { "warnings", json_of_strings(&job.warnings) },
                                { "plan", plan_to_json(&job.plan) }));
}

static bool show_first_snapshot(struct http_request *request, struct error *err)
{
    struct card_record card;
    struct image image = { 0 };
    int64_t time = 0;
    if (!target_card(request, &card, err) ||
        !snapshots_first(request->mem, request->db, card.iccid, &image.snapshot, &time, err))
        return false;
    http_add_header(request, "Content-Disposition", "attachment; filename=\"%s-%.10s.json\"", card.iccid,
                    clock_format(request->mem, time));
    return http_respond_with(request, 200, JSON_TYPE, image_encode(request->mem, &image));
}

static const struct http_route rows[] = {
    { "GET", API_ROOT "/cards/{iccid}/dry-run", PERMISSION_READ, show_dry_run },
    { "GET", API_ROOT "/cards/{iccid}/first-snapshot", PERMISSION_READ, show_first_snapshot },
};

const struct http_routes snapshots_routes = { rows, COUNT_OF(rows) };
