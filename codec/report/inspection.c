#include "codec/report/inspection.h"

#include "codec/report/values.h"
#include "codec/sim/dir.h"
#include "codec/sim/fid.h"
#include "codec/sim/iccid.h"
#include "codec/sim/subscription.h"

enum {
    SPN_NAME_AT = 1 /* after the display conditions */
};

static json_t *flag_json(const bool *flag)
{
    return flag ? json_boolean(*flag) : json_null();
}

static json_t *pin_json(const struct pin_status *pin)
{
    if (pin->key == 0)
        return json_null();
    return OBJECT_OF({ "enabled", json_boolean(pin->is_enabled) },
                     { "tries_left", json_of_known(pin->tries_left) },
                     { "puk_tries_left", json_of_known(pin->unblock_tries_left) });
}

static json_t *applications_json(struct arena *mem, const struct snapshot *snapshot)
{
    static const char *const kinds[] = {
        [APPLICATION_USIM] = "usim", [APPLICATION_ISIM] = "isim", [APPLICATION_OTHER] = "other"
    };
    struct applications applications = dir_applications(mem, snapshot);
    json_t *list = json_array();
    LIST_FOR_EACH (const struct application, application, &applications)
        json_array_append_new(list, OBJECT_OF({ "kind", json_string(kinds[application->kind]) },
                                              { "aid", json_of_hex(mem, application->aid) },
                                              { "label", json_of_alpha(mem, application->label) }));
    return list;
}

/* The hidden book has the files of the phonebook that it is in, which counts its entries. */
static json_t *books_json(struct arena *mem, const struct snapshot *snapshot, bool is_dump)
{
    struct layouts layouts = layouts_find(mem, snapshot);
    json_t *list = json_array();
    LIST_FOR_EACH (const struct layout, layout, &layouts)
        if (layout->kind != SIM_BOOK_HIDDEN)
            json_array_append_new(list, inspection_book(mem, snapshot, layout, is_dump));
    return list;
}

json_t *inspection_json(struct arena *mem, const struct snapshot *snapshot,
                        const struct inspected_state *state)
{
    const char *iccid = iccid_decode(mem, snapshot_content(snapshot, PATH_ICCID));
    struct bytes provider = sim_file_record(subscription_file(mem, snapshot, FID_SPN, PATH_GSM), 1);
    json_t *report = OBJECT_OF(
        { "iccid", json_of_text(mem, iccid) }, { "class", json_string(snapshot->is_2g ? "2g" : "uicc") },
        { "provider", json_of_alpha(mem, bytes_slice(provider, SPN_NAME_AT, SIZE_MAX)) },
        { "locked", json_boolean(state->is_locked) },
        { "fixed_dialling", flag_json(state->dials_fixed_numbers) },
        { "ice_shown", flag_json(state->shows_ice) }, { "notes", json_of_strings(&state->notes) },
        { "pin", pin_json(&state->pin) }, { "pin2", pin_json(&state->pin2) },
        { "applications", applications_json(mem, snapshot) },
        { "books", books_json(mem, snapshot, state->is_dump) });
    json_object_update_new(report, inspection_settings(mem, snapshot));
    return report;
}
