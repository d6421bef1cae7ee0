#include "codec/sim/slot.h"

#include <string.h>

#include "codec/sim/alpha.h"
#include "codec/sim/number.h"
#include "codec/sim/value.h"

/* A record on its way into a slot's entry. */
struct source {
    struct arena *mem;
    struct slot *slot;
    const char *file_name;
    const struct sim_file *file;
    size_t record;
    uint8_t place;
};

static void warn(const struct source *from, const char *fault)
{
    const char *fid = strrchr(from->file->path, '/') + 1;
    strings_add(from->mem, &from->slot->warnings,
                arena_printf(from->mem, "%s %s record %zu: %s", from->file_name, fid, from->record, fault));
}

/* Adds a field unless it is absent. With a `fault` it is added as damaged. */
static struct field *add_field(const struct source *from, enum field_kind kind, const char *value,
                               const char *fault)
{
    if (value[0] == '\0' && !fault)
        return NULL;
    if (fault)
        warn(from, fault);
    struct field *field = entry_add(from->mem, &from->slot->entry, kind, value);
    field->place = from->place;
    field->is_damaged = fault != NULL;
    return field;
}

static void use(const struct source *from, enum file_role role, uint8_t record)
{
    struct sim_file *file = from->slot->set->files[role];
    if (record != NO_RECORD && sim_file_record(file, record).len > 0)
        *LIST_PUSH(from->mem, &from->slot->uses) = (struct record_ref){ file, role, record };
}

static void add_alpha(const struct source *from, enum field_kind kind, struct bytes field)
{
    const char *text = "";
    bool ok = alpha_decode(from->mem, field, &text);
    add_field(from, kind, text, ok ? NULL : "the text is in no known coding");
}

static struct field *add_number(const struct source *from, enum field_kind kind, struct bytes field)
{
    static const char *const faults[] = {
        [NUMBER_SOUND] = NULL,
        [NUMBER_BAD_LENGTH] = "the length of the number is above 11",
        [NUMBER_BROKEN_CHAIN] =
            "the number continues in an extension record that is missing, free or malformed",
    };
    struct number number = number_decode(from->mem, field, from->slot->set->files[ROLE_EXT1]);
    LIST_FOR_EACH (const uint8_t, record, &number.chain)
        use(from, ROLE_EXT1, *record);
    use(from, ROLE_CCP1, number.ccp);
    return add_field(from, kind, number.text, faults[number.fault]);
}

/* The text of a record of EF_AAS or EF_GAS; "" if there is none. */
static const char *use_label(const struct source *from, enum file_role role, uint8_t record)
{
    const char *text = "";
    use(from, role, record);
    if (!alpha_decode(from->mem, sim_file_record(from->slot->set->files[role], record), &text))
        warn(from,
             arena_printf(from->mem, "%s record %u is in no known coding", file_role_name(role), record));
    return text;
}

static void add_uri(const struct source *from, struct bytes *rest)
{
    const char *uri = "";
    bool ok = uri_take(from->mem, rest, &uri);
    add_field(from, FIELD_URI, uri, ok ? NULL : "the URI is malformed");
    if (uri[0] == '\0')
        rest->len = 0;
}

static void add_free_format(const struct source *from, struct bytes record)
{
    const char *label, *content;
    if (free_format_decode(from->mem, record, &label, &content)) {
        add_field(from, FIELD_NAME, label, NULL);
        add_field(from, FIELD_NOTE, content, NULL);
    } else {
        add_field(from, FIELD_NOTE, "", "the label or the content is malformed");
    }
}

static void add_emergency_code(const struct source *from, struct bytes record)
{
    struct bytes code = bytes_slice(record, 0, EMERGENCY_CODE_LEN);
    if (code.data[0] == 0xFF || bytes_all(record, 0x00))
        return;
    if (record.len > EMERGENCY_CODE_LEN) /* the last byte is the service category */
        add_alpha(from, FIELD_NAME, bytes_slice(record, code.len, record.len - code.len - 1));
    add_field(from, FIELD_NUMBER, bcd_decode(from->mem, code), NULL);
}

static void add_master(const struct source *from, struct bytes record)
{
    const struct file_set *set = from->slot->set;
    struct bytes name = bytes_slice(record, 0, set->name_len);
    switch (set->format) {
    case FORMAT_NUMBER:
        add_alpha(from, FIELD_NAME, name);
        add_number(from, FIELD_NUMBER, bytes_slice(record, set->name_len, NUMBER_LEN));
        /* Blank at first sight, but written to: most likely a number at the wrong offset. */
        if (from->slot->entry.count == 0 && name.len > 1 && name.data[0] == 0xFF && name.data[1] > 1 &&
            name.data[1] < NUMBER_CCP_AT)
            add_field(from, FIELD_NAME, "", "it is not blank, yet has neither name nor number");
        break;
    case FORMAT_URI:
        add_uri(from, &record);
        add_alpha(from, FIELD_NAME, record);
        break;
    case FORMAT_FREE:
        add_free_format(from, record);
        break;
    case FORMAT_EMERGENCY_CODE:
    case FORMAT_COUNT:
        add_emergency_code(from, record);
        break;
    }
}

void slot_decode_master(struct arena *mem, struct slot *slot)
{
    struct sim_file *const *files = slot->set->files;
    struct source from = { mem, slot, slot->set->name, files[ROLE_ADN], slot->record, 0 };
    add_master(&from, sim_file_record(from.file, slot->record));
    slot->state = slot->entry.count > 0 ? SLOT_UNREADABLE : SLOT_FREE;
    LIST_FOR_EACH (const struct field, field, &slot->entry)
        if (field->value[0] != '\0')
            slot->state = SLOT_USED;
    if (slot->state == SLOT_FREE)
        slot->uses.count = 0;

    /* A file that was personalised with FF, not 00, has no flags set. */
    struct bytes control = sim_file_record(files[ROLE_PBC], slot->record);
    bool has_control = !bytes_all(control, 0xFF);
    slot->is_modified = has_control && (control.data[0] & PBC_MODIFIED);
    slot->is_hidden = has_control && control.data[1] != 0;
    slot->uid =
        (uint16_t)bytes_big_endian(bytes_slice(sim_file_record(files[ROLE_UID], slot->record), 0, UID_LEN));
}

static void add_linked_field(const struct source *from, enum field_kind kind, struct bytes body)
{
    if (kind == FIELD_EXTRA_NUMBER) {
        struct field *number = add_number(from, kind, bytes_slice(body, 1, NUMBER_LEN));
        if (number)
            number->label = use_label(from, ROLE_AAS, body.data[0]);
    } else if (kind == FIELD_EMAIL) {
        const char *address = "";
        bool ok = email_decode(from->mem, body, &address);
        add_field(from, kind, address, ok ? NULL : "the address is not in the GSM alphabet");
    } else if (kind == FIELD_URI) {
        add_uri(from, &body);
    } else {
        add_alpha(from, kind, body);
    }
}

static void add_groups(struct arena *mem, struct slot *slot)
{
    struct source from = { mem, slot, file_role_name(ROLE_GRP), slot->set->files[ROLE_GRP], slot->record, 0 };
    struct bytes groups = sim_file_record(from.file, slot->record);
    for (size_t place = 0; place < groups.len; place++) {
        from.place = (uint8_t)place;
        add_field(&from, FIELD_GROUP, use_label(&from, ROLE_GAS, groups.data[place]), NULL);
    }
}

void slot_decode_fields(struct arena *mem, struct slot *slot)
{
    for (size_t i = 0; i < slot->set->fields.count; i++) {
        const struct field_file *field = &slot->set->fields.items[i];
        uint8_t record = slot->field_records[i];
        struct source from = { mem, slot, file_role_name(field->role), field->file, record, field->place };
        if (record != 0 && field->type == LINK_BY_IAP)
            *LIST_PUSH(mem, &slot->uses) = (struct record_ref){ field->file, field->role, record };
        if (!field_record_is_blank(field, record))
            add_linked_field(&from, field->kind,
                             bytes_slice(sim_file_record(field->file, record), 0, field->body_len));
    }
    add_groups(mem, slot);
}
