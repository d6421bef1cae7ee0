#include "tests/unit/support/check.h"

#include "sync/book/search.h"

static const char contact[] =
    "BEGIN:VCARD\r\nVERSION:3.0\r\nUID:unseen\r\nFN:Zoë Müller\r\nN:Müller;Zoë;;;\r\n"
    "NICKNAME:Зоя\r\nTEL;TYPE=CELL:+44 (7700) 900-123\r\nTEL:456\r\n"
    "item1.EMAIL:zoe@example.org\r\nNOTE:Flat 12\r\nPHOTO;ENCODING=b:cGhvdG8=\r\nEND:VCARD\r\n";

static void finds_what_people_remember(void **state)
{
    static const struct {
        const char *query;
        bool matches;
    } cases[] = {
        { "", true },
        { "  ", true },
        { "MULLER zoe", true },
        { "üll", true },
        { "зоя", true },
        { "@example", true },
        { "flat 12", true },
        { "+447700900123", true },
        { "07700 900123", true },
        { "00447700", true },
        { "900-123", true },
        { "00", true },
        { "zoe smith", false },
        { "123456", false },
        { "x900", false },
        { "cell", false },
        { "unseen", false },
        { "cGhvdG8", false },
        { "%", false },
        { "--", false },
    };
    struct vcard *card = NULL;
    struct error err;
    (void)state;
    expect_ok(vcard_parse(test_mem, bytes_of(contact), &card, &err), &err);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct search search;
        expect_ok(search_parse(test_mem, cases[i].query, &search, &err), &err);
        if (search_matches(&search, card) != cases[i].matches)
            fail_msg("\"%s\" should %smatch", cases[i].query, cases[i].matches ? "" : "not ");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = { cmocka_unit_test(finds_what_people_remember) };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
