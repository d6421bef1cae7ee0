/* An event as streams and webhooks carry it. */
#pragma once

#include <jansson.h>

#include "db/events.h"

/* A new reference. */
json_t *event_document(struct arena *mem, const struct event *event);
