#include "server/cli/help.h"

#include "base/buffer.h"
#include "codec/text/ascii.h"
#include "server/cli/options.h"

enum {
    LINE_WIDTH = 100,
    COMMAND_COLUMN = 14,
    OPTION_COLUMN = 28,
};

/* A term, and beside it a text that is wrapped between words. */
static void add_row(struct buffer *help, const char *term, size_t column, const char *text)
{
    size_t line_start = help->len;
    buffer_printf(help, "  %s ", term);
    for (struct bytes rest = bytes_of(text); rest.len > 0;) {
        struct bytes word = ascii_take_until(&rest, ' ');
        if (help->len - line_start + word.len >= LINE_WIDTH) {
            buffer_add_byte(help, '\n');
            line_start = help->len;
        }
        buffer_pad(help, line_start + column - 1, ' ');
        buffer_add_byte(help, ' ');
        buffer_add(help, word);
    }
    buffer_add_byte(help, '\n');
}

static void add_option(struct arena *mem, struct buffer *help, const struct cli_option *option)
{
    const char *letter = option->letter ? arena_printf(mem, "-%c, ", option->letter) : "";
    const char *value = option->value ? arena_printf(mem, " %s", option->value) : "";
    const char *variable =
        option->has_variable ? arena_printf(mem, " [%s]", options_variable(mem, option)) : "";
    add_row(help, arena_printf(mem, "%s--%s%s", letter, option->name, value), OPTION_COLUMN,
            arena_printf(mem, "%s%s%s", option->help, option->repeats ? "; may be repeated" : "", variable));
}

static void add_options(struct arena *mem, struct buffer *help, const struct command *command)
{
    struct cli_options options = options_of(mem, command);
    buffer_add_text(help, "\nOptions:\n");
    LIST_FOR_EACH (const struct cli_option, option, &options)
        add_option(mem, help, option);
    add_option(mem, help, &(struct cli_option){ .name = "help", .help = "show this text", .letter = 'h' });
}

void help_print(struct arena *mem, FILE *out, const char *path, const struct command *command)
{
    struct buffer help = { .mem = mem };
    buffer_printf(&help, "Usage: %s%s [OPTION]...", path, command->subcommands ? " COMMAND" : "");
    if (command->operands)
        buffer_printf(&help, " %s", command->operands);
    buffer_printf(&help, "\n\n%s\n", command->summary);
    if (command->description)
        buffer_printf(&help, "\n%s\n", arena_text(mem, ascii_trim(bytes_of(command->description))));
    if (command->subcommands)
        buffer_add_text(&help, "\nCommands:\n");
    for (const struct command *sub = command->subcommands; sub && sub->name; sub++)
        add_row(&help, sub->name, COMMAND_COLUMN, sub->summary);
    add_options(mem, &help, command);
    if (command->subcommands)
        buffer_printf(&help, "\n\"%s COMMAND --help\" tells more.\n", path);
    (void)fputs(buffer_text(&help), out);
}
