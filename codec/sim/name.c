#include "codec/sim/name.h"

#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

#include "codec/sim/alpha.h"
#include "codec/text/utf8.h"

enum {
    ORDINAL_MARK = '#', /* one byte in the GSM alphabet, and on every keypad */
    EMOJI_SELECTOR = 0xFE0F,
    ZERO_WIDTH_JOINER = 0x200D,
    UCS2_END = 0xFFFE,
    /* More UTF-8 than any record holds, so that a huge name costs no more than a long one. */
    LONGEST_NAME = 1024,
};

static bool is_unwritable(uint32_t character)
{
    return character >= UCS2_END || character == EMOJI_SELECTOR;
}

/* A no-break space would cost a name the GSM alphabet. */
static bool is_blank(uint32_t character)
{
    utf8proc_category_t category = utf8proc_category((int32_t)character);
    return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_CC;
}

bool name_has_unwritable(const char *text)
{
    uint32_t character;
    for (struct bytes rest = bytes_of(text); utf8_take(&rest, &character);)
        if (is_unwritable(character))
            return true;
    return false;
}

static const char *writable_part(struct arena *mem, const char *text)
{
    struct buffer kept = { .mem = mem };
    bool owes_space = false, is_in_emoji = false;
    uint32_t character;
    for (struct bytes rest = bytes_of(text); kept.len < LONGEST_NAME && utf8_take(&rest, &character);) {
        is_in_emoji = is_unwritable(character) || (is_in_emoji && character == ZERO_WIDTH_JOINER);
        owes_space |= is_blank(character);
        if (is_in_emoji || is_blank(character))
            continue;
        if (owes_space && kept.len > 0)
            buffer_add_byte(&kept, ' ');
        owes_space = false;
        utf8_add(&kept, character);
    }
    return buffer_text(&kept);
}

const char *name_clean(struct arena *mem, const char *text)
{
    /* A few compatibility ideographs are normalised to ones that UCS-2 lacks. */
    const char *composed = utf8_nfc(mem, writable_part(mem, text));
    return name_has_unwritable(composed) ? writable_part(mem, composed) : composed;
}

static bool fits(const char *text, size_t size)
{
    struct arena scratch = { 0 };
    struct bytes field;
    bool ok = alpha_encode(&scratch, text, size, &field);
    arena_release(&scratch);
    return ok;
}

/* The length of the first grapheme: a base character with its marks. */
static size_t grapheme_len(struct bytes text)
{
    struct bytes rest = text;
    uint32_t previous = 0, next;
    int32_t state = 0;
    utf8_take(&rest, &previous);
    for (struct bytes after = rest; utf8_take(&after, &next);) {
        if (utf8proc_grapheme_break_stateful((int32_t)previous, (int32_t)next, &state))
            break;
        previous = next;
        rest = after;
    }
    return text.len - rest.len;
}

/* The most of a clean name that fits together with `suffix`, and the suffix; "" if nothing of the
 * name does. */
static const char *cut_before_suffix(struct arena *mem, const char *clean, const char *suffix, size_t size)
{
    const char *longest = "";
    struct bytes whole = bytes_of(clean);
    for (size_t len = 0; len < whole.len;) {
        len += grapheme_len(bytes_slice(whole, len, whole.len));
        const char *candidate = arena_printf(mem, "%.*s%s", (int)len, clean, suffix);
        if (!fits(candidate, size))
            break;
        if (clean[len - 1] != ' ')
            longest = candidate;
    }
    return longest;
}

const char *name_shorten_tagged(struct arena *mem, struct tagged_name name, size_t size, unsigned ordinal)
{
    const char *whole = arena_printf(mem, "%s%s", name.clean, name.tag);
    if (fits(whole, size))
        return whole;
    const char *suffix =
        ordinal > 1 ? arena_printf(mem, "%c%u%s", ORDINAL_MARK, ordinal, name.tag) : name.tag;
    return cut_before_suffix(mem, name.clean, suffix, size);
}

const char *name_shorten(struct arena *mem, const char *clean, size_t size, unsigned ordinal)
{
    return name_shorten_tagged(mem, (struct tagged_name){ clean, "" }, size, ordinal);
}

bool name_stands_for_tagged(struct arena *mem, const char *stored, struct tagged_name name, size_t size)
{
    const char *mark = strrchr(stored, ORDINAL_MARK);
    stored = name_clean(mem, stored);
    if (strcmp(stored, arena_printf(mem, "%s%s", name.clean, name.tag)) == 0 ||
        strcmp(stored, name_shorten_tagged(mem, name, size, 1)) == 0)
        return true;
    return mark &&
           strcmp(stored, name_shorten_tagged(mem, name, size, (unsigned)strtoul(mark + 1, NULL, 10))) == 0;
}

bool name_stands_for(struct arena *mem, const char *stored, const char *full, size_t size)
{
    return strcmp(stored, full) == 0 ||
           name_stands_for_tagged(mem, stored, (struct tagged_name){ name_clean(mem, full), "" }, size);
}
