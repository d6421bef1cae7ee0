/* Finds the command that the arguments name, runs it, and turns the outcome into an exit status. */
#include "server/cli/cli.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/log.h"
#include "server/cli/help.h"
#include "server/cli/options.h"

enum exit_status {
    EXIT_DONE,
    EXIT_FAILED,
    EXIT_MISUSED,
};

static const struct cli_option program_options[] = {
    { .name = "version", .help = "show the version" },
    { 0 },
};

static struct command whole_program(struct arena *mem)
{
    struct LIST_OF(struct command) commands = { 0 };
    for (const struct command *const *command = cli_commands; *command; command++)
        *LIST_PUSH(mem, &commands) = **command;
    *LIST_PUSH(mem, &commands) = (struct command){ 0 };
    return (struct command){
        .summary = "Keep a SIM's phonebook in step with CardDAV, SyncML and REST clients",
        .options = program_options,
        .subcommands = commands.items,
    };
}

static const struct command *find_subcommand(const struct command *parent, const char *name)
{
    for (const struct command *command = parent->subcommands; name && command && command->name; command++) {
        if (strcmp(command->name, name) == 0)
            return command;
    }
    return NULL;
}

static bool is_given(char *const *arguments, const char *option)
{
    for (; *arguments && strcmp(*arguments, "--") != 0; arguments++) {
        if (strcmp(*arguments, option) == 0)
            return true;
    }
    return false;
}

static bool run(struct cli *cli, char *const *arguments, struct error *err)
{
    if (cli->command->subcommands)
        return cli_misuse(cli, err, "there is no command \"%s\"", *arguments);
    return options_parse(cli, arguments, err) && cli->command->run(cli, err);
}

static enum exit_status dispatch(struct cli *cli, char *const *arguments)
{
    const char *path = "simbook";
    bool wants_help = *arguments && strcmp(*arguments, "help") == 0;
    arguments += wants_help;
    for (const struct command *next; (next = find_subcommand(cli->command, *arguments)); arguments++) {
        cli->command = next;
        path = arena_printf(cli->mem, "%s %s", path, next->name);
    }
    if (wants_help || is_given(arguments, "--help") || is_given(arguments, "-h")) {
        help_print(cli->mem, stdout, path, cli->command);
        return EXIT_DONE;
    }
    if (cli->command->options == program_options && is_given(arguments, "--version")) {
        (void)puts("simbook " SIMBOOK_VERSION);
        return EXIT_DONE;
    }
    if (cli->command->subcommands && !*arguments) {
        help_print(cli->mem, stderr, path, cli->command);
        return EXIT_MISUSED;
    }
    struct error err = { 0 };
    if (run(cli, arguments, &err))
        return EXIT_DONE;
    log_error("%s", err.text);
    if (cli->is_misused)
        (void)fprintf(stderr, "Try \"%s --help\".\n", path);
    return cli->is_misused ? EXIT_MISUSED : EXIT_FAILED;
}

int cli_main(int argc, char **argv)
{
    struct arena mem = { 0 };
    struct command program = whole_program(&mem);
    struct cli cli = { .mem = &mem, .command = &program };
    enum exit_status status = dispatch(&cli, argc > 0 ? argv + 1 : argv);
    db_close(cli.db);
    arena_release(&mem);
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == EXIT_DONE) {
        log_error("cannot write the output: %s", strerror(errno));
        status = EXIT_FAILED;
    }
    return (int)status;
}
