/* Runs the user's code on batches of problems, by either protocol: once for each problem with its
 * files, or once for all with --persistent. */
#ifndef HX_CLI_RUNNER_RUNNER_H
#define HX_CLI_RUNNER_RUNNER_H

#include "cli/common/cli.h"

/* For a code in single precision the caller gives floats' values, which are written exactly. */
typedef struct {
    size_t order, columns;          /* no columns without an operand */
    size_t parts;                   /* the numbers of an entry: 2 if it is complex */
    const double *matrix, *operand; /* by rows */
    size_t count;
    const double *taus;
    const hamexp_lattice *element; /* of one element, in place of all that */
} job;

/* What became of a job.  The texts last until the handler returns. */
typedef struct {
    const char *failure; /* a sentence that starts "the command ...", or NULL if it answered */
    const char *output;  /* what it printed */
    size_t size;
    const char *errors;     /* the last lines of its standard error during this job, or "" */
    const char *last_error; /* the last of those lines */
    bool timed_out;
    double seconds; /* without the start of a persistent code */
} job_result;

/* Called once for each job, as they finish.  Any status but HAMEXP_OK ends the batch. */
typedef hamexp_status job_handler(size_t index, const job_result *result, void *data);

typedef struct runner runner;

/* Takes --command, --persistent, --jobs and --timeout from the call, and reports a bad one.
 * Nothing is started yet.  *out is to be closed in any case. */
hamexp_status runner_open(runner **out, const invocation *call);

/* A persistent code is kept for the next batch unless this one is the `last`.  If its first few
 * jobs all time out, the others fail without being run.  Returns the handler's status, or that of
 * a failure of the system, which it has reported. */
hamexp_status runner_run(runner *r, const job jobs[], size_t count, bool last, job_handler *handle,
                         void *data);

/* Ends every process that was started. */
void runner_close(runner *r);

/* Writes the job's input: STEM.matrix, STEM.tau and perhaps STEM.operand; or STEM.input for an
 * element or a persistent code. */
hamexp_status runner_keep(const runner *r, const job *j, const char *stem);

/* The shell command that runs the code on the files of runner_keep; to be freed. */
char *runner_repeat_command(const runner *r, const job *j, const char *stem);

/* The text as one word of the shell; to be freed. */
char *shell_quote(const char *text);

#endif
