/* The API's background threads: they announce changed books, send webhooks and drop what has expired. */
#pragma once

#include "db/db.h"

struct courier;

bool courier_start(const struct db *db, struct courier **courier, struct error *err);

/* Breaks off a delivery that is under way, which is then sent again later. NULL is allowed. */
void courier_stop(struct courier *courier);
