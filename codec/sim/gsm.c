#include "codec/sim/gsm.h"

#include <uchar.h>

#include "codec/text/utf8.h"

enum {
    SEPTET_COUNT = 128
};

/* The escape stands as a space, which is how it shows when nothing follows it. */
static const char16_t default_alphabet[SEPTET_COUNT + 1] = u"@£$¥èéùìòÇ\nØø\rÅå"
                                                           u"Δ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ"
                                                           u" !\"#¤%&'()*+,-./"
                                                           u"0123456789:;<=>?"
                                                           u"¡ABCDEFGHIJKLMNO"
                                                           u"PQRSTUVWXYZÄÖÑÜ§"
                                                           u"¿abcdefghijklmno"
                                                           u"pqrstuvwxyzäöñüà";

static const struct {
    uint8_t septet;
    char16_t character;
} extension_table[] = {
    { 0x0A, u'\f' }, { 0x14, u'^' }, { 0x28, u'{' }, { 0x29, u'}' }, { 0x2F, u'\\' },
    { 0x3C, u'[' },  { 0x3D, u'~' }, { 0x3E, u']' }, { 0x40, u'|' }, { 0x65, u'€' },
};

uint32_t gsm_take_character(struct bytes *rest)
{
    uint8_t septet = 0;
    bytes_take_byte(rest, &septet);
    if (septet == GSM_ESCAPE && rest->len > 0 && rest->data[0] < SEPTET_COUNT) {
        bytes_take_byte(rest, &septet);
        for (size_t i = 0; i < COUNT_OF(extension_table); i++)
            if (extension_table[i].septet == septet)
                return extension_table[i].character;
    }
    return default_alphabet[septet % SEPTET_COUNT];
}

bool gsm_add_character(struct buffer *septets, uint32_t character)
{
    for (size_t septet = 0; septet < SEPTET_COUNT; septet++) {
        if (default_alphabet[septet] == character && septet != GSM_ESCAPE) {
            buffer_add_byte(septets, (uint8_t)septet);
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(extension_table); i++) {
        if (extension_table[i].character == character) {
            buffer_add_byte(septets, GSM_ESCAPE);
            buffer_add_byte(septets, extension_table[i].septet);
            return true;
        }
    }
    return false;
}

char *gsm_decode(struct arena *mem, struct bytes septets)
{
    struct buffer text = { .mem = mem };
    while (septets.len > 0 && septets.data[0] < SEPTET_COUNT)
        utf8_add(&text, gsm_take_character(&septets));
    return buffer_text(&text);
}

bool gsm_encode(struct arena *mem, const char *text, struct bytes *septets)
{
    struct buffer encoded = { .mem = mem };
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);)
        if (!gsm_add_character(&encoded, character))
            return false;
    *septets = buffer_bytes(&encoded);
    return true;
}

struct bytes gsm_unpack(struct arena *mem, struct bytes packed, size_t count)
{
    count = size_min(count, packed.len * 8 / 7);
    uint8_t *septets = arena_alloc(mem, count, 1);
    for (size_t i = 0; i < count; i++) {
        size_t at = i * 7 / 8;
        unsigned window = packed.data[at] | (at + 1 < packed.len ? (unsigned)packed.data[at + 1] << 8 : 0);
        septets[i] = (window >> (i * 7 % 8)) & 0x7F;
    }
    return (struct bytes){ septets, count };
}

enum gsm_coding gsm_coding_of(uint8_t data_coding_scheme)
{
    /* Reserved values mean the default alphabet. */
    static const enum gsm_coding general[] = { GSM_CODING_PACKED, GSM_CODING_OCTETS, GSM_CODING_UCS2,
                                               GSM_CODING_PACKED };
    unsigned group = data_coding_scheme >> 4;
    if (group < 0x8)
        return general[data_coding_scheme >> 2 & 3];
    if (group == 0xF)
        return general[data_coding_scheme >> 2 & 1];
    return group == 0xE ? GSM_CODING_UCS2 : GSM_CODING_PACKED;
}
