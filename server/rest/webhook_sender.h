/* Sends webhooks with libcurl, signed as the Standard Webhooks specification (standardwebhooks.com) says.
 * A sender is used by one thread, and keeps its connections open between deliveries. */
#pragma once

#include <stdatomic.h>

#include "sync/fleet/webhooks.h"

struct webhook_sender;

/* A delivery is broken off when *is_stopping becomes true. */
struct webhook_sender *webhook_sender_open(const atomic_bool *is_stopping);
void webhook_sender_close(struct webhook_sender *sender);

/* Succeeds only on a 2xx answer; redirects are not followed. The error never quotes the URL or the answer. */
bool webhook_send(struct arena *mem, struct webhook_sender *sender, const struct delivery *delivery,
                  struct error *err);

/* ERROR_MALFORMED unless it is a URL that a webhook can be sent to. */
bool webhook_check_url(const char *url, struct error *err);
