#include "tests/unit/support/phonebooks.h"

#include <string.h>

struct audit {
    struct map reached; /* "path record", and "uid value" */
    const char *fault;
};

static const char *place_of(const struct sim_file *file, size_t record)
{
    return arena_printf(test_mem, "%s record %zu", file->path, record);
}

static void require(struct audit *audit, bool holds, const struct sim_file *file, size_t record,
                    const char *fault)
{
    if (!holds && !audit->fault)
        audit->fault = arena_printf(test_mem, "%s %s", place_of(file, record), fault);
}

static void reach(struct audit *audit, const struct sim_file *file, size_t record)
{
    struct bytes content = sim_file_record(file, record);
    if (content.len == 0)
        return;
    require(audit, content.data[0] != 0xFF, file, record, "is pointed to but blank");
    map_put(test_mem, &audit->reached, place_of(file, record), audit);
}

static void reach_chain(struct audit *audit, const struct file_set *set, uint8_t next)
{
    for (size_t hops = 0; next != 0xFF && hops < 255; hops++) {
        struct bytes link = sim_file_record(set->files[ROLE_EXT1], next);
        require(audit, link.len > 0 && link.data[0] != 0, set->files[ROLE_ADN], 0, "has a broken chain");
        reach(audit, set->files[ROLE_EXT1], next);
        next = link.len > 0 ? link.data[12] : 0xFF;
    }
}

static void audit_field(struct audit *audit, const struct file_set *set, const struct field_file *field,
                        size_t slot, bool is_used)
{
    size_t record = slot;
    if (field->type == LINK_BY_IAP) {
        record = sim_file_record(set->files[ROLE_IAP], slot).data[field->iap_index];
        if (record == 0xFF)
            return;
        struct bytes link = bytes_slice(sim_file_record(field->file, record), field->body_len, 2);
        reach(audit, field->file, record);
        require(audit, link.data[0] == set->listed_sfi && link.data[1] == slot, field->file, record,
                "links back wrongly");
    }
    struct bytes content = sim_file_record(field->file, record);
    if (content.data[0] == 0xFF)
        return;
    require(audit, is_used, field->file, record, "belongs to a free slot");
    if (field->role == ROLE_ANR) {
        reach(audit, set->files[ROLE_AAS], content.data[0]);
        reach_chain(audit, set, content.data[14]);
    }
}

static void audit_slot(struct audit *audit, const struct layout *layout, const struct file_set *set,
                       size_t slot)
{
    struct bytes adn = sim_file_record(set->files[ROLE_ADN], slot);
    struct bytes groups = sim_file_record(set->files[ROLE_GRP], slot);
    bool is_used = !bytes_all(adn, 0xFF);
    reach_chain(audit, set, adn.data[adn.len - 1]);
    LIST_FOR_EACH (const struct field_file, field, &set->fields)
        audit_field(audit, set, field, slot, is_used);
    require(audit, is_used || bytes_all(groups, 0), set->files[ROLE_ADN], slot, "is free but in a group");
    for (size_t i = 0; i < groups.len; i++)
        reach(audit, set->files[ROLE_GAS], groups.data[i]);
    if (!is_used || !layout->puid)
        return;
    uint32_t uid = bytes_big_endian(sim_file_record(set->files[ROLE_UID], slot));
    const char *key = arena_printf(test_mem, "uid %u", uid);
    require(audit,
            uid != 0 && !map_get(&audit->reached, key) &&
                uid <= bytes_big_endian(sim_file_record(layout->puid, 1)),
            set->files[ROLE_UID], slot, "is unassigned, repeated or above EF_PUID");
    map_put(test_mem, &audit->reached, key, audit);
}

static void find_leaks(struct audit *audit, const struct sim_file *file, bool is_extension)
{
    for (size_t record = 1; file && record <= file->record_count; record++) {
        uint8_t first = sim_file_record(file, record).data[0];
        require(audit,
                first == 0xFF || (is_extension && first == 0) ||
                    map_get(&audit->reached, place_of(file, record)),
                file, record, "is leaked");
    }
}

const char *card_audit(const struct snapshot *card)
{
    struct audit audit = { 0 };
    struct layouts layouts = layouts_find(test_mem, card);
    const struct layout *layout = layouts_get(&layouts, "");
    LIST_FOR_EACH (const struct file_set, set, &layout->sets)
        for (size_t slot = 1; slot <= set->files[ROLE_ADN]->record_count; slot++)
            audit_slot(&audit, layout, set, slot);
    LIST_FOR_EACH (const struct file_set, set, &layout->sets) {
        find_leaks(&audit, set->files[ROLE_EXT1], true);
        find_leaks(&audit, set->files[ROLE_AAS], false);
        find_leaks(&audit, set->files[ROLE_GAS], false);
        LIST_FOR_EACH (const struct field_file, field, &set->fields)
            find_leaks(&audit, field->type == LINK_BY_IAP ? field->file : NULL, false);
    }
    return audit.fault;
}
