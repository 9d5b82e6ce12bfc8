#include "cli/runner/child.h"

#include "cli/common/strays.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#if !HAVE_DECL_ENVIRON
extern char **environ;
#endif

/* How often a child is looked at: a rough choice, which each run may be lengthened by. */
#define POLL_NANOSECONDS 2000000

int child_start(pid_t *pid, char *const arguments[], const child_setup *setup)
{
    const int descriptors[] = {setup->input, setup->output, setup->errors};
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t defaults, before;
    signal(SIGCHLD, SIG_DFL); /* if ignored, the exit status would be lost */
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++) {
        if (descriptors[i] < 0)
            posix_spawn_file_actions_addopen(&actions, i, "/dev/null", O_RDWR, 0);
        else if (descriptors[i] != i)
            posix_spawn_file_actions_adddup2(&actions, descriptors[i], i);
    }
    sigemptyset(&defaults);
    sigaddset(&defaults, SIGXFSZ);
    hold_signals(&before);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigdefault(&attributes, &defaults);
    posix_spawnattr_setsigmask(&attributes, &before);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF |
                                              POSIX_SPAWN_SETSIGMASK);
    const int error = posix_spawnp(pid, arguments[0], &actions, &attributes, arguments, environ);
    if (!error) {
        track_group(*pid);
        strays_exempt(*pid);
    }
    release_signals(&before);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

static bool too_large(int descriptor, long long most)
{
    struct stat info;
    return descriptor > STDERR_FILENO && fstat(descriptor, &info) == 0 && info.st_size > most;
}

/* Without reaping it, so that its number is still that of the group to be killed. */
bool child_has_ended(pid_t pid)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid == pid;
}

bool child_stop(pid_t pid, char *why, size_t size)
{
    int result = 0;
    kill(-pid, SIGKILL);
    kill(pid, SIGKILL); /* it may have left its group */
    untrack_group(pid);
    waitpid(pid, &result, 0);
    strays_forget(pid);
    strays_reap();
    if (WIFSIGNALED(result)) {
        snprintf(why, size, "crashed: %s", strsignal(WTERMSIG(result)));
        return false;
    }
    snprintf(why, size, "exited with status %d", WEXITSTATUS(result));
    return WEXITSTATUS(result) == 0;
}

bool run_child(char *const arguments[], const child_setup *setup, char *why, size_t size)
{
    pid_t pid = 0;
    const int error = child_start(&pid, arguments, setup);
    if (error) {
        snprintf(why, size, "could not be started: %s", strerror(error));
        return false;
    }
    const double deadline = seconds_now() + setup->seconds;
    *why = '\0';
    while (!child_has_ended(pid) && !*why) {
        nanosleep(&(struct timespec){.tv_nsec = POLL_NANOSECONDS}, NULL);
        if (seconds_now() > deadline)
            snprintf(why, size, "was stopped at the time limit of %g s", setup->seconds);
        else if (too_large(setup->output, setup->most_output) ||
                 too_large(setup->errors, setup->most_output))
            snprintf(why, size, "was stopped at the limit of %lld bytes of output",
                     setup->most_output);
    }
    if (!*why)
        return child_stop(pid, why, size);
    child_stop(pid, NULL, 0);
    return false;
}

hamexp_status scratch_open(scratch *file, const char *label)
{
    const char *folder = getenv("TMPDIR");
    *file = (scratch){
        .path = format("%s/hamexp-%s-XXXXXX", folder && *folder ? folder : "/tmp", label)};
    const int descriptor = create_tracked(file->path, CLI_PRIVATE_MODE);
    file->stream = descriptor < 0 ? NULL : fdopen(descriptor, "w+b");
    return file->stream ? HAMEXP_OK
                        : fail(HAMEXP_BAD_OUTPUT, "%s: cannot create: %s; set TMPDIR", file->path,
                               strerror(errno));
}

void scratch_close(scratch *file)
{
    if (file->stream)
        fclose(file->stream);
    untrack(file->path, true);
    free(file->path);
    *file = (scratch){0};
}
