#include "codec/json/size.h"

static void skip_string(struct bytes *rest)
{
    for (uint8_t byte; bytes_take_byte(rest, &byte) && byte != '"';)
        if (byte == '\\')
            bytes_take_byte(rest, &byte);
}

/* Each value follows an opening bracket or a comma. */
bool json_check_size(struct bytes text, struct error *err)
{
    size_t depth = 0, count = 0;
    for (uint8_t byte; count <= JSON_MAX_VALUES && bytes_take_byte(&text, &byte);) {
        bool opens = byte == '[' || byte == '{', closes = byte == ']' || byte == '}';
        if ((closes && depth <= 1) || (byte == ',' && depth == 0))
            break;
        if (byte == '"')
            skip_string(&text);
        depth = depth + opens - closes;
        count += opens || byte == ',';
    }
    return count <= JSON_MAX_VALUES ||
           error_set(err, ERROR_TOO_LARGE, "the JSON has more than %d values", JSON_MAX_VALUES);
}
