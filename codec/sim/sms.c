#include "codec/sim/sms.h"

#include "codec/sim/number.h"

enum {
    STATUS_IS_USED = 0x01,
    STATUS_MASK = 0x06,

    TYPE_MASK = 0x03,
    TYPE_DELIVER = 0,
    TYPE_SUBMIT = 1,
    VALIDITY_FORMAT_SHIFT = 3,
    HAS_HEADER = 0x40,

    TON_MASK = 0x70,
    TON_INTERNATIONAL = 0x10,
    TON_ALPHANUMERIC = 0x50,

    ELEMENT_CONCATENATION = 0x00,      /* 9.2.3.24.1 */
    ELEMENT_CONCATENATION_WIDE = 0x08, /* 9.2.3.24.8 */
    SEPTET_BITS = 7,
};

/* The length of TP-VP by TP-VPF (9.2.3.3). */
static const size_t validity_lens[] = { 0, 7, 1, 7 };

const char *sms_status_name(enum sms_status status)
{
    static const char *const names[] = { "read", "unread", "sent", "unsent" };
    return names[status];
}

/* Some cards leave the factory with FF where the standard has 00. */
bool sms_is_free(struct bytes record)
{
    return record.len == 0 || !(record.data[0] & STATUS_IS_USED) ||
           bytes_all(bytes_slice(record, 1, SIZE_MAX), 0xFF);
}

static const char *address_text(struct arena *mem, uint8_t type, struct bytes value, size_t nibbles)
{
    if ((type & TON_MASK) == TON_ALPHANUMERIC)
        return gsm_decode(mem, gsm_unpack(mem, value, nibbles * 4 / SEPTET_BITS));
    const char *digits = bcd_decode(mem, value);
    bool has_plus = *digits && (type & TON_MASK) == TON_INTERNATIONAL;
    return arena_printf(mem, "%s%.*s", has_plus ? "+" : "", (int)nibbles, digits);
}

/* Its length counts bytes (TS 24.011 8.2.5.2). */
static bool take_service_centre(struct arena *mem, struct bytes *rest, struct sms *sms)
{
    uint8_t len, type = 0;
    struct bytes value;
    if (!bytes_take_byte(rest, &len) || !bytes_take(rest, len == 0xFF ? 0 : len, &value))
        return false;
    bytes_take_byte(&value, &type);
    sms->service_centre = address_text(mem, type, value, value.len * 2);
    return true;
}

/* Its length counts digits (9.1.2.5). */
static bool take_address(struct arena *mem, struct bytes *rest, struct sms *sms)
{
    uint8_t nibbles, type;
    struct bytes value;
    if (!bytes_take_byte(rest, &nibbles) || !bytes_take_byte(rest, &type) ||
        !bytes_take(rest, (nibbles + 1U) / 2, &value))
        return false;
    sms->address = address_text(mem, type, value, nibbles);
    return true;
}

static void read_header(struct bytes header, struct sms *sms)
{
    uint8_t element, len;
    struct bytes value;
    while (bytes_take_byte(&header, &element) && bytes_take_byte(&header, &len) &&
           bytes_take(&header, len, &value)) {
        size_t reference_len = element == ELEMENT_CONCATENATION        ? 1
                               : element == ELEMENT_CONCATENATION_WIDE ? 2
                                                                       : 0;
        if (reference_len == 0 || len != reference_len + 2)
            continue;
        uint8_t count = value.data[reference_len], part = value.data[reference_len + 1];
        if (part == 0 || part > count) /* the standard has such an element ignored */
            continue;
        sms->reference = (uint16_t)bytes_big_endian(bytes_slice(value, 0, reference_len));
        sms->part_count = count;
        sms->part = part;
    }
}

static bool take_user_data(struct arena *mem, struct bytes rest, bool has_header, struct sms *sms)
{
    uint8_t len, header_len = 0;
    if (!bytes_take_byte(&rest, &len))
        return false;
    struct bytes after = rest, header = { 0 };
    if (has_header && (!bytes_take_byte(&after, &header_len) || !bytes_take(&after, header_len, &header)))
        return false;
    read_header(header, sms);
    size_t skipped = rest.len - after.len;
    if (sms->coding == GSM_CODING_PACKED) {
        rest = gsm_unpack(mem, rest, len);
        skipped = (skipped * 8 + SEPTET_BITS - 1) / SEPTET_BITS;
    }
    sms->content = bytes_slice(bytes_slice(rest, 0, len), skipped, SIZE_MAX);
    /* The longest message loses its last byte to the record's size, which may cost two septets. */
    return skipped <= len && len <= rest.len + 2;
}

static bool take_tpdu(struct arena *mem, struct bytes rest, uint8_t first, struct sms *sms)
{
    uint8_t reference, protocol, coding;
    struct bytes time;
    size_t time_len = sms->is_outgoing ? validity_lens[first >> VALIDITY_FORMAT_SHIFT & 3] : TIMESTAMP_LEN;
    if ((sms->is_outgoing && !bytes_take_byte(&rest, &reference)) || !take_address(mem, &rest, sms) ||
        !bytes_take_byte(&rest, &protocol) || !bytes_take_byte(&rest, &coding) ||
        !bytes_take(&rest, time_len, &time))
        return false;
    if (!sms->is_outgoing)
        sms->time = timestamp_decode(time);
    sms->coding = gsm_coding_of(coding);
    return take_user_data(mem, rest, first & HAS_HEADER, sms);
}

bool sms_decode(struct arena *mem, struct bytes record, struct sms *sms, struct error *err)
{
    uint8_t status, first;
    *sms = (struct sms){ .part = 1, .part_count = 1 };
    if (!bytes_take_byte(&record, &status) || !take_service_centre(mem, &record, sms) ||
        !bytes_take_byte(&record, &first))
        return error_set(err, ERROR_MALFORMED, "the service centre's address runs past the record");
    sms->status = (enum sms_status)((status & STATUS_MASK) >> 1);
    sms->is_outgoing = (first & TYPE_MASK) == TYPE_SUBMIT;
    if (!sms->is_outgoing && (first & TYPE_MASK) != TYPE_DELIVER)
        return error_set(err, ERROR_UNSUPPORTED, "it holds a status report or a command, not a message");
    return take_tpdu(mem, record, first, sms) ||
           error_set(err, ERROR_MALFORMED, "the message runs past the record");
}
