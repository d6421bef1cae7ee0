/* Puts a virtual card into a reader of vsmartcard's vpcd, a driver for pcscd that waits for cards on a TCP
 * port. */
#pragma once

#include "base/error.h"

/* Serves the image until vpcd closes the connection. A change is saved before the card acknowledges it. */
bool vpcd_emulate(const char *image_path, const char *host, const char *port, struct error *err);
