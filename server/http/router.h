/* Finding a request's row among the route tables. */
#pragma once

#include "server/http/http.h"

struct route_match {
    const struct http_routes *table; /* NULL if no row has both path and method */
    const struct http_route *row;
};

struct route_match router_find(const char *method, const struct strings *segments);

/* The methods that the path has, as the value of Allow; "" if it has none. */
const char *router_allowed_methods(struct arena *mem, const struct strings *segments);
