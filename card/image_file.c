#include "card/image_file.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/file.h"
#include "card/virtual/virtual.h"

bool image_load(struct arena *mem, const char *path, struct image *image, struct error *err)
{
    struct arena scratch = { 0 };
    struct bytes text;
    bool ok = file_read(&scratch, path, IMAGE_SIZE_LIMIT, &text, err) &&
              (image_decode(mem, text, image, err) || error_prefix(err, "%s", path));
    arena_release(&scratch);
    return ok;
}

bool image_save(const char *path, const struct image *image, struct error *err)
{
    struct arena mem = { 0 };
    bool ok = file_replace(path, image_encode(&mem, image), err);
    arena_release(&mem);
    return ok;
}

/* Each save makes a new file, and an editor at least changes the time. */
static stay_id version_of(const struct stat *status)
{
    const int64_t marks[] = { (int64_t)status->st_ino, status->st_size, status->st_mtim.tv_sec,
                              status->st_mtim.tv_nsec };
    return bytes_hash((struct bytes){ (const uint8_t *)marks, sizeof marks }) >> 1 | 1;
}

static stay_id version_at(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? version_of(&status) : STAY_NO_CARD;
}

struct image_card {
    char *path;
    struct arena mem;
    struct image image;
    struct virtual_card card;
    stay_id version; /* of the file that `image` equals */
    int lock;        /* the open file, during a transaction */
};

static bool load(struct image_card *self, stay_id version, struct error *err)
{
    arena_release(&self->mem);
    self->version = STAY_NO_CARD;
    if (!image_load(&self->mem, self->path, &self->image, err))
        return false;
    self->version = version;
    self->card = (struct virtual_card){ &self->image };
    virtual_reset(&self->card);
    return true;
}

/* Whoever held the lock before us may have replaced the file, which leaves us locking the old one. */
static bool lock_file(struct image_card *self, stay_id *version, struct error *err)
{
    for (;;) {
        struct stat status;
        self->lock = open(self->path, O_RDONLY | O_CLOEXEC);
        if (self->lock < 0)
            return error_set(err, ERROR_CARD_GONE, "%s is gone", self->path);
        (void)flock(self->lock, LOCK_EX); /* a file system without locks still serves one program */
        *version = fstat(self->lock, &status) == 0 ? version_of(&status) : STAY_NO_CARD;
        if (*version == version_at(self->path))
            return true;
        close(self->lock);
    }
}

static bool begin(void *opaque, bool *was_disturbed, struct error *err)
{
    struct image_card *self = opaque;
    stay_id version;
    if (!lock_file(self, &version, err))
        return false;
    *was_disturbed = version != self->version;
    if (!*was_disturbed || load(self, version, err))
        return true;
    close(self->lock);
    return false;
}

static bool exchange(void *opaque, struct bytes command, struct raw_reply *reply, struct error *err)
{
    struct image_card *self = opaque;
    (void)err;
    virtual_answer(&self->card, command, reply);
    return true;
}

static bool end(void *opaque, bool resets_card, struct error *err)
{
    struct image_card *self = opaque;
    bool ok = true;
    if (resets_card)
        virtual_reset(&self->card);
    if (self->card.is_changed) {
        ok = version_at(self->path) == self->version
                 ? image_save(self->path, &self->image, err)
                 : error_set(err, ERROR_CARD_CHANGED, "%s was changed or removed meanwhile", self->path);
        self->version = ok ? version_at(self->path) : STAY_NO_CARD;
        self->card.is_changed = false;
    }
    close(self->lock);
    return ok;
}

static void close_card(void *opaque, bool resets_card)
{
    struct image_card *self = opaque;
    (void)resets_card; /* nothing of its state outlives it */
    arena_release(&self->mem);
    free(self->path);
    free(self);
}

static bool connect_card(void *path, struct transport *transport, struct error *err)
{
    static const struct transport_ops ops = { begin, exchange, end, close_card };
    struct image_card *self = memory_or_abort(calloc(1, sizeof *self));
    self->path = memory_or_abort(strdup(path));
    if (!load(self, version_at(path), err)) {
        close_card(self, false);
        return false;
    }
    *transport = (struct transport){ &ops, self, self->image.quirks[QUIRK_T1], self->image.is_foreign,
                                     &self->image.notes };
    return true;
}

static stay_id wait_for_file(void *path, stay_id known, int64_t timeout)
{
    if (version_at(path) == known)
        clock_sleep(timeout);
    return version_at(path);
}

struct source image_source(const char *path)
{
    static const struct source_ops ops = { wait_for_file, connect_card, free };
    char *copy = memory_or_abort(strdup(path));
    return (struct source){ &ops, copy, copy };
}
