/* How the program ends when it is stopped from outside, or runs out of memory. */
#include "cli/cli.h"

#include <flint/flint.h>

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

/* The library refuses what it estimates not to fit.  Should an estimate be too low, GMP and FLINT
 * would abort; this ends the run as a limit instead. */
static void *checked(void *block)
{
    static const char message[] =
        "hamexp: the memory limit of the machine or the process was reached\n";
    if (block)
        return block;
    output_abandon();
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    _exit(HAMEXP_LIMIT);
}

static void *allocate(size_t size)
{
    return checked(malloc(size ? size : 1));
}

static void *allocate_zeros(size_t count, size_t size)
{
    return checked(calloc(count ? count : 1, size ? size : 1));
}

static void *resize(void *block, size_t size)
{
    return checked(realloc(block, size ? size : 1));
}

static void *resize_for_gmp(void *block, size_t old_size, size_t size)
{
    (void)old_size;
    return resize(block, size);
}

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
    sigset_t pipe_only;
    sigemptyset(&pipe_only);
    sigaddset(&pipe_only, SIGPIPE);
    sigprocmask(SIG_UNBLOCK, &pipe_only, NULL);
    signal(SIGXFSZ, SIG_IGN);

    mp_set_memory_functions(allocate, resize_for_gmp, NULL);
    __flint_set_memory_functions(allocate, allocate_zeros, resize, free);
}
