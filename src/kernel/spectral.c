/* The constants of the double-double kernel, all from enclosures, and the choice of its variant. */
#include "kernel/spectral.h"

#include "core/ieee.h"
#include "kernel/variant.h"

#include <float.h>
#include <math.h>

/* Of the enclosures: a rough choice.  A pair takes 106 bits, and each product in building a table
 * loses about half a bit.  Every entry is checked, so too few would only turn the kernel off. */
#define PREC 320

/* The ranges that the proof assumes. */
#define RANGE 200         /* weights and roots lie within 2^+-RANGE */
#define MOST_GROWTH 200   /* |a tau| */
#define MOST_ANGLE 0x1p30 /* (|a| + |w|) |tau| */

/* The rest of a cluster's series is kept below 2^-this.  With the factor 2^10 or so that the
 * theorem adds, one value in 2^17 falls back at the very end of its reach. */
#define CLUSTER_ACCURACY 80

/* The powers of tau in a cluster leave room in their range for tau to grow by so many bits. */
#define TAU_MARGIN_BITS 4

/* The table steps, log(2) / 256 and 2 pi / 256, rounded up. */
#define GROWTH_STEP 0.00271
#define ANGLE_STEP 0.02455

/* Returns the double nearest to the midpoint, and takes it from the ball. */
static double take_double(arb_t x)
{
    const double nearest = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    arb_t part;
    arb_init(part);
    arb_set_d(part, nearest);
    arb_sub(x, x, part, PREC);
    arb_clear(part);
    return nearest;
}

/* Sets the pair, and returns a bound on its error. */
static double split(hx_pair *out, const arb_t x)
{
    arb_t rest;
    mag_t error;
    arb_init(rest);
    mag_init(error);
    arb_set(rest, x);
    out->high = take_double(rest);
    out->low = take_double(rest);
    arb_get_mag(error, rest);
    const double bound = mag_is_zero(error) ? 0 : mag_get_d(error);
    arb_clear(rest);
    mag_clear(error);
    return bound;
}

/* Whether the pair is within u^2 of x, and a little, relative to `size` or else to itself. */
static bool split_sharply(hx_pair *out, const arb_t x, double size)
{
    const double error = split(out, x);
    const double allowed = (1 + 0x1p-8) * HX_PAIR_ROUNDOFF; /* below the 1.01 u^2 of lemma 2 */
    return error <= allowed * fmax(size, fabs(out->high));
}

/* This and the next three return false if an entry is not sharp. */
static bool fill_waves(hx_kernel *k, const arb_t angle)
{
    bool sharp = true;
    acb_t turn, point;
    acb_init(turn);
    acb_init(point);
    arb_sin_cos(acb_imagref(turn), acb_realref(turn), angle, PREC);
    acb_one(point);
    for (int i = 0; i < HX_KERNEL_STEPS && sharp; i++) {
        sharp = split_sharply(k->cosines + i, acb_realref(point), 1) &&
                split_sharply(k->sines + i, acb_imagref(point), 1);
        acb_mul(point, point, turn, PREC);
    }
    acb_clear(turn);
    acb_clear(point);
    return sharp;
}

static bool fill_powers(hx_kernel *k, const arb_t growth)
{
    bool sharp = true;
    arb_t factor, power;
    arb_init(factor);
    arb_init(power);
    arb_exp(factor, growth, PREC);
    arb_one(power);
    for (int i = 0; i < HX_KERNEL_STEPS && sharp; i++) {
        sharp = split_sharply(k->powers + i, power, 0);
        arb_mul(power, power, factor, PREC);
    }
    arb_clear(factor);
    arb_clear(power);
    return sharp;
}

/* Taylor's coefficients, for an argument in table steps. */
static bool fill_series(hx_kernel *k, const arb_t angle, const arb_t growth)
{
    bool sharp = true;
    arb_t term;
    arb_init(term);
    arb_one(term);
    for (slong i = 0; i < HX_KERNEL_TRIG_TERMS; i++) {
        sharp &= split_sharply(k->cos_series + i, term, 0);
        arb_mul(term, term, angle, PREC);
        arb_div_si(term, term, 2 * i + 1, PREC);
        sharp &= split_sharply(k->sin_series + i, term, 0);
        arb_mul(term, term, angle, PREC);
        arb_div_si(term, term, -(2 * i + 2), PREC);
    }
    arb_one(term);
    for (slong i = 0; i < HX_KERNEL_EXP_TERMS; i++) {
        sharp &= split_sharply(k->exp_series + i, term, 0);
        arb_mul(term, term, growth, PREC);
        arb_div_si(term, term, i + 1, PREC);
    }
    arb_clear(term);
    return sharp;
}

static bool fill_inverses(hx_kernel *k)
{
    bool sharp = true;
    arb_t inverse;
    arb_init(inverse);
    for (ulong j = 1; j < HX_KERNEL_MAX_MULTIPLICITY && sharp; j++) {
        arb_set_ui(inverse, j);
        arb_inv(inverse, inverse, PREC);
        sharp = split_sharply(k->inverses + j, inverse, 0);
    }
    arb_clear(inverse);
    return sharp;
}

/* x / step.  False if that is not sharp, or out of range. */
static bool in_steps(hx_pair *out, const arb_t x, const arb_t step)
{
    arb_t steps;
    arb_init(steps);
    arb_div(steps, x, step, PREC);
    const bool sharp = split_sharply(out, steps, 0);
    arb_clear(steps);
    if (arb_is_zero(x))
        return true;
    return sharp && fabs(out->high) > ldexp(1, -RANGE) && fabs(out->high) < ldexp(1, RANGE);
}

/* Sets the range of tau and the theorem's bound, from the roots.  False if no tau is in range. */
static bool fill_bound(hx_kernel *k, const hx_clusters *clusters)
{
    double most_rate = 0; /* of |a| */
    double rho = 0;       /* the largest |a| + |w| */
    slong m = 1;
    for (slong r = 0; r < k->root_count; r++) {
        const hx_kernel_root *root = k->roots + r;
        const double rate = fabs(root->rate.high) * GROWTH_STEP;
        most_rate = fmax(most_rate, rate);
        rho = fmax(rho, rate + fabs(root->frequency.high) * ANGLE_STEP);
        m = FLINT_MAX(m, root->multiplicity);
    }
    /* Both tau and tau^(m - 1) must lie within 2^+-RANGE. */
    k->least = ldexp(1, -RANGE / (int)FLINT_MAX(m - 1, 1));
    k->reach = INFINITY;
    if (clusters->are_merged)
        k->reach = fmin(1 / k->least, ldexp(1, (int)FLINT_MIN(clusters->reach_bits - 1, RANGE)));
    k->most = fmin(1 / k->least, fmin(MOST_GROWTH / most_rate, MOST_ANGLE / rho));
    k->most = fmin(k->most, k->reach);
    const double n = (double)k->order;
    k->error = (128 + 24 * (double)m + 3 * n * n + 20 * n) * HX_PAIR_ROUNDOFF;
    k->error_slope = 12 * rho * HX_PAIR_ROUNDOFF;
    return m <= HX_KERNEL_MAX_MULTIPLICITY && k->least < k->most;
}

/* Sets the roots, the tables and the bound.  False if any is out of range. */
static bool fill_roots(hx_kernel *k, const hx_clusters *clusters)
{
    arb_t angle, growth; /* the table steps */
    arb_init(angle);
    arb_init(growth);
    arb_const_pi(angle, PREC);
    arb_div_ui(angle, angle, HX_KERNEL_STEPS / 2, PREC);
    arb_const_log2(growth, PREC);
    arb_div_ui(growth, growth, HX_KERNEL_STEPS, PREC);
    bool usable = fill_waves(k, angle) && fill_powers(k, growth) && fill_series(k, angle, growth) &&
                  fill_inverses(k);
    k->root_count = clusters->count;
    for (slong r = 0; r < k->root_count && usable; r++) {
        hx_kernel_root *root = k->roots + r;
        const hx_root *exact = clusters->list[r].root;
        root->multiplicity = exact->multiplicity;
        usable = in_steps(&root->rate, acb_realref(exact->value), growth) &&
                 in_steps(&root->frequency, acb_imagref(exact->value), angle);
    }
    arb_clear(angle);
    arb_clear(growth);
    return usable && fill_bound(k, clusters);
}

static double round_constant(const fmpq_poly_t polynomial, mpfr_rnd_t mode)
{
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, mode);
    hx_rounded rounded;
    double result = 0;
    hx_rounded_init(&rounded);
    hx_round_constant(&rounded, polynomial, &target);
    hx_ieee_store(&result, &rounded, HAMEXP_BINARY64);
    hx_rounded_clear(&rounded);
    return result;
}

static bool fill_weights(hx_kernel_weight *out, arb_srcptr weights, slong order)
{
    bool usable = true;
    for (slong t = 0; t < order; t++) {
        hx_pair w = {0, 0};
        const double error = split(&w, weights + t);
        /* The proof wants |w| <= size, error <= 4 u^2 size, and a size in range. */
        double size = fabs(w.high) * (1 + 0x1p-50);
        size = fmax(size, error / (4 * HX_PAIR_ROUNDOFF));
        size = fmax(size, ldexp(1, -RANGE));
        out[t] = (hx_kernel_weight){w.high, w.low, arb_is_zero(weights + t) ? 0 : size};
        usable &= size < ldexp(1, RANGE);
    }
    return usable;
}

/* False if a weight is out of range. */
static bool fill_values(hx_kernel *k, const hx_clusters *clusters)
{
    const fmpq_poly_struct **constants = clusters->expansion->constants;
    arb_ptr weights = _arb_vec_init(k->order);
    bool usable = true;
    for (slong v = 0; v < k->count && usable; v++) {
        if (constants[v]) {
            k->constants[v] = round_constant(constants[v], k->mode);
        } else {
            k->constants[v] = NAN;
            hx_clusters_weigh(weights, clusters, v);
            usable = fill_weights(k->weights + v * k->order, weights, k->order);
        }
    }
    _arb_vec_clear(weights, k->order);
    return usable;
}

static hamexp_status find_clusters(hx_clusters **clusters, hx_solver *solver, double largest,
                                   hamexp_context *ctx)
{
    fmpq_t tau;
    fmpq_init(tau);
    hx_fmpq_set_double(tau, largest);
    const slong powers_in_range = RANGE / (FLINT_ABS(hx_magnitude(tau)) + TAU_MARGIN_BITS);
    const hx_cluster_plan plan = {.tau = tau,
                                  .prec = PREC,
                                  .accuracy = CLUSTER_ACCURACY,
                                  .most_extra = HX_KERNEL_MAX_MULTIPLICITY - 2,
                                  .most_terms =
                                      FLINT_MIN(HX_KERNEL_MAX_MULTIPLICITY, powers_in_range + 1),
                                  .most_order = HX_KERNEL_MAX_ORDER};
    const hamexp_status status = hx_clusters_new(clusters, solver, &plan, ctx);
    fmpq_clear(tau);
    return status;
}

hamexp_status hx_kernel_new(hx_kernel **kernel, hx_solver *solver, mpfr_rnd_t mode, double largest,
                            hamexp_context *ctx)
{
    const hx_expansion *expansion = hx_solver_expansion(solver);
    hx_clusters *clusters = NULL;
    *kernel = NULL;
    if (expansion->order > HX_KERNEL_MAX_ORDER || !hx_best_kernels())
        return HAMEXP_OK;
    const hamexp_status status = find_clusters(&clusters, solver, largest, ctx);
    if (status)
        return status;
    hx_kernel *k = hx_array(1, sizeof *k);
    *k = (hx_kernel){.order = clusters->order,
                     .count = expansion->count,
                     .mode = mode,
                     .weights =
                         hx_array(clusters->order * expansion->count, sizeof(hx_kernel_weight)),
                     .constants = hx_array(expansion->count, sizeof(double))};
    if (fill_roots(k, clusters) && fill_values(k, clusters))
        *kernel = k;
    else
        hx_kernel_free(k);
    hx_clusters_free(clusters);
    return HAMEXP_OK;
}

double hx_kernel_largest(const hx_kernel_job *job)
{
    const double most = ldexp(1, RANGE);
    double largest = 0;
    for (slong k = 0; k < job->count; k++) {
        const double size = fabs(job->high[k]);
        if (size > largest && size < most)
            largest = size;
    }
    return largest > 1 / most ? largest : 1;
}

void hx_kernel_free(hx_kernel *kernel)
{
    if (!kernel)
        return;
    flint_free(kernel->weights);
    flint_free(kernel->constants);
    flint_free(kernel);
}
