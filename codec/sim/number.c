#include "codec/sim/number.h"

#include <string.h>

#include "base/buffer.h"

enum {
    DIGIT_BYTES = 10,
    END_MARK = 0x0F,
    TON_MASK = 0x70,
    TON_INTERNATIONAL = 0x10,
    TON_UNKNOWN_NPI_E164 = 0x81,
    NO_TON_NPI = 0xFF,
    EXTENSION_SUBADDRESS = 0x01,
    EXTENSION_DIGITS = 0x02,
};

static const char nibbles[] = "0123456789*#,?e"; /* TS 31.102 table 4.4 */

char *bcd_decode(struct arena *mem, struct bytes bcd)
{
    char *digits = arena_alloc(mem, bcd.len * 2 + 1, 1);
    for (size_t i = 0; i < bcd.len * 2; i++) {
        unsigned nibble = bcd.data[i / 2] >> (i % 2 * 4) & 0x0F;
        if (nibble == END_MARK)
            break;
        digits[i] = nibbles[nibble];
    }
    return digits;
}

static unsigned nibble_at(struct bytes digits, size_t at)
{
    return at < digits.len ? (unsigned)(strchr(nibbles, digits.data[at]) - nibbles) : END_MARK;
}

/* Appends DIGIT_BYTES bytes. */
static void add_bcd(struct buffer *record, struct bytes digits)
{
    for (size_t at = 0; at < NUMBER_DIGITS_PER_RECORD; at += 2)
        buffer_add_byte(record, (uint8_t)(nibble_at(digits, at) | nibble_at(digits, at + 1) << 4));
}

static bool is_international(uint8_t ton_npi)
{
    return (ton_npi & TON_MASK) == TON_INTERNATIONAL;
}

bool extension_is_free(struct bytes record)
{
    return record.len > 0 && (record.data[0] == 0x00 || record.data[0] == 0xFF);
}

static bool is_in_chain(const struct number *number, uint8_t record)
{
    return number->chain.count > 0 && memchr(number->chain.items, record, number->chain.count);
}

/* False if the chain breaks off, loops, or has a record that makes no sense. */
static bool follow_chain(struct arena *mem, const struct sim_file *extension, uint8_t next,
                         struct number *number, struct buffer *digits)
{
    while (next != NO_RECORD && next != 0) {
        struct bytes record = sim_file_record(extension, next);
        if (record.len < EXTENSION_LEN || is_in_chain(number, next))
            return false;
        *LIST_PUSH(mem, &number->chain) = next;
        if (record.data[0] == EXTENSION_DIGITS && record.data[1] <= DIGIT_BYTES)
            buffer_add_text(digits, bcd_decode(mem, bytes_slice(record, 2, record.data[1])));
        else if (record.data[0] != EXTENSION_SUBADDRESS)
            return false;
        else if (number->subaddress == NO_RECORD)
            number->subaddress = next;
        next = record.data[EXTENSION_LEN - 1];
    }
    return true;
}

struct number number_decode(struct arena *mem, struct bytes field, const struct sim_file *extension)
{
    struct number number = { .text = "", .ton_npi = NO_TON_NPI, .ccp = NO_RECORD, .subaddress = NO_RECORD };
    if (field.len < NUMBER_LEN || field.data[0] <= 1 || field.data[0] == 0xFF)
        return number;
    size_t len = field.data[0] - 1U; /* the length counts TON/NPI too */
    number.ton_npi = field.data[1];
    number.ccp = field.data[NUMBER_CCP_AT];
    struct buffer digits = { .mem = mem };
    buffer_add_text(&digits, bcd_decode(mem, bytes_slice(field, 2, size_min(len, DIGIT_BYTES))));
    if (!follow_chain(mem, extension, field.data[NUMBER_LEN - 1], &number, &digits))
        number.fault = NUMBER_BROKEN_CHAIN;
    if (len > DIGIT_BYTES)
        number.fault = NUMBER_BAD_LENGTH;
    else if (digits.len > 0)
        number.text =
            arena_printf(mem, "%s%s", is_international(number.ton_npi) ? "+" : "", buffer_text(&digits));
    return number;
}

static struct bytes digits_of(const char *text)
{
    return bytes_of(text[0] == '+' ? text + 1 : text);
}

bool number_is_valid(const char *text)
{
    struct bytes digits = digits_of(text);
    return digits.len > 0 && strspn((const char *)digits.data, nibbles) == digits.len;
}

size_t number_extension_count(const char *text)
{
    return (digits_of(text).len - 1) / NUMBER_DIGITS_PER_RECORD;
}

static uint8_t choose_ton_npi(const char *text, uint8_t old)
{
    bool has_plus = text[0] == '+';
    if (old == NO_TON_NPI)
        old = TON_UNKNOWN_NPI_E164;
    if (has_plus == is_international(old))
        return old;
    return (uint8_t)((old & ~TON_MASK) | (has_plus ? TON_INTERNATIONAL : 0));
}

struct bytes number_encode(struct arena *mem, const char *text, const struct number *old, uint8_t next)
{
    struct buffer field = { .mem = mem };
    struct bytes digits = bytes_slice(digits_of(text), 0, NUMBER_DIGITS_PER_RECORD);
    if (digits.len > 0) {
        buffer_add_byte(&field, (uint8_t)(1 + (digits.len + 1) / 2));
        buffer_add_byte(&field, choose_ton_npi(text, old->ton_npi));
        add_bcd(&field, digits);
        buffer_add_byte(&field, old->ccp);
        buffer_add_byte(&field, next);
    }
    buffer_pad(&field, NUMBER_LEN, 0xFF);
    return buffer_bytes(&field);
}

struct bytes number_encode_extension(struct arena *mem, const char *text, size_t index, uint8_t next,
                                     size_t size)
{
    struct buffer record = { .mem = mem };
    struct bytes digits =
        bytes_slice(digits_of(text), (index + 1) * NUMBER_DIGITS_PER_RECORD, NUMBER_DIGITS_PER_RECORD);
    buffer_add_byte(&record, EXTENSION_DIGITS);
    buffer_add_byte(&record, (uint8_t)((digits.len + 1) / 2));
    add_bcd(&record, digits);
    buffer_add_byte(&record, next);
    buffer_pad(&record, size, 0xFF);
    return buffer_bytes(&record);
}
