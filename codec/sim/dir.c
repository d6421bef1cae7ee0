#include "codec/sim/dir.h"

#include "codec/sim/tlv.h"

enum {
    TAG_APPLICATION_TEMPLATE = 0x61,
    TAG_AID = 0x4F,
    TAG_LABEL = 0x50,
    AID_MIN_LEN = 5,
    AID_MAX_LEN = 16,
};

static const struct {
    uint8_t aid_start[7];
    enum application_kind kind;
} known_applications[] = {
    /* TS 101 220 annex E */
    { { 0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02 }, APPLICATION_USIM },
    { { 0xA0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x04 }, APPLICATION_ISIM },
};

static enum application_kind kind_of(struct bytes aid)
{
    for (size_t i = 0; i < COUNT_OF(known_applications); i++) {
        struct bytes start = { known_applications[i].aid_start, sizeof known_applications[i].aid_start };
        if (bytes_start_with(aid, start))
            return known_applications[i].kind;
    }
    return APPLICATION_OTHER;
}

static bool is_listed(const struct applications *applications, struct bytes aid)
{
    LIST_FOR_EACH (const struct application, application, applications)
        if (bytes_equal(application->aid, aid))
            return true;
    return false;
}

char *dir_application_path(struct arena *mem, struct bytes aid)
{
    struct buffer path = { .mem = mem };
    buffer_add_text(&path, PATH_MF "/");
    for (size_t i = 0; i < aid.len; i++)
        buffer_printf(&path, "%02X", aid.data[i]);
    return buffer_text(&path);
}

struct applications dir_applications(struct arena *mem, const struct snapshot *snapshot)
{
    struct applications applications = { 0 };
    const struct sim_file *file = snapshot_find(snapshot, PATH_DIR);
    for (size_t record = 1; file && record <= file->record_count; record++) {
        struct bytes template, aid, label = { 0 };
        if (!tlv_find(sim_file_record(file, record), TAG_APPLICATION_TEMPLATE, &template) ||
            !tlv_find(template, TAG_AID, &aid) || aid.len < AID_MIN_LEN || aid.len > AID_MAX_LEN ||
            is_listed(&applications, aid))
            continue;
        tlv_find(template, TAG_LABEL, &label);
        *LIST_PUSH(mem, &applications) =
            (struct application){ kind_of(aid), record, aid, label, dir_application_path(mem, aid) };
    }
    return applications;
}

struct applications dir_usims(struct arena *mem, const struct snapshot *snapshot)
{
    struct applications all = dir_applications(mem, snapshot), usims = { 0 };
    LIST_FOR_EACH (const struct application, application, &all)
        if (application->kind == APPLICATION_USIM)
            *LIST_PUSH(mem, &usims) = *application;
    return usims;
}

struct bytes dir_encode(struct arena *mem, struct bytes aid, const char *label)
{
    struct buffer objects = { .mem = mem }, record = { .mem = mem };
    tlv_add(&objects, TAG_AID, aid);
    tlv_add(&objects, TAG_LABEL, bytes_of(label));
    tlv_add(&record, TAG_APPLICATION_TEMPLATE, buffer_bytes(&objects));
    return buffer_bytes(&record);
}
