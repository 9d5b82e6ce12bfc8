/* The choice of a route.  It changes the time taken and nothing else. */
#include "solver/solver.h"

#include <math.h>

/* Estimated seconds, for `limbs` words of working precision. */
static double direct_cost(const hx_system *system, double limbs)
{
    const double n = (double)system->order;
    return 2e-5 + 20 * n * n * n * 1e-8 * pow(limbs, 1.3);
}

static double polynomial_cost(const hx_system *system)
{
    const double n = (double)system->order;
    return system->spectrum ? 0 : 3e-9 * n * n * n * n * ((double)system->length / 110 + 0.1);
}

static double preparation_cost(const hx_system *system, double limbs)
{
    const double n = (double)system->order;
    return 2e-4 + polynomial_cost(system) + 2e-5 * n * n +
           (double)system->count * n * n * 3e-8 * pow(limbs + n / 16, 1.3);
}

/* Like renting until the rent would have paid for buying, but with the tau ahead counted in. */
hamexp_method hx_choose_route(hamexp_solver *solver, slong prec, const hamexp_context *ctx)
{
    if (ctx && (ctx->method == HAMEXP_SPECTRAL || ctx->method == HAMEXP_DIRECT))
        return ctx->method;
    if (ctx && ctx->cross_check)
        return HAMEXP_DIRECT;
    const double limbs = (double)prec / FLINT_BITS + 1, rent = direct_cost(&solver->system, limbs);
    const double total = solver->direct_spent + rent * (double)FLINT_MAX(solver->taus_ahead, 1);
    if (solver->spectral.units || total > preparation_cost(&solver->system, limbs))
        return HAMEXP_SPECTRAL;
    solver->direct_spent += rent;
    return HAMEXP_DIRECT;
}

bool hx_exact_test_pays(const hamexp_solver *solver, slong prec)
{
    const double n = (double)solver->system.order;
    return n <= 12 || prec >= 32 * solver->system.order + 1024 || solver->system.spectrum;
}
