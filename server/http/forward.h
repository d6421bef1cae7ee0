/* Only the node that holds a card can talk to it, so the others pass such a request on, and the answer back.
 * A PIN thus goes from memory to memory, and never through the database. */
#pragma once

#include "server/http/site.h"

/* Runs the request's route: on the node that has its card if it needs one, and otherwise here. */
bool forward_or_run(struct http_request *request, struct error *err);
