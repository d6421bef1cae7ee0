#include "sync/field.h"

#include <string.h>

#include "codec/text/utf8.h"

bool field_check_text(const char *field, const char *text, size_t limit, struct error *err)
{
    if (strlen(text) > limit)
        return error_in_field(err, field, "the %s is longer than %zu bytes", field, limit);
    if (!utf8_is_clean(bytes_of(text)))
        return error_in_field(err, field, "the %s holds a control character, or is not UTF-8", field);
    return true;
}

bool field_check_line(const char *field, const char *text, struct error *err)
{
    if (strpbrk(text, "\t\r\n"))
        return error_in_field(err, field, "the %s holds a tab or a line break", field);
    return field_check_text(field, text, FIELD_NAME_LIMIT, err);
}

bool field_check_name(const char *field, const char *text, struct error *err)
{
    if (utf8_trim(bytes_of(text)).len == 0)
        return error_in_field(err, field, "the %s is empty", field);
    return field_check_line(field, text, err);
}

bool field_check_segment(const char *field, const char *text, struct error *err)
{
    if (strcmp(text, ".") == 0 || strcmp(text, "..") == 0)
        return error_in_field(err, field, "the %s cannot be \"%s\"", field, text);
    return field_check_name(field, text, err);
}
