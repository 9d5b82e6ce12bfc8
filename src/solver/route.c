/* The times are in seconds, but only their ratios count.  The table "Growth" in docs/performance.md
 * shows how near the choice comes to the better route. */
#include "solver/route.h"

#include <math.h>

/* Rough times of a call that does next to nothing. */
#define DIRECT_START 1e-5
#define SPECTRAL_START 1e-4

/* Rough times of one step of the exact work, and of the root finder for one pair of roots. */
#define MODULAR_STEP 3e-9
#define INTEGER_STEP 2e-8
#define LIMB_PRODUCT 1e-9
#define ROOT_PAIR 1e-5

/* Below this order the direct route is about as fast as any series. */
#define LARGE_ORDER 12

/* Below 2^this, |A tau| makes the spectral terms cancel so far that even paid weights may lose. */
#define TINY_SIZE (-100)

/* One term of a dot product.  Timing arb_dot on 20 terms from 64 to 65,536 bits (Arb 2.23, x86-64)
 * gave 1.5 to 2.4 times this; the exponent is near Karatsuba's, log2(3). */
static double product_cost(double bits)
{
    return 6e-9 * (1 + pow(bits / 128, 1.55));
}

/* A squaring for each bit of the size, and the series, for which Arb takes a few times the root of
 * its prec^(3/4) terms in products.  An entry of a product costs some 6 terms beyond its n. */
static double direct_cost(const hx_system *system, hx_work work)
{
    const double n = (double)system->order, prec = (double)work.prec;
    const double products = fmax(work.size, 0) + 3 * pow(prec, 0.375);
    return DIRECT_START + products * n * n * (n + 6) * product_cost(prec);
}

bool hx_is_large(const hx_system *system)
{
    return system->order >= LARGE_ORDER && !system->is_companion;
}

/* The terms peak at the norm of A tau, and have fallen back by e times that.  A row of one costs a
 * division and some 20 products of one limb, beyond its entries.  Terms that are kept serve all
 * tau.
 */
static double series_cost(const hx_solver *solver, hx_work work)
{
    const hx_system *system = &solver->system;
    if (!hx_is_large(system))
        return INFINITY;
    enum { WIDEST = 60 }; /* bits of a norm, beyond which all is alike */
    const double size = mag_get_d_log2_approx(system->norm) + work.size - system->scale;
    const double reach = exp2(fmax(fmin(size, WIDEST), -WIDEST));
    const double bits = (double)work.prec + reach / log(2);
    const double terms = exp(1) * reach + bits / log2(4 + bits / reach);
    const double n = (double)system->order;
    const double length = fmin(fmax((double)system->length, FLINT_BITS), bits);
    const double entry = product_cost(length) * (1 + bits / length / 2);
    const double columns = fmin((double)work.values, (double)system->quantity.columns);
    double making = columns * ((double)system->nonzero * entry + n * (2e-7 + 4 * entry));
    if (system->quantity.columns == 1 && terms * n * (bits / 4 + 64) < HX_SERIES_CACHE)
        making /= (double)FLINT_MAX(solver->taus_ahead + solver->taus_done, 1);
    return DIRECT_START + terms * (making + 2 * (double)work.values * product_cost(bits));
}

static double rent(const hx_solver *solver, hx_work work)
{
    return fmin(direct_cost(&solver->system, work), series_cost(solver, work));
}

/* The polynomial, n^3 steps for each prime; and the moments, n^3 products for each column. */
static double exact_cost(const hx_system *system, slong values)
{
    const double n = (double)system->order;
    /* A prime or a limb holds some 60 bits, and half of an entry's length is its denominator. */
    const double entry_limbs = (double)system->length / 120;
    const double primes = 1 + n * entry_limbs;
    const double columns = fmin((double)values, (double)system->quantity.columns);
    const double polynomial = system->spectrum ? 0 : MODULAR_STEP * n * n * n * primes;
    const double product = INTEGER_STEP + LIMB_PRODUCT * primes * (1 + entry_limbs);
    return polynomial + columns * n * n * n * product;
}

static double spectral_cost(const hx_system *system, hx_work work)
{
    const double n = (double)system->order;
    /* For a small tau the terms of a value cancel: those of x_k by k log2(1 / size) bits. */
    double cancelled = fmax(-work.size, 0);
    if (system->is_companion)
        cancelled *= n;
    const double prec = (double)work.prec + 2 * n + cancelled;
    /* For each root: its weight in each value, about 100 products for its sine and cosine, and 20
     * for each step of the recurrence. */
    const double products = n * ((double)work.values * n + 100 + 20 * n);
    return SPECTRAL_START + exact_cost(system, work.values) + ROOT_PAIR * n * n +
           products * product_cost(prec);
}

/* Like renting until the rent would have paid for buying, but with the tau ahead counted in. */
bool hx_prefers_spectral(const hx_solver *solver, hx_work work, const hamexp_context *ctx)
{
    if (ctx && ctx->method == HAMEXP_SPECTRAL)
        return true;
    if (ctx && (ctx->method != HAMEXP_AUTO || ctx->cross_check))
        return false;
    if (solver->spectral.units && work.size > TINY_SIZE)
        return true;
    const double taus = (double)FLINT_MAX(solver->taus_ahead, 1);
    return solver->rent_paid + taus * rent(solver, work) > spectral_cost(&solver->system, work);
}

hamexp_method hx_rented_route(const hx_solver *solver, hx_work work, const hamexp_context *ctx)
{
    if (ctx && ctx->method == HAMEXP_SERIES)
        return HAMEXP_SERIES;
    if (ctx && (ctx->method == HAMEXP_DIRECT || ctx->cross_check))
        return HAMEXP_DIRECT;
    return series_cost(solver, work) < direct_cost(&solver->system, work) ? HAMEXP_SERIES
                                                                          : HAMEXP_DIRECT;
}

hamexp_method hx_choose_route(hx_solver *solver, hx_work work, const hamexp_context *ctx)
{
    if (hx_prefers_spectral(solver, work, ctx))
        return HAMEXP_SPECTRAL;
    solver->rent_paid += rent(solver, work);
    return hx_rented_route(solver, work, ctx);
}

bool hx_exact_test_pays(const hx_solver *solver, hx_work work)
{
    return exact_cost(&solver->system, work.values) < rent(solver, work);
}

bool hx_spectral_pays(const hx_solver *solver, hx_work work)
{
    return spectral_cost(&solver->system, work) < rent(solver, work);
}
