#include "sync/transfer/import.h"

#include "sync/book/cards.h"
#include "sync/transfer/export.h"
#include "tests/unit/codec/support/vcards.h"
#include "tests/unit/db/support/store.h"

#define ANN "FN:Ann Lee\r\nN:Lee;Ann;;;\r\n"

struct rig {
    struct db *db;
    struct book book;
};

/* A book of a card that was never read, which needs no user. */
static struct rig open_rig(void)
{
    struct rig rig = { .db = test_store_open() };
    struct card_record card;
    struct error err;
    expect_ok(cards_ensure(test_mem, rig.db, "8999000000000000017", &card, &err) &&
                  books_find(test_mem, rig.db, &principal_operator, card.iccid, &rig.book, &err),
              &err);
    return rig;
}

/* Gives the counts: added, changed, unchanged, removed and rejected. */
static const char *import(const struct rig *rig, const char *content, struct import_options options)
{
    struct contact_file file;
    struct import_report report = { 0 };
    struct error err;
    expect_ok(contact_file_read(test_mem, bytes_of(content), NULL, &file, &err) &&
                  import_contacts(test_mem, rig->db, &principal_operator, &rig->book, &file, &options,
                                  &report, &err),
              &err);
    return arena_printf(test_mem, "+%zu ~%zu =%zu -%zu !%zu", report.counts[IMPORT_ADDED],
                        report.counts[IMPORT_CHANGED], report.counts[IMPORT_UNCHANGED],
                        report.counts[IMPORT_REMOVED], report.rejections.count);
}

static const char *exported(const struct rig *rig, enum file_format format, enum vcard_version version)
{
    struct vcards cards = { 0 };
    struct error err;
    expect_ok(export_book(test_mem, rig->db, &rig->book, &cards, &err), &err);
    return arena_text(test_mem, contact_file_write(test_mem, &cards, format, version));
}

static const struct import_options plainly = { 0 };

static void a_file_meets_a_book(void **state)
{
    (void)state;
    static const struct {
        const char *name, *book, *file, *counts, *after;
        bool replaces;
    } cases[] = {
        { "the same UID: the file's version", V3("UID:a\r\n" ANN "TEL:1\r\nNOTE:x\r\n"),
          V3("UID:a\r\n" ANN "TEL:2\r\n"), "+0 ~1 =0 -0 !0", V3("UID:a\r\n" ANN "TEL:2\r\n") },
        { "the same UID in a sheet: its columns", V3("UID:a\r\n" ANN "TEL:1\r\nNOTE:x\r\n"),
          "UID,Phone\na,2\n", "+0 ~1 =0 -0 !0", V3("UID:a\r\n" ANN "TEL:2\r\nNOTE:x\r\n") },
        { "name and number: what is new is added",
          V3("UID:a\r\n" ANN "TEL:+44 (0)12\r\nBDAY:1980-03-21\r\nCATEGORIES:A\r\n"),
          V4("UID:b\r\nFN:ANN LEE\r\nTEL:tel:+44-12\r\nTEL;PREF=1:3\r\nBDAY:19900101\r\nCATEGORIES:a,B\r\n"),
          "+0 ~1 =0 -0 !0",
          V3("UID:a\r\n" ANN
             "TEL:+44 (0)12\r\nBDAY:1980-03-21\r\nCATEGORIES:A\r\nTEL:3\r\nCATEGORIES:B\r\n") },
        { "a name alone is not enough", V3("UID:a\r\n" ANN "TEL:1\r\n"), V3("UID:b\r\n" ANN "TEL:2\r\n"),
          "+1 ~0 =0 -0 !0" },
        { "nor is a number", V3("UID:a\r\n" ANN "TEL:123\r\n"), "Ann,123", "+1 ~0 =0 -0 !0" },
        { "twins in the file stay two", V3("UID:a\r\n" ANN "TEL:1\r\n"),
          V3("UID:b\r\n" ANN "TEL:1\r\n") V3("UID:a\r\n" ANN "TEL:1\r\n"), "+1 ~0 =1 -0 !0" },
        { "a repeated row", "[]", "Ann,123\nAnn,123\nAnn,456\n", "+2 ~0 =0 -0 !0" },
        { "one UID for all", "[]", V3("UID:1\r\nFN:A\r\n") V3("UID:1\r\nFN:B\r\n"), "+2 ~0 =0 -0 !0" },
        { "members follow a match", V3("UID:a\r\n" ANN),
          V3("UID:g\r\nFN:G\r\nN:G\r\nX-ADDRESSBOOKSERVER-KIND:group\r\nX-ADDRESSBOOKSERVER-MEMBER:urn:uuid:"
             "b\r\n") V3("UID:b\r\n" ANN),
          "+1 ~0 =1 -0 !0",
          V3("UID:a\r\n" ANN) V3("UID:g\r\nFN:G\r\nN:G\r\nX-ADDRESSBOOKSERVER-KIND:group\r\nX-"
                                 "ADDRESSBOOKSERVER-MEMBER:urn:uuid:a\r\n") },
        { "replacing", V3("UID:a\r\n" ANN "TEL:1\r\nTEL:2\r\n") V3("FN:Bo\r\n"), V3(ANN "TEL:1\r\n"),
          "+0 ~1 =0 -1 !0", V3(ANN "TEL:1\r\nUID:a\r\n"), .replaces = true },
        { "a damaged file removes nothing", "Ann,123\nBo,456", "Ann,123\nBo,4.5E+11", "+0 ~0 =1 -0 !1",
          .replaces = true },
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig rig = open_rig();
        struct import_options options = { .replaces = cases[i].replaces, .is_dry_run = true };
        import(&rig, cases[i].book, plainly);
        const char *before = exported(&rig, FILE_VCF, VCARD_3_0);
        expect_text(cases[i].name, import(&rig, cases[i].file, options), cases[i].counts);
        expect_text("after a dry run", exported(&rig, FILE_VCF, VCARD_3_0), before);
        options.is_dry_run = false;
        expect_text(cases[i].name, import(&rig, cases[i].file, options), cases[i].counts);
        const char *after = exported(&rig, FILE_VCF, VCARD_3_0);
        if (cases[i].after)
            expect_text(cases[i].name, after, cases[i].after);
        import(&rig, cases[i].file, options);
        expect_text("imported twice", exported(&rig, FILE_VCF, VCARD_3_0), after);
        db_close(rig.db);
    }
}

static void an_old_file_neither_undoes_an_edit_nor_adds_a_copy(void **state)
{
    (void)state;
    struct rig rig = open_rig();
    struct vcards cards;
    struct error err;
    import(&rig, "Ann,123", plainly);
    expect_ok(export_book(test_mem, rig.db, &rig.book, &cards, &err), &err);
    vcard_set_text(vcard_find(cards.items[0], "TEL"), "456");
    expect_text("edited", import(&rig, arena_text(test_mem, vcard_write(cards.items[0])), plainly),
                "+0 ~1 =0 -0 !0");
    expect_text("again", import(&rig, "Ann,123", plainly), "+0 ~0 =1 -0 !0");
    db_close(rig.db);
}

static void every_export_imports_again_unchanged(void **state)
{
    (void)state;
    struct rig rig = open_rig();
    import(&rig,
           "begin:vcard\nversion:3.0\nuid:a\nfn:=Åsa\\, Dr\nn:;Åsa;A,B\nitem1.tel;type=pref:+44 "
           "12\nitem1.x-ablabel:Boat\n"
           "tel;type=work,fax:0012\nnote:a\\nb\\n\nphoto;encoding=b;type=gif:R0lG\nbday:19800321\nadr:;;1 "
           "Quay;Ely\nend:vcard\n" V4("UID:b\r\nFN:Bo\r\nTEL;VALUE=uri;PREF=2:tel:+1\r\nBDAY:--"
                                      "0229\r\nANNIVERSARY:2001\r\nCATEGORIES:x\\,y,z\r\n")
               V4("UID:g\r\nFN:Crew\r\nKIND:group\r\nMEMBER:urn:uuid:a\r\n"),
           plainly);
    for (enum vcard_version version = VCARD_2_1; version <= VCARD_4_0; version++)
        expect_text(vcard_version_name(version), import(&rig, exported(&rig, FILE_VCF, version), plainly),
                    "+0 ~0 =3 -0 !0");
    expect_text("CSV", import(&rig, exported(&rig, FILE_CSV, VCARD_3_0), plainly), "+0 ~0 =3 -0 !0");
    expect_text("JSON", import(&rig, exported(&rig, FILE_JSON, VCARD_3_0), plainly), "+0 ~0 =3 -0 !0");
    db_close(rig.db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_meets_a_book),
        cmocka_unit_test(an_old_file_neither_undoes_an_edit_nor_adds_a_copy),
        cmocka_unit_test(every_export_imports_again_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
