#include "codec/sim/fcp_2g.h"

#include "codec/sim/path.h"

/* Offsets in the response. */
enum {
    AT_SIZE = 2,
    AT_FID = 4,
    AT_TYPE = 6,
    AT_READ_UPDATE = 8,
    AT_INCREASE = 9,
    AT_REHABILITATE_INVALIDATE = 10,
    AT_STATUS = 11,
    AT_FOLLOWING_LEN = 12,
    AT_STRUCTURE = 13,
    AT_RECORD_LEN = 14,
    EF_RESPONSE_LEN = 15,
    AT_CHARACTERISTICS = 13,
    AT_CHV1 = 18, /* followed by UNBLOCK CHV1, CHV2 and UNBLOCK CHV2 */
    AT_CHV2 = 20,
    DF_RESPONSE_LEN = 22,
};

enum {
    TYPE_MF = 1,
    TYPE_DF = 2,
    TYPE_EF = 4,
    STATUS_VALID = 0x01,
    CHV1_DISABLED = 0x80,
    CHV_INITIALISED = 0x80,
    NIBBLE = 0x0F,
};

static const uint8_t structure_codes[] = {
    [FILE_TRANSPARENT] = 0, [FILE_LINEAR_FIXED] = 1, [FILE_CYCLIC] = 3
};

/* TS 51.011 9.3. The levels between 4 and F are the issuer's too. */
static const uint8_t access_levels[] = {
    [ACCESS_ALWAYS] = 0x0, [ACCESS_PIN] = 0x1,   [ACCESS_PIN2] = 0x2,
    [ACCESS_ADM] = 0x4,    [ACCESS_NEVER] = 0xF, [ACCESS_UNKNOWN] = 0x3,
};

static enum access access_of_level(unsigned level)
{
    for (size_t access = 0; access < COUNT_OF(access_levels); access++)
        if (access_levels[access] == level)
            return (enum access)access;
    return ACCESS_ADM;
}

static struct pin_status decode_chv(const uint8_t *status, uint8_t key, bool is_enabled)
{
    if (!(status[0] & CHV_INITIALISED))
        return (struct pin_status){ 0, false, TRIES_UNKNOWN, TRIES_UNKNOWN };
    return (struct pin_status){ key, is_enabled, status[0] & NIBBLE, status[1] & NIBBLE };
}

static bool decode_file(struct bytes response, struct fcp *fcp, struct error *err)
{
    const uint8_t *at = response.data;
    size_t size = bytes_big_endian(bytes_slice(response, AT_SIZE, 2));
    fcp->rules = (struct access_rules){
        .read = access_of_level(at[AT_READ_UPDATE] >> 4),
        .update = access_of_level(at[AT_READ_UPDATE] & NIBBLE),
        .activate = access_of_level(at[AT_REHABILITATE_INVALIDATE] >> 4),
        .deactivate = access_of_level(at[AT_REHABILITATE_INVALIDATE] & NIBBLE),
    };
    fcp->is_deactivated = !(at[AT_STATUS] & STATUS_VALID);
    if (at[AT_STRUCTURE] == structure_codes[FILE_TRANSPARENT]) {
        fcp->structure = FILE_TRANSPARENT;
        fcp->record_len = size;
        fcp->record_count = 1;
        return true;
    }
    fcp->structure = at[AT_STRUCTURE] == structure_codes[FILE_CYCLIC] ? FILE_CYCLIC : FILE_LINEAR_FIXED;
    fcp->record_len = bytes_big_endian(bytes_slice(response, AT_RECORD_LEN, 1));
    if (fcp->record_len == 0)
        return error_set(err, ERROR_MALFORMED, "SELECT response: no record length");
    fcp->record_count = size_min(size / fcp->record_len, UINT8_MAX);
    return true;
}

bool fcp_decode_2g(struct bytes response, struct fcp *fcp, struct error *err)
{
    if (response.len <= AT_STRUCTURE)
        return error_set(err, ERROR_MALFORMED, "SELECT response of %zu bytes is too short", response.len);
    const uint8_t *at = response.data;
    fcp->fid = (uint16_t)bytes_big_endian(bytes_slice(response, AT_FID, 2));
    if (at[AT_TYPE] == TYPE_EF)
        return decode_file(response, fcp, err);
    if (at[AT_TYPE] != TYPE_MF && at[AT_TYPE] != TYPE_DF)
        return error_set(err, ERROR_MALFORMED, "SELECT response: unknown file type %02X", at[AT_TYPE]);
    fcp->is_directory = true;
    if (response.len >= DF_RESPONSE_LEN) {
        fcp->pin = decode_chv(at + AT_CHV1, KEY_PIN, !(at[AT_CHARACTERISTICS] & CHV1_DISABLED));
        fcp->pin2 = decode_chv(at + AT_CHV2, KEY_PIN2, true);
    }
    return true;
}

static void encode_chv(uint8_t *status, struct pin_status pin)
{
    if (pin.tries_left == TRIES_UNKNOWN)
        return;
    status[0] = (uint8_t)(CHV_INITIALISED | pin.tries_left);
    status[1] = (uint8_t)(CHV_INITIALISED | pin.unblock_tries_left);
}

static uint8_t encode_levels(enum access high, enum access low)
{
    return (uint8_t)(access_levels[high] << 4 | access_levels[low]);
}

void fcp_encode_2g(struct buffer *out, const struct fcp *fcp)
{
    uint8_t at[DF_RESPONSE_LEN] = { [AT_FID] = (uint8_t)(fcp->fid >> 8), (uint8_t)fcp->fid };
    size_t len = fcp->is_directory ? DF_RESPONSE_LEN : EF_RESPONSE_LEN;
    at[AT_FOLLOWING_LEN] = (uint8_t)(len - AT_FOLLOWING_LEN - 1);
    if (fcp->is_directory) {
        at[AT_TYPE] = fcp->fid == FID_MF ? TYPE_MF : TYPE_DF;
        at[AT_CHARACTERISTICS] = fcp->pin.is_enabled ? 0 : CHV1_DISABLED;
        encode_chv(at + AT_CHV1, fcp->pin);
        encode_chv(at + AT_CHV2, fcp->pin2);
    } else {
        size_t size = fcp->record_len * fcp->record_count;
        at[AT_SIZE] = (uint8_t)(size >> 8);
        at[AT_SIZE + 1] = (uint8_t)size;
        at[AT_TYPE] = TYPE_EF;
        at[AT_READ_UPDATE] = encode_levels(fcp->rules.read, fcp->rules.update);
        at[AT_INCREASE] = encode_levels(ACCESS_NEVER, ACCESS_ALWAYS);
        at[AT_REHABILITATE_INVALIDATE] = encode_levels(fcp->rules.activate, fcp->rules.deactivate);
        at[AT_STATUS] = fcp->is_deactivated ? 0 : STATUS_VALID;
        at[AT_STRUCTURE] = structure_codes[fcp->structure];
        at[AT_RECORD_LEN] = fcp->structure == FILE_TRANSPARENT ? 0 : (uint8_t)fcp->record_len;
    }
    buffer_add(out, (struct bytes){ at, len });
}
