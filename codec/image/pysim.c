#include "codec/image/pysim.h"

#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "codec/image/dump.h"
#include "codec/image/files_json.h"
#include "codec/sim/dir.h"
#include "codec/sim/path.h"
#include "codec/text/ascii.h"

/* A dump of a whole card names a few hundred files, many of which the card lacks. */
static bool check_count(size_t count, struct error *err)
{
    return count <= FILES_LIMIT ||
           error_set(err, ERROR_TOO_LARGE, "a dump may name at most %d files", FILES_LIMIT);
}

static bool take_prefix(struct bytes *line, const char *prefix)
{
    struct bytes taken;
    return ascii_starts_with(*line, prefix) && bytes_take(line, strlen(prefix), &taken);
}

/* "MF/DF.TELECOM/EF.ADN (3f00/7f10/6f3a)". A file whose place pySim did not know gets no path. */
static const char *path_in_heading(struct arena *mem, struct bytes heading)
{
    ascii_take_until(&heading, '(');
    const char *path = ascii_upper(mem, ascii_take_until(&heading, ')'));
    return path_is_valid(path) ? path : NULL;
}

static bool take_content(struct arena *mem, struct bytes line, struct dumped_file *file, struct error *err)
{
    if (ascii_starts_with(line, "update_record_decoded") || ascii_starts_with(line, "update_binary_decoded"))
        return error_set(err, ERROR_UNSUPPORTED,
                         "the dump has no raw bytes: run pySim's export without --json");
    if (take_prefix(&line, "update_record ")) {
        if (strtoul(arena_text(mem, ascii_take_until(&line, ' ')), NULL, 10) != file->records.count + 1)
            return error_set(err, ERROR_MALFORMED, "record %zu should come next", file->records.count + 1);
    } else if (!take_prefix(&line, "update_binary ")) {
        return true;
    }
    strings_add(mem, &file->records, arena_text(mem, ascii_trim(line)));
    return true;
}

bool pysim_decode_script(struct arena *mem, struct bytes text, struct image *out, struct error *err)
{
    struct dumped_files dumped = { 0 };
    struct dumped_file *file = NULL;
    for (size_t number = 1; text.len > 0; number++) {
        struct bytes line = ascii_trim(ascii_take_line(&text));
        if (take_prefix(&line, "# directory:")) {
            const char *path = path_in_heading(mem, line);
            file = path ? LIST_PUSH(mem, &dumped) : NULL;
            if (file)
                file->path = path;
        } else if (file && take_prefix(&line, "# RAW FCP Template:")) {
            file->fcp = arena_text(mem, ascii_trim(line));
        } else if (file && !take_content(mem, line, file, err)) {
            return error_prefix(err, "line %zu", number);
        }
    }
    if (dumped.count == 0)
        return error_set(err, ERROR_MALFORMED,
                         "neither a card image nor a dump made by pySim's export or fsdump");
    return check_count(dumped.count, err) && dump_assemble(mem, &dumped, NULL, out, err);
}

/* For a dump that starts below them. */
static const struct {
    const char *name, *path;
} known_directories[] = {
    { "MF", PATH_MF },
    { "MF/DF.TELECOM", PATH_TELECOM },
    { "MF/DF.TELECOM/DF.PHONEBOOK", PATH_TELECOM "/5F3A" },
    { "MF/DF.GSM", PATH_GSM },
    { "MF/ADF.USIM", PATH_MF "/A0000000871002" },
};

static const char *fcp_text(const json_t *entry)
{
    return json_string_value(json_object_get(entry, "fcp_raw"));
}

/* fsdump has names where we need FIDs, so each level's FCP is asked. NULL if one cannot tell. */
static const char *path_of_name(struct arena *mem, const json_t *files, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(known_directories); i++)
        if (strcmp(name, known_directories[i].name) == 0)
            return known_directories[i].path;
    const char *last_slash = strrchr(name, '/');
    struct bytes raw;
    struct fcp fcp;
    struct error unreadable;
    if (!last_slash || strlen(name) > UINT8_MAX ||
        !hex_decode(mem, bytes_of(fcp_text(json_object_get(files, name))), &raw) ||
        !fcp_decode(raw, &fcp, &unreadable))
        return NULL;
    const char *path = NULL;
    if (strncmp(last_slash, "/ADF.", strlen("/ADF.")) == 0) {
        path = dir_application_path(mem, fcp.aid);
    } else {
        const char *parent =
            path_of_name(mem, files, arena_printf(mem, "%.*s", (int)(last_slash - name), name));
        path = parent ? path_join(mem, parent, fcp.fid) : NULL;
    }
    return path && path_is_valid(path) ? path : NULL;
}

static bool take_body(struct arena *mem, const json_t *body, struct strings *records, struct error *err)
{
    size_t count = json_is_array(body) ? json_array_size(body) : body && !json_is_null(body);
    for (size_t i = 0; i < count; i++) {
        const char *text = json_string_value(json_is_array(body) ? json_array_get(body, i) : body);
        if (!text)
            return error_set(err, ERROR_UNSUPPORTED,
                             "the dump has no raw bytes: run pySim's fsdump without --json");
        strings_add(mem, records, text);
    }
    return true;
}

bool pysim_decode_fsdump(struct arena *mem, const json_t *json, struct image *out, struct error *err)
{
    json_t *files = json_object_get(json, "files");
    struct dumped_files dumped = { 0 };
    if (!check_count(json_object_size(files), err))
        return false;
    for (void *at = json_object_iter(files); at; at = json_object_iter_next(files, at)) {
        const json_t *entry = json_object_iter_value(at);
        struct dumped_file file = { path_of_name(mem, files, json_object_iter_key(at)), fcp_text(entry) };
        if (!file.path)
            continue;
        if (!take_body(mem, json_object_get(entry, "body"), &file.records, err))
            return false;
        *LIST_PUSH(mem, &dumped) = file;
    }
    return dump_assemble(mem, &dumped, json_string_value(json_object_get(json, "iccid")), out, err);
}
