/* Files that the build puts into the program: see cmake/embed.cmake. */
#pragma once

#include "base/bytes.h"

/* A table of them is sorted by name, and ends in a row without one. */
struct embedded_file {
    const char *name;     /* its path below the embedded folder */
    struct bytes content; /* followed by a NUL */
};
