#include "codec/image/image.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "codec/image/files_json.h"
#include "codec/image/pysim.h"
#include "codec/json/size.h"
#include "codec/text/ascii.h"
#include "codec/text/decode.h"

#define FORMAT_NAME "simbook-card-image"

enum {
    FORMAT_VERSION = 1
};

static const char *const quirk_names[QUIRK_COUNT] = {
    [QUIRK_NO_SEARCH] = "no-search",
    [QUIRK_NO_MATCH_9000] = "no-match-9000",
    [QUIRK_NO_SFI] = "no-sfi",
    [QUIRK_NO_PATHS] = "no-paths",
    [QUIRK_TOOLKIT] = "toolkit",
    [QUIRK_BUSY] = "busy",
    [QUIRK_WRITE_RETRIES] = "write-retries",
    [QUIRK_ODD_STATUS] = "odd-status",
    [QUIRK_T1] = "t1",
};

struct image image_of(struct snapshot snapshot)
{
    return (struct image){
        .snapshot = snapshot,
        .pin = { "1234", "12345678", false, PIN_TRIES, PUK_TRIES },
        .pin2 = { "5678", "87654321", true, PIN_TRIES, PUK_TRIES },
    };
}

bool quirk_from_name(const char *name, enum quirk *quirk, struct error *err)
{
    for (*quirk = 0; name && *quirk < QUIRK_COUNT; ++*quirk)
        if (strcmp(name, quirk_names[*quirk]) == 0)
            return true;
    return error_set(err, ERROR_MALFORMED, "there is no quirk called \"%.40s\"", name ? name : "");
}

static json_t *pin_to_json(const struct image_pin *pin)
{
    if (!pin->code[0])
        return NULL;
    return json_pack("{ss ss sb si si}", "code", pin->code, "puk", pin->puk, "enabled", pin->is_enabled,
                     "tries_left", pin->tries_left, "puk_tries_left", pin->puk_tries_left);
}

json_t *image_to_json(const struct image *image)
{
    json_t *quirks = json_array();
    for (enum quirk quirk = 0; quirk < QUIRK_COUNT; quirk++)
        if (image->quirks[quirk])
            json_array_append_new(quirks, json_string(quirk_names[quirk]));
    return json_pack("{ss si ss so* so* so sb so}", "format", FORMAT_NAME, "version", FORMAT_VERSION, "class",
                     image->snapshot.is_2g ? "2g" : "uicc", "pin", pin_to_json(&image->pin), "pin2",
                     pin_to_json(&image->pin2), "quirks", quirks, "timing", image->is_timed, "files",
                     files_to_json(&image->snapshot.files));
}

struct bytes image_encode(struct arena *mem, const struct image *image)
{
    json_t *json = image_to_json(image);
    char *text = memory_or_abort(json_dumps(json, JSON_INDENT(1)));
    struct bytes encoded = bytes_of(arena_printf(mem, "%s\n", text));
    free(text);
    json_decref(json);
    return encoded;
}

/* Members that are left out keep their values. */
static bool pin_from_json(json_t *json, const char *name, struct image_pin *pin, struct error *err)
{
    const struct image_pin before = *pin;
    const char *code = before.code, *puk = before.puk;
    int is_enabled = pin->is_enabled;
    json_error_t fault;
    if (json && json_unpack_ex(json, &fault, JSON_STRICT, "{s?s s?s s?b s?i s?i}", "code", &code, "puk", &puk,
                               "enabled", &is_enabled, "tries_left", &pin->tries_left, "puk_tries_left",
                               &pin->puk_tries_left) != 0)
        return error_set(err, ERROR_MALFORMED, "\"%s\": %s", name, fault.text);
    if (!pin_is_valid(code) || !puk_is_valid(puk))
        return error_set(err, ERROR_MALFORMED, "\"%s\": a code has 4 to 8 digits, and a PUK 8", name);
    if (pin->tries_left < 0 || pin->tries_left > PIN_TRIES || pin->puk_tries_left < 0 ||
        pin->puk_tries_left > PUK_TRIES)
        return error_set(err, ERROR_MALFORMED, "\"%s\": a code has up to %d tries, and a PUK %d", name,
                         PIN_TRIES, PUK_TRIES);
    snprintf(pin->code, sizeof pin->code, "%s", code);
    snprintf(pin->puk, sizeof pin->puk, "%s", puk);
    pin->is_enabled = is_enabled;
    return true;
}

static bool quirks_from_json(const json_t *json, struct image *image, struct error *err)
{
    if (json && !json_is_array(json))
        return error_set(err, ERROR_MALFORMED, "\"quirks\" must be a list");
    for (size_t i = 0; i < json_array_size(json); i++) {
        enum quirk quirk;
        if (!quirk_from_name(json_string_value(json_array_get(json, i)), &quirk, err))
            return false;
        image->quirks[quirk] = true;
    }
    return true;
}

static bool check_format(const json_t *json, struct error *err)
{
    const char *format = json_string_value(json_object_get(json, "format"));
    json_int_t version = json_integer_value(json_object_get(json, "version"));
    if (!format || strcmp(format, FORMAT_NAME) != 0 || version < 1)
        return error_set(err, ERROR_MALFORMED,
                         "not a card image: it needs \"format\": \"%s\" and a \"version\"", FORMAT_NAME);
    return version <= FORMAT_VERSION ||
           error_set(err, ERROR_UNSUPPORTED,
                     "the image has version %lld, and this simbook reads only up to %d", version,
                     FORMAT_VERSION);
}

bool image_from_json(struct arena *mem, const json_t *json, struct image *out, struct error *err)
{
    struct image image = image_of((struct snapshot){ 0 });
    const char *class = json_string_value(json_object_get(json, "class"));
    if (!check_format(json, err))
        return false;
    if (!class || (strcmp(class, "uicc") != 0 && strcmp(class, "2g") != 0))
        return error_set(err, ERROR_MALFORMED, "\"class\" must be uicc or 2g");
    image.snapshot.is_2g = strcmp(class, "2g") == 0;
    image.is_timed = json_is_true(json_object_get(json, "timing"));
    if (!pin_from_json(json_object_get(json, "pin"), "pin", &image.pin, err) ||
        !pin_from_json(json_object_get(json, "pin2"), "pin2", &image.pin2, err) ||
        !quirks_from_json(json_object_get(json, "quirks"), &image, err) ||
        !files_from_json(mem, json_object_get(json, "files"), &image.snapshot.files, err))
        return false;
    *out = image;
    return true;
}

static bool decode_json(struct arena *mem, struct bytes text, struct image *out, struct error *err)
{
    if (!json_check_size(text, err))
        return false;
    json_error_t fault;
    json_t *json = json_loadb((const char *)text.data, text.len, JSON_REJECT_DUPLICATES, &fault);
    if (!json)
        return error_set(err, ERROR_MALFORMED, "not a card image: line %d: %s", fault.line, fault.text);
    bool is_fsdump = !json_object_get(json, "format") && json_is_object(json_object_get(json, "files"));
    bool ok = is_fsdump ? pysim_decode_fsdump(mem, json, out, err) : image_from_json(mem, json, out, err);
    json_decref(json);
    return ok;
}

bool image_decode(struct arena *mem, struct bytes text, struct image *out, struct error *err)
{
    struct arena scratch = { 0 };
    struct decoded_text decoded;
    /* All that matters is ASCII, so any code page will do for the rest. */
    bool ok =
        text_decode(&scratch, text, "ISO-8859-1", &decoded, err) || error_prefix(err, "not a card image");
    if (ok)
        ok = ascii_starts_with(ascii_trim(decoded.text), "{")
                 ? decode_json(mem, decoded.text, out, err)
                 : pysim_decode_script(mem, decoded.text, out, err);
    arena_release(&scratch);
    return ok;
}
