/* The projection of vCards, and the merge of what a phone sends back. */
#include "tests/unit/sync/support/desk.h"

#include "sync/engine/merge.h"
#include "sync/engine/projection.h"

static struct vcard *parse(const char *properties)
{
    struct vcard *card = NULL;
    struct error err;
    if (properties)
        expect_ok(vcard_parse(test_mem, vcard_of("u", properties), &card, &err), &err);
    return card;
}

static void numbers_lose_what_is_only_for_the_eye(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        { "0049 33203/12345", "00493320312345" },
        { "07700 900001 / 900002", "07700 900001 / 900002" },
        { "+44 (0)20 7946-0001", "+442079460001" },
        { "(020) 794.600/1", "0207946001" },
        { "tel:+1-202-555-0123;ext=42", "+12025550123,42" },
        { "tel:*100%23", "*100#" },
        { "tel:%2B49%2030", "+4930" },
        { "555 0123 x42", "5550123,42" },
        { "0800p1w2", "0800,1,2" },
        { "*21*12?#", "*21*12?#" },
        { "\xE2\x80\x8E+44\xC2\xA0"
          "12",
          "+4412" },
        { "٠٧٩", "079" },
        { "tel:12;phone-context=example.org", "12" },
        { "1-800-FLOWERS", "1-800-FLOWERS" },
        { "*21*+4412#", "*21*+4412#" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *card = parse(arena_printf(test_mem, "TEL:%s", cases[i][0]));
        expect_text(cases[i][0], projection_number(vcard_find(card, "TEL")), cases[i][1]);
    }
}

static void a_vcard_is_projected_by_the_table(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        { "FN:A|TEL:1|TEL;TYPE=CELL:2|TEL;TYPE=WORK,PREF:3", "number=3/Work|name=A|extra=1|extra=2/Mobile" },
        { "FN:A|EMAIL:a@x|EMAIL;TYPE=PREF:b@x", "name=A|email=b@x|email=a@x" },
        { "FN:A|TEL;TYPE=HOME:1|TEL;TYPE=CELL:2", "number=2/Mobile|name=A|extra=1/Home" },
        { "FN:A|TEL:1|TEL:(1)|x.TEL:2|x.X-ABLabel:Boat|TEL;TYPE=FAX,WORK:3",
          "number=1|name=A|extra=2/Boat|extra=3/Work fax" },
        { "N:Li;Kim;;;", "name=Kim Li" },
        { "ORG:Acme;Sales", "name=Acme" },
        { "FN:🚕|TEL:1", "number=1|name=1" },
        { "FN:A|NICKNAME:B,C|IMPP:xmpp:a@x|IMPP:sip:a@x|CATEGORIES:G,H|NOTE:n",
          "name=A|nickname=B|nickname=C|uri=sip:a@x|group=G|group=H" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct parts parts = projection_parts(parse(cases[i][0]), &(struct strings){ 0 },
                                              &(struct layout){ 0 }, &(struct projection_options){ 0 });
        expect_text(cases[i][0], entry_text(&parts.items[0].entry), cases[i][1]);
    }
}

static void only_what_the_phone_changed_is_taken(void **state)
{
    (void)state;
    static const struct {
        const char *row, *ours, *sent, *returned, *merged, *loser;
    } cases[] = {
        { "order, parameters and empty properties", "FN:A|tel;x-id=7:1 2|EMAIL:a@x|X-PET:cat",
          "FN:A|TEL:12|EMAIL:a@x", "EMAIL;TYPE=INTERNET:a@x|TEL;TYPE=VOICE:12|NOTE:|FN:A|REV:1",
          "FN:A|tel;x-id=7:1 2|EMAIL:a@x|X-PET:cat" },
        { "edit, removal, addition", "FN:A|TEL;TYPE=WORK:1|TEL;TYPE=HOME:2|URL:http://x",
          "FN:A|TEL;TYPE=WORK:1|TEL;TYPE=HOME:2", "FN:A|TEL;TYPE=HOME:3|TITLE:Dr",
          "FN:A|TEL;TYPE=HOME:3|URL:http://x|TITLE:Dr" },
        { "a value that we cut", "FN:A|NOTE:one two three", "FN:A|NOTE:one t", "FN:A|NOTE:one t|TEL:1",
          "FN:A|NOTE:one two three|TEL:1" },
        { "and that it then deleted", "FN:A|NOTE:one two three", "FN:A|NOTE:one t", "FN:A", "FN:A" },
        { "one component", "FN:A|ADR:;;1 Long Mill Lane;Leeds;;;UK", "FN:A|ADR:;;1 Long;Leeds;;;UK",
          "FN:A|ADR:;;1 Long;York;;;UK", "FN:A|ADR:;;1 Long Mill Lane;York;;;UK" },
        { "FN follows N", "FN:Kim Li|N:Li;Kim;;;", "N:Li;Kim", "N:Wu;Kim", "FN:Kim Wu" },
        { "each side changed another part of N", "FN:Jo Li|N:Li;Jo;;;", "N:Li;Kim", "N:Wu;Kim", "FN:Jo Wu" },
        { "both changed one field", "FN:A|EMAIL:ours@x", "FN:A|EMAIL:old@x", "FN:A|EMAIL:theirs@x",
          "FN:A|EMAIL:ours@x", "FN:A|EMAIL:theirs@x" },
        { "both changed two", "FN:A|TEL:3|TEL:4", "FN:A|TEL:1|TEL:2", "FN:A|TEL:5|TEL:6", "FN:A|TEL:3|TEL:4",
          "FN:A|TEL:5|TEL:6" },
        { "both changed it alike", "FN:A|TEL:2", "FN:A|TEL:1", "FN:A|TEL:2", "FN:A|TEL:2" },
        { "a slow sync is a union", "FN:A|TEL:+4 4|CATEGORIES:G", NULL, "FN:A|TEL:+44|TEL:5|CATEGORIES:G,H",
          "FN:A|TEL:+4 4|CATEGORIES:G,H|TEL:5" },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct vcard *merged = parse(cases[i].ours), *loser = parse(cases[i].ours);
        bool has_conflict =
            merge_vcard(merged, parse(cases[i].sent), parse(cases[i].returned), MERGE_OURS_WIN);
        merge_vcard(loser, parse(cases[i].sent), parse(cases[i].returned), MERGE_THEIRS_WIN);
        expect_text(cases[i].row, vcard_brief(vcard_write(merged)), cases[i].merged);
        expect_text(cases[i].row, has_conflict ? vcard_brief(vcard_write(loser)) : "",
                    cases[i].loser ? cases[i].loser : "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_lose_what_is_only_for_the_eye),
        cmocka_unit_test(a_vcard_is_projected_by_the_table),
        cmocka_unit_test(only_what_the_phone_changed_is_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
