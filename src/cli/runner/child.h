/* Child processes, and scratch files for them. */
#ifndef HX_CLI_RUNNER_CHILD_H
#define HX_CLI_RUNNER_CHILD_H

#include "cli/common/cli.h"

typedef struct {
    int input, output, errors; /* descriptors; -1 for /dev/null */
    double seconds;            /* after which it is killed */
    long long most_output;     /* bytes in `output` and `errors`, likewise */
} child_setup;

/* Room for the `why` of run_child. */
#define CLI_REASON_SIZE 200

/* Runs a program in a process group of its own, none of which outlives the call.  Returns whether
 * it exited with 0; if not, says in `why` how it ended. */
bool run_child(char *const arguments[], const child_setup *setup, char *why, size_t size);

/* The steps of run_child, for a caller that keeps the limits itself.  The first returns 0 or an
 * errno.  The last kills the group, and then does as run_child; `why` may be NULL if `size` is 0.
 */
int child_start(pid_t *pid, char *const arguments[], const child_setup *setup);
bool child_has_ended(pid_t pid);
bool child_stop(pid_t pid, char *why, size_t size);

/* A file in TMPDIR, which a signal removes too. */
typedef struct {
    FILE *stream;
    char *path;
} scratch;

hamexp_status scratch_open(scratch *file, const char *label);
void scratch_close(scratch *file);

#endif
