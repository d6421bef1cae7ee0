/* The command line. A file server/cli/commands/NAME.c defines `const struct command command_NAME`, and the
 * build finds it. Parsing, --help and the exit status all follow from that description.
 * Data goes to standard output, and all else to standard error. */
#pragma once

#include "base/list.h"
#include "db/db.h"

struct cli_option {
    const char *name;  /* without the dashes */
    const char *value; /* what --help calls its value, such as "FILE"; NULL for a flag */
    const char *help;
    char letter;       /* its short form, or 0 */
    bool repeats;      /* may be given several times; its variable then holds a list with commas */
    bool has_variable; /* --dry-run can also be given as SIMBOOK_DRY_RUN */
};

struct cli_setting {
    const char *name, *value;
};

struct cli_settings LIST_OF(struct cli_setting);

struct cli {
    struct arena *mem; /* lasts until the command returns */
    struct strings operands;
    const struct command *command;
    struct cli_settings settings;
    struct db *db; /* see cli_open_store */
    bool is_misused;
};

struct command {
    const char *name;
    const char *summary;     /* one line, for the list of commands */
    const char *description; /* further lines for --help, or NULL */
    const char *operands;    /* such as "FILE" or "NAME [FILE]", which also says how many; NULL for none */
    const struct cli_option *options; /* ending in a row without a name; or NULL */
    bool opens_store;                 /* adds --data and --db */
    /* False makes the exit status 1, after the error has been printed. */
    bool (*run)(struct cli *cli, struct error *err);
    const struct command *subcommands; /* instead of `run`; ending in a row without a name */
};

/* Every command, ending in NULL. */
extern const struct command *const cli_commands[];

/* Runs the command that the arguments name, and gives the exit status: 0 done, 1 failed, 2 wrong usage. */
int cli_main(int argc, char **argv);

bool cli_flag(const struct cli *cli, const char *name);

/* `fallback` if the option was not given. */
const char *cli_value(const struct cli *cli, const char *name, const char *fallback);
struct strings cli_values(const struct cli *cli, const char *name);

/* Leaves *number alone if the option was not given. Anything outside the range is wrong usage. */
bool cli_number(struct cli *cli, const char *name, int64_t least, int64_t most, int64_t *number,
                struct error *err);

/* Sets *choice to the index of the option's value, and leaves it alone if the option was not given. */
bool cli_choose(struct cli *cli, const char *name, const char *const *choices, size_t count, size_t *choice,
                struct error *err);

/* A pair of opposite flags. Points *value at true or false, and leaves it alone if neither was given. */
bool cli_switch(struct cli *cli, const char *on, const char *off, const bool **value, struct error *err);

/* Like error_set, and makes the exit status 2. */
#define cli_misuse(cli, err, ...) ((cli)->is_misused = true, error_set(err, ERROR_MALFORMED, __VA_ARGS__))

/* The folder of --data, made if it is missing. */
bool cli_data_folder(struct cli *cli, const char **folder, struct error *err);

/* Sets cli->db, which is closed when the command returns. */
bool cli_open_store(struct cli *cli, struct error *err);

/* The same for a command that only reads: it neither makes a store nor migrates one. */
bool cli_open_existing_store(struct cli *cli, struct error *err);

/* Fails if opening the store would make one: a forgotten --data must not pass for an empty store. */
bool cli_require_store(struct cli *cli, struct error *err);

/* The URL of --db, which may hold a password; or else the path of the file in the data folder. */
const char *cli_store_location(const struct cli *cli);

/* Asks at the terminal without echo or, if standard input is none, reads its next line. Wipe it after use. */
bool cli_read_secret(struct arena *mem, const char *prompt, char **secret, struct error *err);
