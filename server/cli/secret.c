/* Reading a password or a PIN. It goes from the descriptor straight to the caller, through no other buffer.
 */
#include <signal.h>
#include <stdio.h>
#include <termios.h>
#include <unistd.h>

#include "server/cli/cli.h"

enum {
    SECRET_LIMIT = 4096
};

static bool read_line(char line[static SECRET_LIMIT + 1], struct error *err)
{
    size_t len = 0;
    bool has_input = false;
    while (len < SECRET_LIMIT && read(STDIN_FILENO, line + len, 1) == 1) {
        has_input = true;
        if (line[len] == '\n')
            break;
        len++;
    }
    if (len == SECRET_LIMIT)
        return error_set(err, ERROR_TOO_LARGE, "the line on standard input is too long");
    line[len > 0 && line[len - 1] == '\r' ? len - 1 : len] = '\0';
    return has_input || error_set(err, ERROR_MALFORMED, "nothing was given on standard input");
}

static void do_nothing(int signal_number)
{
    (void)signal_number;
}

static bool ask(const char *prompt, const struct termios *usual, char line[static SECRET_LIMIT + 1],
                struct error *err)
{
    /* Ctrl-C only ends the reading, so that the terminal gets its echo back. */
    struct sigaction interrupt = { .sa_handler = do_nothing };
    struct sigaction before;
    struct termios silent = *usual;
    silent.c_lflag &= ~(tcflag_t)ECHO;
    sigaction(SIGINT, &interrupt, &before);
    tcsetattr(STDIN_FILENO, TCSAFLUSH, &silent);
    (void)fputs(prompt, stderr);
    bool ok = read_line(line, err);
    (void)fputc('\n', stderr);
    tcsetattr(STDIN_FILENO, TCSANOW, usual);
    sigaction(SIGINT, &before, NULL);
    return ok;
}

bool cli_read_secret(struct arena *mem, const char *prompt, char **secret, struct error *err)
{
    struct termios usual;
    *secret = ARENA_NEW(mem, char, SECRET_LIMIT + 1);
    return tcgetattr(STDIN_FILENO, &usual) == 0 ? ask(prompt, &usual, *secret, err) : read_line(*secret, err);
}
