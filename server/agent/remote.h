/* A server's store as a backend for an agent's reader. */
#pragma once

#include "server/agent/client.h"
#include "sync/reader/backend.h"

/* The server knows the reader as "AGENT: READER". Both arguments must outlast the backend. */
struct backend remote_backend(const struct client_settings *settings, const char *agent_name);
