/* Takes one job at a time through the user's code.  Nothing here waits.
 *
 * A persistent code first gets only the line "N K", or the first word of an element's line.  What
 * it prints before it has read that cannot be the answer: it is a banner, or more of the answer
 * before.  So an answer is held until the code has read the next job's line, and only then handed
 * on. */
#ifndef HX_CLI_RUNNER_WORKER_H
#define HX_CLI_RUNNER_WORKER_H

#include "cli/runner/process.h"
#include "cli/runner/runner.h"

/* What the workers share. */
typedef struct {
    char *script; /* for the shell */
    bool persistent;
    double seconds;
    job_handler *handle;
    void *data;
    size_t answered, failed, timed_out; /* jobs so far */
    bool noted_banner, noted_late_rows;
} crew;

typedef enum {
    WORKER_IDLE,
    WORKER_RUNNING,    /* on files */
    WORKER_ANNOUNCING, /* the line "N K" is sent, but not yet read */
    WORKER_ANSWERING,
    WORKER_OVERDUE, /* its input is closed, to see if that brings the answer out */
    WORKER_LEAVING  /* its input is closed, as there are no more jobs */
} worker_state;

typedef struct {
    size_t index, rows;
    char *output, *errors; /* NULL if no answer is held */
    size_t size;
    double seconds;
} answer;

/* Starts as zeros but for the crew. */
typedef struct {
    crew *crew;
    worker_state state;
    process code;
    bool is_fresh; /* the process has not answered yet */
    double started, deadline;

    size_t index, rows;           /* of the job */
    size_t row_words, words_seen; /* of an element's one row; 0 for any other job */
    size_t most_output;
    scratch files[3];
    char *input;
    size_t input_size, sent;
    size_t scanned, rows_seen; /* of the output */
    answer held;
} worker;

/* Each of these may call the handler, and returns its status or that of a reported failure. */

/* For an idle worker. */
hamexp_status worker_begin(worker *w, size_t index, const job *j);

/* Does what can be done now. */
hamexp_status worker_step(worker *w);

/* For an idle worker at the end of a batch: hands on the answer that it holds. */
hamexp_status worker_release(worker *w);

/* For an idle worker: ends the code's input.  It is idle again once the code has ended. */
void worker_dismiss(worker *w);

/* Fills PROCESS_WATCHES entries, and returns the milliseconds after which to step in any case. */
int worker_watch(struct pollfd watches[], const worker *w);

/* Kills the code and forgets the job, which leaves the worker as new. */
void worker_clear(worker *w);

#endif
