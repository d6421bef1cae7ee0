/* Tells the store, and whoever follows its events, what becomes of a card in a reader. */
#pragma once

#include "db/cards.h"

/* The card is there, locked or not. Says it again without an event if that is already known. */
bool presence_report(struct db *db, const char *iccid, const struct presence *presence, struct error *err);

bool presence_report_removal(struct db *db, const char *iccid, const struct presence *presence,
                             struct error *err);

/* A sync broke off. */
bool presence_report_failure(struct db *db, const char *iccid, const char *reader, const char *reason,
                             struct error *err);

/* Logs what the engine could not decode. */
void presence_log_warnings(const char *iccid, const struct strings *warnings);
