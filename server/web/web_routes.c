/* The web page: the files of web/, as the build embedded them.
 *
 * All but index.html are served below a folder that is named after their content, the edition. A browser may
 * so keep them for good, and never mixes the modules of two versions. Every link is relative, which is all
 * that a path prefix needs. */
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "db/embedded.h"
#include "server/http/http.h"
#include "sync/account/secret.h"

#define EDITION_MARK "{edition}" /* in index.html */

/* Only our own files run, no text becomes markup, and no other site may frame the page. */
#define POLICY                                                                                               \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "          \
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "                                          \
    "require-trusted-types-for 'script'; trusted-types 'none'"

enum {
    EDITION_DIGITS = 12
};

extern const struct embedded_file web_files[];

static const struct {
    const char *extension, *type;
} asset_types[] = {
    { ".js", "text/javascript; charset=utf-8" },
    { ".css", "text/css; charset=utf-8" },
    { ".svg", "image/svg+xml" },
};

static char edition[EDITION_DIGITS + 1];

static void name_edition(void)
{
    struct arena mem = { 0 };
    struct buffer digests = { .mem = &mem };
    for (const struct embedded_file *file = web_files; file->name; file++)
        buffer_printf(&digests, "%s %s\n", file->name, secret_digest(&mem, file->content));
    snprintf(edition, sizeof edition, "%s", secret_digest(&mem, buffer_bytes(&digests)));
    arena_release(&mem);
}

static const char *current_edition(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, name_edition);
    return edition;
}

static const struct embedded_file *find_file(const char *name)
{
    for (const struct embedded_file *file = web_files; file->name; file++)
        if (strcmp(file->name, name) == 0)
            return file;
    return NULL;
}

static const char *asset_type(const char *name)
{
    const char *extension = strrchr(name, '.');
    for (size_t i = 0; extension && i < COUNT_OF(asset_types); i++)
        if (strcmp(extension, asset_types[i].extension) == 0)
            return asset_types[i].type;
    return NULL;
}

static void add_headers(struct http_request *request, const char *cache_control)
{
    http_add_header(request, "Cache-Control", "%s", cache_control);
    http_add_header(request, "Content-Security-Policy", POLICY);
    http_add_header(request, "Referrer-Policy", "same-origin");
    http_add_header(request, "Cross-Origin-Resource-Policy", "same-origin");
}

static bool show_page(struct http_request *request, struct error *err)
{
    (void)err;
    const char *rest = (const char *)find_file("index.html")->content.data;
    for (const char *mark; (mark = strstr(rest, EDITION_MARK)); rest = mark + strlen(EDITION_MARK))
        buffer_printf(&request->response.body, "%.*s%s", (int)(mark - rest), rest, current_edition());
    buffer_add_text(&request->response.body, rest);
    add_headers(request, "no-cache");
    return http_respond(request, 200, "text/html; charset=utf-8");
}

static bool show_asset(struct http_request *request, struct error *err)
{
    const char *folder = arena_printf(request->mem, "/web/%s/", current_edition());
    bool is_current = bytes_start_with(bytes_of(request->path), bytes_of(folder));
    const struct embedded_file *file = is_current ? find_file(request->path + strlen(folder)) : NULL;
    const char *type = file ? asset_type(file->name) : NULL;
    if (!type)
        return error_set(err, ERROR_NOT_FOUND, "this version of the page has no such file: load it again");
    add_headers(request, "public, max-age=31536000, immutable");
    return http_respond_with(request, 200, type, file->content);
}

static const struct http_route rows[] = {
    { "GET", "/", PERMISSION_NONE, show_page },
    { "GET", "/web/{file...}", PERMISSION_NONE, show_asset },
};

const struct http_routes web_routes = { rows, COUNT_OF(rows) };
