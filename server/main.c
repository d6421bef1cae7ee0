/* What is set once for the whole process, before any thread starts. */
#include <curl/curl.h>
#include <jansson.h>
#include <malloc.h>
#include <signal.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/log.h"
#include "server/cli/cli.h"

static void *allocate(size_t size)
{
    return memory_or_abort(malloc(size));
}

/* PINs and passwords pass through jansson's buffers. */
static void wipe_and_free(void *memory)
{
    if (memory)
        explicit_bzero(memory, malloc_usable_size(memory));
    free(memory);
}

int main(int argc, char **argv)
{
    /* Whatever we create holds contacts. */
    umask(S_IRWXG | S_IRWXO);
    /* A peer that has gone, or a file at its size limit, is an error to report and no reason to die. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    json_set_alloc_funcs(allocate, wipe_and_free);
    json_object_seed(0);
    if (sodium_init() < 0 || curl_global_init(CURL_GLOBAL_DEFAULT) != CURLE_OK) {
        log_error("libsodium or libcurl cannot be set up");
        return EXIT_FAILURE;
    }
    int status = cli_main(argc, argv);
    curl_global_cleanup();
    return status;
}
