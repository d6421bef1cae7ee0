#include "server/http/address.h"

#include <arpa/inet.h>
#include <limits.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/decimal.h"

enum {
    IPV4_OFFSET = 12,
    IPV4_BITS = 32,
    IPV6_BITS = 128,
};

static struct in6_addr of_ipv4(struct in_addr ipv4)
{
    struct in6_addr address = { .s6_addr = { [IPV4_OFFSET - 2] = 0xFF, 0xFF } };
    memcpy(address.s6_addr + IPV4_OFFSET, &ipv4, sizeof ipv4);
    return address;
}

static bool parse_bare(struct bytes text, struct in6_addr *address)
{
    char copy[INET6_ADDRSTRLEN] = "";
    struct in_addr ipv4;
    if (text.len == 0 || text.len >= sizeof copy)
        return false;
    memcpy(copy, text.data, text.len);
    if (inet_pton(AF_INET, copy, &ipv4) != 1)
        return inet_pton(AF_INET6, copy, address) == 1;
    *address = of_ipv4(ipv4);
    return true;
}

bool address_parse(struct bytes text, struct in6_addr *address)
{
    struct bytes rest = bytes_slice(text, 1, text.len);
    if (bytes_start_with(text, bytes_of("[")))
        return parse_bare(ascii_take_until(&rest, ']'), address);
    return parse_bare(text, address) || parse_bare(ascii_take_until(&text, ':'), address);
}

struct in6_addr address_of_socket(const struct sockaddr *socket_address)
{
    if (socket_address->sa_family == AF_INET)
        return of_ipv4(((const struct sockaddr_in *)socket_address)->sin_addr);
    return ((const struct sockaddr_in6 *)socket_address)->sin6_addr;
}

char *address_text(struct arena *mem, const struct in6_addr *address)
{
    char *text = ARENA_NEW(mem, char, INET6_ADDRSTRLEN);
    if (IN6_IS_ADDR_V4MAPPED(address))
        inet_ntop(AF_INET, address->s6_addr + IPV4_OFFSET, text, INET6_ADDRSTRLEN);
    else
        inet_ntop(AF_INET6, address, text, INET6_ADDRSTRLEN);
    return text;
}

bool address_is_loopback(const struct in6_addr *address)
{
    return IN6_IS_ADDR_LOOPBACK(address) ||
           (IN6_IS_ADDR_V4MAPPED(address) && address->s6_addr[IPV4_OFFSET] == IN_LOOPBACKNET);
}

bool network_parse(const char *text, struct network *network)
{
    struct bytes rest = bytes_of(text);
    int64_t width = strchr(text, ':') ? IPV6_BITS : IPV4_BITS;
    int64_t bits = width;
    if (!parse_bare(ascii_take_until(&rest, '/'), &network->address) ||
        (strchr(text, '/') && (!decimal_parse(rest, &bits) || bits > width)))
        return false;
    network->prefix_bits = (size_t)(IPV6_BITS - width + bits);
    return true;
}

static bool contains(const struct network *network, const struct in6_addr *address)
{
    size_t whole = network->prefix_bits / CHAR_BIT;
    size_t odd_bits = network->prefix_bits % CHAR_BIT;
    return memcmp(&network->address, address, whole) == 0 &&
           (odd_bits == 0 ||
            (network->address.s6_addr[whole] ^ address->s6_addr[whole]) >> (CHAR_BIT - odd_bits) == 0);
}

bool networks_contain(const struct networks *networks, const struct in6_addr *address)
{
    LIST_FOR_EACH (const struct network, network, networks) {
        if (contains(network, address))
            return true;
    }
    return false;
}
