#include "codec/sim/snapshot.h"

#include <stdio.h>
#include <string.h>

#include "codec/sim/path.h"

struct sim_file *snapshot_find(const struct snapshot *snapshot, const char *path)
{
    LIST_FOR_EACH (struct sim_file, file, &snapshot->files)
        if (strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

struct sim_file *snapshot_find_in(const struct snapshot *snapshot, const char *directory, uint16_t fid)
{
    char path[PATH_SIZE + sizeof "/FFFF"];
    (void)snprintf(path, sizeof path, "%s/%04X", directory, fid);
    return snapshot_find(snapshot, path);
}

struct snapshot snapshot_copy(struct arena *mem, const struct snapshot *original)
{
    struct snapshot copy = *original;
    copy.files = (struct sim_files){ 0 };
    LIST_FOR_EACH (const struct sim_file, file, &original->files) {
        struct sim_file *twin = LIST_PUSH(mem, &copy.files);
        *twin = *file;
        twin->path = arena_strdup(mem, file->path);
        if (file->data)
            twin->data = memcpy(arena_alloc(mem, file->record_count, file->record_len), file->data,
                                file->record_count * file->record_len);
    }
    return copy;
}

struct bytes sim_file_record(const struct sim_file *file, size_t number)
{
    if (!file || !file->data || number < 1 || number > file->record_count)
        return (struct bytes){ NULL, 0 };
    return (struct bytes){ sim_file_place(file, number), file->record_len };
}

uint8_t *sim_file_place(const struct sim_file *file, size_t number)
{
    return file->data + (number - 1) * file->record_len;
}

uint32_t sim_file_counter(const struct sim_file *file)
{
    return bytes_big_endian(sim_file_record(file, 1));
}

struct bytes snapshot_content(const struct snapshot *snapshot, const char *path)
{
    return sim_file_record(snapshot_find(snapshot, path), 1);
}
