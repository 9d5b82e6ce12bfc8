/* Correctly rounded entries of exp(A tau) V, from balls.  kernel/ adds speed. */
#ifndef HX_SOLVER_SOLVER_H
#define HX_SOLVER_SOLVER_H

#include "solver/loop.h"
#include "solver/quantity.h"

/* The first rows of exp(A tau) V.  A is square, and V has as many rows. */
typedef struct {
    const hamexp_matrix *a;
    const hamexp_matrix *v; /* NULL for the identity */
    slong rows;             /* 0 for all */
    slong tau_power; /* they are divided by tau to this; the lower powers of A V must be 0 there */
    bool is_companion; /* A stands for its companion matrix, and V is e_0: the x_k of A */
    const hx_naming *naming;
} hx_exponential;

typedef struct hx_solver hx_solver;

/* It copies the matrices. */
hamexp_status hx_solver_new(hx_solver **solver, const hx_exponential *wanted, hamexp_context *ctx);
void hx_solver_free(hx_solver *solver);

const hx_quantity *hx_solver_quantity(const hx_solver *solver);

/* Whether the values are all of exp(A tau). */
bool hx_solver_is_whole(const hx_solver *solver);

/* The real matrix that is exponentiated: A or its companion matrix; and of a complex X + iY, the
 * real form [X -Y; Y X]. */
const hamexp_matrix *hx_solver_generator(const hx_solver *solver);

/* Roughly log2 of the largest eigenvalue times |tau|, for tau other than 0.  It decides nothing. */
double hx_solver_size(const hx_solver *solver, const fmpq_t tau);

/* Tells how many tau are still to come, the next included, so that the route can suit them. */
void hx_solver_expect(hx_solver *solver, slong taus);

/* The values at one tau.  HAMEXP_LIMIT for precision, memory or a decimal exponent. */
hamexp_status hx_solve(hx_rounded *out, hx_solver *solver, const fmpq_t tau,
                       const hx_request *request, hamexp_context *ctx);

/* How many values the other routes have so far left to the spectral one. */
slong hx_solver_handed_over(const hx_solver *solver);

#endif
