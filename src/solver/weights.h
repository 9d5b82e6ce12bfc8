/* The weights of all values at once, for the kernels. */
#ifndef HX_SOLVER_WEIGHTS_H
#define HX_SOLVER_WEIGHTS_H

#include "solver/exact.h"
#include "solver/spectral.h"

/* Makes every weight good for `prec`, and those that the exact test shows absent exactly 0.  For a
 * value that tau does not change, constants[value] becomes its polynomial; otherwise NULL. */
hamexp_status hx_weigh_all(const fmpq_poly_struct **constants, hx_spectral *spectral,
                           hx_exact *exact, slong prec, hamexp_context *ctx);

#endif
