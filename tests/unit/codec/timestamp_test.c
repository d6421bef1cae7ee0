#include "tests/unit/support/check.h"

#include "base/clock.h"
#include "codec/text/timestamp.h"

static void reads_rfc_3339(void **state)
{
    static const struct {
        const char *text, *utc; /* NULL: refused */
    } cases[] = {
        { "1985-04-12T23:20:50.52Z", "1985-04-12T23:20:50.520Z" }, /* the first three are from section 5.8 */
        { "1996-12-19T16:39:57-08:00", "1996-12-20T00:39:57.000Z" },
        { "1990-12-31T23:59:60Z", "1991-01-01T00:00:00.000Z" },
        { "2024-02-29T00:00:00.123456789+05:45", "2024-02-28T18:15:00.123Z" },
        { "2023-02-29T00:00:00Z", NULL },
        { "2024-05-06T24:00:00Z", NULL },
        { "2024-05-06T07:08:09", NULL },
        { "2024-05-06T07:08:09.Z", NULL },
        { "2024-05-06T07:08:09Z or so", NULL },
        { "2024-05-06", NULL },
        { "1969-12-31T23:59:59Z", NULL },
        { "", NULL },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t time = 0;
        const char *got = timestamp_parse(cases[i].text, &time) ? clock_format(test_mem, time) : "refused";
        expect_text(cases[i].text, got, cases[i].utc ? cases[i].utc : "refused");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(reads_rfc_3339) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
