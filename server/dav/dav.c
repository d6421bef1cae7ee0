#include "server/dav/dav.h"

#include <string.h>

bool dav_read_body(struct http_request *request, const char *name, const struct xml **root, struct error *err)
{
    *root = NULL;
    if (request->body.len == 0)
        return true;
    if (!xml_read(request->mem, request->body, root, err))
        return false;
    if (name && !xml_is(*root, SPACE_DAV, name))
        return error_set(err, ERROR_MALFORMED, "the body of %s must be a DAV:%s element", request->method,
                         name);
    return true;
}

void dav_write_name(struct buffer *out, const char *space, const char *name)
{
    xml_write(out, &(struct xml){ .space = space, .name = name }, "");
}

void dav_write_href(struct buffer *out, const char *href)
{
    buffer_add_text(out, "<d:href>");
    xml_write_text(out, bytes_of(href));
    buffer_add_text(out, "</d:href>");
}

void dav_write_status(struct buffer *out, unsigned status)
{
    buffer_printf(out, "<d:status>HTTP/1.1 %u %s</d:status>", status, http_reason(status));
}

bool dav_refuse(struct http_request *request, unsigned status, const char *condition, const char *message)
{
    struct buffer *out = &request->response.body;
    out->len = 0;
    buffer_printf(out, XML_DECLARATION "<d:error" DAV_PREFIXES ">%s<message xmlns=\"urn:x-simbook\">",
                  condition);
    xml_write_text(out, bytes_of(message));
    buffer_add_text(out, "</message></d:error>");
    return http_respond(request, status, DAV_XML_TYPE);
}

/* RFC 3744 7.1.1. Clients take a 403 without this for a failed login, or stop syncing at it. */
static const char *need_privileges(const struct http_request *request)
{
    struct buffer out = { .mem = request->mem };
    buffer_add_text(&out, "<d:need-privileges><d:resource>");
    dav_write_href(&out, arena_printf(request->mem, "%s%s", request->prefix, request->path));
    buffer_printf(&out, "<d:privilege><d:%s/></d:privilege></d:resource></d:need-privileges>",
                  principal_has(&request->who, PERMISSION_READ) ? "write" : "read");
    return buffer_text(&out);
}

void dav_report_error(struct http_request *request, const struct error *err)
{
    const char *condition = "";
    if (err->kind == ERROR_FORBIDDEN)
        condition = need_privileges(request);
    else if (err->kind == ERROR_FULL)
        condition = "<d:quota-not-exceeded/>";
    else if (err->kind == ERROR_TOO_LARGE && strcmp(request->method, "PUT") == 0)
        condition = "<c:max-resource-size/>";
    dav_refuse(request, http_status_of(err), condition, err->text);
}
