#include "codec/sim/fcp.h"

#include "codec/sim/fcp_2g.h"
#include "codec/sim/tlv.h"

enum {
    TAG_FCP = 0x62,
    TAG_FILE_SIZE = 0x80,
    TAG_DESCRIPTOR = 0x82,
    TAG_FID = 0x83,
    TAG_AID = 0x84,
    TAG_SFI = 0x88,
    TAG_LIFE_CYCLE = 0x8A,
    TAG_RULE_REFERENCE = 0x8B,
    TAG_RULE_COMPACT = 0x8C,
    TAG_RULE_EXPANDED = 0xAB,
    TAG_PIN_STATUS = 0xC6,
    TAG_PINS_ENABLED = 0x90,
    TAG_KEY_REFERENCE = 0x83,
};

enum {
    DESCRIPTOR_SHAREABLE = 0x40,
    DESCRIPTOR_DIRECTORY = 0x38,
    DESCRIPTOR_STRUCTURE = 0x07,
    DATA_CODING = 0x21,
    LIFE_CYCLE_DEACTIVATED = 0x04,
    LIFE_CYCLE_ACTIVATED = 0x05,
    LIFE_CYCLE_IGNORED_BIT = 0x02,
    SFI_SHIFT = 3,
};

static const uint8_t structure_codes[] = {
    [FILE_TRANSPARENT] = 1, [FILE_LINEAR_FIXED] = 2, [FILE_CYCLIC] = 6
};

/* The number in `len` bytes from `offset` of an object; 0 where the object or the bytes are absent. */
static uint32_t number_in(struct bytes objects, unsigned tag, size_t offset, size_t len)
{
    struct bytes value;
    return tlv_find(objects, tag, &value) ? bytes_big_endian(bytes_slice(value, offset, len)) : 0;
}

static bool decode_shape(struct bytes objects, struct fcp *fcp, struct error *err)
{
    uint32_t descriptor = number_in(objects, TAG_DESCRIPTOR, 0, 1);
    uint32_t code = descriptor & DESCRIPTOR_STRUCTURE;
    if ((descriptor & DESCRIPTOR_DIRECTORY) == DESCRIPTOR_DIRECTORY) {
        fcp->is_directory = true;
        return code == 0 || error_set(err, ERROR_UNSUPPORTED, "FCP: a BER-TLV file");
    }
    if (code == structure_codes[FILE_TRANSPARENT]) {
        fcp->structure = FILE_TRANSPARENT;
        fcp->record_len = number_in(objects, TAG_FILE_SIZE, 0, 4);
        fcp->record_count = 1;
        return true;
    }
    fcp->structure = code == structure_codes[FILE_CYCLIC] ? FILE_CYCLIC : FILE_LINEAR_FIXED;
    fcp->record_len = number_in(objects, TAG_DESCRIPTOR, 2, 2);
    fcp->record_count = number_in(objects, TAG_DESCRIPTOR, 4, 1);
    return fcp->record_len > 0 || error_set(err, ERROR_MALFORMED, "FCP: no record length");
}

static uint8_t decode_sfi(struct bytes objects, uint16_t fid)
{
    struct bytes value;
    unsigned sfi = fid & SFI_MASK;
    if (tlv_find(objects, TAG_SFI, &value)) {
        sfi = bytes_big_endian(bytes_slice(value, 0, 1));
        if (sfi % (1 << SFI_SHIFT) == 0) /* otherwise the card has forgotten to shift it */
            sfi >>= SFI_SHIFT;
    }
    return sfi <= SFI_MAX ? (uint8_t)sfi : 0;
}

static void decode_rules(struct bytes objects, struct fcp *fcp)
{
    struct bytes value;
    if (tlv_find(objects, TAG_RULE_EXPANDED, &value)) {
        fcp->rules = arr_decode(value);
    } else if (tlv_find(objects, TAG_RULE_COMPACT, &value)) {
        fcp->rules = arr_decode_compact(value);
    } else if (tlv_find(objects, TAG_RULE_REFERENCE, &value) && value.len >= 3) {
        /* The longer form pairs security environments with records; we follow environment 1. */
        fcp->arr_fid = (uint16_t)bytes_big_endian(bytes_slice(value, 0, 2));
        fcp->arr_record = value.data[value.len - 1];
        for (size_t at = 2; value.len > 3 && at + 1 < value.len; at += 2)
            if (value.data[at] == 1)
                fcp->arr_record = value.data[at + 1];
    }
}

/* TS 102 221 9.5.2: a bitmap, then the keys that its bits stand for. */
static void decode_pins(struct bytes template, struct fcp *fcp)
{
    struct bytes enabled = { 0 };
    tlv_find(template, TAG_PINS_ENABLED, &enabled);
    size_t index = 0;
    for (struct tlv object; tlv_take(&template, &object);) {
        if (object.tag != TAG_KEY_REFERENCE || object.value.len != 1)
            continue;
        uint8_t key = object.value.data[0];
        bool is_enabled = bytes_big_endian(bytes_slice(enabled, index / 8, 1)) & (0x80U >> index % 8);
        index++;
        enum access access = arr_access_of_key(key);
        struct pin_status *pin = access == ACCESS_PIN ? &fcp->pin : access == ACCESS_PIN2 ? &fcp->pin2 : NULL;
        /* The universal PIN can stand in for an application PIN that is disabled. */
        if (pin && (!pin->key || (key == KEY_UNIVERSAL_PIN && is_enabled && !pin->is_enabled))) {
            pin->key = key;
            pin->is_enabled = is_enabled;
        }
    }
}

static bool decode_template(struct bytes response, struct fcp *fcp, struct error *err)
{
    struct bytes objects, pins;
    if (!tlv_find(response, TAG_FCP, &objects))
        return error_set(err, ERROR_MALFORMED, "FCP: the template is cut short");
    if (!decode_shape(objects, fcp, err))
        return false;
    fcp->fid = (uint16_t)number_in(objects, TAG_FID, 0, 2);
    tlv_find(objects, TAG_AID, &fcp->aid);
    fcp->is_deactivated = (number_in(objects, TAG_LIFE_CYCLE, 0, 1) | LIFE_CYCLE_IGNORED_BIT) ==
                          (LIFE_CYCLE_DEACTIVATED | LIFE_CYCLE_IGNORED_BIT);
    if (tlv_find(objects, TAG_PIN_STATUS, &pins))
        decode_pins(pins, fcp);
    if (!fcp->is_directory) {
        fcp->sfi = decode_sfi(objects, fcp->fid);
        decode_rules(objects, fcp);
    }
    return true;
}

bool fcp_is_2g(struct bytes response)
{
    return response.len > 0 && response.data[0] != TAG_FCP;
}

bool fcp_decode(struct bytes response, struct fcp *out, struct error *err)
{
    const struct pin_status unnamed = { .tries_left = TRIES_UNKNOWN, .unblock_tries_left = TRIES_UNKNOWN };
    struct fcp fcp = { .pin = unnamed, .pin2 = unnamed, .rules = access_rules_unknown };
    if (!(fcp_is_2g(response) ? fcp_decode_2g(response, &fcp, err) : decode_template(response, &fcp, err)))
        return false;
    *out = fcp;
    return true;
}

struct sim_file fcp_file(const struct fcp *fcp, const char *path)
{
    return (struct sim_file){
        .path = path,
        .structure = fcp->structure,
        .sfi = fcp->sfi,
        .read = fcp->rules.read,
        .update = fcp->rules.update,
        .is_deactivated = fcp->is_deactivated,
        .record_len = fcp->record_len,
        .record_count = fcp->record_count,
    };
}

static void add_number(struct buffer *out, uint8_t tag, size_t value, size_t len)
{
    const uint8_t digits[] = { (uint8_t)(value / 256), (uint8_t)(value % 256) };
    tlv_add(out, tag, (struct bytes){ digits + sizeof digits - len, len });
}

static void encode_directory(struct buffer *objects, const struct fcp *fcp)
{
    const uint8_t descriptor[] = { DESCRIPTOR_SHAREABLE | DESCRIPTOR_DIRECTORY, DATA_CODING };
    const uint8_t enabled = (uint8_t)(fcp->pin.is_enabled << 7 | fcp->pin2.is_enabled << 6);
    const uint8_t pins[] = { TAG_PINS_ENABLED,  1, enabled,      TAG_KEY_REFERENCE, 1, fcp->pin.key,
                             TAG_KEY_REFERENCE, 1, fcp->pin2.key };
    tlv_add(objects, TAG_DESCRIPTOR, (struct bytes){ descriptor, sizeof descriptor });
    if (fcp->aid.len)
        tlv_add(objects, TAG_AID, fcp->aid);
    else
        add_number(objects, TAG_FID, fcp->fid, 2);
    add_number(objects, TAG_LIFE_CYCLE, LIFE_CYCLE_ACTIVATED, 1);
    tlv_add(objects, TAG_PIN_STATUS, (struct bytes){ pins, sizeof pins });
}

static void encode_rules(struct buffer *objects, const struct fcp *fcp)
{
    if (fcp->arr_record) {
        const uint8_t reference[] = { (uint8_t)(fcp->arr_fid >> 8), (uint8_t)fcp->arr_fid, fcp->arr_record };
        tlv_add(objects, TAG_RULE_REFERENCE, (struct bytes){ reference, sizeof reference });
        return;
    }
    struct buffer rules = { 0 };
    arr_encode(&rules, fcp->rules);
    tlv_add(objects, TAG_RULE_EXPANDED, buffer_bytes(&rules));
    buffer_release(&rules);
}

static void encode_file(struct buffer *objects, const struct fcp *fcp)
{
    const uint8_t descriptor[] = { DESCRIPTOR_SHAREABLE | structure_codes[fcp->structure], DATA_CODING, 0,
                                   (uint8_t)fcp->record_len, (uint8_t)fcp->record_count };
    tlv_add(objects, TAG_DESCRIPTOR,
            (struct bytes){ descriptor, fcp->structure == FILE_TRANSPARENT ? 2 : sizeof descriptor });
    add_number(objects, TAG_FID, fcp->fid, 2);
    add_number(objects, TAG_LIFE_CYCLE, fcp->is_deactivated ? LIFE_CYCLE_DEACTIVATED : LIFE_CYCLE_ACTIVATED,
               1);
    encode_rules(objects, fcp);
    add_number(objects, TAG_FILE_SIZE, fcp->record_len * fcp->record_count, 2);
    add_number(objects, TAG_SFI, (uint8_t)(fcp->sfi << SFI_SHIFT), fcp->sfi ? 1 : 0);
}

void fcp_encode(struct buffer *out, const struct fcp *fcp)
{
    struct buffer objects = { 0 };
    (fcp->is_directory ? encode_directory : encode_file)(&objects, fcp);
    tlv_add(out, TAG_FCP, buffer_bytes(&objects));
    buffer_release(&objects);
}
