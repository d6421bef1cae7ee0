#include "codec/sim/entry.h"

#include <string.h>

#include "base/buffer.h"

static const char *const kind_names[FIELD_KIND_COUNT] = {
    [FIELD_NAME] = "name",         [FIELD_NUMBER] = "number", [FIELD_EXTRA_NUMBER] = "number",
    [FIELD_NICKNAME] = "nickname", [FIELD_EMAIL] = "email",   [FIELD_URI] = "uri",
    [FIELD_GROUP] = "group",       [FIELD_NOTE] = "note",     [FIELD_LABEL] = "label",
};

static const struct {
    const char *name, *reason;
} shortfalls[SHORTFALL_COUNT] = {
    [SHORTFALL_NONE] = { "none", "It is on the card." },
    [SHORTFALL_SHORTENED] = { "shortened", "It was cut to the length that the card allows." },
    [SHORTFALL_CHARACTERS] = { "characters", "It has characters that the card cannot hold." },
    [SHORTFALL_NO_PLACE] = { "no_place", "An entry on this card has no place left for it." },
    [SHORTFALL_TOO_LONG] = { "too_long", "It is longer than the card allows, and is of no use when cut." },
    [SHORTFALL_NO_ROOM] = { "no_room", "The card's file for it is full." },
};

const char *field_kind_name(enum field_kind kind)
{
    return kind_names[kind];
}

const char *shortfall_name(enum shortfall shortfall)
{
    return shortfalls[shortfall].name;
}

const char *shortfall_reason(enum shortfall shortfall)
{
    return shortfalls[shortfall].reason;
}

struct field *entry_add(struct arena *mem, struct entry *entry, enum field_kind kind, const char *value)
{
    struct field *field = LIST_PUSH(mem, entry);
    *field = (struct field){ .kind = kind, .value = value, .label = "" };
    return field;
}

const struct field *entry_at(const struct entry *entry, enum field_kind kind, uint8_t place)
{
    LIST_FOR_EACH (const struct field, field, entry)
        if (field->kind == kind && field->place == place)
            return field;
    return NULL;
}

const char *entry_value(const struct entry *entry, enum field_kind kind)
{
    LIST_FOR_EACH (const struct field, field, entry)
        if (field->kind == kind)
            return field->value;
    return "";
}

struct tagged_name entry_name(struct arena *mem, const struct entry *wanted)
{
    const struct field *name = entry_at(wanted, FIELD_NAME, 0);
    return name ? (struct tagged_name){ name_clean(mem, name->value), name->label }
                : (struct tagged_name){ "", "" };
}

bool field_kinds_agree(enum field_kind a, enum field_kind b)
{
    return (a == FIELD_EXTRA_NUMBER ? FIELD_NUMBER : a) == (b == FIELD_EXTRA_NUMBER ? FIELD_NUMBER : b);
}

const struct field *entry_find(const struct entry *entry, enum field_kind kind, const char *value)
{
    LIST_FOR_EACH (const struct field, field, entry)
        if (field_kinds_agree(field->kind, kind) && strcmp(field->value, value) == 0)
            return field;
    return NULL;
}

bool field_equal(const struct field *a, const struct field *b)
{
    if (!a || !b)
        return a == b;
    return strcmp(a->value, b->value) == 0 && strcmp(a->label, b->label) == 0;
}

bool entry_equal(const struct entry *a, const struct entry *b)
{
    LIST_FOR_EACH (const struct field, field, a)
        if (!field_equal(field, entry_at(b, field->kind, field->place)))
            return false;
    return a->count == b->count;
}

struct bytes entry_pack(struct arena *mem, const struct entry *entry)
{
    struct buffer packed = { .mem = mem };
    LIST_FOR_EACH (const struct field, field, entry) {
        const uint8_t head[] = { (uint8_t)field->kind, field->place, (uint8_t)field->shortfall };
        buffer_add(&packed, (struct bytes){ head, sizeof head });
        buffer_add_text(&packed, field->value);
        buffer_add_byte(&packed, '\0');
        buffer_add_text(&packed, field->label);
        buffer_add_byte(&packed, '\0');
    }
    return buffer_bytes(&packed);
}

static bool take_text(struct bytes *rest, const char **text)
{
    const uint8_t *end = rest->len > 0 ? memchr(rest->data, '\0', rest->len) : NULL;
    struct bytes taken;
    if (!end || !bytes_take(rest, (size_t)(end - rest->data) + 1, &taken))
        return false;
    *text = (const char *)taken.data;
    return true;
}

struct entry entry_unpack(struct arena *mem, struct bytes packed)
{
    struct entry entry = { 0 };
    struct bytes rest = arena_copy(mem, packed), head;
    const char *value, *label;
    while (bytes_take(&rest, 3, &head) && head.data[0] < FIELD_KIND_COUNT && head.data[2] < SHORTFALL_COUNT &&
           take_text(&rest, &value) && take_text(&rest, &label))
        *LIST_PUSH(mem, &entry) = (struct field){ .kind = (enum field_kind)head.data[0],
                                                  .place = head.data[1],
                                                  .shortfall = (enum shortfall)head.data[2],
                                                  .value = value,
                                                  .label = label };
    return entry;
}
