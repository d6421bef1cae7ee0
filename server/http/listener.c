#include "server/http/listener.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <unistd.h>

#include "codec/text/decimal.h"
#include "server/http/address.h"

static bool split(struct arena *mem, const char *address, const char **host, const char **port)
{
    const char *colon = strrchr(address, ':');
    int64_t number = 0;
    if (!colon || colon == address || !decimal_parse(bytes_of(colon + 1), &number) || number > UINT16_MAX)
        return false;
    size_t bracket = address[0] == '[' && colon[-1] == ']';
    *host = arena_text(mem, bytes_slice(bytes_of(address), bracket, (size_t)(colon - address) - 2 * bracket));
    *port = colon + 1;
    return bracket || !strchr(*host, ':');
}

/* -1, with errno set, on failure. */
static int listen_on(const struct addrinfo *place)
{
    static const int on = 1;
    static const int off = 0;
    int fd = socket(place->ai_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (fd < 0)
        return -1;
    setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
    if (place->ai_family == AF_INET6)
        setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &off, sizeof off);
    if (bind(fd, place->ai_addr, place->ai_addrlen) == 0 && listen(fd, SOMAXCONN) == 0)
        return fd;
    int cause = errno;
    close(fd);
    errno = cause;
    return -1;
}

static void describe(struct arena *mem, const char *host, struct listener *listener)
{
    struct sockaddr_in6 bound = { 0 }; /* room for either family, and both have the port in the same place */
    socklen_t len = sizeof bound;
    getsockname(listener->socket, (struct sockaddr *)&bound, &len);
    struct in6_addr address = address_of_socket((const struct sockaddr *)&bound);
    const char *text = address_text(mem, &address);
    listener->port = ntohs(bound.sin6_port);
    listener->authority = strchr(host, ':') ? arena_printf(mem, "[%s]:%u", host, listener->port)
                                            : arena_printf(mem, "%s:%u", host, listener->port);
    listener->is_loopback = address_is_loopback(&address);
    listener->is_wildcard = strcmp(text, "0.0.0.0") == 0 || strcmp(text, "::") == 0;
}

bool listener_is_address(struct arena *mem, const char *address)
{
    const char *host = NULL;
    const char *port = NULL;
    return split(mem, address, &host, &port);
}

bool listener_open(struct arena *mem, const char *address, struct listener *listener, struct error *err)
{
    const char *host = "";
    const char *port = "";
    split(mem, address, &host, &port);
    struct addrinfo *places = NULL;
    int result = getaddrinfo(host, port, &(struct addrinfo){ .ai_socktype = SOCK_STREAM }, &places);
    if (result != 0)
        return error_set(err, ERROR_IO, "cannot listen on %s: %s", address, gai_strerror(result));
    listener->socket = -1;
    for (const struct addrinfo *place = places; place && listener->socket < 0; place = place->ai_next)
        listener->socket = listen_on(place);
    bool ok = listener->socket >= 0 ||
              error_set(err, ERROR_IO, "cannot listen on %s: %s", address, strerror(errno));
    freeaddrinfo(places);
    if (ok)
        describe(mem, host, listener);
    return ok;
}
