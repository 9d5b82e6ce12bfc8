#include "kernel/fixed.h"

#include "core/print.h"

#include <math.h>
#include <string.h>

/* Weights are scaled below 2^-3 and the basis below 2^1, so that with a sign bit each their
 * product has its point at a limb's edge. */
#define WEIGHT_TOP (-3)
#define BASIS_TOP 1

/* These keep lemma 5's error within a word, and exponents within the reach of HX_LOG_MARGIN. */
#define MOST_ERROR_BITS 40
#define MOST_EXPONENT (WORD(1) << 40)

/* A power of ten is more than this many bits, so a number closer to its top is left unscaled. */
#define DIGIT_BITS 3

/* A cluster's further terms, beyond which more limbs would be cheaper.  The work is the terms times
 * the square of the limbs, and a cluster that needs more cancels by under a third of those. */
#define MOST_EXTRA_TERMS 2

/* The least b with every midpoint below 2^b; out of range if all are 0. */
static slong top_bits(arb_srcptr x, slong count)
{
    slong top = -2 * MOST_EXPONENT;
    for (slong t = 0; t < count; t++)
        top = FLINT_MAX(top, arf_abs_bound_lt_2exp_si(arb_midref(x + t)));
    return top;
}

/* Divides by 10^exponent, so that the largest is a little below 2^top.  False if that fails. */
static bool scale(arb_ptr x, slong count, slong *exponent, slong top, slong prec)
{
    const slong found = top_bits(x, count);
    *exponent = 0;
    if (found < -MOST_EXPONENT || found > MOST_EXPONENT)
        return false;
    if (found > top || found < top - DIGIT_BITS) {
        arb_t power;
        arb_init(power);
        *exponent = (slong)ceil((double)(found - top) * HX_LOG10_2 + HX_LOG_MARGIN);
        arb_ui_pow_ui(power, 10, (ulong)FLINT_ABS(*exponent), prec + FLINT_BITS);
        if (*exponent > 0)
            arb_inv(power, power, prec);
        _arb_vec_scalar_mul(x, x, count, power, prec);
        arb_clear(power);
    }
    return top_bits(x, count) <= top;
}

/* Stores each X = x 2^(64 size - 1 - top), truncated, plus 2^(64 size - 1).  Limb i of term t goes
 * to out[i * step + t], and `half` becomes half the sum of all that is stored.  Returns the bits of
 * the largest error in an X. */
static slong store(mp_limb_t *out, slong step, mp_limb_t *half, arb_srcptr x, const hx_fixed *f,
                   slong top)
{
    const slong size = f->size;
    const slong shift = FLINT_BITS * size - 1 - top;
    mp_limb_t *limbs = f->sum;
    slong error_bits = 0;
    fmpz_t integer;
    fmpz_init(integer);
    mpn_zero(half, size + 1);
    for (slong t = 0; t < f->order; t++) {
        mag_srcptr radius = arb_radref(x + t);
        if (mag_cmp_2exp_si(radius, MOST_ERROR_BITS - shift) >= 0)
            error_bits = MOST_ERROR_BITS;
        else if (mag_cmp_2exp_si(radius, -shift) > 0)
            error_bits = FLINT_MAX(error_bits, fmpz_get_si(MAG_EXPREF(radius)) + shift);
        arf_get_fmpz_fixed_si(integer, arb_midref(x + t), -shift);
        const bool negative = fmpz_sgn(integer) < 0;
        fmpz_abs(integer, integer);
        fmpz_get_ui_array(limbs, size, integer);
        if (negative)
            mpn_neg(limbs, limbs, size);
        /* In two's complement, adding the offset flips the sign bit. */
        limbs[size - 1] ^= UWORD(1) << (FLINT_BITS - 1);
        half[size] += mpn_add_n(half, half, limbs, size);
        for (slong i = 0; i < size; i++)
            out[i * step + t] = limbs[i];
    }
    mpn_rshift(half, half, size + 1, 1);
    fmpz_clear(integer);
    return error_bits + 1; /* for the truncation */
}

static void store_weights(hx_fixed *f, slong value)
{
    const slong size = f->size;
    mp_limb_t *correction = f->corrections + value * (size + 1);
    hx_clusters_weigh(f->balls, f->clusters, value);
    f->error_bits[value] = MOST_ERROR_BITS + 1; /* never decided, unless the scaling succeeds */
    if (!scale(f->balls, f->order, f->exponents + value, WEIGHT_TOP, hx_fixed_precision(size)))
        return;
    f->error_bits[value] =
        store(f->weights + value * size * f->order, f->order, correction, f->balls, f, WEIGHT_TOP);
    /* This half sum is of the weights without their offsets: less order * 2^(64 size - 2). */
    const mp_limb_t offsets[2] = {(ulong)f->order << (FLINT_BITS - 2), (ulong)f->order >> 2};
    mpn_sub_n(correction + size - 1, correction + size - 1, offsets, 2);
}

static char *constant_text(const fmpq_poly_t polynomial, const hx_target *target)
{
    hx_rounded rounded;
    hx_text text = {0};
    hx_rounded_init(&rounded);
    hx_round_constant(&rounded, polynomial, target);
    hx_print_decimal(&text, &rounded);
    hx_rounded_clear(&rounded);
    return hx_text_release(&text);
}

static hx_fixed *allocate(hx_clusters *clusters, const hx_target *target, slong size)
{
    const slong n = clusters->order;
    const slong count = clusters->expansion->count;
    hx_fixed *f = hx_array(1, sizeof *f);
    *f = (hx_fixed){.clusters = clusters,
                    .target = *target,
                    .order = n,
                    .count = count,
                    .size = size,
                    .weights = hx_array(count * n * size, sizeof(mp_limb_t)),
                    .corrections = hx_array(count * (size + 1), sizeof(mp_limb_t)),
                    .exponents = hx_array(count, sizeof(slong)),
                    .error_bits = hx_array(count, sizeof(slong)),
                    .constants = hx_array(count, sizeof(char *)),
                    .balls = _arb_vec_init(n),
                    .basis = hx_array(n * size, sizeof(mp_limb_t)),
                    .correction = hx_array(size + 1, sizeof(mp_limb_t)),
                    .sum = hx_array(size + 2, sizeof(mp_limb_t))};
    hx_stepper_init(&f->stepper, clusters);
    return f;
}

hamexp_status hx_fixed_new(hx_fixed **fixed, hx_solver *solver, const hx_target *target, slong size,
                           const fmpq_t tau, hamexp_context *ctx)
{
    const hx_expansion *expansion = hx_solver_expansion(solver);
    *fixed = NULL;
    /* A weight's limbs are held here and in its ball, which takes about 80 bytes more. */
    const double weight_bytes = 2 * (double)size * sizeof(mp_limb_t) + 80;
    const hx_cluster_plan plan = {.tau = tau,
                                  .prec = hx_fixed_precision(size),
                                  .accuracy = FLINT_BITS * size,
                                  .most_extra = MOST_EXTRA_TERMS,
                                  .most_terms = HX_CLUSTER_MAX_TERMS,
                                  .most_order = 2 * expansion->order};
    hx_clusters *clusters = NULL;
    const double weights = (double)(expansion->count * expansion->order);
    hamexp_status status = hx_require_memory(ctx, weights * weight_bytes, "the weights");
    if (!status)
        status = hx_clusters_new(&clusters, solver, &plan, ctx);
    if (status)
        return status;
    hx_fixed *f = allocate(clusters, target, size);
    for (slong value = 0; value < f->count; value++) {
        if (expansion->constants[value])
            f->constants[value] = constant_text(expansion->constants[value], target);
        else
            store_weights(f, value);
    }
    *fixed = f;
    return HAMEXP_OK;
}

void hx_fixed_free(hx_fixed *fixed)
{
    if (!fixed)
        return;
    for (slong value = 0; value < fixed->count; value++)
        hamexp_free_string(fixed->constants[value]);
    hx_stepper_clear(&fixed->stepper);
    hx_clusters_free(fixed->clusters);
    _arb_vec_clear(fixed->balls, fixed->order);
    void *const blocks[] = {fixed->weights,    fixed->corrections, fixed->exponents,
                            fixed->error_bits, fixed->constants,   fixed->basis,
                            fixed->correction, fixed->sum,         fixed};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++)
        flint_free(blocks[i]);
}

bool hx_fixed_start(hx_fixed *fixed, const fmpq_t tau, slong argument_bits)
{
    hx_fixed *f = fixed;
    const slong prec = FLINT_BITS * f->size + argument_bits + HX_STEPPER_LOSS;
    if (prec > f->clusters->expansion->spectrum->accuracy || !hx_clusters_reach(f->clusters, tau))
        return false;
    hx_stepper_basis(f->balls, &f->stepper, tau, prec);
    if (!scale(f->balls, f->order, &f->exponent, BASIS_TOP, prec))
        return false;
    mp_limb_t *lowest = f->basis + (f->size - 1) * f->order; /* the basis is stored high first */
    f->basis_error_bits = store(lowest, -f->order, f->correction, f->balls, f, BASIS_TOP);
    return f->basis_error_bits <= MOST_ERROR_BITS;
}

/* The upper half of the sum of the products, column by column, into size + 2 limbs.  The two
 * layouts make each column one dot product of contiguous limbs. */
HX_UNROLLED void short_product(mp_limb_t *out, const mp_limb_t *weights, const mp_limb_t *basis,
                               slong order, slong size)
{
    hx_double_limb low = 0;
#pragma GCC unroll 4
    for (slong rows = size; rows > 0; rows--, weights += order) {
        mp_limb_t high = 0;
#pragma GCC unroll 2
        for (slong i = 0; i < rows * order; i++) {
            const hx_double_limb product = (hx_double_limb)weights[i] * basis[i];
            const mp_limb_t carry = __builtin_add_overflow(low, product, &low);
            high += carry;
        }
        *out++ = (mp_limb_t)low;
        low = low >> FLINT_BITS | (hx_double_limb)high << FLINT_BITS;
    }
    out[0] = (mp_limb_t)low;
    out[1] = (mp_limb_t)(low >> FLINT_BITS);
}

/* The size of the value into f->sum + 1; returns whether it is negative. */
HX_UNROLLED bool evaluate(const hx_fixed *f, slong value, slong size)
{
    const mp_limb_t *correction = f->corrections + value * (size + 1);
    mp_limb_t *sum = f->sum + 1;
    mp_limb_t borrow = 0;
    short_product(f->sum, f->weights + value * size * f->order, f->basis, f->order, size);
#pragma GCC unroll 5
    for (slong i = 0; i <= size; i++) {
        const hx_double_limb rest =
            (hx_double_limb)sum[i] - f->correction[i] - correction[i] - borrow;
        sum[i] = (mp_limb_t)rest;
        borrow = -(mp_limb_t)(rest >> FLINT_BITS); /* the high limb is 0, -1 or -2 */
    }
    /* The complement is the size of a negative sum, less one unit.  The mask is all ones for
     * such a sum, and saves a branch that would be mispredicted half the time. */
    const mp_limb_t sign = -(sum[size] >> (FLINT_BITS - 1));
#pragma GCC unroll 5
    for (slong i = 0; i <= size; i++)
        sum[i] ^= sign;
    return sign != 0;
}

/* Unrolled for the same sizes as hx_put_fixed. */
static inline bool evaluate_any_size(const hx_fixed *f, slong value)
{
    if (f->size == 3)
        return evaluate(f, value, 3);
    if (f->size == 4)
        return evaluate(f, value, 4);
    return evaluate(f, value, f->size);
}

char *hx_fixed_put(char *place, const hx_fixed *fixed, slong value)
{
    const hx_fixed *f = fixed;
    if (f->constants[value])
        return stpcpy(place, f->constants[value]);
    if (f->error_bits[value] > MOST_ERROR_BITS)
        return NULL;
    const bool negative = evaluate_any_size(f, value);
    const slong weight_error = WORD(1) << f->error_bits[value];
    const slong basis_error = WORD(1) << f->basis_error_bits;
    const slong error = f->order * (f->size + weight_error + basis_error) + 4; /* lemma 5 */
    const hx_fixed_number number = {.limbs = f->sum + 1,
                                    .size = f->size,
                                    .exponent = f->exponents[value] + f->exponent,
                                    .error_bits = hx_bit_count(error),
                                    .negative = negative};
    return hx_put_fixed(place, &number, &f->target);
}
