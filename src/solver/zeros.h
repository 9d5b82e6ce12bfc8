/* Which values are 0 at every tau, with no polynomial.  docs/method.md, "Zeros". */
#ifndef HX_SOLVER_ZEROS_H
#define HX_SOLVER_ZEROS_H

#include "solver/system.h"

typedef enum { HX_UNTESTED, HX_ALWAYS_ZERO, HX_SOMETIMES_NONZERO } hx_vanishing;

/* Tests those of these values that are untested, which all lie in one column, and records the
 * answers in `known`, by value. */
hamexp_status hx_find_zeros(hx_vanishing *known, hx_system *system, const slong *values,
                            slong count, hamexp_context *ctx);

#endif
