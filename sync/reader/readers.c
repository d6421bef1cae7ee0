#include "sync/reader/readers.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/wait.h"
#include "card/image_file.h"
#include "codec/image/profile.h"
#include "db/signal.h"
#include "sync/reader/reader.h"

#define DEMO_ICCID "8999000000000000017"

enum {
    DEMO_CONTACTS = 16,
    PATIENCE_AT_START = 10 * 1000, /* ms; another program may have an image */
};

static void serve(void *opaque, struct watch *watch, struct source source)
{
    struct readers *readers = opaque;
    pthread_mutex_lock(&readers->lock);
    struct reader *reader = ARENA_NEW(&readers->mem, struct reader, 1);
    *reader = (struct reader){ readers, watch, source, .turn = PTHREAD_MUTEX_INITIALIZER,
                               .visit = { readers->options.open_backend(readers->options.self),
                                          .reader = source.name } };
    *LIST_PUSH(&readers->mem, &readers->all) = reader;
    pthread_mutex_unlock(&readers->lock);
    reader_run(reader);
}

static bool check_images(struct strings images, struct error *err)
{
    bool ok = true;
    for (size_t i = 0; ok && i < images.count; i++) {
        struct arena mem = { 0 };
        struct image image;
        ok = image_load(&mem, images.items[i], &image, err);
        arena_release(&mem);
    }
    return ok;
}

static bool has_looked_at_images(const struct readers *readers)
{
    size_t count = 0;
    for (size_t i = 0; i < readers->all.count; i++) {
        const struct reader *reader = readers->all.items[i];
        count += reader->display.has_looked &&
                 strings_contain(&readers->watch_options.images, reader->source.name);
    }
    return count >= readers->watch_options.images.count;
}

static bool start(const struct readers_options *options, struct db *db, const char *node,
                  struct readers **readers, struct error *err)
{
    if (!check_images(options->images, err))
        return false;
    struct readers *self = memory_or_abort(malloc(sizeof *self));
    *self = (struct readers){ *options,
                              db,
                              node,
                              { options->images, options->uses_pcsc, options->only_reader, serve, self },
                              .lock = PTHREAD_MUTEX_INITIALIZER,
                              .has_looked = PTHREAD_COND_INITIALIZER };
    self->watch = watch_start(&self->watch_options);
    int64_t deadline = clock_steady() + PATIENCE_AT_START;
    pthread_mutex_lock(&self->lock);
    while (!has_looked_at_images(self) && wait_until(&self->has_looked, &self->lock, deadline))
        continue;
    pthread_mutex_unlock(&self->lock);
    *readers = self;
    return true;
}

static struct backend share_store(void *db)
{
    return backend_of_store(db_share(db));
}

bool readers_start(struct db *db, const char *node, struct strings images, struct readers **readers,
                   struct error *err)
{
    struct readers_options options = { images, .uses_pcsc = true, .open_backend = share_store, .self = db };
    return start(&options, db, node, readers, err);
}

bool readers_start_with(const struct readers_options *options, struct readers **readers, struct error *err)
{
    return start(options, NULL, NULL, readers, err);
}

void readers_wake(struct readers *readers)
{
    if (readers->db)
        db_wake_all(readers->db);
}

void readers_stop(struct readers *readers)
{
    watch_stop(readers->watch);
    readers_wake(readers);
}

void readers_close(struct readers *readers)
{
    readers_stop(readers);
    if (!watch_close(readers->watch))
        return;
    for (size_t i = 0; i < readers->all.count; i++) {
        struct backend backend = readers->all.items[i]->visit.backend;
        backend.ops->close(backend.self);
    }
    arena_release(&readers->mem);
    free(readers);
}

bool readers_demo_image(struct arena *mem, const char *folder, const char **path, struct error *err)
{
    *path = arena_printf(mem, "%s/demo-card.json", folder);
    if (access(*path, F_OK) == 0)
        return true;
    struct arena scratch = { 0 };
    struct image image = profile_make(&scratch, profile_named("full"), DEMO_ICCID, 0);
    profile_fill(&scratch, &image, DEMO_CONTACTS);
    bool ok = image_save(*path, &image, err);
    arena_release(&scratch);
    return ok;
}

const char *reader_state_name(enum reader_state state)
{
    static const char *const names[] = {
        [READER_EMPTY] = "empty",     [READER_IGNORING] = "ignoring", [READER_LOCKED] = "locked",
        [READER_READING] = "reading", [READER_WRITING] = "writing",   [READER_READY] = "ready",
        [READER_FAILED] = "failed",
    };
    return names[state];
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct reader_status *)a)->name, ((const struct reader_status *)b)->name);
}

struct reader_statuses readers_list(struct arena *mem, struct readers *readers)
{
    struct reader_statuses statuses = { 0 };
    pthread_mutex_lock(&readers->lock);
    for (size_t i = 0; i < readers->all.count; i++) {
        const struct reader *reader = readers->all.items[i];
        struct reader_display *copy = ARENA_NEW(mem, struct reader_display, 1);
        *copy = reader->display;
        if (copy->is_attached)
            *LIST_PUSH(mem, &statuses) = reader_status_of(reader, copy);
    }
    pthread_mutex_unlock(&readers->lock);
    if (statuses.count > 0)
        qsort(statuses.items, statuses.count, sizeof *statuses.items, compare_names);
    return statuses;
}

/* Under readers->lock. */
static struct reader *reader_showing(const struct readers *readers, const char *iccid)
{
    for (size_t i = 0; iccid[0] && i < readers->all.count; i++)
        if (strcmp(readers->all.items[i]->display.iccid, iccid) == 0)
            return readers->all.items[i];
    return NULL;
}

const struct reader *readers_claim(struct reader *reader, const char *iccid)
{
    pthread_mutex_lock(&reader->readers->lock);
    const struct reader *other = reader_showing(reader->readers, iccid);
    if (!other)
        snprintf(reader->display.iccid, sizeof reader->display.iccid, "%s", iccid);
    pthread_mutex_unlock(&reader->readers->lock);
    return other;
}

/* Gives the card's reader with its turn taken, or NULL. */
static struct reader *wait_for_turn(struct readers *readers, const char *iccid, struct error *err)
{
    pthread_mutex_lock(&readers->lock);
    struct reader *reader = reader_showing(readers, iccid);
    pthread_mutex_unlock(&readers->lock);
    if (reader) {
        pthread_mutex_lock(&reader->turn);
        if (reader->visit.card && strcmp(card_iccid(reader->visit.card), iccid) == 0)
            return reader;
        pthread_mutex_unlock(&reader->turn);
    }
    error_record(err, ERROR_CARD_GONE, NULL, "the card is in none of this server's readers");
    return NULL;
}

bool readers_sync(struct readers *readers, const char *iccid, struct error *err)
{
    struct reader *reader = wait_for_turn(readers, iccid, err);
    if (!reader)
        return false;
    bool ok = reader_sync(reader, VISIT_READ_AFRESH, err);
    pthread_mutex_unlock(&reader->turn);
    return ok;
}

bool readers_run(struct readers *readers, const char *iccid, struct card_task task, struct error *err)
{
    struct reader *reader = wait_for_turn(readers, iccid, err);
    if (!reader)
        return false;
    bool ok = reader_run_task(reader, task, err);
    pthread_mutex_unlock(&reader->turn);
    return ok;
}
