#include "server/cli/progress.h"

#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"

#define CLEAR_LINE "\r\033[K"

enum {
    REDRAW_INTERVAL = 100 /* ms */
};

/* The cursor goes back to the start of the line, so whatever is printed next covers it. */
static bool draw(void *opaque, enum card_activity activity, size_t done, size_t total)
{
    int64_t *next_time = opaque;
    bool is_last = activity == CARD_WRITING && done + 1 == total;
    if (is_last)
        progress_clear();
    if (is_last || clock_steady() < *next_time)
        return true;
    *next_time = clock_steady() + REDRAW_INTERVAL;
    if (activity == CARD_READING)
        fprintf(stderr, CLEAR_LINE "Reading the card: %zu records\r", done);
    else
        fprintf(stderr, CLEAR_LINE "Writing, leave the card in: %zu%%\r", 100 * done / total);
    return true;
}

static void print_trace(void *unused, const char *line)
{
    (void)unused;
    fprintf(stderr, "%s\n", line);
}

struct card_observer progress_observer(struct arena *mem, bool traces)
{
    if (traces)
        return (struct card_observer){ .trace = print_trace };
    int64_t *next_time = ARENA_NEW(mem, int64_t, 1);
    *next_time = clock_steady() + REDRAW_INTERVAL;
    return (struct card_observer){ .progress = isatty(STDERR_FILENO) ? draw : NULL, .self = next_time };
}

void progress_clear(void)
{
    if (isatty(STDERR_FILENO))
        fputs(CLEAR_LINE, stderr);
}
