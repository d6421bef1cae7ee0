/* One record, or one answer to SELECT, through each decoder. What decodes must encode to the same value. */
#include <string.h>

#include "base/buffer.h"
#include "codec/sim/alpha.h"
#include "codec/sim/fcp.h"
#include "codec/sim/iccid.h"
#include "codec/sim/name.h"
#include "codec/sim/number.h"
#include "codec/sim/pbr.h"
#include "codec/sim/sms.h"
#include "codec/sim/value.h"
#include "codec/text/utf8.h"
#include "tests/fuzz/support/fuzz.h"

enum {
    ROOM = 2 * UINT8_MAX + 1 /* for the text of any record, in any coding */
};

static void fuzz_alpha(struct arena *mem, struct bytes record)
{
    const char *text, *again;
    if (!alpha_decode(mem, record, &text))
        return;
    assert(utf8_is_valid(bytes_of(text)));
    const char *name = name_clean(mem, text);
    must_match_text(name_clean(mem, name), name);
    const char *cut = name_shorten(mem, name, record.len / 2, 1);
    assert(alpha_encode(mem, cut, record.len / 2, &record) && alpha_decode(mem, record, &again));
    if (!bytes_all(record, 0x00)) /* a field full of "@" counts as blank */
        must_match_text(again, cut);
}

/* The number is followed by the records of its extension file. */
static void fuzz_number(struct arena *mem, struct bytes record)
{
    struct bytes field;
    if (!bytes_take(&record, NUMBER_LEN, &field))
        return;
    struct sim_file extension = { .record_len = EXTENSION_LEN,
                                  .record_count = record.len / EXTENSION_LEN,
                                  .data = (uint8_t *)arena_text(mem, record) };
    struct number number = number_decode(mem, field, &extension);
    if (!number_is_valid(number.text))
        return;
    struct buffer chain = { .mem = mem };
    extension.record_count = number_extension_count(number.text);
    for (size_t i = 0; i < extension.record_count; i++) {
        uint8_t next = i + 1 < extension.record_count ? (uint8_t)(i + 2) : NO_RECORD;
        buffer_add(&chain, number_encode_extension(mem, number.text, i, next, EXTENSION_LEN));
    }
    extension.data = chain.data;
    field = number_encode(mem, number.text, &number, chain.len > 0 ? 1 : NO_RECORD);
    must_match_text(number_decode(mem, field, &extension).text, number.text);
}

static void fuzz_email(struct arena *mem, struct bytes record)
{
    const char *address, *again;
    if (!email_decode(mem, record, &address) || email_encode(mem, address, ROOM, &record) != SHORTFALL_NONE)
        return;
    assert(email_decode(mem, record, &again));
    if (strchr(address, '@') && !bytes_all(record, 0x00)) /* without one, an ASCII "@" is looked for */
        must_match_text(again, address);
}

static void fuzz_uri(struct arena *mem, struct bytes record)
{
    const char *uri, *again;
    if (!uri_take(mem, &record, &uri) || uri_encode(mem, uri, UINT8_MAX, &record) != SHORTFALL_NONE)
        return;
    assert(uri_take(mem, &record, &again));
    must_match_text(again, uri);
}

static void fuzz_free_format(struct arena *mem, struct bytes record)
{
    const char *label, *content, *label_again, *content_again;
    if (!free_format_decode(mem, record, &label, &content) ||
        free_format_encode(mem, label, content, UINT8_MAX, &record) != SHORTFALL_NONE)
        return;
    assert(free_format_decode(mem, record, &label_again, &content_again));
    must_match_text(label_again, label);
    must_match_text(content_again, content);
}

static void fuzz_pbr(struct arena *mem, struct bytes record)
{
    struct pbr_files files = { 0 };
    struct error err = { 0 };
    may_fail(pbr_decode(mem, record, &files, &err), &err);
    LIST_FOR_EACH (const struct pbr_file, file, &files)
        assert(file->role < ROLE_COUNT && file->type >= LINK_BY_RECORD_NUMBER &&
               file->type <= LINK_BY_REFERENCE);
}

static void fuzz_fcp(struct arena *mem, struct bytes response)
{
    struct fcp fcp, again;
    struct error err = { 0 };
    if (!may_fail(fcp_decode(response, &fcp, &err), &err) || fcp.record_len > UINT8_MAX)
        return;
    struct buffer encoded = { .mem = mem };
    fcp_encode(&encoded, &fcp);
    must_succeed(fcp_decode(buffer_bytes(&encoded), &again, &err), &err);
    assert(again.is_directory == fcp.is_directory);
    assert(fcp.is_directory || (again.structure == fcp.structure && again.record_len == fcp.record_len &&
                                again.record_count == fcp.record_count));
}

static void fuzz_arr(struct arena *mem, struct bytes record)
{
    struct access_rules rules = arr_decode(record);
    struct buffer encoded = { .mem = mem };
    arr_encode(&encoded, rules);
    struct access_rules again = arr_decode(buffer_bytes(&encoded));
    assert(rules.read == ACCESS_UNKNOWN || again.read == rules.read);
    assert(rules.update == ACCESS_UNKNOWN || again.update == rules.update);
}

static void fuzz_sms(struct arena *mem, struct bytes record)
{
    struct sms sms;
    struct error err = { 0 };
    if (sms_is_free(record) || !may_fail(sms_decode(mem, record, &sms, &err), &err))
        return;
    assert(utf8_is_valid(bytes_of(sms.address)) && sms.part >= 1 && sms.part <= sms.part_count);
    assert(sms.time.is_known == (timestamp_format(mem, &sms.time) != NULL));
}

static void fuzz_iccid(struct arena *mem, struct bytes content)
{
    const char *iccid = iccid_decode(mem, content);
    if (!iccid)
        return;
    assert(iccid_is_valid(iccid));
    must_match_text(iccid_decode(mem, iccid_encode(mem, iccid)), iccid);
}

void fuzz(struct arena *mem, struct bytes input)
{
    static void (*const decoders[])(struct arena *, struct bytes) = {
        fuzz_alpha, fuzz_number, fuzz_email, fuzz_uri, fuzz_free_format,
        fuzz_pbr,   fuzz_fcp,    fuzz_arr,   fuzz_sms, fuzz_iccid,
    };
    for (size_t i = 0; i < COUNT_OF(decoders); i++)
        decoders[i](mem, bytes_slice(input, 0, UINT8_MAX));
}
