/* How the program ends when it is stopped from outside, or runs out of memory. */
#include "cli/common/cli.h"

#include "cli/common/strays.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef HAVE_SYS_RANDOM_H
#include <sys/random.h>
#endif

/* Each child has three scratch files, and no command has more than four of its own at once. */
#define MOST_TRACKED (3 * CLI_MOST_CHILDREN + 8)

/* Of 62^6 random names hardly one is taken; this only ends the search on a faulty file system. */
#define MOST_NAMES_TRIED 100

/* A rough choice: several times the largest signal frame, which holds the vector registers. */
#define SIGNAL_STACK_BYTES 65536

/* What must not outlive the program. */
static const char *volatile tracked[MOST_TRACKED];
static volatile pid_t tracked_groups[CLI_MOST_CHILDREN];

static void clean_up(void)
{
    for (int i = 0; i < CLI_MOST_CHILDREN; i++) {
        const pid_t group = tracked_groups[i];
        if (group > 0)
            kill(-group, SIGKILL);
    }
    for (int i = 0; i < MOST_TRACKED; i++) {
        const char *name = tracked[i];
        if (name)
            unlink(name);
    }
    strays_end_all();
}

void hold_signals(sigset_t *before)
{
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, before);
}

void release_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

/* Writers on different nodes share a folder, so the process number alone would not do. */
static uint64_t random_bits(void)
{
#ifdef HAVE_GETENTROPY
    uint64_t bits = 0;
    if (getentropy(&bits, sizeof bits) == 0)
        return bits;
#endif
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return ((uint64_t)getpid() << 32) | (uint64_t)now.tv_nsec;
}

static void randomize_end(char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    const size_t base = sizeof letters - 1;
    uint64_t bits = random_bits();
    for (char *end = name + strlen(name) - strlen(CLI_TEMPORARY_END); *end; end++) {
        *end = letters[bits % base];
        bits /= base;
    }
}

/* mkstemp has no mode, and no later chmod gives what a default ACL would have given. */
static int create_unique(char *name, mode_t mode)
{
    for (int i = 0; i < MOST_NAMES_TRIED; i++) {
        randomize_end(name);
        const int descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
    return -1;
}

int create_tracked(char *name, mode_t mode)
{
    sigset_t before;
    int slot = 0;
    while (slot + 1 < MOST_TRACKED && tracked[slot])
        slot++;
    hold_signals(&before);
    const int descriptor = create_unique(name, mode);
    tracked[slot] = descriptor < 0 ? NULL : name;
    release_signals(&before);
    return descriptor;
}

void untrack(const char *name, bool remove)
{
    for (int i = 0; i < MOST_TRACKED && name; i++) {
        if (tracked[i] != name)
            continue;
        if (remove)
            unlink(name);
        tracked[i] = NULL;
    }
}

static void replace_group(pid_t old, pid_t new)
{
    for (int i = 0; i < CLI_MOST_CHILDREN; i++) {
        if (tracked_groups[i] == old) {
            tracked_groups[i] = new;
            return;
        }
    }
}

void track_group(pid_t group)
{
    replace_group(0, group);
}

void untrack_group(pid_t group)
{
    replace_group(group, 0);
}

/* The library refuses what it estimates not to fit.  Should an estimate be too low, GMP and FLINT
 * would abort; this ends the run as a limit instead. */
void *checked(void *block)
{
    static const char message[] =
        "hamexp: the memory limit of the machine or the process was reached\n";
    if (block)
        return block;
    clean_up();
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

void *resize(void *block, size_t size)
{
    return checked(realloc(block, size ? size : 1));
}

char *format(const char *pattern, ...)
{
    char *text = NULL;
    size_t size = 0;
    FILE *stream = checked(open_memstream(&text, &size));
    va_list arguments;
    va_start(arguments, pattern);
    const int length = vfprintf(stream, pattern, arguments);
    va_end(arguments);
    const bool is_whole = fclose(stream) == 0 && length >= 0;
    return checked(is_whole ? text : NULL);
}

static void on_signal(int number)
{
    clean_up();
    signal(number, SIG_DFL);
    raise(number);
}

/* A signal that the caller ignores, as nohup does, stays ignored, and one that a sanitizer or a
 * profiler has taken before main stays theirs. */
static void catch_if_default(int number, const struct sigaction *action)
{
    struct sigaction current;
    if (sigaction(number, NULL, &current) == 0 && current.sa_handler == SIG_DFL)
        sigaction(number, action, NULL);
}

/* Those whose default ends the run, but for SIGPIPE and SIGXFSZ. */
static void catch_fatal_signals(const struct sigaction *action)
{
    static const int fatal[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGILL,  SIGTRAP,  SIGABRT,
                                SIGBUS,  SIGFPE,  SIGUSR1, SIGSEGV, SIGUSR2,  SIGALRM,
                                SIGTERM, SIGXCPU, SIGPROF, SIGSYS,  SIGVTALRM};
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        catch_if_default(fatal[i], action);
#ifdef __linux__ /* other systems ignore these by default */
    catch_if_default(SIGIO, action);
    catch_if_default(SIGPWR, action);
#endif
#ifdef SIGSTKFLT
    catch_if_default(SIGSTKFLT, action);
#endif
#ifdef SIGEMT
    catch_if_default(SIGEMT, action);
#endif
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_if_default(number, action);
#endif
}

/* Lets the handler run when the stack of the main thread has overflowed. */
static void provide_signal_stack(void)
{
    static char room[SIGNAL_STACK_BYTES];
    stack_t current;
    if (sigaltstack(NULL, &current) == 0 && (current.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){.ss_sp = room, .ss_size = sizeof room}, NULL);
}

void prepare_process(void)
{
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_ONSTACK};
    sigfillset(&action.sa_mask);
    provide_signal_stack();
    catch_fatal_signals(&action);
    /* A closed pipe always ends the run quietly, and a file size limit is a failed write. */
    sigaction(SIGPIPE, &action, NULL);
    sigset_t pipe_only;
    sigemptyset(&pipe_only);
    sigaddset(&pipe_only, SIGPIPE);
    sigprocmask(SIG_UNBLOCK, &pipe_only, NULL);
    signal(SIGXFSZ, SIG_IGN);

    hamexp_set_memory_functions(allocate, allocate_zeros, resize, free);
}
