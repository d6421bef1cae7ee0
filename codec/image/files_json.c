#include "codec/image/files_json.h"

#include <stdlib.h>
#include <string.h>

#include "base/hex.h"
#include "codec/sim/fcp.h"
#include "codec/sim/path.h"

static const char *const structure_names[] = {
    [FILE_TRANSPARENT] = "transparent",
    [FILE_LINEAR_FIXED] = "linear-fixed",
    [FILE_CYCLIC] = "cyclic",
};

/* The record that most of the file equals, if one has the majority (Boyer and Moore's vote). */
static struct bytes commonest_record(const struct sim_file *file)
{
    struct bytes leader = { 0 };
    size_t lead = 0;
    for (size_t record = 1; record <= file->record_count; record++) {
        struct bytes content = sim_file_record(file, record);
        if (lead == 0)
            leader = content;
        lead = bytes_equal(content, leader) ? lead + 1 : lead - 1;
    }
    return lead > 1 ? leader : (struct bytes){ 0 };
}

static void add_content(struct arena *mem, json_t *json, const struct sim_file *file)
{
    struct bytes filler = commonest_record(file);
    json_t *records = file->data ? json_object() : json_null();
    for (size_t record = 1; file->data && record <= file->record_count; record++) {
        struct bytes content = sim_file_record(file, record);
        if (filler.len ? !bytes_equal(content, filler) : !bytes_all(content, 0xFF))
            json_object_set_new(records, arena_printf(mem, "%zu", record),
                                json_string(hex_encode(mem, content)));
    }
    if (!bytes_all(filler, 0xFF))
        json_object_set_new(json, "filler", json_string(hex_encode(mem, filler)));
    json_object_set_new(json, "records", records);
}

static json_t *file_to_json(struct arena *mem, const struct sim_file *file)
{
    json_t *json =
        json_pack("{ss ss so* so* ss ss sI sI}", "path", file->path, "structure",
                  structure_names[file->structure], "sfi", file->sfi ? json_integer(file->sfi) : NULL,
                  "deactivated", file->is_deactivated ? json_true() : NULL, "read", access_name(file->read),
                  "update", access_name(file->update), "record_length", (json_int_t)file->record_len,
                  "record_count", (json_int_t)file->record_count);
    add_content(mem, json, file);
    return json;
}

json_t *files_to_json(const struct sim_files *files)
{
    struct arena mem = { 0 };
    json_t *json = json_array();
    LIST_FOR_EACH (const struct sim_file, file, files)
        json_array_append_new(json, file_to_json(&mem, file));
    arena_release(&mem);
    return json;
}

static bool check_shape(const struct sim_files *files, const struct sim_file *shape, struct error *err)
{
    bool is_transparent = shape->structure == FILE_TRANSPARENT;
    if (!path_is_valid(shape->path) || path_fid(shape->path) == FID_CURRENT_APPLICATION ||
        path_depth(shape->path) == 0)
        return error_set(err, ERROR_MALFORMED, "the path is not a file's, in upper-case hex from 3F00 down");
    if (shape->record_len > (is_transparent ? TRANSPARENT_MAX_LEN : UINT8_MAX) ||
        (is_transparent ? shape->record_count != 1 : shape->record_count > UINT8_MAX))
        return error_set(err, ERROR_MALFORMED, "no card has a file of %zu records of %zu bytes",
                         shape->record_count, shape->record_len);
    size_t size = shape->record_count * shape->record_len;
    LIST_FOR_EACH (const struct sim_file, file, files) {
        if (path_is_within(file->path, shape->path) || path_is_within(shape->path, file->path))
            return error_set(err, ERROR_MALFORMED, "it clashes with the file %s", file->path);
        size += file->record_count * file->record_len;
    }
    return (files->count < FILES_LIMIT && size <= FILES_SIZE_LIMIT) ||
           error_set(err, ERROR_TOO_LARGE, "a card has at most %d files and %d bytes", FILES_LIMIT,
                     FILES_SIZE_LIMIT);
}

struct sim_file *files_add(struct arena *mem, struct sim_files *files, struct sim_file shape,
                           struct error *err)
{
    if (!check_shape(files, &shape, err))
        return NULL;
    struct sim_file *file = LIST_PUSH(mem, files);
    *file = shape;
    file->path = arena_strdup(mem, shape.path);
    file->data = memset(arena_alloc(mem, shape.record_count, shape.record_len), 0xFF,
                        shape.record_count * shape.record_len);
    return file;
}

bool files_set_record(struct sim_file *file, size_t record, struct bytes hex, struct error *err)
{
    if (record < 1 || record > file->record_count)
        return error_set(err, ERROR_MALFORMED, "the file has no record %zu", record);
    struct arena mem = { 0 };
    struct bytes content;
    bool ok = hex_decode(&mem, hex, &content) && content.len == file->record_len;
    if (ok && content.len)
        memcpy(sim_file_place(file, record), content.data, content.len);
    arena_release(&mem);
    return ok ||
           error_set(err, ERROR_MALFORMED, "record %zu is not %zu bytes in hex", record, file->record_len);
}

static bool structure_from_name(const char *name, enum file_structure *structure)
{
    for (*structure = 0; *structure < COUNT_OF(structure_names); ++*structure)
        if (strcmp(name, structure_names[*structure]) == 0)
            return true;
    return false;
}

static bool access_from_name(const char *name, enum access *access)
{
    for (*access = 0; *access <= ACCESS_UNKNOWN; ++*access)
        if (strcmp(name, access_name(*access)) == 0)
            return true;
    return false;
}

static bool content_from_json(struct sim_file *file, const char *filler, json_t *records, struct error *err)
{
    if (json_is_null(records)) {
        file->data = NULL;
        return true;
    }
    if (records && !json_is_object(records))
        return error_set(err, ERROR_MALFORMED, "\"records\" must be an object or null");
    for (size_t record = 1; filler && record <= file->record_count; record++)
        if (!files_set_record(file, record, bytes_of(filler), err))
            return error_prefix(err, "\"filler\"");
    for (void *at = json_object_iter(records); at; at = json_object_iter_next(records, at)) {
        char *end;
        size_t record = strtoul(json_object_iter_key(at), &end, 10);
        if (!files_set_record(file, *end ? 0 : record,
                              bytes_of(json_string_value(json_object_iter_value(at))), err))
            return false;
    }
    return true;
}

static bool file_from_json(struct arena *mem, json_t *json, struct sim_files *files, struct error *err)
{
    struct sim_file shape = { 0 };
    const char *structure, *read = "unknown", *update = "unknown", *filler = NULL;
    json_int_t sfi = 0, len, count = 1;
    int is_deactivated = false;
    json_t *records = NULL;
    json_error_t fault;
    if (json_unpack_ex(json, &fault, JSON_STRICT, "{ss ss s?I s?b s?s s?s sI s?I s?s s?o}", "path",
                       &shape.path, "structure", &structure, "sfi", &sfi, "deactivated", &is_deactivated,
                       "read", &read, "update", &update, "record_length", &len, "record_count", &count,
                       "filler", &filler, "records", &records) != 0)
        return error_set(err, ERROR_MALFORMED, "%s", fault.text);
    if (!structure_from_name(structure, &shape.structure))
        return error_set(err, ERROR_MALFORMED, "\"structure\" must be transparent, linear-fixed or cyclic");
    if (!access_from_name(read, &shape.read) || !access_from_name(update, &shape.update))
        return error_set(err, ERROR_MALFORMED,
                         "an access rule must be always, pin, pin2, adm, never or unknown");
    if (sfi < 0 || sfi > SFI_MAX)
        return error_set(err, ERROR_MALFORMED, "\"sfi\" must be from 1 to %d", SFI_MAX);
    shape.sfi = (uint8_t)sfi;
    shape.is_deactivated = is_deactivated;
    shape.record_len = (size_t)len;
    shape.record_count = (size_t)count;
    struct sim_file *file = files_add(mem, files, shape, err);
    return file && content_from_json(file, filler, records, err);
}

bool files_from_json(struct arena *mem, const json_t *json, struct sim_files *files, struct error *err)
{
    if (!json_is_array(json))
        return error_set(err, ERROR_MALFORMED, "\"files\" must be a list");
    for (size_t i = 0; i < json_array_size(json); i++) {
        json_t *file = json_array_get(json, i);
        const char *path = json_string_value(json_object_get(file, "path"));
        if (!file_from_json(mem, file, files, err))
            return error_prefix(err, "file %zu (%.64s)", i + 1, path ? path : "no path");
    }
    return true;
}

json_t *plan_to_json(const struct plan *plan)
{
    struct arena mem = { 0 };
    json_t *json = json_array();
    LIST_FOR_EACH (const struct plan_step, step, plan)
        json_array_append_new(
            json, json_pack("{ss sI ss ss}", "path", step->path, "record", (json_int_t)step->record, "old",
                            hex_encode(&mem, step->old_bytes), "new", hex_encode(&mem, step->new_bytes)));
    arena_release(&mem);
    return json;
}

static bool step_from_json(struct arena *mem, json_t *json, struct plan_step *step)
{
    const char *path, *old_hex, *new_hex;
    json_int_t record;
    if (json_unpack(json, "{ss sI ss ss}", "path", &path, "record", &record, "old", &old_hex, "new",
                    &new_hex) != 0)
        return false;
    step->path = arena_strdup(mem, path);
    step->record = (size_t)record;
    return path_is_valid(path) && hex_decode(mem, bytes_of(old_hex), &step->old_bytes) &&
           hex_decode(mem, bytes_of(new_hex), &step->new_bytes);
}

bool plan_from_json(struct arena *mem, const json_t *json, struct plan *plan, struct error *err)
{
    if (!json_is_array(json) || json_array_size(json) > PLAN_STEPS_LIMIT)
        return error_set(err, ERROR_MALFORMED, "a plan is a list of at most %d steps", PLAN_STEPS_LIMIT);
    for (size_t i = 0; i < json_array_size(json); i++)
        if (!step_from_json(mem, json_array_get(json, i), LIST_PUSH(mem, plan)))
            return error_set(err, ERROR_MALFORMED, "step %zu of the plan is malformed", i + 1);
    return true;
}
