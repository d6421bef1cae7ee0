/* The running server: starts its parts in order, does the chores, and stops them in order. */
#pragma once

#include "db/db.h"
#include "server/http/address.h"

struct service_settings {
    const char *address;           /* to listen on */
    const char *certificate, *key; /* paths, or both NULL */
    const char *node;              /* NULL makes one from the listener */
    const char *prefix;
    struct networks proxies;
    struct strings images;
    int64_t timeout_seconds;
    int64_t history_days; /* 0: for ever */
};

/* Returns after SIGTERM or SIGINT. Call it while the process has no other thread. */
bool service_run(struct arena *mem, struct db *db, const struct service_settings *settings,
                 struct error *err);
