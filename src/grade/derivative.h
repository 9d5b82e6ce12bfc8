/* The Frechet derivative L of the exponential at a real matrix A, applied by scaling and squaring
 * in floating point.  Nothing here is an enclosure. */
#ifndef HX_GRADE_DERIVATIVE_H
#define HX_GRADE_DERIVATIVE_H

#include "core/backend.h"
#include "core/context.h"

#include <flint/d_mat.h>

typedef struct {
    slong order, prec, squarings;
    arb_mat_struct *powers, *squares; /* B^k / k!, and exp(B)^(2^k), of B = A / 2^squarings */
    arb_mat_struct *scratch;
    bool has_balls; /* if not, only B and the last square are set */
    arb_t scale;    /* |B| / |exp(A)| */

    /* The same matrices in doubles, which are far quicker; NULL once they have proved too rough. */
    d_mat_struct *doubles;
    bool has_tried_doubles;
} hx_exp_derivative;

/* For an A whose norm is below 2^bits, held to the precision `prec`.  After a failure there is
 * nothing to clear. */
hamexp_status hx_derivative_init(hx_exp_derivative *d, const arb_mat_t a, slong bits, slong prec,
                                 hamexp_context *ctx);
void hx_derivative_clear(hx_exp_derivative *d);

/* e = L(e) |A| / |exp(A)|, transposed.  Doing so twice applies L* L, as L*(E) = L(E^T)^T.
 * The first e should be random: it decides whether doubles will do for the others. */
void hx_derivative_apply(arb_mat_t e, hx_exp_derivative *d);

#endif
