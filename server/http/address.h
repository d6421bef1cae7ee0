/* IP addresses and networks. An IPv4 address is held as ::ffff:a.b.c.d, and written as a.b.c.d. */
#pragma once

#include <netinet/in.h>

#include "base/list.h"

/* Also takes a port after the address, and brackets around it, and drops them. */
bool address_parse(struct bytes text, struct in6_addr *address);
struct in6_addr address_of_socket(const struct sockaddr *socket_address);
char *address_text(struct arena *mem, const struct in6_addr *address);
bool address_is_loopback(const struct in6_addr *address);

struct network {
    struct in6_addr address;
    size_t prefix_bits;
};

struct networks LIST_OF(struct network);

/* "192.0.2.7", "192.0.2.0/24" or "2001:db8::/32". */
bool network_parse(const char *text, struct network *network);
bool networks_contain(const struct networks *networks, const struct in6_addr *address);
