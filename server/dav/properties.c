#include "server/dav/properties.h"

#include <string.h>
#include <time.h>

#include "base/clock.h"
#include "server/dav/dav.h"
#include "server/dav/filter.h"
#include "server/dav/methods.h"

#define PRIVILEGE(name) "<d:privilege><d:" name "/></d:privilege>"
#define READ_PRIVILEGES PRIVILEGE("read") PRIVILEGE("read-acl") PRIVILEGE("read-current-user-privilege-set")
#define WRITE_PRIVILEGES                                                                                     \
    PRIVILEGE("write")                                                                                       \
    PRIVILEGE("write-properties") PRIVILEGE("write-content") PRIVILEGE("bind") PRIVILEGE("unbind")

#define ADDRESS_DATA_TYPE(version)                                                                           \
    "<c:address-data-type content-type=\"text/vcard\" version=\"" version "\"/>"

static void write_resourcetype(struct buffer *out, const struct subject *subject)
{
    enum resource_kind kind = subject->resource->kind;
    if (kind & RESOURCE_COLLECTION)
        buffer_add_text(out, "<d:collection/>");
    if (kind == RESOURCE_PRINCIPAL)
        buffer_add_text(out, "<d:principal/>");
    if (kind == RESOURCE_BOOK)
        buffer_add_text(out, "<c:addressbook/>");
}

static void write_displayname(struct buffer *out, const struct subject *subject)
{
    const struct resource *resource = subject->resource;
    xml_write_text(out, bytes_of(resource->kind == RESOURCE_BOOK ? resource->book.name
                                                                 : subject->request->who.user_name));
}

static void write_description(struct buffer *out, const struct subject *subject)
{
    xml_write_text(out, bytes_of(subject->resource->book.description));
}

static void write_etag(struct buffer *out, const struct subject *subject)
{
    buffer_add_byte(out, '"');
    buffer_add_text(out, subject->resource->contact.etag);
    buffer_add_byte(out, '"');
}

static void write_length(struct buffer *out, const struct subject *subject)
{
    buffer_printf(out, "%zu", subject->resource->contact.size);
}

static void write_last_modified(struct buffer *out, const struct subject *subject)
{
    time_t seconds = subject->resource->contact.modified / CLOCK_SECOND;
    struct tm utc;
    char date[sizeof "Sun, 06 Nov 1994 08:49:37 GMT"];
    if (gmtime_r(&seconds, &utc) && strftime(date, sizeof date, "%a, %d %b %Y %H:%M:%S GMT", &utc) > 0)
        buffer_add_text(out, date);
}

static void write_address_data(struct buffer *out, const struct subject *subject)
{
    xml_write_text(
        out, address_data_render(subject->mem, subject->address_data, subject->resource->contact.vcard));
}

static void write_token(struct buffer *out, const struct subject *subject)
{
    buffer_add_text(out, SYNC_TOKEN_PREFIX);
    buffer_add_text(out, subject->token);
}

static void write_max_size(struct buffer *out, const struct subject *subject)
{
    (void)subject;
    buffer_printf(out, "%d", CONTACT_SIZE_LIMIT);
}

static void write_collations(struct buffer *out, const struct subject *subject)
{
    (void)subject;
    filter_write_collations(out);
}

static void write_reports(struct buffer *out, const struct subject *subject)
{
    report_write_supported(out, subject->resource->kind);
}

static void write_privileges(struct buffer *out, const struct subject *subject)
{
    buffer_add_text(out, READ_PRIVILEGES);
    if (resource_is_writable(subject->request, subject->resource))
        buffer_add_text(out, WRITE_PRIVILEGES);
}

/* One entry, which no client can change: the user alone has access. */
static void write_acl(struct buffer *out, const struct subject *subject)
{
    buffer_add_text(out, "<d:ace><d:principal>");
    dav_write_href(out, resource_fixed(subject->mem, subject->request, RESOURCE_PRINCIPAL).href);
    buffer_add_text(out, "</d:principal><d:grant>");
    write_privileges(out, subject);
    buffer_add_text(out, "</d:grant><d:protected/></d:ace>");
}

const struct live_property live_properties[] = {
    /* RFC 4918 15 */
    { SPACE_DAV, "resourcetype", RESOURCE_ANY, write_resourcetype, .is_in_allprop = true },
    { SPACE_DAV, "displayname", RESOURCE_PRINCIPAL | RESOURCE_HOME | RESOURCE_BOOK, write_displayname,
      .is_in_allprop = true },
    { SPACE_DAV, "getetag", RESOURCE_CONTACT, write_etag, .is_in_allprop = true },
    { SPACE_DAV, "getcontenttype", RESOURCE_CONTACT, .markup = DAV_VCARD_TYPE, .is_in_allprop = true },
    { SPACE_DAV, "getcontentlength", RESOURCE_CONTACT, write_length, .is_in_allprop = true,
      .needs_details = true },
    { SPACE_DAV, "getlastmodified", RESOURCE_CONTACT, write_last_modified, .is_in_allprop = true,
      .needs_details = true },

    /* RFC 3253 3.1.5, RFC 5397 3, RFC 6578 4, and Apple's forerunner of the last */
    { SPACE_DAV, "supported-report-set", RESOURCE_ANY, write_reports },
    { SPACE_DAV, "current-user-principal", RESOURCE_ANY, .link = RESOURCE_PRINCIPAL },
    { SPACE_DAV, "sync-token", RESOURCE_BOOK, write_token, .needs_token = true },
    { SPACE_CALENDARSERVER, "getctag", RESOURCE_BOOK, write_token, .needs_token = true },

    /* RFC 3744 4 and 5 */
    { SPACE_DAV, "principal-URL", RESOURCE_PRINCIPAL, .link = RESOURCE_PRINCIPAL },
    { SPACE_DAV, "alternate-URI-set", RESOURCE_PRINCIPAL, .markup = "" },
    { SPACE_DAV, "group-membership", RESOURCE_PRINCIPAL, .markup = "" },
    { SPACE_DAV, "owner", RESOURCE_HOME | RESOURCE_BOOK | RESOURCE_CONTACT, .link = RESOURCE_PRINCIPAL },
    { SPACE_DAV, "current-user-privilege-set", RESOURCE_ANY, write_privileges },
    { SPACE_DAV, "acl", RESOURCE_ANY, write_acl },
    { SPACE_DAV, "principal-collection-set", RESOURCE_ANY, .link = RESOURCE_PRINCIPALS },

    /* RFC 6352 6.2, 7.1, 8.3.1 and 10.4 */
    { SPACE_CARDDAV, "addressbook-home-set", RESOURCE_ROOT | RESOURCE_PRINCIPAL, .link = RESOURCE_HOME },
    { SPACE_CARDDAV, "addressbook-description", RESOURCE_BOOK, write_description },
    { SPACE_CARDDAV, "supported-address-data", RESOURCE_BOOK,
      .markup = ADDRESS_DATA_TYPE("3.0") ADDRESS_DATA_TYPE("4.0") },
    { SPACE_CARDDAV, "max-resource-size", RESOURCE_BOOK, write_max_size },
    { SPACE_CARDDAV, "supported-collation-set", RESOURCE_BOOK | RESOURCE_CONTACT, write_collations },
    { SPACE_CARDDAV, "address-data", RESOURCE_CONTACT, write_address_data, .needs_vcard = true },
    { 0 },
};

const struct live_property *live_property_named(const char *space, const char *name)
{
    for (const struct live_property *row = live_properties; row->name; row++)
        if (strcmp(row->name, name) == 0 && strcmp(row->space, space) == 0)
            return row;
    return NULL;
}
