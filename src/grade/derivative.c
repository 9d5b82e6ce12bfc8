#include "grade/derivative.h"

#include "grade/errors.h"
#include "kernel/variant.h"

#include <math.h>
#include <string.h>

#define SCALED_BITS 6  /* the scaled matrix has a norm below 2^-6 */
#define TAYLOR_TERMS 8 /* so that these leave less than 2^-60 of L */
#define SCRATCH 4      /* matrices */

/* Doubles serve if their first result is this near, in norm: four digits more than the condition
 * number is given to.  They miss it where the squaring cancels, overflows or is very long. */
#define AGREEMENT 1e-12

/* From this order, the balls take most of the time, and the kernel is tried in their place. */
#define KERNEL_ORDER 25

/* The powers, the squares and the scratch matrices lie in one array, in that order. */
static slong matrix_count(const hx_exp_derivative *d)
{
    return TAYLOR_TERMS + d->squarings + 1 + SCRATCH;
}

static void multiply(arb_mat_t out, const arb_mat_t a, const arb_mat_t b,
                     const hx_exp_derivative *d)
{
    arb_mat_approx_mul(out, a, b, d->prec);
}

static void get_doubles(d_mat_t out, const arb_mat_t a)
{
    for (slong i = 0; i < arb_mat_nrows(a); i++)
        for (slong j = 0; j < arb_mat_ncols(a); j++)
            d_mat_entry(out, i, j) = hx_to_double(arb_mat_entry(a, i, j));
}

static void set_doubles(arb_mat_t out, const double *x, slong stride)
{
    for (slong i = 0; i < arb_mat_nrows(out); i++)
        for (slong j = 0; j < arb_mat_ncols(out); j++)
            arb_set_d(arb_mat_entry(out, i, j), x[i * stride + j]);
}

static void multiply_doubles(d_mat_t out, const d_mat_t a, const d_mat_t b)
{
    if (hx_best_kernels() && d_mat_nrows(a) >= HX_LEAST_PRODUCT_ORDER)
        hx_best_kernels()->product(out->entries, a->entries, b->entries, d_mat_nrows(a));
    else
        d_mat_mul_classical(out, a, b);
}

static void find_scale(hx_exp_derivative *d)
{
    arb_t size;
    arb_init(size);
    arb_mat_get_mid(d->scratch, d->squares + d->squarings);
    arb_mat_frobenius_norm(size, d->scratch, d->prec);
    arb_mat_frobenius_norm(d->scale, d->powers + 1, d->prec);
    arb_div(d->scale, d->scale, size, d->prec);
    arb_clear(size);
}

/* From B, which is there. */
static void find_balls(hx_exp_derivative *d)
{
    for (slong k = 2; k < TAYLOR_TERMS; k++) {
        multiply(d->powers + k, d->powers + k - 1, d->powers + 1, d);
        arb_mat_scalar_div_si(d->powers + k, d->powers + k, k, d->prec);
    }
    arb_mat_exp(d->squares, d->powers + 1, d->prec);
    for (slong k = 0; k < d->squarings; k++)
        multiply(d->squares + k + 1, d->squares + k, d->squares + k, d);
    for (slong i = 0; i < matrix_count(d) && d->doubles; i++)
        get_doubles(d->doubles + i, d->powers + i);
    d->has_balls = true;
    find_scale(d);
}

/* exp(2^power b), rounded; false if the kernel leaves a value undecided. */
static bool exponentiate(double *out, const double *b, slong n, slong power)
{
    const double tau = ldexp(1, (int)power);
    hx_squaring_job job = {.order = n,
                           .count = 1,
                           .matrices = b,
                           .taus = &tau,
                           .is_scaled = true,
                           .mode = MPFR_RNDN,
                           .room = flint_malloc(hx_squaring_room(n))};
    job.values = out;
    const bool is_decided = !hx_run_squaring(&job);
    flint_free(job.room);
    return is_decided;
}

/* The doubles, and of the balls only the last square.  False if that fails. */
static bool find_doubles(hx_exp_derivative *d)
{
    d_mat_struct *powers = d->doubles, *squares = powers + TAYLOR_TERMS;
    get_doubles(powers + 1, d->powers + 1);
    for (slong k = d->squarings; k >= 0; k--)
        if (!exponentiate(squares[k].entries, powers[1].entries, d->order, k))
            return false;
    for (slong k = 2; k < TAYLOR_TERMS; k++) {
        multiply_doubles(powers + k, powers + k - 1, powers + 1);
        for (slong v = 0; v < d->order * d->order; v++)
            powers[k].entries[v] /= (double)k;
    }
    set_doubles(d->squares + d->squarings, squares[d->squarings].entries, d->order);
    find_scale(d);
    return true;
}

hamexp_status hx_derivative_init(hx_exp_derivative *d, const arb_mat_t a, slong bits, slong prec,
                                 hamexp_context *ctx)
{
    const slong n = arb_mat_nrows(a);
    *d = (hx_exp_derivative){.order = n, .prec = prec, .squarings = bits + SCALED_BITS};
    const slong count = matrix_count(d);
    const double entry_bytes = (double)prec / 8 + 64; /* a ball and a double, roughly */
    const double bytes = (double)(count * n * n) * entry_bytes;
    const hamexp_status status = hx_require_memory(ctx, bytes, "the condition number");
    if (status)
        return status;
    d->powers = hx_array(count, sizeof *d->powers);
    d->squares = d->powers + TAYLOR_TERMS;
    d->scratch = d->squares + d->squarings + 1;
    d->doubles = hx_array(count, sizeof *d->doubles);
    for (slong i = 0; i < count; i++) {
        arb_mat_init(d->powers + i, n, n);
        d_mat_init(d->doubles + i, n, n);
    }
    arb_init(d->scale);
    arb_mat_scalar_mul_2exp_si(d->powers + 1, a, -d->squarings);
    if (n < KERNEL_ORDER || !hx_may_square(2 * n, ctx) || !find_doubles(d))
        find_balls(d);
    return HAMEXP_OK;
}

static void drop_doubles(hx_exp_derivative *d)
{
    if (!d->doubles)
        return;
    for (slong i = 0; i < matrix_count(d); i++)
        d_mat_clear(d->doubles + i);
    flint_free(d->doubles);
    d->doubles = NULL;
}

void hx_derivative_clear(hx_exp_derivative *d)
{
    drop_doubles(d);
    for (slong i = 0; i < matrix_count(d); i++)
        arb_mat_clear(d->powers + i);
    flint_free(d->powers);
    arb_clear(d->scale);
}

/* sum = 2^squarings L(e). */
static void differentiate(arb_mat_t sum, const arb_mat_t e, const hx_exp_derivative *d)
{
    arb_mat_struct *term = d->scratch, *other = d->scratch + 1;
    arb_mat_set(term, e);
    arb_mat_set(sum, e);
    for (slong k = 2; k <= TAYLOR_TERMS; k++) { /* the derivative of B^k / k! */
        multiply(other, term, d->powers + 1, d);
        multiply(term, d->powers + k - 1, e, d);
        arb_mat_add(term, term, other, d->prec);
        arb_mat_scalar_div_si(term, term, k, d->prec);
        arb_mat_add(sum, sum, term, d->prec);
    }
    for (slong k = 0; k < d->squarings; k++) {
        multiply(term, d->squares + k, sum, d);
        multiply(other, sum, d->squares + k, d);
        arb_mat_add(sum, term, other, d->prec);
    }
}

/* out = (a + b) / divisor. */
static void add_doubles(d_mat_t out, const d_mat_t a, const d_mat_t b, double divisor)
{
    for (slong i = 0; i < d_mat_nrows(out); i++)
        for (slong j = 0; j < d_mat_ncols(out); j++)
            d_mat_entry(out, i, j) = (d_mat_entry(a, i, j) + d_mat_entry(b, i, j)) / divisor;
}

/* The same steps in doubles. */
static void differentiate_quickly(arb_mat_t out, const arb_mat_t direction,
                                  const hx_exp_derivative *d)
{
    d_mat_struct *powers = d->doubles, *squares = powers + TAYLOR_TERMS;
    d_mat_struct *scratch = squares + d->squarings + 1;
    d_mat_struct *term = scratch, *other = scratch + 1, *sum = scratch + 2, *e = scratch + 3;
    get_doubles(e, direction);
    d_mat_set(term, e);
    d_mat_set(sum, e);
    for (slong k = 2; k <= TAYLOR_TERMS; k++) {
        multiply_doubles(other, term, powers + 1);
        multiply_doubles(term, powers + k - 1, e);
        add_doubles(term, term, other, (double)k);
        add_doubles(sum, sum, term, 1);
    }
    for (slong k = 0; k < d->squarings; k++) {
        multiply_doubles(term, squares + k, sum);
        multiply_doubles(other, sum, squares + k);
        add_doubles(sum, term, other, 1);
    }
    set_doubles(out, sum->entries, d->order);
}

/* The same, from L(e) as the corner of the exponential of [A e; 0 A].  False if that fails. */
static bool differentiate_by_kernel(arb_mat_t sum, const arb_mat_t e, const hx_exp_derivative *d)
{
    const slong n = d->order;
    const double shrink = ldexp(1, (int)d->squarings); /* a long corner would add squarings */
    double *block = hx_array(8 * n * n, sizeof *block), *values = block + 4 * n * n;
    for (slong i = 0; i < n; i++) {
        const double *row = &d_mat_entry(d->doubles + 1, i, 0);
        memcpy(block + 2 * n * i, row, (size_t)n * sizeof *row);
        memcpy(block + 2 * n * (n + i) + n, row, (size_t)n * sizeof *row);
        for (slong j = 0; j < n; j++)
            block[2 * n * i + n + j] = hx_to_double(arb_mat_entry(e, i, j)) / shrink;
    }
    const bool is_decided = exponentiate(values, block, 2 * n, d->squarings);
    set_doubles(sum, values + n, 2 * n);
    arb_mat_scalar_mul_2exp_si(sum, sum, d->squarings);
    flint_free(block);
    return is_decided;
}

/* Keeps the doubles only if they give the `result` for e, and have room for that of any other. */
static void try_doubles(hx_exp_derivative *d, const arb_mat_t e, const arb_mat_t result)
{
    enum { LARGEST_EXPONENT = 900 };
    arb_mat_struct *difference = d->scratch + 3;
    mag_t error, size;
    mag_init(error);
    mag_init(size);
    differentiate_quickly(difference, e, d);
    arb_mat_sub(difference, difference, result, d->prec);
    arb_mat_bound_frobenius_norm(error, difference);
    arb_mat_bound_frobenius_norm(size, result);
    const bool has_room = mag_cmp_2exp_si(size, LARGEST_EXPONENT) < 0;
    if (!has_room || !mag_is_finite(error) || hx_mag_ratio(error, size) > AGREEMENT)
        drop_doubles(d);
    d->has_tried_doubles = true;
    mag_clear(error);
    mag_clear(size);
}

/* Whether the kernel gives the sum, and the doubles agree with it. */
static bool try_kernel(arb_mat_t sum, const arb_mat_t e, hx_exp_derivative *d)
{
    if (d->doubles && differentiate_by_kernel(sum, e, d))
        try_doubles(d, e, sum);
    return d->doubles && d->has_tried_doubles;
}

void hx_derivative_apply(arb_mat_t e, hx_exp_derivative *d)
{
    arb_mat_struct *sum = d->scratch + 2;
    if (d->doubles && d->has_tried_doubles) {
        differentiate_quickly(sum, e, d);
    } else if (d->has_balls || !try_kernel(sum, e, d)) {
        if (!d->has_balls)
            find_balls(d);
        differentiate(sum, e, d);
        arb_mat_get_mid(sum, sum);
    }
    if (!d->has_tried_doubles)
        try_doubles(d, e, sum);
    if (d->doubles) /* one limb is then enough, for the caller's vectors too */
        d->prec = FLINT_BITS;
    for (slong i = 0; i < d->order; i++) {
        for (slong j = 0; j < d->order; j++) {
            arb_ptr entry = arb_mat_entry(e, j, i);
            arf_mul(arb_midref(entry), arb_midref(arb_mat_entry(sum, i, j)), arb_midref(d->scale),
                    d->prec, ARF_RND_DOWN);
            mag_zero(arb_radref(entry));
        }
    }
}
