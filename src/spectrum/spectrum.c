#include "spectrum/spectrum.h"

#include <math.h>
#include <stdlib.h>

/* Rough choices.  Too few bits here cost another pass, never a digit. */
#define GUARD_BITS 8      /* against the few ulps that a square root or a rounding loses */
#define LEAST_ACCURACY 32 /* asking for less saves nothing: it fits in a word */
#define GAP_ACCURACY 4    /* enough for the logarithm of a gap */

/* An order that does not depend on how FLINT found the factors. */
static int compare_factors(const void *left, const void *right)
{
    const fmpz_poly_struct *a = ((const hx_factor *)left)->polynomial;
    const fmpz_poly_struct *b = ((const hx_factor *)right)->polynomial;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    for (slong k = 0; k < a->length; k++)
        if (!fmpz_equal(a->coeffs + k, b->coeffs + k))
            return fmpz_cmp(a->coeffs + k, b->coeffs + k);
    return 0;
}

static void init_factor(hx_factor *factor, const fmpz_poly_t polynomial, slong multiplicity)
{
    fmpz_poly_init(factor->polynomial);
    fmpz_poly_primitive_part(factor->polynomial, polynomial);
    factor->multiplicity = multiplicity;
    factor->is_zero = fmpz_is_zero(polynomial->coeffs);
    factor->is_even = arb_fmpz_poly_deflation(polynomial) % 2 == 0;
    fmpz_poly_t half;
    fmpz_poly_init(half);
    arb_fmpz_poly_deflate(half, factor->polynomial, factor->is_even ? 2 : 1);
    hx_roots_init(&factor->roots, half);
    fmpz_poly_clear(half);
}

void hx_spectrum_init(hx_spectrum *spectrum, const fmpq_poly_t polynomial)
{
    fmpz_poly_t integral;
    fmpz_poly_factor_t found;
    fmpz_poly_init(integral);
    fmpz_poly_factor_init(found);
    fmpq_poly_get_numerator(integral, polynomial);
    fmpz_poly_factor(found, integral);

    *spectrum = (hx_spectrum){.degree = fmpq_poly_degree(polynomial), .factor_count = found->num};
    spectrum->factors = hx_array(found->num, sizeof(hx_factor));
    for (slong i = 0; i < found->num; i++)
        init_factor(spectrum->factors + i, found->p + i, found->exp[i]);
    qsort(spectrum->factors, (size_t)found->num, sizeof(hx_factor), compare_factors);
    spectrum->roots = hx_array(spectrum->degree, sizeof(hx_root));
    for (slong i = 0; i < spectrum->degree; i++)
        acb_init(spectrum->roots[i].value);
    fmpz_poly_clear(integral);
    fmpz_poly_factor_clear(found);
}

void hx_spectrum_clear(hx_spectrum *spectrum)
{
    for (slong i = 0; i < spectrum->factor_count; i++) {
        fmpz_poly_clear(spectrum->factors[i].polynomial);
        hx_roots_clear(&spectrum->factors[i].roots);
    }
    for (slong i = 0; i < spectrum->degree; i++)
        acb_clear(spectrum->roots[i].value);
    flint_free(spectrum->factors);
    flint_free(spectrum->roots);
}

/* Appends a root of the factor, and returns its value, still 0. */
static acb_ptr add_root(hx_spectrum *spectrum, slong factor)
{
    hx_root *root = spectrum->roots + spectrum->root_count;
    spectrum->root_count++;
    root->factor = factor;
    root->multiplicity = spectrum->factors[factor].multiplicity;
    acb_zero(root->value);
    return root->value;
}

/* The square roots of y and of its conjugate that lie on or above the real axis. */
static void add_square_roots(hx_spectrum *spectrum, slong factor, const acb_t y, slong prec)
{
    acb_ptr root = add_root(spectrum, factor);
    if (acb_is_real(y) && arb_is_negative(acb_realref(y))) {
        arb_neg(acb_imagref(root), acb_realref(y));
        arb_sqrt(acb_imagref(root), acb_imagref(root), prec);
        return;
    }
    acb_sqrt(root, y, prec);
    acb_ptr mirror = add_root(spectrum, factor);
    acb_set(mirror, root);
    arb_neg(acb_realref(mirror), acb_realref(mirror));
}

static void list_roots(hx_spectrum *spectrum, slong prec)
{
    spectrum->root_count = 0;
    for (slong f = 0; f < spectrum->factor_count; f++) {
        const hx_factor *factor = spectrum->factors + f;
        if (factor->is_zero)
            add_root(spectrum, f);
        for (slong i = 0; i < factor->roots.count; i++) {
            if (factor->is_even)
                add_square_roots(spectrum, f, factor->roots.values + i, prec);
            else
                acb_set_round(add_root(spectrum, f), factor->roots.values + i, prec);
        }
    }
}

static hamexp_status enclose_roots(hx_spectrum *spectrum, slong bits, slong max_bits,
                                   hamexp_context *ctx)
{
    const slong accuracy = bits + GUARD_BITS;
    for (slong f = 0; f < spectrum->factor_count; f++) {
        hx_factor *factor = spectrum->factors + f;
        if (factor->is_zero)
            continue;
        hamexp_status status = HAMEXP_OK;
        hx_begin(ctx, "finding the eigenvalues", accuracy);
        if (factor->roots.count == 0 && fmpz_poly_degree(factor->roots.polynomial) > 1)
            status = hx_roots_isolate(&factor->roots, max_bits, ctx);
        if (!status)
            status = hx_roots_refine(&factor->roots, accuracy, max_bits, ctx);
        hx_end(ctx);
        if (status)
            return status;
    }
    list_roots(spectrum, accuracy + GUARD_BITS);
    return HAMEXP_OK;
}

bool hx_spectrum_get(acb_t out, const hx_spectrum *spectrum, slong index)
{
    const hx_root *root = spectrum->roots + index / 2;
    if (index % 2 == 0) {
        acb_set(out, root->value);
        return true;
    }
    acb_conj(out, root->value);
    return !hx_root_is_real(root);
}

static bool parts_are_accurate(const hx_spectrum *spectrum, slong bits)
{
    for (slong i = 0; i < spectrum->root_count; i++) {
        acb_srcptr value = spectrum->roots[i].value;
        if (arb_rel_accuracy_bits(acb_realref(value)) < bits ||
            arb_rel_accuracy_bits(acb_imagref(value)) < bits)
            return false;
    }
    return true;
}

/* Sets gap_bits and cluster_bits.  False if some gap is not yet known to a few bits. */
static bool measure_gaps(hx_spectrum *spectrum)
{
    double scale = -INFINITY;
    for (slong i = 0; i < spectrum->root_count; i++)
        scale = fmax(scale, hx_log2_size(spectrum->roots[i].value));
    double gap_bits = 0, cluster_bits = 0;
    acb_t gap;
    acb_init(gap);
    bool apart = parts_are_accurate(spectrum, GAP_ACCURACY);
    for (slong i = 0; i < spectrum->root_count && apart; i++) {
        double sum = 0;
        for (slong j = 0; j < 2 * spectrum->root_count; j++) {
            if (j == 2 * i || !hx_spectrum_get(gap, spectrum, j))
                continue;
            acb_sub(gap, gap, spectrum->roots[i].value, FLINT_BITS);
            apart = acb_rel_accuracy_bits(gap) >= GAP_ACCURACY && !acb_is_zero(gap);
            if (!apart)
                break;
            const double bits = fmax(scale - hx_log2_size(gap), 0);
            const slong multiplicity = spectrum->roots[j / 2].multiplicity;
            gap_bits = fmax(gap_bits, bits);
            sum += bits * (double)multiplicity;
        }
        cluster_bits = fmax(cluster_bits, sum);
    }
    spectrum->gap_bits = (slong)gap_bits + 1;
    spectrum->cluster_bits = (slong)cluster_bits + 1;
    acb_clear(gap);
    return apart;
}

hamexp_status hx_spectrum_refine(hx_spectrum *spectrum, slong bits, slong max_bits,
                                 hamexp_context *ctx)
{
    if (spectrum->accuracy >= bits)
        return HAMEXP_OK;
    const bool gaps_are_known = spectrum->accuracy > 0;
    slong accuracy = FLINT_MAX(bits, LEAST_ACCURACY);
    hamexp_status status = enclose_roots(spectrum, accuracy, max_bits, ctx);
    while (!status && !gaps_are_known && !measure_gaps(spectrum)) {
        if (accuracy >= max_bits)
            return hx_roots_inseparable(ctx, max_bits);
        accuracy = FLINT_MIN(2 * accuracy, max_bits);
        status = enclose_roots(spectrum, accuracy, max_bits, ctx);
    }
    if (!status)
        spectrum->accuracy = accuracy;
    return status;
}

hamexp_status hx_spectrum_refine_parts(hx_spectrum *spectrum, slong bits, slong max_bits,
                                       hamexp_context *ctx)
{
    slong accuracy = bits + GUARD_BITS;
    while (accuracy <= max_bits) {
        const hamexp_status status = hx_spectrum_refine(spectrum, accuracy, max_bits, ctx);
        if (status || parts_are_accurate(spectrum, bits))
            return status;
        accuracy = 2 * spectrum->accuracy;
    }
    return hx_precision_limit(ctx, max_bits, "find the eigenvalues");
}

static bool comes_before(const acb_t a, const acb_t b)
{
    if (arb_overlaps(acb_imagref(a), acb_imagref(b)))
        return arb_gt(acb_realref(a), acb_realref(b));
    return arb_lt(acb_imagref(a), acb_imagref(b));
}

/* By insertion, since overlapping is not the strict order that qsort needs. */
void hx_spectrum_sort(slong *sorted, const hx_spectrum *spectrum)
{
    for (slong r = 0; r < spectrum->root_count; r++) {
        acb_srcptr value = spectrum->roots[r].value;
        slong at = r;
        while (at > 0 && comes_before(value, spectrum->roots[sorted[at - 1]].value)) {
            sorted[at] = sorted[at - 1];
            at--;
        }
        sorted[at] = r;
    }
}

slong hx_polynomial_allowance(const fmpq_poly_t polynomial)
{
    const slong length = fmpq_poly_length(polynomial);
    const slong bits = _fmpz_vec_max_bits(fmpq_poly_numref(polynomial), length);
    /* Close roots cost precision in proportion to the length of the coefficients.  The factor is a
     * rough choice, and affects only where a hard problem is refused. */
    return 8 * (FLINT_ABS(bits) + hx_bits(fmpq_poly_denref(polynomial)));
}
