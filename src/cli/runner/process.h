/* One process of the user's code, and its pipes.  Nothing here waits. */
#ifndef HX_CLI_RUNNER_PROCESS_H
#define HX_CLI_RUNNER_PROCESS_H

#include "cli/runner/child.h"

#include <poll.h>

/* What a pipe has given.  The text is followed by a zero byte. */
typedef struct {
    int descriptor; /* -1 once it has ended */
    char *text;
    size_t size, capacity;
    size_t total; /* with what was dropped */
} capture;

typedef struct {
    pid_t pid;        /* 0 if none runs */
    int input;        /* our end of its standard input, or -1 */
    int input_reader; /* its end, which tells what is unread, and rules out SIGPIPE */
    bool tells_empty; /* `input` is writable only when the pipe is empty */
    capture output;   /* whole */
    capture errors;   /* only the end */
} process;

/* The entries of poll's list that a process fills. */
#define PROCESS_WATCHES 3

/* Reports a failure.  Without `has_input` it reads /dev/null. */
hamexp_status process_start(process *p, char *const arguments[], bool has_input);

/* Returns how many of the bytes the pipe took. */
size_t process_send(const process *p, const char *bytes, size_t size);
size_t process_unread(const process *p);
void process_close_input(process *p);

/* Takes what it has printed, until the output has more than `most` bytes. */
void process_receive(process *p, size_t most);

void process_watch(struct pollfd watches[], const process *p, bool for_input);

/* As child_stop, if it runs.  What it printed is kept until the next start or process_clear. */
bool process_stop(process *p, char *why, size_t size);
void process_clear(process *p);

/* Forgets the first bytes. */
void capture_drop(capture *c, size_t size);

#endif
