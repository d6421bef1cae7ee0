/* Gives each reader a thread of its own: every image at once, and each PC/SC reader when it first appears.
 * The thread stays while its reader is unplugged. */
#pragma once

#include "card/source.h"

struct watch;

struct watch_options {
    struct strings images;
    bool uses_pcsc;
    const char *only_reader; /* part of the name of the PC/SC readers to take; NULL for all */
    /* Runs on the reader's thread, and returns soon after watch_is_stopping. */
    void (*serve)(void *self, struct watch *watch, struct source source);
    void *self;
};

/* `options` and what it points to must last until watch_close. */
struct watch *watch_start(const struct watch_options *options);

/* Any thread may call these. The pause ends early when the watch stops. */
bool watch_is_stopping(struct watch *watch);
void watch_pause(struct watch *watch, int64_t duration);
void watch_stop(struct watch *watch);

/* Stops the watch and waits for its threads. False if one is stuck behind another program that holds its
 * card: then nothing that `serve` uses may be freed. */
bool watch_close(struct watch *watch);
