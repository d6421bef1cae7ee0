/* fixed_bytes PORT: the yardstick for polls.py. It reads each request and answers with the same bytes, as
 * fast as libmicrohttpd can. */
#include <arpa/inet.h>
#include <microhttpd.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    ANSWER_SIZE = 200, /* about that of a sync report without changes */
};

static enum MHD_Result answer(void *response, struct MHD_Connection *connection, const char *url,
                              const char *method, const char *version, const char *body, size_t *body_len,
                              void **state)
{
    (void)url, (void)method, (void)version, (void)body;
    if (*state && *body_len == 0)
        return MHD_queue_response(connection, MHD_HTTP_MULTI_STATUS, response);
    *state = response;
    *body_len = 0;
    return MHD_YES;
}

int main(int argc, char **argv)
{
    static char bytes[ANSWER_SIZE];
    if (argc != 2)
        return 2;
    struct sockaddr_in address = { .sin_family = AF_INET,
                                   .sin_port = htons((uint16_t)strtoul(argv[1], NULL, 10)),
                                   .sin_addr.s_addr = htonl(INADDR_LOOPBACK) };
    struct MHD_Response *response =
        MHD_create_response_from_buffer(sizeof bytes, bytes, MHD_RESPMEM_PERSISTENT);
    if (!MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD, 0, NULL, NULL, answer, response,
                          MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_THREAD_POOL_SIZE,
                          (unsigned)sysconf(_SC_NPROCESSORS_ONLN), MHD_OPTION_END))
        return 1;
    return pause();
}
