/* Runs of rows: a kernel decides what it can, and the function's own rounding the rest. */
#ifndef HX_FUNCTION_FAST_H
#define HX_FUNCTION_FAST_H

#include "function/solver.h"

/* Doubles for a run of tau.  `exact` gives the tau, or is NULL if they are the doubles job.high.
 * *done becomes the number of tau whose values are complete. */
hamexp_status hx_solve_doubles(slong *done, hamexp_solver *solver, const hx_kernel_job *job,
                               const fmpq *exact, mpfr_rnd_t mode, hamexp_context *ctx);

/* Appends the decimal values at one tau, each after the separator. */
hamexp_status hx_solve_decimals(hx_text *text, hamexp_solver *solver, const fmpq_t tau,
                                const hx_target *target, const char *separator,
                                hamexp_context *ctx);

#endif
