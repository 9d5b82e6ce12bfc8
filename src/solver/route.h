/* Estimates of time, which choose the route.  They change the time taken and nothing else. */
#ifndef HX_SOLVER_ROUTE_H
#define HX_SOLVER_ROUTE_H

#include "solver/state.h"

typedef struct {
    slong prec;
    double size;  /* log2 of the size of A tau */
    slong values; /* that are still wanted */
} hx_work;

bool hx_prefers_spectral(const hx_solver *solver, hx_work work, const hamexp_context *ctx);

/* The route for the next tau, whose cost it books: never HAMEXP_AUTO. */
hamexp_method hx_choose_route(hx_solver *solver, hx_work work, const hamexp_context *ctx);

/* The direct or the series route, for a pass.  These two are rented: they leave the next tau
 * little.
 */
hamexp_method hx_rented_route(const hx_solver *solver, hx_work work, const hamexp_context *ctx);

/* Whether the exact test, or the whole spectral route, is cheaper than a pass of a rented one. */
bool hx_exact_test_pays(const hx_solver *solver, hx_work work);
bool hx_spectral_pays(const hx_solver *solver, hx_work work);

/* Whether the series, and the search for zeros that goes with it, are worth a thought. */
bool hx_is_large(const hx_system *system);

#endif
