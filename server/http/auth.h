/* From credentials to a principal who may use the route. */
#pragma once

#include "server/http/site.h"

/* Sets request->who, unless the route is open to all. */
bool auth_admit(struct http_request *request, struct error *err);
