/* simbook user: accounts, managed with access to the store instead of a login. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/log.h"
#include "server/cli/cli.h"
#include "sync/account/secret.h"
#include "sync/account/users.h"

static bool read_password(struct arena *mem, char **password, struct error *err)
{
    if (!cli_read_secret(mem, "Password: ", password, err))
        return error_prefix(err, "a password is needed");
    if (!isatty(STDIN_FILENO))
        return true;
    char *again = NULL;
    bool ok = cli_read_secret(mem, "Once more: ", &again, err) &&
              (strcmp(*password, again) == 0 || error_set(err, ERROR_MALFORMED, "the passwords differ"));
    secret_wipe(again);
    return ok;
}

static bool add(struct cli *cli, struct error *err)
{
    struct user user;
    char *password = NULL;
    bool ok = cli_open_store(cli, err) && read_password(cli->mem, &password, err) &&
              users_add(cli->mem, cli->db, &principal_operator,
                        &(struct user_fields){ cli->operands.items[0], password, cli_flag(cli, "admin") },
                        &user, err);
    secret_wipe(password);
    if (ok)
        log_info("added %s %s", user.is_admin ? "administrator" : "user", user.name);
    return ok;
}

static bool list(struct cli *cli, struct error *err)
{
    struct users users = { 0 };
    if (!cli_require_store(cli, err) || !cli_open_store(cli, err) ||
        !users_list(cli->mem, cli->db, &principal_operator, NULL, 0, &users, err))
        return false;
    LIST_FOR_EACH (const struct user, user, &users)
        printf("%s\t%s%s\n", user->name, user->is_admin ? "administrator" : "user",
               user->is_disabled ? "\tdisabled" : "");
    return true;
}

static bool find(struct cli *cli, struct user *user, struct error *err)
{
    return cli_require_store(cli, err) && cli_open_store(cli, err) &&
           users_find(cli->mem, cli->db, &principal_operator, cli->operands.items[0], user, err);
}

static bool set_password(struct cli *cli, struct error *err)
{
    struct user user;
    char *password = NULL;
    bool ok = find(cli, &user, err) && read_password(cli->mem, &password, err) &&
              users_change(cli->mem, cli->db, &principal_operator, &user,
                           &(struct user_change){ .password = password }, err);
    secret_wipe(password);
    if (ok)
        log_info("changed the password of %s", user.name);
    return ok;
}

static bool change(struct cli *cli, struct error *err)
{
    struct user user;
    struct user_change wanted = { 0 };
    if (!cli_switch(cli, "admin", "no-admin", &wanted.is_admin, err) ||
        !cli_switch(cli, "disable", "enable", &wanted.is_disabled, err))
        return false;
    if (!wanted.is_admin && !wanted.is_disabled)
        return cli_misuse(cli, err, "say what to change");
    return find(cli, &user, err) && users_change(cli->mem, cli->db, &principal_operator, &user, &wanted, err);
}

static bool remove_user(struct cli *cli, struct error *err)
{
    struct user user;
    return find(cli, &user, err) && users_remove(cli->db, &principal_operator, &user, err);
}

#define PASSWORD_HELP "The password is asked for at the terminal, or is the first line of standard input."

static const struct cli_option add_options[] = {
    { .name = "admin", .help = "make an administrator, who manages users and reaches every card" },
    { 0 },
};

static const struct cli_option change_options[] = {
    { .name = "admin", .help = "make the user an administrator" },
    { .name = "no-admin", .help = "make an administrator an ordinary user" },
    { .name = "disable", .help = "refuse all of the user's logins, and keep the data" },
    { .name = "enable", .help = "allow them again" },
    { 0 },
};

static const struct command subcommands[] = {
    { "add", "Add a user", PASSWORD_HELP, "NAME", add_options, .opens_store = true, .run = add },
    { "list", "List the users", .opens_store = true, .run = list },
    { "password", "Set a user's password, also a forgotten one", PASSWORD_HELP, "NAME", .opens_store = true,
      .run = set_password },
    { "change", "Change what a user may do", NULL, "NAME", change_options, .opens_store = true,
      .run = change },
    { "remove", "Remove a user who owns no cards or books", NULL, "NAME", .opens_store = true,
      .run = remove_user },
    { 0 },
};

const struct command command_user = {
    .name = "user",
    .summary = "Add, list, change and remove users",
    .description = "These work beside a running server, and take effect at once.",
    .subcommands = subcommands,
};
