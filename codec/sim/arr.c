#include "codec/sim/arr.h"

#include "codec/sim/tlv.h"

enum {
    TAG_ACCESS_MODE = 0x80,
    TAG_LAST_COMMAND_HEADER = 0x8F, /* 81 to 8F name a command instead of a mode */
    TAG_ALWAYS = 0x90,
    TAG_NEVER = 0x97,
    TAG_ANY_OF = 0xA0,
    TAG_AUTHENTICATION = 0xA4,
    TAG_ALL_OF = 0xAF,
    TAG_KEY_REFERENCE = 0x83,
    TAG_USAGE_QUALIFIER = 0x95,
    USAGE_VERIFY = 0x08,
};

/* Bits of the access mode byte for an EF, ISO/IEC 7816-4. */
enum {
    MODE_READ = 0x01,
    MODE_UPDATE = 0x02,
    MODE_DEACTIVATE = 0x08,
    MODE_ACTIVATE = 0x10,
    MODE_HIGHEST = 0x40,
};

const struct access_rules access_rules_unknown = { ACCESS_UNKNOWN, ACCESS_UNKNOWN, ACCESS_UNKNOWN,
                                                   ACCESS_UNKNOWN };
static const struct access_rules nothing_allowed = { ACCESS_NEVER, ACCESS_NEVER, ACCESS_NEVER, ACCESS_NEVER };

static const struct {
    const char *name;
    int difficulty;
    uint8_t key;
} accesses[] = {
    [ACCESS_ALWAYS] = { "always", 0 },       [ACCESS_PIN] = { "pin", 1, KEY_PIN },
    [ACCESS_PIN2] = { "pin2", 2, KEY_PIN2 }, [ACCESS_UNKNOWN] = { "unknown", 3 },
    [ACCESS_ADM] = { "adm", 4, KEY_ADM },    [ACCESS_NEVER] = { "never", 5 },
};

const char *access_name(enum access access)
{
    return accesses[access].name;
}

enum access arr_access_of_key(uint8_t key)
{
    unsigned number = key & 0x7FU;
    if (key == KEY_UNIVERSAL_PIN)
        return ACCESS_PIN;
    if (number >= 0x01 && number <= 0x08)
        return key == number ? ACCESS_PIN : ACCESS_PIN2;
    return number >= 0x0A && number <= 0x0E ? ACCESS_ADM : ACCESS_UNKNOWN;
}

static enum access easier(enum access a, enum access b)
{
    return accesses[a].difficulty < accesses[b].difficulty ? a : b;
}

static enum access harder(enum access a, enum access b)
{
    return easier(a, b) == a ? b : a;
}

static enum access decode_simple_condition(struct tlv condition)
{
    struct bytes key;
    if (condition.tag == TAG_ALWAYS)
        return ACCESS_ALWAYS;
    if (condition.tag == TAG_NEVER)
        return ACCESS_NEVER;
    if (condition.tag == TAG_AUTHENTICATION && tlv_find(condition.value, TAG_KEY_REFERENCE, &key) &&
        key.len == 1)
        return arr_access_of_key(key.data[0]);
    return ACCESS_UNKNOWN;
}

static enum access decode_condition(struct tlv condition)
{
    if (condition.tag != TAG_ANY_OF && condition.tag != TAG_ALL_OF)
        return decode_simple_condition(condition);
    bool is_choice = condition.tag == TAG_ANY_OF;
    enum access access = is_choice ? ACCESS_NEVER : ACCESS_ALWAYS;
    for (struct tlv part; tlv_take(&condition.value, &part);)
        access = (is_choice ? easier : harder)(access, decode_simple_condition(part));
    return access;
}

static void allow(struct access_rules *rules, unsigned modes, enum access access)
{
    if (modes & MODE_READ)
        rules->read = easier(rules->read, access);
    if (modes & MODE_UPDATE)
        rules->update = easier(rules->update, access);
    if (modes & MODE_DEACTIVATE)
        rules->deactivate = easier(rules->deactivate, access);
    if (modes & MODE_ACTIVATE)
        rules->activate = easier(rules->activate, access);
}

struct access_rules arr_decode(struct bytes rule)
{
    if (tlv_is_padding(rule))
        return access_rules_unknown;
    struct access_rules rules = nothing_allowed;
    unsigned modes = 0;
    for (struct tlv object; tlv_take(&rule, &object);) {
        if (object.tag == TAG_ACCESS_MODE)
            modes = bytes_big_endian(bytes_slice(object.value, 0, 1));
        else if (object.tag > TAG_ACCESS_MODE && object.tag <= TAG_LAST_COMMAND_HEADER)
            modes = 0;
        else
            allow(&rules, modes, decode_condition(object));
    }
    return tlv_is_padding(rule) ? rules : access_rules_unknown;
}

struct access_rules arr_decode_compact(struct bytes rule)
{
    struct access_rules rules = nothing_allowed;
    uint8_t modes, condition;
    if (!bytes_take_byte(&rule, &modes))
        return access_rules_unknown;
    for (unsigned mode = MODE_HIGHEST; mode; mode >>= 1) {
        if (!(modes & mode))
            continue;
        if (!bytes_take_byte(&rule, &condition))
            return access_rules_unknown;
        allow(&rules, mode,
              condition == 0x00   ? ACCESS_ALWAYS
              : condition == 0xFF ? ACCESS_NEVER
                                  : ACCESS_UNKNOWN);
    }
    return rules;
}

static void encode_rule(struct buffer *out, uint8_t mode, enum access access)
{
    uint8_t key = accesses[access].key;
    const uint8_t authentication[] = { TAG_KEY_REFERENCE, 1, key, TAG_USAGE_QUALIFIER, 1, USAGE_VERIFY };
    tlv_add(out, TAG_ACCESS_MODE, (struct bytes){ &mode, 1 });
    if (key)
        tlv_add(out, TAG_AUTHENTICATION, (struct bytes){ authentication, sizeof authentication });
    else if (access == ACCESS_UNKNOWN)
        tlv_add(out, TAG_AUTHENTICATION, (struct bytes){ 0 });
    else
        tlv_add(out, access == ACCESS_ALWAYS ? TAG_ALWAYS : TAG_NEVER, (struct bytes){ 0 });
}

void arr_encode(struct buffer *out, struct access_rules rules)
{
    encode_rule(out, MODE_READ, rules.read);
    encode_rule(out, MODE_UPDATE, rules.update);
    encode_rule(out, MODE_DEACTIVATE, rules.deactivate);
    encode_rule(out, MODE_ACTIVATE, rules.activate);
}
