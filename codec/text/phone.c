#include "codec/text/phone.h"

#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/utf8.h"

enum {
    LONGEST_AREA_PREFIX = 7 /* +49 33203 */
};

bool phone_is_separator(uint32_t character)
{
    static const uint32_t ranges[][2] = {
        { 0x00A0, 0x00A0 }, { 0x2000, 0x2015 }, /* spaces, marks of direction, dashes */
        { 0x202A, 0x202F }, { 0x2060, 0x2069 }, { 0x2212, 0x2212 }, { 0x3000, 0x3000 },
        { 0xFF08, 0xFF09 }, { 0xFF0D, 0xFF0D }, { 0xFEFF, 0xFEFF },
    };
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (character >= ranges[i][0] && character <= ranges[i][1])
            return true;
    return character < 0x80 && strchr(" \t-./()[]", (int)character);
}

uint32_t phone_ascii_digit(uint32_t character)
{
    static const uint32_t zeros[] = { 0x0660, 0x06F0, 0x0966, 0x09E6, 0x0E50, 0xFF10 };
    for (size_t i = 0; i < COUNT_OF(zeros); i++)
        if (character >= zeros[i] && character <= zeros[i] + 9)
            return '0' + character - zeros[i];
    return character;
}

bool phone_is_whole(struct bytes text)
{
    size_t digits = 0;
    for (uint32_t character; utf8_take(&text, &character);) {
        int digit = (int)phone_ascii_digit(character);
        digits += ascii_is_digit(digit) && (digits > 0 || digit != '0');
    }
    return digits > LONGEST_AREA_PREFIX;
}
