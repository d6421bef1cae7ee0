/* The part of db/signal.h that lives in one process. Only db/ includes this. Any thread may call. */
#pragma once

#define DB_ALL_TOPICS (~0U)

struct db_bell *db_bell_open(void);
void db_bell_close(struct db_bell *bell);
void db_bell_ring(struct db_bell *bell, unsigned topics);
