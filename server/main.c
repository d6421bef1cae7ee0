#include <signal.h>
#include <sys/stat.h>

#include "server/cli/cli.h"

int main(int argc, char **argv)
{
    /* Whatever we create holds contacts. */
    umask(S_IRWXG | S_IRWXO);
    /* A peer that has gone, or a file at its size limit, is an error to report and no reason to die. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    return cli_main(argc, argv);
}
