/* A book as a file, in and out. */
#include "base/clock.h"
#include "codec/calendar/feed.h"
#include "codec/text/ascii.h"
#include "server/rest/import_document.h"
#include "server/rest/reply.h"
#include "server/rest/target.h"
#include "sync/transfer/export.h"

/* Leaves *setting NULL if the parameter is absent. */
static bool query_setting(struct http_request *request, const char *name, const bool **setting,
                          struct error *err)
{
    bool *value = ARENA_NEW(request->mem, bool, 1);
    *setting = http_query(request, name) ? value : NULL;
    return query_flag(request, name, value, err);
}

/* A misspelt dry_run must not make the import real. */
static bool read_options(struct http_request *request, struct import_options *options, struct error *err)
{
    static const char *const names[] = {
        "dry_run", "replace", "charset", "split", "family_name_first", NULL
    };
    return query_only(request, names, err) && query_flag(request, "dry_run", &options->is_dry_run, err) &&
           query_flag(request, "replace", &options->replaces, err) &&
           query_setting(request, "split", &options->splits_numbers, err) &&
           query_setting(request, "family_name_first", &options->family_name_first, err);
}

static bool read_file(struct http_request *request, struct contact_file *file, struct error *err)
{
    if (ascii_starts_with(bytes_of(http_header(request, "Content-Type")), "multipart/"))
        return error_set(err, ERROR_UNSUPPORTED,
                         "send the file itself as the body, not a form that holds it");
    return contact_file_read(request->mem, request->body, http_query(request, "charset"), file, err);
}

static bool post_import(struct http_request *request, struct error *err)
{
    struct book book;
    struct import_options options = { 0 };
    struct contact_file file;
    struct import_report report;
    return target_book(request, &book, err) && read_options(request, &options, err) &&
           read_file(request, &file, err) &&
           import_contacts(request->mem, request->db, &request->who, &book, &file, &options, &report, err) &&
           reply_json(request, 200, import_document(request->mem, &report, options.is_dry_run));
}

static bool get_export(struct http_request *request, struct error *err)
{
    const char *format_name = http_query(request, "format"), *version_name = http_query(request, "version");
    enum file_format format = FILE_VCF;
    enum vcard_version version = VCARD_3_0;
    if (format_name && !file_format_parse(format_name, &format))
        return error_in_field(err, "format", "format must be vcf, csv or json");
    if (version_name && !vcard_version_parse(version_name, &version))
        return error_in_field(err, "version", "version must be 2.1, 3.0 or 4.0");
    struct book book;
    struct vcards cards;
    if (!target_book(request, &book, err) || !export_book(request->mem, request->db, &book, &cards, err))
        return false;
    http_add_header(request, "Content-Disposition", "attachment; filename=\"%s.%s\"", book.public_id,
                    file_format_names[format]);
    return http_respond_with(request, 200, file_media_types[format],
                             contact_file_write(request->mem, &cards, format, version));
}

static bool get_birthdays(struct http_request *request, struct error *err)
{
    struct book book;
    struct vcards cards;
    return target_book(request, &book, err) && export_book(request->mem, request->db, &book, &cards, err) &&
           http_respond_with(request, 200, FEED_MEDIA_TYPE,
                             feed_of_birthdays(request->mem, book.name, &cards, clock_now()));
}

static const struct http_route rows[] = {
    { "POST", API_ROOT "/books/{id}/import", PERMISSION_WRITE, post_import,
      .body_limit = CONTACT_FILE_MAX_BYTES },
    { "GET", API_ROOT "/books/{id}/export", PERMISSION_READ, get_export },
    { "GET", API_ROOT "/books/{id}/birthdays.ics", PERMISSION_READ, get_birthdays, .admits_devices = true },
};

const struct http_routes files_routes = { rows, COUNT_OF(rows) };
