#include "base/log.h"

#include <stdio.h>

#include "base/buffer.h"
#include "base/clock.h"

static const char *const level_names[] = { "debug", "info", "warning", "error" };

static enum log_format log_format = LOG_FORMAT_PLAIN;
static enum log_level least_level = LOG_LEVEL_INFO;

void log_configure(enum log_format format, enum log_level least)
{
    log_format = format;
    least_level = least;
}

static void add_escaped(struct buffer *line, const char *message)
{
    for (const uint8_t *at = (const uint8_t *)message; *at; at++) {
        if (*at < ' ' || *at == 0x7F)
            buffer_printf(line, "\\u%04x", *at);
        else if (log_format == LOG_FORMAT_JSON && (*at == '"' || *at == '\\'))
            buffer_printf(line, "\\%c", *at);
        else
            buffer_add_byte(line, *at);
    }
}

static void add_heading(struct buffer *line, enum log_level level)
{
    const char *time = clock_format(line->mem, clock_now());
    switch (log_format) {
    case LOG_FORMAT_PLAIN:
        if (level != LOG_LEVEL_INFO)
            buffer_printf(line, "simbook: %s: ", level_names[level]);
        break;
    case LOG_FORMAT_TEXT:
        buffer_printf(line, "%s %s: ", time, level_names[level]);
        break;
    case LOG_FORMAT_JSON:
        buffer_printf(line, "{\"time\":\"%s\",\"level\":\"%s\",\"message\":\"", time, level_names[level]);
        break;
    }
}

void log_write(enum log_level level, const char *format, ...)
{
    if (level < least_level)
        return;
    struct arena mem = { 0 };
    struct buffer line = { .mem = &mem };
    va_list arguments;
    va_start(arguments, format);
    add_heading(&line, level);
    add_escaped(&line, arena_vprintf(&mem, format, arguments));
    va_end(arguments);
    buffer_add_text(&line, log_format == LOG_FORMAT_JSON ? "\"}\n" : "\n");
    (void)fwrite(line.data, 1, line.len, stderr); /* one call, so that threads do not interleave */
    arena_release(&mem);
}
