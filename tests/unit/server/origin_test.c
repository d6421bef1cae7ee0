/* Whose word counts for a request's client and URL, and how its target is read. */
#include "server/http/origin.h"

#include "tests/unit/support/check.h"

static struct http_request request_from(const char *peer, const char *prefix,
                                        const struct http_field *headers)
{
    struct http_site *site = ARENA_NEW(test_mem, struct http_site, 1);
    site->node = "http://node";
    site->prefix = prefix;
    assert_true(network_parse("10.0.0.0/9", LIST_PUSH(test_mem, &site->proxies)));
    assert_true(network_parse("2001:db8::1", LIST_PUSH(test_mem, &site->proxies)));
    struct http_request request = { .mem = test_mem, .site = site };
    for (; headers && headers->name; headers++)
        *LIST_PUSH(test_mem, &request.headers) = *headers;
    struct in6_addr address;
    assert_true(address_parse(bytes_of(peer), &address));
    origin_resolve(&request, &address, false);
    return request;
}

static void the_client_is_the_last_address_that_is_no_proxy(void **state)
{
    static const struct {
        const char *name, *peer, *forwarded_for, *client;
    } rows[] = {
        { "a stranger's word is ignored", "192.0.2.1", "192.0.2.9", "192.0.2.1" },
        { "just outside the network", "10.128.0.0", "192.0.2.9", "10.128.0.0" },
        { "just inside the network", "10.127.255.255", "192.0.2.9", "192.0.2.9" },
        { "a proxy on IPv6", "2001:db8::1", "[2001:db8::9]:4711", "2001:db8::9" },
        { "IPv4 on an IPv6 socket", "::ffff:10.0.0.1", "192.0.2.9:4711", "192.0.2.9" },
        { "what the client made up", "10.0.0.1", "203.0.113.5, 192.0.2.9", "192.0.2.9" },
        { "two proxies", "10.0.0.1", "192.0.2.9, 10.0.0.2", "192.0.2.9" },
        { "a client among the proxies", "10.0.0.1", "10.0.0.3, 10.0.0.2", "10.0.0.3" },
        { "no address", "10.0.0.1", "203.0.113.5, unknown", "10.0.0.1" },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct http_field headers[] = { { "x-forwarded-for", rows[i].forwarded_for }, { 0 } };
        expect_text(rows[i].name, request_from(rows[i].peer, "", headers).client, rows[i].client);
    }
}

static void only_plain_values_become_part_of_urls(void **state)
{
    static const struct {
        const char *name, *peer, *host, *prefix, *base;
    } rows[] = {
        { "a proxy", "10.0.0.1", "example.org:8443", "/sim/", "https://example.org:8443/sim" },
        { "a stranger", "192.0.2.1", "example.org", "/sim", "http://inner" },
        { "markup", "10.0.0.1", "a<b", "/a\"b", "http://node" },
        { "another site", "10.0.0.1", "example.org", "//evil.example", "https://example.org" },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct http_field headers[] = { { "Host", "inner" },
                                        { "X-Forwarded-Proto", "https" },
                                        { "X-Forwarded-Host", rows[i].host },
                                        { "X-Forwarded-Prefix", rows[i].prefix },
                                        { 0 } };
        struct http_request request = request_from(rows[i].peer, "", headers);
        expect_text(rows[i].name, arena_printf(test_mem, "%s%s", request.origin, request.prefix),
                    rows[i].base);
    }
}

static void a_target_is_split_before_it_is_decoded(void **state)
{
    static const struct {
        const char *target, *segments, *query;
    } rows[] = {
        { "/sim/dav//a%2Fb/c+d%20e/", "dav|a/b|c+d e", NULL },
        { "/dav/100%/%zz%2", "dav|100%|%zz%2", NULL },
        { "/simple/%2541", "simple|%41", NULL },
        { "http://example.org/sim/x?p=1&q=%2B49+30", "x", "+49 30" },
        { "/x?q", "x", "" },
        { "/a%00b", NULL, NULL },
        { "/a%FFb", NULL, NULL },
        { "/x?q=%00", NULL, NULL },
    };
    (void)state;
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct error err;
        struct http_request request = request_from("192.0.2.1", "/sim", NULL);
        request.target = rows[i].target;
        assert_int_equal(origin_read_target(&request, &err), rows[i].segments != NULL);
        if (rows[i].segments)
            expect_text(rows[i].target, strings_join(test_mem, &request.segments, "|"), rows[i].segments);
        if (rows[i].query)
            expect_text(rows[i].target, http_query(&request, "q"), rows[i].query);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_client_is_the_last_address_that_is_no_proxy),
        cmocka_unit_test(only_plain_values_become_part_of_urls),
        cmocka_unit_test(a_target_is_split_before_it_is_decoded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
