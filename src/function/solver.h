/* The public solver: the values of one subject, at any of its places. */
#ifndef HX_FUNCTION_SOLVER_H
#define HX_FUNCTION_SOLVER_H

#include "function/subject.h"
#include "kernel/few.h"
#include "kernel/fixed.h"
#include "kernel/spectral.h"

struct hamexp_solver {
    hamexp_subject *subject;
    hx_quantity quantity;
    hx_solver *balls; /* NULL unless the values are entries of an exponential */
    void *state;      /* the function's own */
    hx_rounded *row;  /* room for the values at one place */

    /* For fast.c, which makes the kernels when they are first needed. */
    bool *decided; /* by value: those of that row that a kernel gave */
    hx_few *few;
    slong few_cost; /* of its work so far, in the time of one lane */
    hx_kernel *kernel;
    hx_fixed *fixed;               /* it serves one decimal target */
    bool no_kernel;                /* one was tried, and does not apply */
    slong fixed_rows, missed_rows; /* tried by `fixed` at its present size, and not completed */
};

/* hamexp_solver_open, within a guard. */
hamexp_status hx_open(hamexp_solver **solver, const hamexp_subject *subject, hamexp_context *ctx);

/* The values at one place, without a fast path. */
static inline hamexp_status hx_round(hx_rounded *out, hamexp_solver *solver, const fmpq_t place,
                                     const hx_request *request, hamexp_context *ctx)
{
    return solver->subject->function->round(out, solver, place, request, ctx);
}

/* The same for one target, into solver->row. */
hamexp_status hx_solve_row(hamexp_solver *solver, const fmpq_t place, const hx_target *target,
                           hamexp_context *ctx);

/* As hx_solver_expect. */
void hx_expect(hamexp_solver *solver, slong places);

/* For the `open` and `round` of a function whose values are entries of an exponential.  They take
 * their names from the function. */
hamexp_status hx_open_exponential(hamexp_solver *solver, hx_exponential wanted,
                                  hamexp_context *ctx);
hamexp_status hx_round_exponential(hx_rounded *out, hamexp_solver *solver, const fmpq_t tau,
                                   const hx_request *request, hamexp_context *ctx);

/* For the `round` of a function that poses its own problem to the rounding loop. */
typedef struct {
    hamexp_solver *solver;
    const fmpq *tau;
    slong max_bits;
    hx_problem problem; /* its data is this; `enclose` and `advance` are left to the function */
} hx_evaluation;

/* HAMEXP_LIMIT if the loop's targets are beyond the limit on the precision. */
hamexp_status hx_evaluation_init(hx_evaluation *e, hamexp_solver *solver, const fmpq_t tau,
                                 const hx_loop *loop, hamexp_context *ctx);

#endif
