#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Text that was cut to fit may end inside a UTF-8 character, which JSON and XML would refuse. */
static void drop_cut_character(struct error *err)
{
    size_t len = strlen(err->text);
    if (len + 1 < sizeof err->text)
        return;
    while (len > 0 && ((uint8_t)err->text[len - 1] & 0xC0) == 0x80)
        len--;
    if (len > 0 && (uint8_t)err->text[len - 1] >= 0xC0)
        len--;
    err->text[len] = '\0';
}

void error_record(struct error *err, enum error_kind kind, const char *field, const char *format, ...)
{
    struct error fresh = { .kind = kind, .field = field }; /* apart, as an argument may be err->text */
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    drop_cut_character(&fresh);
    *err = fresh;
}

void error_add_context(struct error *err, const char *format, ...)
{
    char context[sizeof err->text];
    uint16_t status_word = err->status_word;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    error_record(err, err->kind, err->field, "%s: %s", context, err->text);
    err->status_word = status_word;
}

void error_blame_field(struct error *err, const char *field)
{
    if (err->kind != ERROR_NOT_FOUND && err->kind != ERROR_MALFORMED)
        return;
    err->kind = ERROR_MALFORMED;
    err->field = field;
}
