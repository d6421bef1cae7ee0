/* The methods. Each is called with a target of a kind that the table in dav_routes.c allows it. */
#pragma once

#include "server/dav/multistatus.h"

typedef bool dav_method(struct http_request *request, struct resource *target, struct error *err);

dav_method dav_propfind, dav_report;                         /* propfind.c, report.c */
dav_method dav_get, dav_put, dav_delete, dav_copy, dav_move; /* content.c */
dav_method dav_proppatch, dav_mkcol;                         /* proppatch.c */

/* Answers with the selected properties of `target` and, unless `is_shallow`, of what it holds. */
bool propfind_respond(struct multistatus *answer, const struct resource *target, bool is_shallow,
                      struct error *err);

/* Answers an addressbook-multiget with the selected properties. */
bool multiget_respond(struct multistatus *answer, const struct resource *target, const struct xml *report,
                      struct error *err);

/* Appends a DAV:supported-report for each that a resource of this kind has. */
void report_write_supported(struct buffer *out, enum resource_kind kind);
