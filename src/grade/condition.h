/* The relative condition number of the exponential, in the Frobenius norm. */
#ifndef HX_GRADE_CONDITION_H
#define HX_GRADE_CONDITION_H

#include "solver/solver.h"

/* Of exp(F tau), for the solver of M: |L| |F tau| / |exp(F tau)|, where L is the Frechet
 * derivative.  It is approached from below, to some eight digits, and is no enclosure.  The work
 * stops as soon as it is known to reach `enough`. */
hamexp_status hx_condition(double *condition, const hx_solver *solver, const fmpq_t tau,
                           double enough, hamexp_context *ctx);

#endif
