#include "tests/fuzz/support/fuzz.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/log.h"

/* NOLINTNEXTLINE(readability-identifier-naming): the name is libFuzzer's */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct arena mem = { 0 };
    log_configure(LOG_FORMAT_PLAIN, LOG_LEVEL_ERROR);
    fuzz(&mem, (struct bytes){ data, size });
    arena_release(&mem);
    return 0;
}

/* The linker puts this in the place of clock_sleep, so that a busy card is not waited for. */
void skip_sleep(int64_t duration) __asm__("__wrap_clock_sleep");

void skip_sleep(int64_t duration)
{
    (void)duration;
}

size_t draw_below(struct bytes *input, size_t bound)
{
    uint8_t byte = 0;
    bytes_take_byte(input, &byte);
    return bound > 0 ? byte % bound : 0;
}

struct bytes draw_bytes(struct bytes *input)
{
    struct bytes drawn = { 0 };
    size_t len = draw_below(input, UINT8_MAX + 1);
    bytes_take(input, size_min(len, input->len), &drawn);
    return drawn;
}

struct bytes draw_part(struct bytes *input)
{
    struct bytes separator = bytes_of(PART_SEPARATOR), part = { 0 };
    const uint8_t *end =
        input->len > 0 ? memmem(input->data, input->len, separator.data, separator.len) : NULL;
    bytes_take(input, end ? (size_t)(end - input->data) : input->len, &part);
    bytes_take(input, separator.len, &separator);
    return part;
}

void must_succeed(bool ok, const struct error *err)
{
    if (ok)
        return;
    log_error("a call that must succeed failed: %s", err->text);
    abort();
}

bool may_fail(bool ok, const struct error *err)
{
    assert(ok || (err->kind != ERROR_NONE && err->text[0] != '\0'));
    return ok;
}

void must_match(struct bytes got, struct bytes wanted)
{
    if (bytes_equal(got, wanted))
        return;
    (void)fprintf(stderr, "got:    <%.*s>\nwanted: <%.*s>\n", (int)got.len, (const char *)got.data,
                  (int)wanted.len, (const char *)wanted.data);
    abort();
}

void must_match_text(const char *got, const char *wanted)
{
    must_match(bytes_of(got), bytes_of(wanted));
}

void must_render(json_t *document)
{
    assert(document && json_dumpb(document, NULL, 0, JSON_COMPACT) > 0);
    json_decref(document);
}
