#include "solver/direct.h"

#include <math.h>

/* Each squaring needs a bit more precision, so beyond this the spectral route is the only hope. */
#define MAX_SQUARINGS 20000

/* The entries of a companion matrix span N orders of its scale s, and x_k is near tau^k / k! for
 * small tau.  The exact similarity diag(s^k), with s no less than 1 / tau, evens out both. */
static slong balance(const hx_system *system, const fmpq_t tau, slong row)
{
    if (!system->is_companion)
        return 0;
    const slong k = row % hx_order(system->matrix);
    const slong log2_s = FLINT_MAX((slong)system->scale, -hx_magnitude(tau));
    return k * log2_s;
}

static hamexp_status require_resources(const hx_system *system, const fmpq_t tau, slong prec,
                                       hamexp_context *ctx)
{
    if (system->scale + (double)hx_magnitude(tau) > MAX_SQUARINGS)
        return hx_fail(ctx, HAMEXP_LIMIT,
                       "F tau is beyond the direct route's limit of 2^%d; use --method spectral",
                       MAX_SQUARINGS);
    /* Arb's series has about prec^(3/4) terms, and it keeps the root of that many powers. */
    const double matrices = 10 + pow((double)prec, 0.375);
    const double bytes = matrices * hx_ball_bytes(system->order * system->order, prec);
    return hx_require_memory(ctx, bytes, "the direct route");
}

hamexp_status hx_direct_enclose(arb_ptr values, const hx_system *system, const fmpq_t tau,
                                slong prec, hamexp_context *ctx)
{
    const hamexp_status status = require_resources(system, tau, prec, ctx);
    if (status)
        return status;
    const slong n = system->order;
    arb_mat_t m;
    arb_t x;
    fmpq_t product;
    arb_mat_init(m, n, n);
    arb_init(x);
    fmpq_init(product);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            arb_ptr entry = arb_mat_entry(m, i, j);
            fmpq_mul(product, fmpq_mat_entry(system->a->re, i, j), tau);
            arb_set_fmpq(entry, product, prec);
            arb_mul_2exp_si(entry, entry, balance(system, tau, i) - balance(system, tau, j));
        }
    }
    arb_mat_exp(m, m, prec);

    for (slong value = 0; value < system->quantity.count; value++) {
        const slong i = hx_system_row(system, value), column = hx_system_column(system, value);
        arb_zero(values + value);
        for (slong j = 0; j < n; j++) {
            const fmpq *start = fmpq_mat_entry(system->v->re, j, column);
            if (fmpq_is_zero(start))
                continue;
            arb_set_fmpq(x, start, prec);
            arb_mul_2exp_si(x, x, balance(system, tau, j) - balance(system, tau, i));
            arb_addmul(values + value, arb_mat_entry(m, i, j), x, prec);
        }
    }
    arb_mat_clear(m);
    arb_clear(x);
    fmpq_clear(product);
    return HAMEXP_OK;
}
