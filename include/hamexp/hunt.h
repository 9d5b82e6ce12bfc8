/* A search for the faults of another code.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_HUNT_H
#define HAMEXP_HUNT_H

#define HAMEXP_FAILURE_SIZE 512

/* One problem for the code under test, which is to fill `values` with exp(matrix tau). */
typedef struct hamexp_trial {
    size_t order;
    const double *matrix; /* by rows; with "precision" binary32, each entry and tau is a float */
    double tau;
    double *values;

    /* Both start as 0.  A code that crashes or throws says so here, which is a finding too.  The
     * first time-outs are tried again, and after a few more the search is cut short. */
    char failure[HAMEXP_FAILURE_SIZE];
    int timed_out;
} hamexp_trial;

/* For a code that prints its result: fills `values` from the bytes, which are read as by
 * hamexp_check_bytes.  HAMEXP_BAD_INPUT, with `name` in the message, if they are not one real
 * matrix for the trial's tau. */
hamexp_status hamexp_trial_read(const hamexp_trial *trial, const char *bytes, size_t size,
                                const char *name, hamexp_context *ctx);

/* Runs the code on `count` trials, in any order or side by side.  It is called by the thread that
 * called hamexp_hunt, in that caller's floating-point environment.  Any status but HAMEXP_OK ends
 * the search with that status. */
typedef hamexp_status hamexp_code(hamexp_trial trials[], size_t count, void *data);

/* One fault, by the smallest matrix with the shortest numbers that was seen to have it. */
typedef struct hamexp_finding {
    size_t order;
    const double *matrix;
    double tau;
    hamexp_grade grade;
    double error, condition, tolerance; /* as in a report; the error of a failure is infinite */
    double least_norm, most_norm;       /* of the multiples of F tau that failed; in the 1-norm */
    size_t count;                       /* of the problems tried that seem to have this fault */
    const char *diagnosis;
} hamexp_finding;

typedef struct hamexp_findings hamexp_findings;

/* Do what `hamexp hunt` does: search, climb and shrink.  With HAMEXP_OK there are no findings, and
 * with HAMEXP_DIFFERENT some; with both, *findings is to be freed.  The same options and the same
 * answers give the same search on every machine.  The progress handler counts the problems.
 * Options: "class", "order", "tries", "seed", "require", "precision", and the flag "unit-tau",
 * for a code that takes no tau: it is then always 1. */
hamexp_status hamexp_hunt(hamexp_findings **findings, hamexp_code *code, void *data,
                          const hamexp_options *options, hamexp_context *ctx);
void hamexp_findings_free(hamexp_findings *findings);

/* Those of hamexp_hunt.  They count from 0, the worst first; NULL past the last.  Each is valid as
 * long as the list. */
const hamexp_finding *hamexp_findings_get(const hamexp_findings *findings, size_t index);

/* The problems that the search and the climb tried. */
size_t hamexp_findings_tried(const hamexp_findings *findings);

/* Options: "json". */
hamexp_status hamexp_findings_write(FILE *stream, const hamexp_findings *findings,
                                    const hamexp_options *options, hamexp_context *ctx);

#endif
