#include "codec/sim/pbr.h"

#include "base/buffer.h"
#include "codec/sim/path.h"

enum {
    TAG_TYPE_1 = 0xA8,
    TAG_TYPE_3 = 0xAA,
    TAG_FIRST_ROLE = 0xC0,
    PADDING = 0xFF,
};

static const struct {
    const char *name;
    uint8_t blank_first, blank_rest;
} roles[ROLE_COUNT] = {
    [ROLE_ADN] = { "EF_ADN", 0xFF, 0xFF },     [ROLE_IAP] = { "EF_IAP", 0xFF, 0xFF },
    [ROLE_EXT1] = { "EF_EXT1", 0x00, 0xFF },   [ROLE_SNE] = { "EF_SNE", 0xFF, 0xFF },
    [ROLE_ANR] = { "EF_ANR", 0xFF, 0xFF },     [ROLE_PBC] = { "EF_PBC", 0x00, 0x00 },
    [ROLE_GRP] = { "EF_GRP", 0x00, 0x00 },     [ROLE_AAS] = { "EF_AAS", 0xFF, 0xFF },
    [ROLE_GAS] = { "EF_GAS", 0xFF, 0xFF },     [ROLE_UID] = { "EF_UID", 0x00, 0x00 },
    [ROLE_EMAIL] = { "EF_EMAIL", 0xFF, 0xFF }, [ROLE_CCP1] = { "EF_CCP1", 0xFF, 0xFF },
    [ROLE_PURI] = { "EF_PURI", 0xFF, 0xFF },
};

const char *file_role_name(enum file_role role)
{
    return roles[role].name;
}

bool file_role_is_shared(enum file_role role)
{
    return role == ROLE_EXT1 || role == ROLE_AAS || role == ROLE_GAS || role == ROLE_CCP1;
}

struct bytes file_role_blank(struct arena *mem, enum file_role role, size_t size)
{
    struct buffer record = { .mem = mem };
    buffer_pad(&record, size_min(size, 1), roles[role].blank_first);
    buffer_pad(&record, size, roles[role].blank_rest);
    return buffer_bytes(&record);
}

/* Tags and lengths are single bytes here, not BER. A value that overruns is clipped and makes *is_sound
 * false. */
static bool take_object(struct bytes *rest, uint8_t *tag, struct bytes *value, bool *is_sound)
{
    uint8_t len = 0;
    if (!bytes_take_byte(rest, tag) || *tag == PADDING)
        return false;
    if (!bytes_take_byte(rest, &len) || len > rest->len)
        *is_sound = false;
    return bytes_take(rest, size_min(len, rest->len), value);
}

static bool decode_group(struct arena *mem, enum link_type type, struct bytes group, size_t *iap_index,
                         struct pbr_files *files)
{
    bool is_sound = true;
    uint8_t tag;
    struct bytes value;
    while (take_object(&group, &tag, &value, &is_sound)) {
        size_t index = type == LINK_BY_IAP ? (*iap_index)++ : 0; /* a file that we skip has a pointer too */
        if (tag < TAG_FIRST_ROLE || tag >= TAG_FIRST_ROLE + ROLE_COUNT)
            continue;
        if (value.len != FID_LEN && value.len != FID_LEN + 1) {
            is_sound = false;
            continue;
        }
        *LIST_PUSH(mem, files) = (struct pbr_file){
            .role = (enum file_role)(tag - TAG_FIRST_ROLE),
            .type = type,
            .fid = (uint16_t)bytes_big_endian(bytes_slice(value, 0, FID_LEN)),
            .sfi = (uint8_t)bytes_big_endian(bytes_slice(value, FID_LEN, 1)),
            .iap_index = index,
        };
    }
    return is_sound;
}

bool pbr_decode(struct arena *mem, struct bytes record, struct pbr_files *files, struct error *err)
{
    bool is_sound = true;
    size_t iap_index = 0;
    uint8_t tag;
    struct bytes group;
    *files = (struct pbr_files){ 0 };
    while (take_object(&record, &tag, &group, &is_sound)) {
        if (tag >= TAG_TYPE_1 && tag <= TAG_TYPE_3)
            is_sound &= decode_group(mem, (enum link_type)(tag - TAG_TYPE_1 + 1), group, &iap_index, files);
        else if (tag >= TAG_FIRST_ROLE && tag < TAG_FIRST_ROLE + ROLE_COUNT)
            is_sound = false; /* a file outside any group */
    }
    return is_sound || error_set(err, ERROR_MALFORMED, "the lengths of its objects do not add up");
}
