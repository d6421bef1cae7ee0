#include "codec/file/contact_file.h"

#include "base/buffer.h"
#include "codec/file/sheet.h"
#include "codec/json/build.h"
#include "codec/json/size.h"
#include "codec/text/ascii.h"
#include "codec/text/decode.h"
#include "codec/text/utf8.h"
#include "codec/vcard/contact.h"
#include "codec/vcard/convert.h"
#include "codec/vcard/json.h"
#include "codec/vcard/repair.h"
#include "codec/vcard/stream.h"

#define MIB ((size_t)1024 * 1024)
/* More than any book takes, even as quoted-printable: a larger card is not worth decoding. */
#define MAX_PIECE_MIB ((size_t)16)

const char *const file_format_names[] = { "vcf", "csv", "json", NULL };
const char *const file_media_types[] = { "text/vcard; charset=utf-8", "text/csv; charset=utf-8",
                                         "application/json" };

/* Files that people take for a CSV file. */
static const struct {
    const char *start, *advice;
} foreign_files[] = {
    { "PK\x03\x04", "this is a workbook or a ZIP archive: save the sheet as CSV, or unpack it" },
    { "\xD0\xCF\x11\xE0", "this is an Excel workbook: save the sheet as CSV" },
    { "\x1F\x8B", "this file is compressed: unpack it first" },
    { "%PDF", "this is a PDF document, not a vCard or CSV file" },
    { "dn: ", "this is an LDIF file: export the address book as vCard or CSV" },
};

void file_remark(struct arena *mem, struct file_remarks *remarks, size_t line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    *LIST_PUSH(mem, remarks) = (struct file_remark){ line, arena_vprintf(mem, format, arguments) };
    va_end(arguments);
}

void contact_file_add_form(struct arena *mem, struct contact_file *file, size_t line, const struct form *form,
                           const char *uid)
{
    struct arena scratch = { 0 };
    struct vcard *card = vcard_new(&scratch, *uid ? uid : NULL);
    vcard_add(card, "FN", "");
    vcard_guess_n(card, "");
    form_apply(form, card);
    struct form *kept = ARENA_NEW(mem, struct form, 1);
    *kept = *form;
    if (*vcard_display_name(card, NAME_GIVEN_FIRST))
        *LIST_PUSH(mem, &file->contacts) =
            (struct file_contact){ line, arena_copy(mem, vcard_write(card)), kept };
    else
        file_remark(mem, &file->rejections, line, "there is no name, number or e-mail address");
    arena_release(&scratch);
}

static void add_vcard(struct arena *mem, struct contact_file *file, const struct vcard_piece *piece)
{
    struct arena scratch = { 0 };
    struct repaired_vcard repaired;
    struct error fault;
    if (vcard_repair(&scratch, piece->text, NULL, &repaired, &fault))
        *LIST_PUSH(mem, &file->contacts) =
            (struct file_contact){ .line = piece->line, .vcard = arena_copy(mem, repaired.text) };
    else
        file_remark(mem, &file->rejections, piece->line, "%s", fault.text);
    arena_release(&scratch);
}

static bool check_count(size_t count, struct error *err)
{
    return count <= CONTACT_FILE_MAX_CONTACTS ||
           error_set(err, ERROR_TOO_LARGE, "a file may hold at most %d contacts", CONTACT_FILE_MAX_CONTACTS);
}

static bool read_vcards(struct arena *mem, const struct vcard_pieces *pieces, struct contact_file *file,
                        struct error *err)
{
    if (!check_count(pieces->count, err))
        return false;
    LIST_FOR_EACH (const struct vcard_piece, piece, pieces) {
        if (piece->text.len > MAX_PIECE_MIB * MIB)
            file_remark(mem, &file->rejections, piece->line, "the vCard is larger than %zu MiB",
                        MAX_PIECE_MIB);
        else if (piece->is_card)
            add_vcard(mem, file, piece);
        else if (ascii_contains(piece->text, "END:VCARD"))
            file_remark(mem, &file->rejections, piece->line, "the vCard has no BEGIN:VCARD line");
        else
            file_remark(mem, &file->warnings, piece->line, "text outside a vCard is passed over");
    }
    return true;
}

static void read_json_contact(struct arena *mem, json_t *object, size_t place, struct contact_file *file)
{
    const char *uid = json_string_value(json_object_get(object, "uid"));
    struct form form;
    struct error fault;
    if (vcard_json_read_form(mem, object, &form, &fault))
        contact_file_add_form(mem, file, place, &form, uid ? uid : "");
    else
        file_remark(mem, &file->rejections, place, "%s", fault.text);
}

static void skip_space(struct bytes *rest)
{
    while (rest->len > 0 && (ascii_is_blank(rest->data[0]) || rest->data[0] == '\r' || rest->data[0] == '\n'))
        *rest = bytes_slice(*rest, 1, SIZE_MAX);
}

static bool take_punctuation(struct bytes *rest, const char *mark)
{
    struct bytes taken;
    skip_space(rest);
    return ascii_starts_with(*rest, mark) && bytes_take(rest, 1, &taken);
}

static bool refuse_json(struct bytes text, struct bytes unread, struct error *err)
{
    size_t line = 1;
    for (size_t i = 0; i < text.len - unread.len; i++)
        line += text.data[i] == '\n';
    return error_set(err, ERROR_MALFORMED, "line %zu is not valid JSON", line);
}

/* One contact at a time, since the tree of a whole file could take gigabytes. */
static bool read_json(struct arena *mem, struct bytes text, struct contact_file *file, struct error *err)
{
    struct bytes rest = text, used;
    if (!take_punctuation(&rest, "["))
        return error_set(err, ERROR_MALFORMED, "a JSON file must be a list of contacts");
    for (size_t place = 1; !take_punctuation(&rest, "]"); place++) {
        if (place > 1 && !take_punctuation(&rest, ","))
            return refuse_json(text, rest, err);
        if (!check_count(place, err) || !json_check_size(rest, err))
            return false;
        json_error_t fault;
        json_t *value = json_loadb((const char *)rest.data, rest.len,
                                   JSON_REJECT_DUPLICATES | JSON_DECODE_ANY | JSON_DISABLE_EOF_CHECK, &fault);
        bytes_take(&rest, (size_t)fault.position, &used);
        if (!value)
            return refuse_json(text, rest, err);
        read_json_contact(mem, value, place, file);
        json_decref(value);
    }
    skip_space(&rest);
    return rest.len == 0 || refuse_json(text, rest, err);
}

/* A sheet may start with a bracket too: "[Draft] Contacts". */
static bool is_json(struct bytes text)
{
    text = ascii_trim(text);
    if (ascii_starts_with(text, "["))
        text = ascii_trim(bytes_slice(text, 1, SIZE_MAX));
    return ascii_starts_with(text, "{") || ascii_is(text, "]");
}

static bool read_text(struct arena *mem, struct bytes text, struct contact_file *file, struct error *err)
{
    if (is_json(text))
        return read_json(mem, bytes_of(utf8_repair(mem, text)), file, err);
    struct vcard_pieces pieces = vcard_split(mem, text);
    if (pieces.count == 0)
        return error_set(err, ERROR_MALFORMED, "the file is empty");
    if (pieces.count > 1 || pieces.items[0].is_card)
        return read_vcards(mem, &pieces, file, err);
    if (ascii_starts_with(text, "BEGIN:VCARD"))
        return error_set(err, ERROR_MALFORMED, "the vCard is all on one line: " LOST_LINE_ENDS);
    return sheet_read(mem, text, file, err);
}

bool contact_file_read(struct arena *mem, struct bytes content, const char *charset,
                       struct contact_file *file, struct error *err)
{
    for (size_t i = 0; i < COUNT_OF(foreign_files); i++)
        if (bytes_start_with(content, bytes_of(foreign_files[i].start)))
            return error_set(err, ERROR_UNSUPPORTED, "%s", foreign_files[i].advice);
    struct decoded_text decoded;
    if (!text_decode(mem, content, charset, &decoded, err))
        return false;
    *file = (struct contact_file){ 0 };
    if (decoded.guessed_line > 0)
        file_remark(mem, &file->warnings, decoded.guessed_line,
                    "this is not UTF-8 and is read as Windows-1252; if accents come out wrong, give the "
                    "file's charset");
    return read_text(mem, decoded.text, file, err);
}

struct bytes contact_file_vcard(const struct vcard *card)
{
    struct buffer out = { .mem = card->mem };
    for (struct bytes rest = ascii_trim(vcard_write(card)); rest.len > 0;) {
        struct bytes line = ascii_take_line(&rest);
        if (ascii_is(line, "PROFILE:VCARD")) /* it repeats BEGIN, and readers stumble over it */
            continue;
        buffer_add(&out, line);
        buffer_add_text(&out, "\r\n");
    }
    return buffer_bytes(&out);
}

static struct bytes write_vcf(struct arena *mem, const struct vcards *cards, enum vcard_version version)
{
    struct buffer out = { .mem = mem };
    LIST_FOR_EACH (struct vcard *, card, cards)
        buffer_add(&out, contact_file_vcard(vcard_convert(*card, version)));
    return buffer_bytes(&out);
}

/* One contact to a line, so that its place in the list is its line too. */
static struct bytes write_json(struct arena *mem, const struct vcards *cards)
{
    struct buffer out = { .mem = mem };
    buffer_add_byte(&out, '[');
    for (size_t i = 0; i < cards->count; i++) {
        buffer_add_text(&out, i > 0 ? ",\n " : "");
        json_render(&out, vcard_to_json(cards->items[i]));
        out.len--; /* the comma goes before the line end */
    }
    buffer_add_text(&out, "]\n");
    return buffer_bytes(&out);
}

bool file_format_parse(const char *name, enum file_format *format)
{
    for (size_t i = 0; file_format_names[i]; i++) {
        if (ascii_is(bytes_of(name), file_format_names[i])) {
            *format = (enum file_format)i;
            return true;
        }
    }
    return false;
}

struct bytes contact_file_write(struct arena *mem, const struct vcards *cards, enum file_format format,
                                enum vcard_version version)
{
    if (format == FILE_VCF)
        return write_vcf(mem, cards, version);
    return format == FILE_CSV ? sheet_write(mem, cards) : write_json(mem, cards);
}
