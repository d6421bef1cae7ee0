/* simbook agent */
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "codec/text/ascii.h"
#include "server/agent/desk.h"
#include "server/agent/remote.h"
#include "server/cli/cli.h"
#include "server/http/address.h"

enum {
    LOOK_INTERVAL = 100 /* ms */
};

static atomic_bool is_stopping;

struct agent {
    struct client_settings settings;
    const char *name;
};

static void stop(int signal_number)
{
    (void)signal_number;
    atomic_store(&is_stopping, true);
}

static struct backend open_backend(void *self)
{
    const struct agent *agent = self;
    return remote_backend(&agent->settings, agent->name);
}

static bool is_local(struct bytes url)
{
    struct bytes rest = bytes_slice(url, strlen("http://"), url.len),
                 authority = ascii_take_until(&rest, '/');
    struct in6_addr address;
    if (address_parse(authority, &address))
        return address_is_loopback(&address);
    return ascii_is(ascii_take_until(&authority, ':'), "localhost");
}

static bool read_options(struct cli *cli, struct agent *agent, struct error *err)
{
    struct bytes server = bytes_of(cli_value(cli, "server", ""));
    char *host = ARENA_NEW(cli->mem, char, HOST_NAME_MAX + 1);
    gethostname(host, HOST_NAME_MAX);
    if (!ascii_starts_with(server, "http://") && !ascii_starts_with(server, "https://"))
        return cli_misuse(cli, err, "--server takes the server's URL, starting with https:// or http://");
    if (ascii_starts_with(server, "http://") && !is_local(server))
        log_warning("without https://, the token and the contacts cross the network in clear");
    server.len -= server.data[server.len - 1] == '/';
    *agent = (struct agent){
        { arena_text(cli->mem, server), cli_value(cli, "token", NULL), cli_value(cli, "ca-file", NULL),
          &is_stopping },
        cli_value(cli, "name", host),
    };
    return agent->settings.token || cli_misuse(cli, err, "set SIMBOOK_TOKEN to a token of scope agent");
}

/* A wrong URL or token is told at once. A server that is merely away is waited for. */
static bool greet_server(const struct agent *agent, struct error *err)
{
    struct client *client = client_open(&agent->settings);
    json_t *answer;
    bool ok =
        client_call(client, "GET", "", NULL, &answer, err) &&
        (json_object_get(answer, "version") || error_set(err, ERROR_IO, "that is not a simbook server"));
    client_close(client);
    if (!ok && err->kind == ERROR_BUSY)
        log_warning("%s; cards will wait for it", err->text);
    return ok || err->kind == ERROR_BUSY || error_prefix(err, "%s", agent->settings.server);
}

/* Signals go to this thread alone, so that they also end a prompt. */
static bool start_readers(const struct readers_options *options, struct readers **readers, struct error *err)
{
    sigset_t all, before;
    sigfillset(&all);
    sigaction(SIGINT, &(struct sigaction){ .sa_handler = stop }, NULL);
    sigaction(SIGTERM, &(struct sigaction){ .sa_handler = stop }, NULL);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    bool ok = readers_start_with(options, readers, err);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ok;
}

static bool serve_readers(struct cli *cli, struct agent *agent, struct error *err)
{
    struct readers_options options = { cli_values(cli, "card"), .only_reader = cli_value(cli, "reader", NULL),
                                       .open_backend = open_backend, .observe = desk_tell, .self = agent };
    struct desk desk = { 0 };
    options.uses_pcsc = options.only_reader || options.images.count == 0;
    log_info("serving this machine's readers to %s as \"%s\"", agent->settings.server, agent->name);
    if (!start_readers(&options, &desk.readers, err))
        return false;
    bool is_once = cli_flag(cli, "once");
    enum desk_state state = DESK_AT_WORK;
    while (!atomic_load(&is_stopping) && (!is_once || state == DESK_AT_WORK)) {
        clock_sleep(LOOK_INTERVAL);
        state = desk_attend(&desk, isatty(STDIN_FILENO));
    }
    readers_close(desk.readers);
    arena_release(&desk.mem);
    return !is_once || state == DESK_DONE || error_set(err, ERROR_IO, "not every card was synced");
}

static bool run(struct cli *cli, struct error *err)
{
    struct agent agent;
    return read_options(cli, &agent, err) && greet_server(&agent, err) && serve_readers(cli, &agent, err);
}

static const struct cli_option options[] = {
    { "server", "URL", "the simbook server", .has_variable = true },
    { "token", "TOKEN", "a token of scope agent; prefer the variable, which other users cannot see",
      .has_variable = true },
    { "name", "NAME", "what the server calls this machine (default: its host name)", .has_variable = true },
    { "ca-file", "FILE", "trust these PEM certificates instead of the system's", .has_variable = true },
    { "reader", "NAME", "serve only the readers whose names contain NAME", .has_variable = true },
    { "card", "IMAGE", "serve a card image instead of the readers", .repeats = true },
    { "once", NULL, "end when the cards are done, with status 1 if one is locked or has failed" },
    { 0 },
};

const struct command command_agent = {
    .name = "agent",
    .summary = "Sync the cards in this machine's readers with a server elsewhere",
    .description =
        "It only connects outwards, and keeps nothing on disk. It says when each card is done, and at a\n"
        "terminal it asks for the PINs that cards need. SIGTERM or Ctrl-C stops it cleanly.",
    .options = options,
    .run = run,
};
