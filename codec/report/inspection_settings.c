/* The files outside the books (TS 31.102 4.2 and 4.5). Each that the card lacks or withholds is null. */
#include <string.h>

#include "codec/report/inspection.h"
#include "codec/report/values.h"
#include "codec/sim/fid.h"
#include "codec/sim/number.h"
#include "codec/sim/subscription.h"
#include "codec/sim/value.h"

enum {
    AD_LEAST_LEN = 3,
    AD_HAS_FACILITIES = 0x01,
    AD_CIPHERING_INDICATOR = 0x01,
    IDENTIFIER_LEN = 2,
    TMSI_LEN = 4,
    SIGNATURE_LEN = 3,
    NETWORK_LEN = 3,
    AREA_LEN = NETWORK_LEN + 2,
    LOCI_LEN = 11,
    PSLOCI_LEN = 14,
    UPDATE_STATUS_MASK = 0x07,
};

static const struct {
    uint8_t code;
    const char *name;
} operation_modes[] = {
    { 0x00, "normal" },        { 0x01, "normal, with specific facilities" },
    { 0x02, "maintenance" },   { 0x04, "cell test" },
    { 0x80, "type approval" }, { 0x81, "type approval, with specific facilities" },
};

static const char *const update_statuses[] = { "updated", "not updated", "network not allowed",
                                               "area not allowed" };

static const struct {
    const char *name;
    uint16_t fid;
} opaque_files[] = { { "EF_SUME", FID_SUME }, { "EF_RMA", FID_RMA }, { "EF_ECCP", FID_ECCP } };

static json_t *administrative_data_json(struct arena *mem, struct bytes content)
{
    if (content.len < AD_LEAST_LEN)
        return json_null();
    const char *mode = "reserved";
    for (size_t i = 0; i < COUNT_OF(operation_modes); i++)
        if (operation_modes[i].code == content.data[0])
            mode = operation_modes[i].name;
    int mnc_digits = content.len > AD_LEAST_LEN ? content.data[AD_LEAST_LEN] & 0x0F : 0;
    return OBJECT_OF(
        { "operation_mode", json_string(mode) },
        { "additional_information", json_of_hex(mem, bytes_slice(content, 1, 2)) },
        { "ciphering_indicator",
          json_boolean(content.data[0] & AD_HAS_FACILITIES && content.data[2] & AD_CIPHERING_INDICATOR) },
        { "mnc_digits", mnc_digits == 2 || mnc_digits == 3 ? json_integer(mnc_digits) : json_null() });
}

static json_t *broadcast_identifiers_json(struct bytes content)
{
    json_t *list = content.len > 0 ? json_array() : json_null();
    for (struct bytes identifier; bytes_take(&content, IDENTIFIER_LEN, &identifier);)
        if (!bytes_all(identifier, 0xFF))
            json_array_append_new(list, json_integer(bytes_big_endian(identifier)));
    return list;
}

static json_t *broadcast_ranges_json(struct bytes content)
{
    json_t *list = content.len > 0 ? json_array() : json_null();
    for (struct bytes first, last;
         bytes_take(&content, IDENTIFIER_LEN, &first) && bytes_take(&content, IDENTIFIER_LEN, &last);)
        if (!bytes_all(first, 0xFF) || !bytes_all(last, 0xFF))
            json_array_append_new(list, OBJECT_OF({ "first", json_of_count(bytes_big_endian(first)) },
                                                  { "last", json_of_count(bytes_big_endian(last)) }));
    return list;
}

static json_t *service_centres_json(struct arena *mem, const struct sim_file *file)
{
    if (!file || !file->data)
        return json_null();
    struct strings uris = { 0 };
    for (size_t record = 1; record <= file->record_count; record++) {
        struct bytes content = sim_file_record(file, record);
        const char *uri = "";
        if (uri_take(mem, &content, &uri) && *uri)
            strings_add(mem, &uris, uri);
    }
    return json_of_strings(&uris);
}

static void add_rules(json_t *list, const char *directory, const struct sim_file *file)
{
    for (size_t record = 1; file && record <= file->record_count; record++) {
        struct bytes content = sim_file_record(file, record);
        struct access_rules rules = arr_decode(content);
        if (!bytes_all(content, 0xFF))
            json_array_append_new(
                list, OBJECT_OF({ "directory", json_string(directory) }, { "record", json_of_count(record) },
                                { "read", json_string(access_name(rules.read)) },
                                { "update", json_string(access_name(rules.update)) },
                                { "deactivate", json_string(access_name(rules.deactivate)) },
                                { "activate", json_string(access_name(rules.activate)) }));
    }
}

static json_t *access_rules_json(struct arena *mem, const struct snapshot *snapshot)
{
    json_t *list = json_array();
    add_rules(list, "MF", snapshot_find_in(snapshot, PATH_MF, FID_ARR_OF_MF));
    add_rules(list, "DF_TELECOM", snapshot_find_in(snapshot, PATH_TELECOM, FID_ARR));
    add_rules(list, "ADF_USIM", subscription_file(mem, snapshot, FID_ARR, NULL));
    return list;
}

static json_t *opaque_files_json(struct arena *mem, const struct snapshot *snapshot)
{
    json_t *list = json_array();
    for (size_t i = 0; i < COUNT_OF(opaque_files); i++) {
        const struct sim_file *file = snapshot_find_in(snapshot, PATH_TELECOM, opaque_files[i].fid);
        for (size_t record = 1; file && file->data && record <= file->record_count; record++)
            if (record == 1 || !bytes_all(sim_file_record(file, record), 0xFF))
                json_array_append_new(list,
                                      OBJECT_OF({ "name", json_string(opaque_files[i].name) },
                                                { "record", json_of_count(record) },
                                                { "hex", json_of_hex(mem, sim_file_record(file, record)) }));
    }
    return list;
}

static json_t *identifier_json(struct arena *mem, struct bytes identifier)
{
    return bytes_all(identifier, 0xFF) ? json_null() : json_of_hex(mem, identifier);
}

/* TS 24.008 10.5.1.3: the third digit of the MNC, or F, stands between the MCC and the other two. */
static json_t *location_json(struct arena *mem, struct bytes tmsi, struct bytes area, uint8_t status)
{
    const char *start = bcd_decode(mem, bytes_slice(area, 0, 2)),
               *mnc = bcd_decode(mem, bytes_slice(area, 2, 1));
    bool is_set = strlen(start) >= 3 && strlen(mnc) == 2;
    status &= UPDATE_STATUS_MASK;
    return OBJECT_OF(
        { "status", json_string(status < COUNT_OF(update_statuses) ? update_statuses[status] : "reserved") },
        { "tmsi", identifier_json(mem, tmsi) },
        { "mcc", json_of_text(mem, is_set ? arena_printf(mem, "%.3s", start) : NULL) },
        { "mnc", json_of_text(mem, is_set ? arena_printf(mem, "%s%s", mnc, start + 3) : NULL) },
        { "lac", is_set ? json_integer(bytes_big_endian(bytes_slice(area, NETWORK_LEN, 2))) : json_null() });
}

static json_t *loci_json(struct arena *mem, struct bytes content)
{
    if (content.len < LOCI_LEN)
        return json_null();
    return location_json(mem, bytes_slice(content, 0, TMSI_LEN), bytes_slice(content, TMSI_LEN, AREA_LEN),
                         content.data[LOCI_LEN - 1]);
}

static json_t *psloci_json(struct arena *mem, struct bytes content)
{
    if (content.len < PSLOCI_LEN)
        return json_null();
    struct bytes area = bytes_slice(content, TMSI_LEN + SIGNATURE_LEN, AREA_LEN + 1);
    json_t *location =
        location_json(mem, bytes_slice(content, 0, TMSI_LEN), area, content.data[PSLOCI_LEN - 1]);
    bool is_set = !json_is_null(json_object_get(location, "lac"));
    json_object_set_new(location, "rac", is_set ? json_integer(area.data[AREA_LEN]) : json_null());
    json_object_set_new(location, "signature",
                        identifier_json(mem, bytes_slice(content, TMSI_LEN, SIGNATURE_LEN)));
    return location;
}

/* A length, then swapped BCD whose first nibble is no digit. */
static const char *imsi_of(struct arena *mem, struct bytes content)
{
    uint8_t len = 0;
    bytes_take_byte(&content, &len);
    const char *nibbles = bcd_decode(mem, bytes_slice(content, 0, len));
    return strlen(nibbles) > 1 ? nibbles + 1 : NULL;
}

static struct bytes content_of(struct arena *mem, const struct snapshot *snapshot, uint16_t fid)
{
    return sim_file_record(subscription_file(mem, snapshot, fid, PATH_GSM), 1);
}

static json_t *identity_json(struct arena *mem, const struct snapshot *snapshot)
{
    if (!subscription_file(mem, snapshot, FID_IMSI, PATH_GSM) &&
        !subscription_file(mem, snapshot, FID_LOCI, PATH_GSM))
        return json_null();
    return OBJECT_OF({ "imsi", json_of_text(mem, imsi_of(mem, content_of(mem, snapshot, FID_IMSI))) },
                     { "location", loci_json(mem, content_of(mem, snapshot, FID_LOCI)) },
                     { "packet_location", psloci_json(mem, content_of(mem, snapshot, FID_PSLOCI)) });
}

json_t *inspection_settings(struct arena *mem, const struct snapshot *snapshot)
{
    json_t *broadcast =
        OBJECT_OF({ "data_download", broadcast_identifiers_json(content_of(mem, snapshot, FID_CBMID)) },
                  { "ranges", broadcast_ranges_json(content_of(mem, snapshot, FID_CBMIR)) });
    return OBJECT_OF(
        { "administrative_data", administrative_data_json(mem, content_of(mem, snapshot, FID_AD)) },
        { "cell_broadcast", broadcast },
        { "sms_centres", service_centres_json(mem, snapshot_find_in(snapshot, PATH_TELECOM, FID_PSISMSC)) },
        { "access_rules", access_rules_json(mem, snapshot) },
        { "other_files", opaque_files_json(mem, snapshot) }, { "identity", identity_json(mem, snapshot) });
}
