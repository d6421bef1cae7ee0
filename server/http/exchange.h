/* One request from its first line to its last byte, as libmicrohttpd's three callbacks. They run on the
 * connection's thread, and `site` is the struct http_site. */
#pragma once

#include <microhttpd.h>

/* Takes the target before the library decodes it, which would turn "%2F" into a separator. */
void *exchange_begin(void *site, const char *target, struct MHD_Connection *connection);

/* Called for the headers, for each piece of the body, and then once more. */
enum MHD_Result exchange_continue(void *site, struct MHD_Connection *connection, const char *decoded_path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_len, void **state);

void exchange_end(void *site, struct MHD_Connection *connection, void **state,
                  enum MHD_RequestTerminationCode why);
