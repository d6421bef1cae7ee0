/* Debian 12's SyncEvolution 2.0.0 hands libcurl something that is no function as its read and write callback,
 * and so crashes in its first SyncML request. Preloaded, this sets both afresh just before each transfer. */
#include <curl/curl.h>
#include <dlfcn.h>

/* Two members of SyncEvo::CurlTransportAgent, which is already the callbacks' user data. */
size_t agent_give(void *agent, void *buffer,
                  size_t len) __asm__("_ZN7SyncEvo18CurlTransportAgent8readDataEPvm");
size_t agent_take(void *agent, void *buffer,
                  size_t len) __asm__("_ZN7SyncEvo18CurlTransportAgent9writeDataEPvm");

static size_t give(char *buffer, size_t size, size_t count, void *agent)
{
    return agent_give(agent, buffer, size * count);
}

static size_t take(char *buffer, size_t size, size_t count, void *agent)
{
    return agent_take(agent, buffer, size * count);
}

CURLcode curl_easy_perform(CURL *curl)
{
    CURLcode (*perform)(CURL *);
    *(void **)&perform = dlsym(RTLD_NEXT, "curl_easy_perform");
    curl_easy_setopt(curl, CURLOPT_READFUNCTION, give);
    curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, take);
    return perform(curl);
}
