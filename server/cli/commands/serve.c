/* simbook serve: from options to the settings of a service. */

#include "base/log.h"
#include "server/cli/cli.h"
#include "server/cli/service.h"
#include "server/http/listener.h"
#include "server/http/origin.h"
#include "server/http/url.h"
#include "sync/book/history.h"
#include "sync/reader/readers.h"

enum {
    DEFAULT_TIMEOUT = 60,
    MOST_TIMEOUT = 3600,
    MOST_HISTORY_DAYS = 36500,
};

static bool configure_log(struct cli *cli, struct error *err)
{
    static const char *const formats[] = { "text", "json" };
    static const char *const levels[] = {
        [LOG_LEVEL_DEBUG] = "debug",
        [LOG_LEVEL_INFO] = "info",
        [LOG_LEVEL_WARNING] = "warning",
        [LOG_LEVEL_ERROR] = "error",
    };
    size_t format = 0;
    size_t level = LOG_LEVEL_INFO;
    if (!cli_choose(cli, "log-format", formats, COUNT_OF(formats), &format, err) ||
        !cli_choose(cli, "log-level", levels, COUNT_OF(levels), &level, err))
        return false;
    log_configure(format == 0 ? LOG_FORMAT_TEXT : LOG_FORMAT_JSON, (enum log_level)level);
    return true;
}

static bool read_proxies(struct cli *cli, struct networks *proxies, struct error *err)
{
    struct strings given = cli_values(cli, "trusted-proxy");
    for (size_t i = 0; i < given.count; i++) {
        if (!network_parse(given.items[i], LIST_PUSH(cli->mem, proxies)))
            return cli_misuse(cli, err,
                              "--trusted-proxy takes an address or a network such as 10.0.0.0/8, not \"%s\"",
                              given.items[i]);
    }
    return true;
}

static bool read_network_options(struct cli *cli, struct service_settings *settings, struct error *err)
{
    settings->address = cli_value(cli, "listen", "127.0.0.1:8470");
    settings->certificate = cli_value(cli, "tls-cert", NULL);
    settings->key = cli_value(cli, "tls-key", NULL);
    settings->node = cli_value(cli, "node-url", NULL);
    settings->prefix = origin_parse_prefix(cli->mem, cli_value(cli, "prefix", "/"));
    if (!listener_is_address(cli->mem, settings->address))
        return cli_misuse(cli, err, "--listen takes HOST:PORT, such as 127.0.0.1:8470 or [::]:8470");
    if (!settings->certificate != !settings->key)
        return cli_misuse(cli, err, "--tls-cert and --tls-key go together");
    if (!settings->prefix)
        return cli_misuse(cli, err, "--prefix takes a plain path, such as /simbook");
    if (settings->node && url_path_of(bytes_of(settings->node)).len > 0)
        return cli_misuse(cli, err, "--node-url takes a URL without a path, such as http://10.0.0.5:8470");
    return read_proxies(cli, &settings->proxies, err);
}

static bool list_images(struct cli *cli, struct strings *images, struct error *err)
{
    const char *folder = NULL;
    *images = cli_values(cli, "card");
    return !cli_flag(cli, "demo") || (cli_data_folder(cli, &folder, err) &&
                                      readers_demo_image(cli->mem, folder, LIST_PUSH(cli->mem, images), err));
}

static bool serve(struct cli *cli, struct error *err)
{
    struct service_settings settings = { .timeout_seconds = DEFAULT_TIMEOUT,
                                         .history_days = HISTORY_DEFAULT_DAYS };
    if (!read_network_options(cli, &settings, err) ||
        !cli_number(cli, "timeout", 1, MOST_TIMEOUT, &settings.timeout_seconds, err) ||
        !cli_number(cli, "history-days", 0, MOST_HISTORY_DAYS, &settings.history_days, err) ||
        !configure_log(cli, err))
        return false;
    return cli_open_store(cli, err) && list_images(cli, &settings.images, err) &&
           service_run(cli->mem, cli->db, &settings, err);
}

static const struct cli_option options[] = {
    { "listen", "HOST:PORT", "where to listen (default: 127.0.0.1:8470); [::]:8470 is every address",
      .has_variable = true },
    { "card", "IMAGE", "serve a card image as if it were in a reader", .repeats = true,
      .has_variable = true },
    { "demo", NULL, "add a virtual card with invented contacts", .has_variable = true },
    { "tls-cert", "FILE", "speak HTTPS with this PEM certificate chain; SIGHUP reads it again",
      .has_variable = true },
    { "tls-key", "FILE", "the certificate's private key", .has_variable = true },
    { "trusted-proxy", "NETWORK", "believe X-Forwarded headers from this address or network", .repeats = true,
      .has_variable = true },
    { "prefix", "PATH", "the path under which a proxy offers this server, such as /simbook",
      .has_variable = true },
    { "node-url", "URL",
      "how other servers on the same PostgreSQL reach this one (default: from --listen and the host's name)",
      .has_variable = true },
    { "timeout", "SECONDS", "how long a client may take over a request's headers, or be silent (default: 60)",
      .has_variable = true },
    { "history-days", "DAYS", "how long replaced and deleted contacts are kept (default: 365; 0 is for ever)",
      .has_variable = true },
    { "log-format", "FORMAT", "text (the default) or json", .has_variable = true },
    { "log-level", "LEVEL", "debug, info (the default), warning or error", .has_variable = true },
    { 0 },
};

const struct command command_serve = {
    .name = "serve",
    .summary = "Serve the phonebooks of the cards in this machine's readers",
    .description =
        "Watches every PC/SC reader, and runs on without pcscd. If there is no user yet, it makes \"admin\"\n"
        "and prints the password once. SIGTERM or Ctrl-C stops it cleanly.",
    .options = options,
    .opens_store = true,
    .run = serve,
};
