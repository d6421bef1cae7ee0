/* What all of CardDAV shares: its namespaces, reading a request's body, and refusing with a reason. */
#pragma once

#include "codec/xml/xml.h"
#include "server/http/http.h"

#define SPACE_DAV "DAV:"
#define SPACE_CARDDAV "urn:ietf:params:xml:ns:carddav"
#define SPACE_CALENDARSERVER "http://calendarserver.org/ns/"

/* The root of every answer declares these prefixes, and no default namespace. */
#define DAV_PREFIXES                                                                                         \
    " xmlns:d=\"" SPACE_DAV "\" xmlns:c=\"" SPACE_CARDDAV "\" xmlns:cs=\"" SPACE_CALENDARSERVER "\""

#define DAV_XML_TYPE "application/xml; charset=utf-8"
#define DAV_VCARD_TYPE "text/vcard; charset=utf-8"

/* The body's root, which must be DAV:`name` unless that is NULL. An empty body gives NULL. */
bool dav_read_body(struct http_request *request, const char *name, const struct xml **root,
                   struct error *err);

/* Appends an empty element of any namespace. */
void dav_write_name(struct buffer *out, const char *space, const char *name);
void dav_write_href(struct buffer *out, const char *href);
void dav_write_status(struct buffer *out, unsigned status);

/* Answers with the precondition that failed (RFC 4918 16), given as markup, and a message for people. Gives
 * true, so that it can end a handler. */
bool dav_refuse(struct http_request *request, unsigned status, const char *condition, const char *message);

/* The answer to a failure that no handler had more to say about. */
void dav_report_error(struct http_request *request, const struct error *err);
