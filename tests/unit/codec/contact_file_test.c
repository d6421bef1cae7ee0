#include <string.h>

#include "base/buffer.h"
#include "codec/file/contact_file.h"
#include "codec/file/sheet.h"
#include "codec/text/ascii.h"
#include "codec/vcard/contact.h"
#include "tests/unit/codec/support/vcards.h"

static void add_remarks(struct strings *lines, const char *kind, const struct file_remarks *remarks)
{
    LIST_FOR_EACH (const struct file_remark, remark, remarks)
        strings_add(test_mem, lines, arena_printf(test_mem, "%s %zu: %s", kind, remark->line, remark->text));
}

static struct vcard *card_of(const struct file_contact *contact)
{
    return parsed_vcard(arena_text(test_mem, contact->vcard));
}

/* Each contact on a line, as its properties but for VERSION and N; then the remarks. Or else the error. */
static const char *outcome(struct bytes content, const char *charset)
{
    struct contact_file file;
    struct error err;
    if (!contact_file_read(test_mem, content, charset, &file, &err))
        return arena_strdup(test_mem, err.text);
    struct strings lines = { 0 };
    LIST_FOR_EACH (const struct file_contact, contact, &file.contacts) {
        struct strings properties = { 0 };
        for (const struct vcard_property *at = card_of(contact)->first->next; at; at = at->next)
            if (strcmp(at->name, "N") != 0)
                strings_add(test_mem, &properties, arena_text(test_mem, ascii_trim(at->source)));
        strings_add(test_mem, &lines, strings_join(test_mem, &properties, " | "));
    }
    add_remarks(&lines, "rejected", &file.rejections);
    add_remarks(&lines, "warning", &file.warnings);
    return strings_join(test_mem, &lines, "\n");
}

struct file_case {
    const char *name, *content, *outcome;
};

static void expect_outcomes(const struct file_case *cases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        expect_text(cases[i].name, outcome(bytes_of(cases[i].content), NULL), cases[i].outcome);
}

#define TWO "FN:Ann Lee | TEL:+4412\nFN:Bo Ås | TEL:0123"

static void an_ordinary_sheet_reads_like_a_clean_one(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "clean", "Name,Phone\r\nAnn Lee,+4412\r\nBo Ås,0123\r\n", TWO },
        { "semicolons, CR", "NAME;PHONE NUMBER\rAnn Lee;+4412\rBo Ås;0123", TWO },
        { "tabs, padding", "\uFEFFtel.\t full_name\n +4412\u00A0\tAnn Lee \n0123\t\"Bo Ås\"\t\t\n", TWO },
        { "title, empty rows", "Contacts\nMade in,2024\n,\nName,Number\n\nAnn Lee,+4412\n,\nBo Ås,0123\n",
          TWO },
        { "Excel's hint", "sep=;\nName;Telefon\nAnn Lee;=\"+4412\"\nBo Ås;'0123\n", TWO },
        { "two columns of names", "Surname,First name,Tel\nLee,Ann,+4412\nÅs,Bo,0123\n", TWO },
        { "Name as the family name", "Name;Vorname;Nummer\nLee;Ann;+4412\nÅs;Bo;0123\n", TWO },
        { "an unknown title", "Name,Puhelin\nAnn Lee,+4412\nBo Ås,0123\n", TWO },
        { "joined files", "Name,Phone\nAnn Lee,+4412\nName,Phone\nBo Ås,0123\n", TWO },
        { "no header", "Ann Lee,+4412\nBo Ås,0123\n", TWO },
        { "no header, three columns", "+4412;Ann;Lee\n0123;Bo;Ås\n", TWO },
        { "no header, a contact named like a title", "Home,0123\n", "FN:Home | TEL:0123" },
        { "no header, commas in names", "Lee, Ann;+4412\n", "FN:Lee\\, Ann | TEL:+4412" },
        { "a header in another language", "Nimi,Puhelin\nAnn Lee,+4412\nBo Ås,0123\n",
          TWO "\nwarning 1: \"Nimi\" has no number and is passed over" },
        { "amounts", "Name,Phone\nA,447700900001.0\nB,\"447,700,900,002\"\nC,\"0123,456\"\n",
          "FN:A | TEL:447700900001\nFN:B | TEL:447700900002\nFN:C | TEL:0123\\,456" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static void sheets_of_other_programs(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "Google",
          "First Name,Last Name,Birthday,Labels,E-mail 1 - Label,E-mail 1 - Value,Phone 1 - Label,Phone 1 - "
          "Value,"
          "Phone 2 - Label,Phone 2 - Value,Address 1 - Label,Address 1 - Formatted,Address 1 - Street\n"
          "Ann,Lee,--03-21,Rowing ::: * myContacts,* Home,a@example.org,Mobile,+1 ::: +2,Boat,+3,Work,1 "
          "Quay,1 Quay\n",
          "FN:Ann Lee | TEL;TYPE=CELL:+1 | TEL;TYPE=CELL:+2 | item1.TEL:+3 | item1.X-ABLabel:Boat | "
          "EMAIL;TYPE=HOME,PREF:a@example.org | CATEGORIES:Rowing | ADR;TYPE=WORK:;;1 Quay;;;; | "
          "BDAY;X-APPLE-OMIT-YEAR=1604:1604-03-21" },
        { "Google, formerly",
          "Name,Given Name,Family Name,Group Membership,Phone 1 - Type,Phone 1 - Value,Organization 1 - "
          "Name\n"
          "Dr Ann Lee,Ann,Lee,* myContacts,Work Fax,+1,Acme\n",
          "FN:Dr Ann Lee | TEL;TYPE=WORK,FAX:+1 | ORG:Acme" },
        { "Outlook",
          "Title,First Name,Last Name,Job Title,Home Street,Home Street 2,Home City,Business Fax,Business "
          "Phone 2,"
          "Mobile Phone,Anniversary,Birthday,Categories,E-mail Address,E-mail Type,Priority\n"
          "Dr,Ann,Lee,Cox,Mill,1 Quay,Ely,+1,+2,+3,0/0/00,3/21/1980,a;b,a@example.org,SMTP,Normal\n",
          "FN:Ann Lee | TEL;TYPE=WORK,FAX:+1 | TEL;TYPE=WORK:+2 | TEL;TYPE=CELL:+3 | EMAIL:a@example.org | "
          "CATEGORIES:a,b | TITLE:Cox | ADR;TYPE=HOME:;;Mill\\n1 Quay;Ely;;; | BDAY:1980-03-21" },
        { "Thunderbird",
          "First Name,Last Name,Display Name,Primary Email,Secondary Email,Pager Number,Mobile Number,Web "
          "Page 1,"
          "Birth Year,Birth Month,Birth Day,Custom 1,Custom 2,Notes,\n"
          "Ann,Lee,Annie,a@example.org,b@example.org,+1,+2,http://a,1980,03,21,x,,\"a\r\nb\",\n",
          "FN:Annie | TEL;TYPE=PAGER:+1 | TEL;TYPE=CELL:+2 | EMAIL:a@example.org | EMAIL:b@example.org | "
          "URL:http://a | "
          "BDAY:1980-03-21 | NOTE:a\\nb\nwarning 0: columns that are not understood, and not imported: "
          "\"Custom 1\"" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static void sheets_in_other_languages(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "German Outlook",
          "Vorname,Nachname,Ort privat,Fax geschäftlich,Telefon (privat 2),Mobiltelefon,Geburtstag,Privat\n"
          "Jörg,Roth,Köln,+1,+2,+3,0.0.00,Aus\n",
          "FN:Jörg Roth | TEL;TYPE=WORK,FAX:+1 | TEL;TYPE=HOME:+2 | TEL;TYPE=CELL:+3 | "
          "ADR;TYPE=HOME:;;;Köln;;;" },
        { "German Thunderbird",
          "Anzeigename,Tel. "
          "dienstlich,Mobil-Tel.-Nr.,Geburtsjahr,Geburtsmonat,Geburtstag\nJörg,+1,+2,1980,03,21\n",
          "FN:Jörg | TEL;TYPE=WORK:+1 | TEL;TYPE=CELL:+2 | BDAY:1980-03-21" },
        { "French Outlook",
          "Titre,Prénom,Nom,Titre,Téléphone (bureau),Tél. mobile,Type de "
          "messagerie\nM.,René,Petit,Chef,+1,+2,\n",
          "FN:René Petit | TEL;TYPE=WORK:+1 | TEL;TYPE=CELL:+2 | TITLE:Chef" },
        { "Russian Outlook", "Имя,Фамилия,Организация,Рабочий телефон\nАнна,Ли,Мир,+1\n",
          "FN:Анна Ли | TEL;TYPE=WORK:+1 | ORG:Мир" },
        { "Dutch", "Voornaam;Tussenvoegsel;Achternaam;Mobiel\nJan;van der;Berg;+1\n",
          "FN:Jan van der Berg | TEL;TYPE=CELL:+1" },
        { "Chinese", "姓,名,手机\n张,伟,+1\n", "FN:张伟 | TEL;TYPE=CELL:+1" },
        { "Nokia", "First name;General mobile;General phone\nAnn;+1;+2\n",
          "FN:Ann | TEL;TYPE=CELL:+1 | TEL:+2" },
        { "digits of other scripts", "山田,０９０－１２\nليلى,٠٥٠١\n",
          "FN:山田 | TEL:０９０－１２\nFN:ليلى | TEL:٠٥٠١" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

#define BOTH "FN:A | TEL:07700 900001 | TEL:07700 900002"

static void sheets_made_by_hand(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "a slash", "Name,Phone\nA,07700 900001/07700 900002\n", BOTH },
        { "two lines", "Name,Phone\nA,\"07700 900001\r\n07700 900002\"\n", BOTH },
        { "a list", "Name;Phone\nA;07700 900001, 07700 900002\n", BOTH },
        { "remarks", "Name,Mobile\nA,(555) 010-0100 (home) or (555) 010-0101\n",
          "FN:A | TEL;TYPE=HOME:(555) 010-0100 | TEL;TYPE=CELL:(555) 010-0101" },
        { "an area code", "Name,Phone\nA,0049 171/55501010\n", "FN:A | TEL:0049 171/55501010" },
        { "a code after a wait", "Name,Phone\nA,+15550100100;12345678#\n",
          "FN:A | TEL:+15550100100\\;12345678#" },
        { "our own cell", "Name,Phone 1 - Value\nA,07700 900001 / 07700 900002\n",
          "FN:A | TEL:07700 900001 / 07700 900002" },
        { "nothing, in words", "Name,Phone,E-mail,Birthday\nA,N/A,-,?\nB,,/o=Acme/cn=b\n", "FN:A\nFN:B" },
        { "numbered rows", "Number,Name,Phone\n1,A,07700 900001\n4,B,\n", "FN:A | TEL:07700 900001\nFN:B" },
        { "a place, not a number", "Name,Office,Home,Work\nA,Room 12,0123,n/a\n",
          "FN:A | TEL;TYPE=HOME:0123\nwarning 0: columns that are not understood, and not imported: "
          "\"Office\"" },
        { "short numbers only", "Name,Number\nA,1\nB,2\n", "FN:A | TEL:1\nFN:B | TEL:2" },
        { "staff numbers", "1042,A,07700 900001,07700 900002\n",
          BOTH "\nwarning 0: columns that are not understood, and not imported: 1" },
        { "further columns", "Name,Phone,Evenings,Account\nA,07700 900001,07700 900002,12345678\n",
          BOTH "\nwarning 0: column \"Evenings\" is taken for telephone numbers\n"
               "warning 0: columns that are not understood, and not imported: \"Account\"" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static void files_that_were_joined_or_flattened(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "no line end between", "BEGIN:VCARD\nFN:A\nEND:VCARDBEGIN:VCARD\nFN:B\nEND:VCARD", "FN:A\nFN:B" },
        { "the end mark of DOS",
          "BEGIN:VCARD\nFN:A\nEND:VCARD\n\x1A"
          "BEGIN:VCARD\nFN:B\nEND:VCARD\x1A",
          "FN:A\nFN:B" },
        { "lines are still counted", "BEGIN:VCARD\nFN:A\nEND:VCARDBEGIN:VCARD\nFN:B\n",
          "FN:A\nrejected 3: the vCard has no END:VCARD line; it may be cut short" },
        { "a flat vCard", "BEGIN:VCARDFN:A;TEL;CELL:123END:VCARD",
          "the vCard is all on one line: " LOST_LINE_ENDS },
        { "a flat sheet", "Name,Phone,NoteA,123,x",
          "titles and contacts are all on one line: " LOST_LINE_ENDS },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static void a_bad_row_or_card_costs_only_itself(void **state)
{
    (void)state;
    static const struct file_case cases[] = {
        { "scientific", "Name;Phone;Note\nA;123;\"a\nb\"\nB;4,47701E+11\n",
          "FN:A | TEL:123 | NOTE:a\\nb\nrejected 4: row 3: a spreadsheet has turned the number into "
          "\"4,47701E+11\"; "
          "format the column as text and enter it again" },
        { "unquoted separator", "Name,Phone\nLee, Ann,123\nB,456\n",
          "FN:B | TEL:456\nrejected 2: there are more cells than the header has titles; a cell that holds "
          "the "
          "separator needs quotes" },
        { "unclosed quote", "Name,Phone\n\"A,123\nB,456\n",
          "FN:B | TEL:456\nrejected 2: a quote is opened and never closed" },
        { "nameless", "Name,Phone,Note\n,,x\n,123\n",
          "FN:123 | TEL:123\nrejected 2: there is no name, number or e-mail address" },
        { "dates that settle each other", "Name,Birthday\nA,01/02/1980\nB,21/03/1980\n",
          "FN:A | BDAY:1980-02-01\nFN:B | BDAY:1980-03-21" },
        { "dates in words", "Name;Birthday\nA;1 Feb 1980\nB;March 21, 1980\n",
          "FN:A | BDAY:1980-02-01\nFN:B | BDAY:1980-03-21" },
        { "an ambiguous date", "Name,Birthday\nA,01/02/1980\n",
          "FN:A | BDAY:01/02/1980\nwarning 2: the birthday \"01/02/1980\" is not clearly one day, and is "
          "kept as "
          "text; write it like 1980-03-21" },
        { "vCards", "BEGIN:VCARD\nFN:A\n" V2("FN:B\r\n") "FN:C\nEND:VCARD\n",
          "FN:B\nrejected 1: the vCard has no END:VCARD line; it may be cut short\n"
          "rejected 7: the vCard has no BEGIN:VCARD line" },
        { "JSON", "[{\"name\": \"A\"},\n {\"name\": 1}]", "FN:A\nrejected 2: \"name\" must be a string" },
        { "JSON that is not all objects", "[{\"name\": \"A]\\\"\"}, 12 ,{\"name\": \"B\"} ]\n",
          "FN:A]\"\nFN:B\nrejected 2: a contact must be a JSON object" },
        { "JSON without a comma", "[{}\n{}]", "line 2 is not valid JSON" },
        { "JSON with a last comma", "[{},\n\n]", "line 3 is not valid JSON" },
        { "JSON that is cut short", "[{},\n{\"name\": \"A\"}", "line 2 is not valid JSON" },
        { "JSON with more after it", "[{}]\n[{}]", "line 2 is not valid JSON" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static struct bytes sheet_with_numbers(size_t count, const char *joiner)
{
    struct strings numbers = { 0 };
    for (size_t i = 0; i < count; i++)
        strings_add(test_mem, &numbers, arena_printf(test_mem, "+447700900%03zu", i));
    return bytes_of(
        arena_printf(test_mem, "Name,Phone\nA,%s\nB,456\n", strings_join(test_mem, &numbers, joiner)));
}

static void no_value_of_a_cell_is_dropped_unsaid(void **state)
{
    (void)state;
    static const char *const joiners[] = { " ::: ", " / " };
    for (size_t i = 0; i < COUNT_OF(joiners); i++) {
        assert_non_null(
            strstr(outcome(sheet_with_numbers(100, joiners[i]), NULL), "TEL:+447700900099\nFN:B"));
        expect_text(joiners[i], outcome(sheet_with_numbers(101, joiners[i]), NULL),
                    "FN:B | TEL:456\nrejected 2: a cell may hold at most 100 numbers or addresses");
    }
    expect_text("after an empty value", outcome(bytes_of("Name,Phone\nA,+1 :::  ::: +3\n"), NULL),
                "FN:A | TEL:+1 | TEL:+3");
}

static void encodings_are_found_or_asked_for(void **state)
{
    (void)state;
    expect_text("UTF-16 with a mark", outcome(hex("FFFE 1604 2C00 3100 3200 3300"), NULL), "FN:Ж | TEL:123");
    expect_text("UTF-16 without", outcome(hex("0416 002C 0031 0032 0033"), NULL), "FN:Ж | TEL:123");
    expect_text("named", outcome(bytes_of("\xC6\xE0\xED\xED\xE0,123"), "cp1251"), "FN:Жанна | TEL:123");
    expect_text("named needlessly", outcome(bytes_of("Жанна,123"), "cp1251"), "FN:Жанна | TEL:123");
    static const struct file_case cases[] = {
        { "declared", V2("FN;CHARSET=windows-1251:\xC6\xE0\xED\xED\xE0\r\n"), "FN:Жанна" },
        { "Western", "Ren\xE9,123",
          "FN:René | TEL:123\nwarning 1: this is not UTF-8 and is read as Windows-1252; if accents come out "
          "wrong, "
          "give the file's charset" },
        { "one stray byte", "Жанна\x81,123",
          "FN:Жанна | TEL:123\nwarning 1: this is not UTF-8 and is read as Windows-1252; if accents come out "
          "wrong, "
          "give the file's charset" },
        { "not Western", "A,123\n\xC6\xE0\xED\xED\xE0,123",
          "line 2 is neither UTF-8 nor Windows-1252: give the file's charset, such as windows-1250, "
          "windows-1251, cp850 or macintosh, or save it as UTF-8" },
        { "workbook", "PK\x03\x04",
          "this is a workbook or a ZIP archive: save the sheet as CSV, or unpack it" },
        { "empty", " \r\n", "the file is empty" },
    };
    expect_outcomes(cases, COUNT_OF(cases));
}

static struct bytes as_csv(const char *card)
{
    struct vcard *cards[] = { parsed_vcard(card) };
    return contact_file_write(test_mem, &(struct vcards){ .items = cards, .count = 1 }, FILE_CSV, VCARD_3_0);
}

static void a_spreadsheet_finds_nothing_to_calculate(void **state)
{
    (void)state;
    expect_text("CSV",
                arena_text(test_mem,
                           as_csv(V3("FN:=1+1\r\nTEL;TYPE=CELL,PREF:+4412\r\nTEL:0123\r\nNOTE:@\"a\"\r\n"))),
                "\uFEFFName,Phone 1 - Label,Phone 1 - Value,Phone 2 - Label,Phone 2 - Value,Notes\r\n"
                "\"'=1+1\",\"* cell\",\"'+4412\",,\"'0123\",\"'@\"\"a\"\"\"\r\n");
}

static const char *random_value(uint64_t *seed)
{
    static const char *const pieces[] = { "a", "0", "7", "'",  "=",  "+", "-",
                                          "@", ",", ";", "\"", "\\", "é", "x y" };
    struct buffer text = { .mem = test_mem };
    for (size_t len = 1 + draw(seed, 4); len > 0; len--)
        buffer_add_text(&text, pieces[draw(seed, COUNT_OF(pieces))]);
    return buffer_text(&text);
}

static struct vcard *random_contact(uint64_t *seed)
{
    static const char *const names[] = { "NICKNAME", "EMAIL", "IMPP", "CATEGORIES",
                                         "ORG",      "TITLE", "NOTE", "URL" };
    struct vcard *card = vcard_new(test_mem, random_value(seed));
    vcard_add(card, "FN", random_value(seed));
    vcard_set_component(vcard_add(card, "N", ""), draw(seed, VCARD_NAME_PARTS), random_value(seed));
    for (size_t count = draw(seed, 3); count > 0; count--)
        vcard_set_label(vcard_add(card, "TEL", draw(seed, 2) ? "+44 12" : "0012,3"), random_value(seed));
    for (size_t count = draw(seed, 5); count > 0; count--)
        vcard_add(card, names[draw(seed, COUNT_OF(names))], random_value(seed));
    if (draw(seed, 4) == 0)
        vcard_set_component(vcard_add(card, "ADR", ""), 2 + draw(seed, FORM_ADDRESS_PARTS),
                            random_value(seed));
    return card;
}

static void what_we_write_reads_back_unchanged(void **state)
{
    (void)state;
    for (uint64_t round = 0, seed = 3; round < 300; round++) {
        struct vcards cards = { 0 }, again = { 0 };
        for (size_t count = 1 + draw(&seed, 3); count > 0; count--)
            *LIST_PUSH(test_mem, &cards) = random_contact(&seed);
        struct bytes text = contact_file_write(test_mem, &cards, (enum file_format)(round % 3), VCARD_4_0);
        struct contact_file file;
        struct error err;
        expect_ok(contact_file_read(test_mem, text, NULL, &file, &err), &err);
        LIST_FOR_EACH (const struct file_contact, contact, &file.contacts)
            *LIST_PUSH(test_mem, &again) = card_of(contact);
        expect_text(arena_text(test_mem, text),
                    arena_text(test_mem, contact_file_write(test_mem, &again, FILE_JSON, VCARD_3_0)),
                    arena_text(test_mem, contact_file_write(test_mem, &cards, FILE_JSON, VCARD_3_0)));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_ordinary_sheet_reads_like_a_clean_one),
        cmocka_unit_test(sheets_of_other_programs),
        cmocka_unit_test(sheets_in_other_languages),
        cmocka_unit_test(sheets_made_by_hand),
        cmocka_unit_test(files_that_were_joined_or_flattened),
        cmocka_unit_test(a_bad_row_or_card_costs_only_itself),
        cmocka_unit_test(no_value_of_a_cell_is_dropped_unsaid),
        cmocka_unit_test(encodings_are_found_or_asked_for),
        cmocka_unit_test(a_spreadsheet_finds_nothing_to_calculate),
        cmocka_unit_test(what_we_write_reads_back_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
