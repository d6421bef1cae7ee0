/* The listening socket. */
#pragma once

#include "base/arena.h"
#include "base/error.h"

struct listener {
    int socket;
    const char *authority; /* "HOST:PORT", with the port that it really has */
    unsigned port;
    bool is_loopback, is_wildcard;
};

/* HOST:PORT, with an IPv6 host in brackets. "[::]" takes IPv4 too, and port 0 any that is free. */
bool listener_is_address(struct arena *mem, const char *address);

bool listener_open(struct arena *mem, const char *address, struct listener *listener, struct error *err);
