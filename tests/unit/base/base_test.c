#include "tests/unit/support/check.h"

#include <string.h>

#include "base/buffer.h"
#include "base/clock.h"
#include "base/hex.h"
#include "base/map.h"

static void text_of_any_length_is_formatted_whole(void **state)
{
    (void)state;
    struct buffer heap = { 0 };
    size_t total = 0;
    for (int width = 1; width < 600; total += (size_t)width++) {
        assert_int_equal(strlen(arena_printf(test_mem, "%*d", width, 7)), width);
        buffer_printf(&heap, "%*d", width, 7);
        assert_int_equal(heap.data[heap.len - 1], '7');
    }
    assert_int_equal(strlen(buffer_text(&heap)), total);
    buffer_release(&heap);
}

static void a_map_keeps_its_keys_as_it_grows(void **state)
{
    (void)state;
    static int values[1000];
    struct map map = { 0 };
    for (size_t i = 0; i < COUNT_OF(values); i++)
        map_put(test_mem, &map, arena_printf(test_mem, "%zu", i), &values[i]);
    for (size_t i = 0; i < COUNT_OF(values); i++)
        assert_ptr_equal(map_get(&map, arena_printf(test_mem, "%zu", i)), &values[i]);
    assert_null(map_get(&map, "absent"));
}

static void hex_is_refused_unless_whole(void **state)
{
    (void)state;
    struct bytes bytes = { 0 };
    assert_false(hex_decode(test_mem, bytes_of("abc"), &bytes) ||
                 hex_decode(test_mem, bytes_of("0g"), &bytes));
    assert_true(hex_decode(test_mem, bytes_of("4A 6f"), &bytes) && bytes_equal(bytes, bytes_of("Jo")));
}

static void a_long_error_is_cut_between_characters(void **state)
{
    (void)state;
    struct error err;
    error_record(&err, ERROR_IO, NULL, "%*sЖ", (int)sizeof err.text - 2, "");
    assert_int_equal(strlen(err.text), sizeof err.text - 2);
}

static void times_are_written_in_utc(void **state)
{
    (void)state;
    expect_text("a billion seconds", clock_format(test_mem, 1000000000123), "2001-09-09T01:46:40.123Z");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_of_any_length_is_formatted_whole),
        cmocka_unit_test(a_map_keeps_its_keys_as_it_grows),
        cmocka_unit_test(hex_is_refused_unless_whole),
        cmocka_unit_test(a_long_error_is_cut_between_characters),
        cmocka_unit_test(times_are_written_in_utc),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
