#include "card/watch.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"
#include "card/image_file.h"
#include "card/pcsc.h"

enum {
    /* pcscd's own notice of new readers misses those that come between two calls. */
    LISTING_INTERVAL = 500, /* ms */
    PATIENCE_AT_CLOSE = 3,  /* s */
};

struct post {
    struct watch *watch;
    struct source source;
    pthread_t thread;
};

struct watch {
    const struct watch_options *options;
    pthread_mutex_t lock;
    pthread_cond_t stopped;
    bool is_stopping;
    pthread_t lister;

    /* The lister's, once it runs. */
    struct arena mem;
    struct LIST_OF(struct post *) posts;
    struct strings pcsc_names;
};

static void start_thread(pthread_t *thread, void *(*run)(void *), void *argument)
{
    if (pthread_create(thread, NULL, run, argument) != 0)
        memory_or_abort(NULL);
}

static void *serve_post(void *opaque)
{
    struct post *post = opaque;
    const struct watch_options *options = post->watch->options;
    options->serve(options->self, post->watch, post->source);
    return NULL;
}

static void add_post(struct watch *watch, struct source source)
{
    struct post *post = ARENA_NEW(&watch->mem, struct post, 1);
    *post = (struct post){ watch, source };
    *LIST_PUSH(&watch->mem, &watch->posts) = post;
    start_thread(&post->thread, serve_post, post);
}

static bool add_new_readers(struct watch *watch, struct error *err)
{
    const char *wanted = watch->options->only_reader;
    struct arena mem = { 0 };
    struct strings names = { 0 };
    bool ok = pcsc_list_readers(&mem, &names, err);
    for (size_t i = 0; i < names.count; i++) {
        if (strings_contain(&watch->pcsc_names, names.items[i]) ||
            (wanted && !strcasestr(names.items[i], wanted)))
            continue;
        strings_add(&watch->mem, &watch->pcsc_names, arena_strdup(&watch->mem, names.items[i]));
        add_post(watch, pcsc_source(names.items[i]));
    }
    arena_release(&mem);
    return ok;
}

static void *list_readers(void *opaque)
{
    struct watch *watch = opaque;
    for (bool was_reached = true; watch->options->uses_pcsc && !watch_is_stopping(watch);) {
        struct error err;
        bool is_reached = add_new_readers(watch, &err);
        if (was_reached && !is_reached)
            log_info("%s; readers will be used as soon as it is", err.text);
        was_reached = is_reached;
        watch_pause(watch, LISTING_INTERVAL);
    }
    return NULL;
}

struct watch *watch_start(const struct watch_options *options)
{
    struct watch *watch = memory_or_abort(calloc(1, sizeof *watch));
    watch->options = options;
    pthread_cond_init(&watch->stopped, NULL);
    pthread_mutex_init(&watch->lock, NULL);
    for (size_t i = 0; i < options->images.count; i++)
        add_post(watch, image_source(options->images.items[i]));
    start_thread(&watch->lister, list_readers, watch);
    return watch;
}

bool watch_is_stopping(struct watch *watch)
{
    pthread_mutex_lock(&watch->lock);
    bool is_stopping = watch->is_stopping;
    pthread_mutex_unlock(&watch->lock);
    return is_stopping;
}

void watch_pause(struct watch *watch, int64_t duration)
{
    int64_t deadline = clock_steady() + duration;
    pthread_mutex_lock(&watch->lock);
    while (!watch->is_stopping && wait_until(&watch->stopped, &watch->lock, deadline))
        continue;
    pthread_mutex_unlock(&watch->lock);
}

void watch_stop(struct watch *watch)
{
    pthread_mutex_lock(&watch->lock);
    watch->is_stopping = true;
    pthread_cond_broadcast(&watch->stopped);
    pthread_mutex_unlock(&watch->lock);
}

bool watch_close(struct watch *watch)
{
    watch_stop(watch);
    struct timespec deadline = { .tv_sec = time(NULL) + PATIENCE_AT_CLOSE };
    if (pthread_timedjoin_np(watch->lister, NULL, &deadline) != 0)
        return false;
    for (size_t i = 0; i < watch->posts.count; i++) {
        struct post *post = watch->posts.items[i];
        if (pthread_timedjoin_np(post->thread, NULL, &deadline) != 0) {
            log_warning("%s is waiting for another program; not waiting with it", post->source.name);
            return false;
        }
        post->source.ops->close(post->source.self);
    }
    pthread_cond_destroy(&watch->stopped);
    pthread_mutex_destroy(&watch->lock);
    arena_release(&watch->mem);
    free(watch);
    return true;
}
