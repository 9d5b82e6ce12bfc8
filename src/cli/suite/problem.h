/* The problem of a stored table, in the numbers that a code is given. */
#ifndef HX_CLI_SUITE_PROBLEM_H
#define HX_CLI_SUITE_PROBLEM_H

#include "cli/common/cli.h"

/* What the code computes. */
typedef struct {
    const hamexp_function *function;
    int index; /* -1 for a function without one */
    bool is_complex;
    const hamexp_options *options; /* for the class */
} task;

typedef struct {
    task task;
    size_t order, count;
    size_t columns;            /* of the operand that the code is given; 0 for none */
    size_t parts;              /* the numbers of an entry */
    double *entries, *operand; /* of F and of that, by rows */
    double *taus;
    hamexp_subject *element; /* in place of all that */
    char *name;              /* of the element's case */
    bool is_hamiltonian;     /* in some form, and the stable routine could give its values */
    bool is_overlooked;      /* it is left out for being complex or a state, and nothing else */
} problem;

/* Each number is rounded to a double.  HAMEXP_DIFFERENT for a table of something else; and, with a
 * note, for one that the code cannot be given.  To be cleared whatever the status. */
hamexp_status problem_load(problem *p, const char *path, task wanted, hamexp_context *ctx);
void problem_clear(problem *p);

/* Rounds each number to a float.  HAMEXP_DIFFERENT if floats cannot hold the problem: one of its
 * numbers overflows or loses digits by underflow, or a true value of the result overflows. */
hamexp_status problem_round_to_floats(problem *p, hamexp_context *ctx);

/* That of a matrix. */
hamexp_status problem_subject(hamexp_subject **subject, const problem *p, hamexp_context *ctx);

/* The Frobenius norm of F tau, and the tau of the largest size. */
double problem_norm(const problem *p, double tau);
double problem_largest_tau(const problem *p);

/* A hash of the numbers, which is the same on every machine. */
uint64_t problem_fingerprint(const problem *p);

#endif
