#include "tests/unit/support/phonebooks.h"

#include <string.h>

#include "base/buffer.h"
#include "base/hex.h"
#include "codec/sim/iccid.h"
#include "codec/text/ascii.h"

static const size_t record_lens[ROLE_COUNT] = {
    [ROLE_ADN] = TEST_NAME_LEN + 14,
    [ROLE_IAP] = 3,
    [ROLE_EXT1] = 13,
    [ROLE_SNE] = 10,
    [ROLE_ANR] = 15,
    [ROLE_PBC] = 2,
    [ROLE_GRP] = 2,
    [ROLE_AAS] = 8,
    [ROLE_GAS] = 10,
    [ROLE_UID] = 2,
    [ROLE_EMAIL] = 24,
    [ROLE_CCP1] = 15,
    [ROLE_PURI] = 24,
};

static const char *const kind_words[FIELD_KIND_COUNT] = { "name", "number", "extra", "nickname", "email",
                                                          "uri",  "group",  "note",  "label" };

struct sim_file *card_add_file(struct snapshot *card, const char *path, size_t record_len, size_t count)
{
    struct sim_file *file = LIST_PUSH(test_mem, &card->files);
    *file = (struct sim_file){
        .path = path,
        .structure = count ? FILE_LINEAR_FIXED : FILE_TRANSPARENT,
        .read = ACCESS_PIN,
        .update = ACCESS_UNKNOWN,
        .record_len = record_len,
        .record_count = count ? count : 1,
    };
    file->data =
        memset(arena_alloc(test_mem, file->record_count, record_len), 0xFF, file->record_count * record_len);
    return file;
}

static void add_listed(struct snapshot *card, const char *directory, const struct pbr_file *listed,
                       struct card_shape shape)
{
    const size_t counts[] = { 0, shape.slots ? shape.slots : 8, shape.type2_records ? shape.type2_records : 4,
                              shape.type3_records ? shape.type3_records : 4 };
    if (snapshot_find_in(card, directory, listed->fid))
        return;
    struct sim_file *file = card_add_file(card, arena_printf(test_mem, "%s/%04X", directory, listed->fid),
                                          record_lens[listed->role] + (listed->type == LINK_BY_IAP ? 2 : 0),
                                          counts[listed->type]);
    file->sfi = listed->sfi;
    if (listed->role == ROLE_PBC || listed->role == ROLE_GRP || listed->role == ROLE_UID)
        memset(file->data, 0, file->record_len * file->record_count);
    for (unsigned fid = FID_PSC; listed->role == ROLE_UID && fid <= FID_PUID; fid++) {
        size_t len = fid == FID_PSC ? 4 : 2;
        if (!snapshot_find_in(card, directory, (uint16_t)fid))
            memset(card_add_file(card, arena_printf(test_mem, "%s/%04X", directory, fid), len, 0)->data, 0,
                   len);
    }
}

static void add_phonebook(struct snapshot *card, const char *directory, struct card_shape shape)
{
    enum {
        PBR_LEN = 100,
        PBR_RECORDS = 4 /* the last ones stay blank, as on a sysmoUSIM-SJS1 */
    };
    uint8_t *pbr =
        card_add_file(card, arena_printf(test_mem, "%s/4F30", directory), PBR_LEN, PBR_RECORDS)->data;
    for (struct bytes rest = bytes_of(shape.pbr); rest.len > 0; pbr += PBR_LEN) {
        struct bytes record = hex(arena_text(test_mem, ascii_take_until(&rest, ' ')));
        struct pbr_files files;
        struct error ignored;
        memcpy(pbr, record.data, record.len);
        pbr_decode(test_mem, record, &files, &ignored);
        LIST_FOR_EACH (const struct pbr_file, listed, &files)
            add_listed(card, directory, listed, shape);
    }
}

struct snapshot *card_make(struct card_shape shape)
{
    struct snapshot *card = ARENA_NEW(test_mem, struct snapshot, 1);
    memcpy(card_add_file(card, PATH_ICCID, ICCID_LEN, 0)->data,
           iccid_encode(test_mem, shape.iccid ? shape.iccid : TEST_ICCID).data, ICCID_LEN);
    card->is_2g = !shape.pbr;
    if (card->is_2g) {
        card_add_file(card, PATH_TELECOM "/6F3A", record_lens[ROLE_ADN], shape.slots ? shape.slots : 8);
        card_add_file(card, PATH_TELECOM "/6F4A", 13, shape.type3_records ? shape.type3_records : 4);
        return card;
    }
    card_add_file(card, PATH_DIR, 32, 1);
    card_put(card, "2F00", 1, "6112 4f10 a0000000871002ffffffff8907090000");
    add_phonebook(card, PATH_GLOBAL_PHONEBOOK, shape);
    return card;
}

void card_add_local(struct snapshot *card, struct card_shape shape)
{
    add_phonebook(card, TEST_USIM "/5F3A", shape);
}

struct sim_file *card_file(const struct snapshot *card, const char *fid)
{
    LIST_FOR_EACH (struct sim_file, file, &card->files)
        if (strlen(file->path) >= strlen(fid) &&
            strcmp(file->path + strlen(file->path) - strlen(fid), fid) == 0)
            return file;
    fail_msg("the card has no file %s", fid);
    return ARENA_NEW(test_mem, struct sim_file, 1);
}

void card_drop_file(struct snapshot *card, const char *fid)
{
    struct sim_file *file = card_file(card, fid);
    *file = card->files.items[--card->files.count];
}

static struct bytes padded(const struct sim_file *file, const char *content)
{
    struct buffer record = { .mem = test_mem };
    struct bytes rest = bytes_of(content);
    buffer_add(&record, hex(arena_text(test_mem, ascii_take_until(&rest, '|'))));
    if (strchr(content, '|'))
        buffer_pad(&record, TEST_NAME_LEN, 0xFF);
    buffer_add(&record, hex(arena_text(test_mem, rest)));
    buffer_pad(&record, file->record_len, 0xFF);
    assert_int_equal(record.len, file->record_len);
    return buffer_bytes(&record);
}

void card_put(struct snapshot *card, const char *fid, size_t record, const char *content)
{
    struct sim_file *file = card_file(card, fid);
    plan_write(test_mem, &(struct plan){ 0 }, file, record, padded(file, content));
}

void expect_record(const struct snapshot *card, const char *fid, size_t record, const char *content)
{
    const struct sim_file *file = card_file(card, fid);
    expect_hex(arena_printf(test_mem, "%s record %zu", fid, record), sim_file_record(file, record),
               hex_encode(test_mem, padded(file, content)));
}

struct editor *card_edit(struct snapshot *card, const char *suffix)
{
    struct layouts layouts = layouts_find(test_mem, card);
    const struct layout *layout = layouts_get(&layouts, suffix);
    assert_non_null(layout);
    struct editor *editor = ARENA_NEW(test_mem, struct editor, 1);
    editor->book = phonebook_decode(test_mem, layout);
    return editor;
}

struct entry entry_of(const char *text)
{
    struct entry entry = { 0 };
    for (struct bytes rest = bytes_of(text); rest.len > 0;) {
        struct bytes value = ascii_take_until(&rest, '|'), word = ascii_take_until(&value, '=');
        enum field_kind kind = FIELD_NAME;
        while (kind < FIELD_LABEL && !ascii_is(word, kind_words[kind]))
            kind++;
        struct field *field = entry_add(test_mem, &entry, kind, arena_text(test_mem, value));
        if (kind == FIELD_EXTRA_NUMBER) {
            field->value = arena_text(test_mem, ascii_take_until(&value, '/'));
            field->label = arena_text(test_mem, value);
        }
    }
    return entry;
}

const char *entry_text(const struct entry *entry)
{
    struct strings fields = { 0 };
    LIST_FOR_EACH (const struct field, field, entry)
        strings_add(test_mem, &fields,
                    arena_printf(test_mem, "%s=%s%s%s%s%s", kind_words[field->kind], field->value,
                                 field->label[0] ? "/" : "", field->label, field->is_damaged ? "!" : "",
                                 field->shortfall
                                     ? arena_printf(test_mem, "(%s)", shortfall_name(field->shortfall))
                                     : ""));
    return strings_join(test_mem, &fields, "|");
}

const char *card_entries(struct snapshot *card, const char *suffix)
{
    const struct phonebook *book = card_edit(card, suffix)->book;
    struct strings entries = { 0 };
    LIST_FOR_EACH (const struct slot, slot, &book->slots)
        if (phonebook_shows(book, slot))
            strings_add(test_mem, &entries, entry_text(&slot->entry));
    return strings_join(test_mem, &entries, "; ");
}

const char *plan_text(const struct plan *plan)
{
    struct strings steps = { 0 };
    LIST_FOR_EACH (const struct plan_step, step, plan)
        strings_add(test_mem, &steps,
                    arena_printf(test_mem, "%s.%zu", strrchr(step->path, '/') + 1, step->record));
    return strings_join(test_mem, &steps, " ");
}

struct edit_made card_store(struct snapshot *card, const char *suffix, size_t index, const char *text)
{
    struct editor *editor = card_edit(card, suffix);
    struct entry wanted = entry_of(text), shortfalls = { 0 };
    assert_true(index < editor->book->slots.count);
    if (text)
        editor_store(editor, &editor->book->slots.items[index], &wanted, &shortfalls);
    else
        editor_erase(editor, &editor->book->slots.items[index]);
    struct plan plan = editor_finish(editor);
    return (struct edit_made){ plan_text(&plan), entry_text(&shortfalls) };
}
