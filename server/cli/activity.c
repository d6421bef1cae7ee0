#include "server/cli/activity.h"

#include "base/clock.h"
#include "base/log.h"
#include "codec/calendar/feed.h"
#include "codec/report/plain.h"
#include "codec/report/values.h"
#include "server/cli/card_access.h"
#include "server/cli/output.h"
#include "sync/reader/inspection.h"

enum format {
    AS_TEXT,
    AS_JSON,
    AS_CSV,
    AS_CALENDAR,
};

static const char *const *const formats[] = {
    [ACTIVITY_CALLS] = (const char *const[]){ "text", "json", "csv", "ics", NULL },
    [ACTIVITY_MESSAGES] = (const char *const[]){ "text", "json", "csv", NULL },
};

static bool read_card(struct cli *cli, enum activity activity, struct snapshot *snapshot, struct error *err)
{
    struct card *card;
    if (!cli_open_card(cli, &card, err))
        return false;
    bool ok = cli_read_card(cli, card, activity_scope(activity), snapshot, err);
    card_close(card);
    return ok;
}

bool cli_show_activity(struct cli *cli, enum activity activity, struct error *err)
{
    size_t format;
    struct snapshot snapshot;
    if (!cli_choose_format(cli, formats[activity], &format, err) || !read_card(cli, activity, &snapshot, err))
        return false;
    json_t *document = activity_json(cli->mem, &snapshot, activity);
    const json_t *warnings = json_object_get(document, "warnings");
    for (size_t i = 0; format >= AS_CSV && i < json_array_size(warnings); i++)
        log_warning("%s", json_string_value(json_array_get(warnings, i)));
    if (activity_count(document, activity) == 0)
        log_info("the card holds no %s", cli->command->name);
    struct bytes text = format == AS_TEXT   ? plain_report(cli->mem, document)
                        : format == AS_JSON ? json_indented(cli->mem, document)
                        : format == AS_CSV  ? activity_csv(cli->mem, document, activity)
                                            : feed_of_calls(cli->mem, &snapshot, clock_now());
    json_decref(document);
    return cli_write_output(cli, text, err);
}
