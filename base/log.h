/* The log: one line for each message, on standard error, from any thread. Control characters are escaped, so
 * text from outside cannot forge a line. No PIN, password or contact belongs here. */
#pragma once

#include "base/bytes.h"

enum log_level {
    LOG_LEVEL_DEBUG,
    LOG_LEVEL_INFO,
    LOG_LEVEL_WARNING,
    LOG_LEVEL_ERROR,
};

enum log_format {
    LOG_FORMAT_PLAIN, /* for a command run by hand: no time stamp */
    LOG_FORMAT_TEXT,
    LOG_FORMAT_JSON,
};

/* Call before starting threads. Until then the log is plain, from LOG_LEVEL_INFO up. */
void log_configure(enum log_format format, enum log_level least);

void log_write(enum log_level level, const char *format, ...) PRINTF_LIKE(2, 3);

#define log_debug(...) log_write(LOG_LEVEL_DEBUG, __VA_ARGS__)
#define log_info(...) log_write(LOG_LEVEL_INFO, __VA_ARGS__)
#define log_warning(...) log_write(LOG_LEVEL_WARNING, __VA_ARGS__)
#define log_error(...) log_write(LOG_LEVEL_ERROR, __VA_ARGS__)
