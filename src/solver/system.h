/* Chosen entries of exp(A tau) V, with A and V real and rational.
 *
 * A complex X + iY becomes [X -Y; Y X].  A value is then the linear form sum c_k x_k(tau) in the
 * x_k of A, with the moments c_k = (A^k V)_ij. */
#ifndef HX_SOLVER_SYSTEM_H
#define HX_SOLVER_SYSTEM_H

#include "matrix/charpoly.h"
#include "solver/solver.h"
#include "solver/sparse.h"
#include "spectrum/spectrum.h"

/* Row k of `numerators`, over denominators[k], is A^k times one column of V. */
typedef struct {
    fmpz_mat_t numerators;
    fmpz *denominators;
} hx_moments;

typedef struct {
    hx_quantity quantity;
    hamexp_matrix *matrix; /* as it was given */
    bool is_companion;     /* A is the companion matrix G of that */
    bool is_whole;
    slong tau_power;
    hamexp_matrix *a, *v;
    slong order;      /* of A */
    slong *by_column; /* all values, in the order in which their moments are cheapest */
    slong length;     /* bits of the longest entry given */
    double scale;     /* log2 of a bound on the eigenvalues */
    slong nonzero;    /* entries of A */
    mag_t norm;       /* at least the largest sum of the sizes in a row of A */

    /* Made when first needed. */
    fmpq_poly_t polynomial;
    hx_spectrum *spectrum;
    hx_sparse *sparse;
    hx_moments **moments; /* by column */
    slong last_column;
} hx_system;

/* The system must be cleared whatever the status. */
hamexp_status hx_system_init(hx_system *system, const hx_exponential *wanted, hamexp_context *ctx);
void hx_system_clear(hx_system *system);

/* The place of a value in exp(A tau) V. */
slong hx_system_row(const hx_system *system, slong value);
slong hx_system_column(const hx_system *system, slong value);

/* How many of these values, from the first on, lie in its column. */
slong hx_system_run(const hx_system *system, const slong *values, slong count);

/* A column of V, over one denominator. */
void hx_system_start(fmpz *numerators, fmpz_t denominator, const hx_system *system, slong column);

/* Makes the sparse form of A available. */
hamexp_status hx_system_sparse(hx_system *system, hamexp_context *ctx);

/* Makes the polynomial and its factors available. */
hamexp_status hx_system_factor(hx_system *system, hamexp_context *ctx);

/* The moments of one column; valid until the next call.  A large system keeps only the last
 * column, so callers go through the values column by column. */
hamexp_status hx_system_moments(const hx_moments **moments, hx_system *system, slong column,
                                hamexp_context *ctx);

#endif
