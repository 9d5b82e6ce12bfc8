/* Each value as a sum of weights, which do not depend on tau, times the terms of solver/basis.h.
 * The kernels evaluate this sum, and formula/ prints it. */
#ifndef HX_SOLVER_EXPANSION_H
#define HX_SOLVER_EXPANSION_H

#include "solver/basis.h"
#include "solver/solver.h"

/* It belongs to its solver, whose later calls may narrow the balls. */
typedef struct {
    slong order; /* the terms of the basis */
    slong count; /* the values */

    /* After either of the two calls below. */
    const fmpq_poly_struct *polynomial; /* of hx_solver_generator */
    hx_spectrum *spectrum;              /* its factors and roots, which a caller may refine */
    arb_srcptr units;                   /* row k holds the weights of that polynomial's x_k */

    /* After hx_expand_values; by value. */
    arb_ptr *weights;                   /* exactly 0 for a term that the exact test shows absent */
    const fmpq_poly_struct **constants; /* the value, if tau does not change it; otherwise NULL */
} hx_expansion;

const hx_expansion *hx_solver_expansion(const hx_solver *solver);

/* Makes the roots and `units` good for a working precision of `prec`. */
hamexp_status hx_expand_coefficients(hx_solver *solver, slong prec, slong max_bits,
                                     hamexp_context *ctx);

/* The same, and the weights of every value. */
hamexp_status hx_expand_values(hx_solver *solver, slong prec, hamexp_context *ctx);

/* The weights w_j of a value at the roots of one factor other than z, as in solver/residue.h.  They
 * are 0 from j = *terms on, and the one before is not.  *w is NULL unless there are two or more. */
hamexp_status hx_expand_exactly(const fmpq_poly_struct **w, slong *terms, hx_solver *solver,
                                slong value, slong factor, hamexp_context *ctx);

/* Whether the values are this sum and no multiple of it; and the tau done and expected are at least
 * `fewest`, and repay expanding to `prec` bits. */
bool hx_expansion_pays(const hx_solver *solver, slong fewest, slong prec,
                       const hamexp_context *ctx);

/* The bits that the sum lost when the rounding loop last evaluated it. */
slong hx_expansion_lost_bits(const hx_solver *solver);

#endif
