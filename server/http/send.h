/* Handing a finished response to libmicrohttpd. */
#pragma once

#include <microhttpd.h>

#include "server/http/http.h"

/* The request must last until the library reports it completed. */
enum MHD_Result send_response(struct MHD_Connection *connection, struct http_request *request);
