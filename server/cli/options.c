#include "server/cli/options.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "codec/text/ascii.h"
#include "codec/text/decimal.h"

static const struct cli_option store_options[] = {
    { "data", "DIR", "the data folder (default: $XDG_DATA_HOME/simbook, or ~/.local/share/simbook)",
      .has_variable = true },
    { "db", "URL", "keep the store in PostgreSQL, at postgresql://USER@HOST/DATABASE", .has_variable = true },
};

struct cli_options options_of(struct arena *mem, const struct command *command)
{
    struct cli_options options = { 0 };
    for (const struct cli_option *option = command->options; option && option->name; option++)
        *LIST_PUSH(mem, &options) = *option;
    for (size_t i = 0; command->opens_store && i < COUNT_OF(store_options); i++)
        *LIST_PUSH(mem, &options) = store_options[i];
    return options;
}

char *options_variable(struct arena *mem, const struct cli_option *option)
{
    char *variable = arena_printf(mem, "SIMBOOK_%s", ascii_upper(mem, bytes_of(option->name)));
    for (char *dash = strchr(variable, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    return variable;
}

const char *cli_value(const struct cli *cli, const char *name, const char *fallback)
{
    LIST_FOR_EACH (const struct cli_setting, setting, &cli->settings) {
        if (strcmp(setting->name, name) == 0)
            return setting->value;
    }
    return fallback;
}

bool cli_flag(const struct cli *cli, const char *name)
{
    return cli_value(cli, name, NULL) != NULL;
}

struct strings cli_values(const struct cli *cli, const char *name)
{
    struct strings values = { 0 };
    LIST_FOR_EACH (const struct cli_setting, setting, &cli->settings) {
        if (strcmp(setting->name, name) == 0)
            strings_add(cli->mem, &values, setting->value);
    }
    return values;
}

bool cli_number(struct cli *cli, const char *name, int64_t least, int64_t most, int64_t *number,
                struct error *err)
{
    const char *text = cli_value(cli, name, NULL);
    if (text && (!decimal_parse(bytes_of(text), number) || *number < least || *number > most))
        return cli_misuse(cli, err, "--%s takes a number from %" PRId64 " to %" PRId64, name, least, most);
    return true;
}

bool cli_choose(struct cli *cli, const char *name, const char *const *choices, size_t count, size_t *choice,
                struct error *err)
{
    struct strings names = { 0 };
    const char *given = cli_value(cli, name, choices[*choice]);
    for (*choice = 0; *choice < count; ++*choice) {
        if (strcmp(given, choices[*choice]) == 0)
            return true;
        strings_add(cli->mem, &names, choices[*choice]);
    }
    return cli_misuse(cli, err, "--%s is one of: %s", name, strings_join(cli->mem, &names, ", "));
}

bool cli_switch(struct cli *cli, const char *on, const char *off, const bool **value, struct error *err)
{
    static const bool answers[] = { false, true };
    if (cli_flag(cli, on) && cli_flag(cli, off))
        return cli_misuse(cli, err, "--%s and --%s exclude each other", on, off);
    if (cli_flag(cli, on) || cli_flag(cli, off))
        *value = &answers[cli_flag(cli, on)];
    return true;
}

static void set(struct cli *cli, const struct cli_option *option, const char *value)
{
    *LIST_PUSH(cli->mem, &cli->settings) = (struct cli_setting){ option->name, value };
}

/* Finds the option of "--name", "--name=value", "-n" or "-nvalue". */
static const struct cli_option *find(const struct cli_options *options, const char *argument,
                                     const char **attached)
{
    LIST_FOR_EACH (const struct cli_option, option, options) {
        size_t end = 2 + strlen(option->name);
        if (argument[1] == option->letter) {
            *attached = argument[2] ? argument + 2 : NULL;
            return option;
        }
        if (argument[1] == '-' && strcspn(argument, "=") == end &&
            strncmp(argument + 2, option->name, end - 2) == 0) {
            *attached = argument[end] ? argument + end + 1 : NULL;
            return option;
        }
    }
    return NULL;
}

/* Leaves `arguments` at the last one that it has used. */
static bool take_option(struct cli *cli, const struct cli_options *options, char *const **arguments,
                        struct error *err)
{
    const char *argument = **arguments;
    const char *value = NULL;
    const struct cli_option *option = find(options, argument, &value);
    if (!option)
        return cli_misuse(cli, err, "there is no option %.*s", (int)strcspn(argument, "="), argument);
    if (!option->value && value)
        return cli_misuse(cli, err, "--%s takes no value", option->name);
    if (option->value && !value)
        value = *++*arguments;
    if (option->value && !value)
        return cli_misuse(cli, err, "--%s needs a value: %s", option->name, option->value);
    if (option->value && !option->repeats && cli_flag(cli, option->name))
        return cli_misuse(cli, err, "--%s is given twice", option->name);
    set(cli, option, value ? value : "");
    return true;
}

static bool take_variable(struct cli *cli, const struct cli_option *option, struct error *err)
{
    static const char *const yes[] = { "1", "true", "yes", "on", NULL };
    static const char *const no[] = { "0", "false", "no", "off", NULL };
    const char *variable = options_variable(cli->mem, option);
    const char *value = getenv(variable);
    if (!value || !*value || (!option->value && ascii_is_among(value, no)))
        return true;
    if (!option->value && !ascii_is_among(value, yes))
        return cli_misuse(cli, err, "%s is 1 or 0", variable);
    if (!option->repeats)
        set(cli, option, value);
    for (struct bytes rest = bytes_of(value); option->repeats && rest.len > 0;)
        set(cli, option, arena_text(cli->mem, ascii_trim(ascii_take_until(&rest, ','))));
    return true;
}

static bool check_operands(struct cli *cli, struct error *err)
{
    size_t count = 0;
    for (struct bytes rest = bytes_of(cli->command->operands); rest.len > 0; count++) {
        struct bytes word = ascii_take_until(&rest, ' ');
        if (count >= cli->operands.count && !bytes_start_with(word, bytes_of("[")))
            return cli_misuse(cli, err, "%s is missing", arena_text(cli->mem, word));
    }
    if (cli->operands.count > count)
        return cli_misuse(cli, err, "\"%s\" is one argument too many", cli->operands.items[count]);
    return true;
}

bool options_parse(struct cli *cli, char *const *arguments, struct error *err)
{
    struct cli_options options = options_of(cli->mem, cli->command);
    bool only_operands = false;
    for (; *arguments; arguments++) {
        const char *argument = *arguments;
        if (only_operands || argument[0] != '-' || !argument[1])
            strings_add(cli->mem, &cli->operands, argument);
        else if (strcmp(argument, "--") == 0)
            only_operands = true;
        else if (!take_option(cli, &options, &arguments, err))
            return false;
    }
    LIST_FOR_EACH (const struct cli_option, option, &options) {
        if (option->has_variable && !cli_flag(cli, option->name) && !take_variable(cli, option, err))
            return false;
    }
    return check_operands(cli, err);
}
