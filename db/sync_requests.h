/* The sync_requests table: how a request for a sync reaches an agent. */
#pragma once

#include "db/db.h"

bool db_sync_request_add(struct db *db, const char *iccid, struct error *err);

/* Whether the card has not been synced since a sync was last asked for. */
bool db_sync_request_waits(struct db *db, const char *iccid, bool *waits, struct error *err);
