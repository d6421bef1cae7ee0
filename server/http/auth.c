#include "server/http/auth.h"

#include <string.h>

#include "base/log.h"
#include "codec/text/ascii.h"
#include "codec/text/base64.h"
#include "codec/text/utf8.h"
#include "sync/account/login.h"

#define BASIC "Basic "

static void warn_if_in_clear(const struct http_request *request)
{
    static atomic_flag has_warned = ATOMIC_FLAG_INIT;
    struct in6_addr client;
    if (!request->is_secure && address_parse(bytes_of(request->client), &client) &&
        !address_is_loopback(&client) && !atomic_flag_test_and_set(&has_warned))
        log_warning(
            "credentials from %s have crossed the network in clear: use --tls-cert, or a proxy with TLS",
            request->client);
}

/* RFC 7617. Some clients still send ISO 8859-1 whatever the challenge says, which repairing reads rightly. */
static bool check_basic(struct http_request *request, struct bytes coded, struct error *err)
{
    struct bytes pair;
    if (!base64_decode(request->mem, coded, &pair))
        return error_set(err, ERROR_UNAUTHENTICATED, "the credentials are not base 64");
    char *text = utf8_repair(request->mem, pair);
    size_t len = strlen(text);
    size_t colon = strcspn(text, ":");
    text[colon] = '\0';
    struct login login = { .name = text,
                           .password = text + size_min(colon + 1, len),
                           .address = request->client };
    bool ok = login_check(request->mem, request->db, &login, &request->who, err);
    explicit_bzero(text, len);
    explicit_bzero((void *)pair.data, pair.len);
    return ok;
}

bool auth_admit(struct http_request *request, struct error *err)
{
    const struct http_route *route = request->route;
    struct bytes credentials = bytes_of(http_header(request, "Authorization"));
    if (route->needs == PERMISSION_NONE)
        return true;
    if (credentials.len > 0)
        warn_if_in_clear(request);
    bool is_known = ascii_starts_with(credentials, BASIC)
                        ? check_basic(request, bytes_slice(credentials, strlen(BASIC), credentials.len), err)
                        : request->site->authenticate(request, err);
    if (!is_known)
        return false;
    if (request->who.is_device && !route->admits_devices)
        return error_set(err, ERROR_FORBIDDEN, "a device password is only for CardDAV");
    return principal_require(&request->who, route->needs, err);
}
