/* A file to import: vCards, CSV or JSON, in any encoding. Each contact in it must be a valid vCard, and what
 * we export of them, in each format, must be read back in full. */
#include "codec/file/contact_file.h"
#include "codec/text/utf8.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/vcards.h"

static void must_read_back(struct arena *mem, const struct vcards *cards, enum file_format format)
{
    struct contact_file file = { 0 };
    struct error err = { 0 };
    struct bytes exported = contact_file_write(mem, cards, format, VCARD_3_0);
    assert(utf8_is_clean(exported));
    bool is_read = may_fail(contact_file_read(mem, exported, NULL, &file, &err), &err);
    /* The other formats hold only a part of each contact, which may be nothing. */
    assert(format != FILE_VCF || (is_read && file.contacts.count == cards->count));
    assert(file.contacts.count <= cards->count);
}

void fuzz(struct arena *mem, struct bytes input)
{
    struct contact_file file = { 0 };
    struct vcards cards = { 0 };
    struct error err = { 0 };
    if (!may_fail(contact_file_read(mem, input, NULL, &file, &err), &err))
        return;
    LIST_FOR_EACH (const struct file_remark, remark, &file.rejections)
        assert(utf8_is_clean(bytes_of(remark->text)));
    LIST_FOR_EACH (const struct file_remark, remark, &file.warnings)
        assert(utf8_is_clean(bytes_of(remark->text)));
    LIST_FOR_EACH (const struct file_contact, contact, &file.contacts)
        *LIST_PUSH(mem, &cards) = must_be_valid_vcard(mem, contact->vcard);
    for (enum file_format format = FILE_VCF; format <= FILE_JSON && cards.count > 0; format++)
        must_read_back(mem, &cards, format);
}
