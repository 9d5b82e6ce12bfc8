/* How the program ends when it is stopped from outside. */
#include "cli/cli.h"

#include <signal.h>

static void on_signal(int number)
{
    output_abandon();
    signal(number, SIG_DFL);
    raise(number);
}

void prepare_process(void)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGALRM,
                                SIGUSR1, SIGUSR2, SIGXCPU, SIGABRT};
    struct sigaction action = {.sa_handler = on_signal}, before;
    sigfillset(&action.sa_mask);
    /* A signal that the caller ignores, as nohup does, stays ignored. */
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        if (sigaction(fatal[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(fatal[i], &action, NULL);
    /* A closed pipe always ends the run quietly, and a file size limit is a failed write. */
    sigaction(SIGPIPE, &action, NULL);
    signal(SIGXFSZ, SIG_IGN);
}
