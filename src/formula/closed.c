/* The closed form of one matrix, and the digits that its constants need.
 * docs/method.md states the bound. */
#include "formula/modes.h"

#include "matrix/charpoly.h"
#include "spectrum/jordan.h"

#include <math.h>

/* Rough choices.  The first two show in the printed formula, so they must stay as they are. */
#define MARGIN_BITS 4 /* with the 2 digits that cancelled_digits adds, for the bound's factors */
#define EVALUATION_DIGITS                                                                          \
    5                         /* beyond those of the constants, for the roundings of an evaluation \
                               */
#define CONSTANT_GUARD_BITS 8 /* by which a constant's ball is sharper than its digits */
#define FIRST_GUARD_BITS 32   /* that the first attempt at the weights may lose */
#define MOST_PRECISION_FACTOR 16 /* the default limit grows by this multiple of the bits asked */
#define NEGLIGIBLE_FACTOR 3      /* see weights_are_accurate */
#define BYTES_PER_DIGIT 3        /* of a constant: as a ball, as a fraction and as text */
#define BYTES_PER_TERM 1000      /* the nodes of its expression */

static double log2_bound(const arb_t x)
{
    mag_t size;
    mag_init(size);
    arb_get_mag(size, x);
    const double bound = mag_is_zero(size) ? -INFINITY : fmpz_get_d(MAG_EXPREF(size));
    mag_clear(size);
    return bound;
}

/* If each constant is off by the fraction e, the term c tau^j/j! exp(z tau) moves by no more than
 * 4 e |c| (1 + rho T) T^j g, for |tau| <= T, where rho bounds the |z| and g the |exp(z tau)|.  This
 * gives the digits by which the sum of those can exceed e g t^k / k!, t = min(least, 1 / rho). */
static slong cancelled_digits(const hx_formula *formula, const hx_expansion *expansion)
{
    const hx_spectrum *spectrum = expansion->spectrum;
    const slong n = spectrum->degree;
    double log_rho = -INFINITY; /* all logarithms here are to base 2 */
    for (slong r = 0; r < spectrum->root_count; r++) {
        acb_srcptr z = spectrum->roots[r].value;
        const double log_part = fmax(log2_bound(acb_realref(z)), log2_bound(acb_imagref(z)));
        log_rho = fmax(log_rho, log_part + 1);
    }
    const double log_most = (double)hx_magnitude(formula->most) + 1;
    const double log_t = fmin((double)hx_magnitude(formula->least) - 1, -log_rho);

    double worst = 0; /* of |c| T^j / (t^k / k!) */
    double log_factorial = 0;
    arb_srcptr weight = expansion->units;
    for (slong k = 0; k < n; k++) {
        if (k > 0)
            log_factorial += log2((double)k);
        for (slong r = 0; r < spectrum->root_count; r++) {
            const slong width = hx_root_width(spectrum->roots + r);
            const slong terms = width * spectrum->roots[r].multiplicity;
            for (slong term = 0; term < terms; term++) {
                const slong j = term / width;
                const double log_term = log2_bound(weight + term) + (double)j * log_most;
                worst = fmax(worst, log_term + log_factorial - (double)k * log_t);
            }
            weight += terms;
        }
    }
    const double bits = worst + fmax(log_rho + log_most, 0) + log2((double)n) + MARGIN_BITS;
    return (slong)(bits * log10(2)) + 2;
}

static double log2_largest(arb_srcptr x, slong count)
{
    double largest = -INFINITY;
    for (slong i = 0; i < count; i++)
        largest = fmax(largest, log2_bound(x + i));
    return largest;
}

/* Whether each weight of x_k at the root has `bits`, or is a ball around 0 below 2^negligible. */
static bool root_is_accurate(arb_srcptr weights, const hx_root *root, bool symmetric, slong k,
                             slong bits, double negligible)
{
    const slong width = hx_root_width(root);
    for (slong term = 0; term < width * root->multiplicity; term++) {
        if (!hx_weight_may_be_nonzero(root, symmetric, k, term / width, term % width))
            continue;
        if (arb_contains_zero(weights + term) && log2_bound(weights + term) < negligible)
            continue;
        if (arb_rel_accuracy_bits(weights + term) < bits)
            return false;
    }
    return true;
}

/* Whether each weight that will be printed as a constant has `bits`.  With `lenient`, one that is
 * still lost in a ball, NEGLIGIBLE_FACTOR times that far below its row's largest, counts as 0. */
static bool weights_are_accurate(const hx_expansion *expansion, bool symmetric, slong bits,
                                 bool lenient)
{
    const hx_spectrum *spectrum = expansion->spectrum;
    const slong n = spectrum->degree;
    slong first = 0;
    for (slong r = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        const bool exact = hx_has_radicals(spectrum->factors[root->factor].polynomial);
        for (slong k = 0; k < n && !exact; k++) {
            arb_srcptr row = expansion->units + k * n;
            double negligible = -INFINITY;
            if (lenient)
                negligible = log2_largest(row, n) - NEGLIGIBLE_FACTOR * (double)bits;
            if (!root_is_accurate(row + first, root, symmetric, k, bits, negligible))
                return false;
        }
        first += hx_root_width(root) * root->multiplicity;
    }
    return true;
}

/* Sharpens the roots and the weights until they can be printed with `digits`. */
static hamexp_status refine(hx_solver *solver, bool symmetric, slong digits, hamexp_context *ctx)
{
    const hx_expansion *expansion = hx_solver_expansion(solver);
    const slong bits = hx_digit_bits(digits) + CONSTANT_GUARD_BITS;
    const slong allowance = hx_polynomial_allowance(expansion->polynomial);
    const slong max_bits = hx_max_bits(ctx, MOST_PRECISION_FACTOR * bits + allowance);
    hamexp_status status = hx_spectrum_refine_parts(expansion->spectrum, bits, max_bits, ctx);
    for (slong prec = bits + FIRST_GUARD_BITS; !status; prec *= 2) {
        if (prec > max_bits)
            return hx_precision_limit(ctx, max_bits, "find the constants of the formula");
        status = hx_poll(ctx);
        if (!status)
            status = hx_expand_coefficients(solver, prec, max_bits, ctx);
        /* A weight that is 0 never gets accurate.  When to allow for one is a rough choice. */
        const bool lenient = prec > bits + allowance / 4;
        if (!status && weights_are_accurate(expansion, symmetric, bits, lenient))
            break;
    }
    return status;
}

/* A solver with rough weights, which tell how much will cancel. */
static hamexp_status prepare(hx_solver **solver, const hamexp_matrix *matrix, hamexp_context *ctx)
{
    const hx_exponential wanted = {.a = matrix, .is_companion = true, .naming = &hx_names_of_x};
    const hamexp_status status = hx_solver_new(solver, &wanted, ctx);
    if (status)
        return status;
    const slong allowance = hx_polynomial_allowance(hx_solver_expansion(*solver)->polynomial);
    return hx_expand_coefficients(*solver, FLINT_BITS, hx_max_bits(ctx, allowance), ctx);
}

/* Leaves *solver NULL unless the minimal polynomial is the shorter one. */
static hamexp_status prepare_collapsed(hx_solver **solver, hx_formula *formula,
                                       const hamexp_matrix *matrix, const hx_expansion *full,
                                       hamexp_context *ctx)
{
    hx_jordan jordan;
    hamexp_status status = hx_jordan_init(&jordan, matrix, full->spectrum, ctx);
    const slong degree = fmpq_poly_degree(jordan.minimal);
    if (!status && degree < full->order) {
        fmpz_poly_t integral;
        fmpq_poly_t zero;
        fmpz_poly_init(integral);
        fmpq_poly_init(zero);
        fmpq_poly_get_numerator(integral, jordan.minimal);
        formula->minimal =
            hx_polynomial(&formula->pool, integral, hx_symbol(&formula->pool, "F", 0, NULL));
        formula->collapsed_order = degree;
        hamexp_matrix *companion = hx_companion(jordan.minimal, zero);
        status = prepare(solver, companion, ctx);
        hamexp_matrix_free(companion);
        fmpz_poly_clear(integral);
        fmpq_poly_clear(zero);
    }
    hx_jordan_clear(&jordan);
    return status;
}

static hamexp_status assemble(hx_formula *formula, hx_solver *full, hx_solver *collapsed,
                              hamexp_context *ctx)
{
    const bool symmetric = hx_is_even(hx_solver_expansion(full)->polynomial);
    slong cancelled = cancelled_digits(formula, hx_solver_expansion(full));
    if (collapsed) {
        const slong other = cancelled_digits(formula, hx_solver_expansion(collapsed));
        cancelled = FLINT_MAX(cancelled, other);
    }
    formula->constant_digits = formula->digits + HX_SPARE_DIGITS + cancelled;
    formula->working_digits = formula->constant_digits + EVALUATION_DIGITS;
    const double terms = (double)(formula->order * formula->order);
    const double term_bytes = BYTES_PER_DIGIT * (double)formula->constant_digits + BYTES_PER_TERM;
    hamexp_status status = hx_require_memory(ctx, terms * term_bytes, "the formula");
    if (!status && collapsed)
        status = refine(collapsed, symmetric, formula->constant_digits, ctx);
    for (slong digits = formula->constant_digits; !status; digits *= 2) {
        status = refine(full, symmetric, digits, ctx);
        if (status)
            break;
        hx_modes modes;
        const bool known = hx_modes_init(&modes, formula, hx_solver_expansion(full));
        if (known)
            status = hx_modes_sum(formula->x, &modes, hx_solver_expansion(full), ctx);
        /* Equal factors get their roots in the same order, so that the modes serve both. */
        if (known && collapsed && !status)
            status = hx_modes_sum(formula->collapsed, &modes, hx_solver_expansion(collapsed), ctx);
        hx_modes_clear(&modes);
        if (known)
            break;
    }
    return status;
}

hamexp_status hx_formula_of_matrix(hx_formula *formula, const hamexp_matrix *matrix,
                                   hamexp_context *ctx)
{
    hx_solver *full = NULL, *collapsed = NULL;
    formula->order = hx_order(matrix);
    hamexp_status status = prepare(&full, matrix, ctx);
    if (!status)
        status = prepare_collapsed(&collapsed, formula, matrix, hx_solver_expansion(full), ctx);
    if (!status)
        status = assemble(formula, full, collapsed, ctx);
    hx_solver_free(full);
    hx_solver_free(collapsed);
    return status;
}
