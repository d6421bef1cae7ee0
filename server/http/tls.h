/* The server's certificate, which can be replaced while it runs. There is one for the process, because
 * GnuTLS gives its callback no context. */
#pragma once

#include <gnutls/abstract.h>

#include "base/error.h"

#define TLS_PRIORITIES "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2:-RSA:%SERVER_PRECEDENCE"

/* Reads a chain and its key, both PEM. On failure the pair that was loaded before stays in use. */
bool tls_load(const char *certificate_path, const char *key_path, struct error *err);
void tls_unload(void);

gnutls_certificate_retrieve_function3 tls_provide_certificate;
