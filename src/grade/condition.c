/* Lanczos's iteration on L* L, where L is the derivative of the exponential. */
#include "grade/condition.h"

#include "core/random.h"
#include "grade/derivative.h"
#include "grade/errors.h"

#include <math.h>

/* The iteration ends after STILL_STEPS in a row that gain less than the fraction STILL, or when
 * the next vector is rounding noise, below the fraction EXHAUSTED.  These and MOST_STEPS are rough
 * choices.  Ending too early could only make the condition number, and so a tolerance, smaller. */
#define MOST_STEPS 120
#define STILL_STEPS 3
#define STILL 1e-10
#define EXHAUSTED 1e-13

/* Beyond these sizes the squares that the iteration forms come too near the range of a double. */
#define TOO_LARGE 1e150
#define TOO_SMALL 1e-100

#define BISECTIONS 60       /* a few more than a double has bits */
#define MOST_SQUARINGS 1100 /* that add to the precision: just over a double's exponents */

/* Keeps a perturbation of the real form [A -B; B A] in that form. */
static void keep_structure(arb_mat_t e)
{
    const slong n = arb_mat_nrows(e) / 2;
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            arb_set(arb_mat_entry(e, n + i, n + j), arb_mat_entry(e, i, j));
            arb_neg(arb_mat_entry(e, i, n + j), arb_mat_entry(e, n + i, j));
        }
    }
}

/* The largest eigenvalue of a tridiagonal matrix, by bisection on the signs of its pivots. */
static double largest_eigenvalue(const double *diagonal, const double *beside, slong count)
{
    double low = 0, high = 0;
    for (slong k = 0; k < count; k++)
        high = fmax(high, diagonal[k] + beside[k] + (k + 1 < count ? beside[k + 1] : 0));
    for (int step = 0; step < BISECTIONS; step++) {
        const double middle = (low + high) / 2;
        double pivot = 1;
        for (slong k = 0; k < count && pivot > 0; k++)
            pivot = middle - diagonal[k] - beside[k] * (beside[k] / pivot);
        if (pivot > 0)
            high = middle;
        else
            low = middle;
    }
    return low;
}

static double normalise(arb_mat_t e, arb_t size, bool is_complex, slong prec)
{
    if (is_complex)
        keep_structure(e);
    arb_mat_get_mid(e, e);
    arb_mat_frobenius_norm(size, e, prec);
    arb_mat_scalar_div_arb(e, e, size, prec);
    return hx_to_double(size);
}

/* Sets a lower estimate of the scaled norm of L. */
static hamexp_status lanczos(double *norm, hx_exp_derivative *d, bool is_complex, double enough,
                             hamexp_context *ctx)
{
    const slong n = d->order;
    double diagonal[MOST_STEPS], beside[MOST_STEPS + 1] = {0}, value = 0;
    uint64_t seed = 0;
    arb_mat_t before, v, w;
    arb_t alpha, beta;
    arb_mat_init(before, n, n);
    arb_mat_init(v, n, n);
    arb_mat_init(w, n, n);
    arb_init(alpha);
    arb_init(beta);
    for (slong k = 0; k < n * n; k++)
        arb_set_si(arb_mat_entry(v, k / n, k % n), 2 * hx_random(&seed, -1000, 1000) + 1);
    normalise(v, beta, is_complex, d->prec);
    hamexp_status status = HAMEXP_OK;
    *norm = 0;
    for (slong k = 0, still = 0; k < MOST_STEPS && still < STILL_STEPS && *norm < enough; k++) {
        status = hx_poll(ctx);
        if (status)
            break;
        arb_mat_set(w, v);
        hx_derivative_apply(w, d);
        arb_mat_frobenius_norm(alpha, w, d->prec);
        if (!(hx_to_double(alpha) < TOO_LARGE)) { /* then the size alone matters */
            *norm = hx_to_double(alpha);
            break;
        }
        arb_sqr(alpha, alpha, d->prec);
        hx_derivative_apply(w, d);
        diagonal[k] = hx_to_double(alpha);
        const double next = largest_eigenvalue(diagonal, beside, k + 1);
        still = next - value < STILL * next ? still + 1 : 0;
        value = next;
        *norm = sqrt(value);
        arb_neg(alpha, alpha);
        arb_neg(beta, beta);
        arb_mat_scalar_addmul_arb(w, v, alpha, d->prec);
        arb_mat_scalar_addmul_arb(w, before, beta, d->prec);
        beside[k + 1] = normalise(w, beta, is_complex, d->prec);
        if (!(beside[k + 1] > EXHAUSTED * value))
            break;
        arb_mat_swap(before, v);
        arb_mat_swap(v, w);
    }
    arb_mat_clear(before);
    arb_mat_clear(v);
    arb_mat_clear(w);
    arb_clear(alpha);
    arb_clear(beta);
    return status;
}

hamexp_status hx_condition(double *condition, const hx_solver *solver, const fmpq_t tau,
                           double enough, hamexp_context *ctx)
{
    const slong n = hx_order(hx_solver_generator(solver));
    const slong bits = (slong)fmax(hx_solver_size(solver, tau) + 2, 0);
    const slong prec = 120 + 4 * FLINT_MIN(bits, MOST_SQUARINGS);
    arb_mat_t a;
    arb_t x;
    arb_mat_init(a, n, n);
    arb_init(x);
    arb_mat_set_fmpq_mat(a, hx_solver_generator(solver)->re, prec);
    arb_set_fmpq(x, tau, prec);
    arb_mat_scalar_mul_arb(a, a, x, prec);
    /* L(1) = exp(A) gives a lower bound for nothing. */
    arb_mat_frobenius_norm(x, a, prec);
    *condition = hx_to_double(x) / sqrt((double)n);

    hamexp_status status = HAMEXP_OK;
    if (*condition > TOO_SMALL && *condition < enough) {
        hx_exp_derivative d;
        hx_begin(ctx, "estimating the condition number", prec);
        status = hx_derivative_init(&d, a, bits, prec, ctx);
        if (!status) {
            const bool is_complex = hx_quantity_is_complex(hx_solver_quantity(solver));
            double norm = 0;
            status = lanczos(&norm, &d, is_complex, enough, ctx);
            *condition = fmax(*condition, norm);
            hx_derivative_clear(&d);
        }
        hx_end(ctx);
    }
    arb_mat_clear(a);
    arb_clear(x);
    return status;
}
