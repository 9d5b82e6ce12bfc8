/* The public accessors of an analysis. */
#include "core/guard.h"
#include "core/ieee.h"
#include "core/print.h"
#include "explain/analysis.h"

#include <math.h>

size_t hamexp_analysis_order(const hamexp_analysis *analysis)
{
    return analysis ? hamexp_matrix_order(analysis->matrix) : 0;
}

hamexp_form hamexp_analysis_form(const hamexp_analysis *analysis)
{
    return analysis ? analysis->form : HAMEXP_NO_FORM;
}

int hamexp_analysis_fits(const hamexp_analysis *analysis, hamexp_form form)
{
    return analysis && hx_is_form(form) && hx_fits_form(analysis->matrix, form);
}

hamexp_form hamexp_analysis_defect(size_t *row, size_t *column, const hamexp_analysis *analysis)
{
    if (!analysis || !analysis->defect.form)
        return HAMEXP_NO_FORM;
    if (row)
        *row = (size_t)analysis->defect.row;
    if (column)
        *column = (size_t)analysis->defect.column;
    return analysis->defect.form;
}

size_t hamexp_analysis_zero_pairs(const hamexp_analysis *analysis)
{
    return analysis ? (size_t)analysis->zeros / 2 : 0;
}

int hamexp_analysis_is_degenerate(const hamexp_analysis *analysis)
{
    return analysis && analysis->degenerate;
}

int hamexp_analysis_is_diagonalizable(const hamexp_analysis *analysis)
{
    return analysis && analysis->diagonalizable;
}

int hamexp_analysis_is_stable(const hamexp_analysis *analysis)
{
    return analysis && analysis->stable;
}

int hamexp_analysis_is_stable_backward(const hamexp_analysis *analysis)
{
    return analysis && analysis->stable_backward;
}

/* For an item that is not exact. */
static arb_srcptr ball_of(const hamexp_analysis *a, hamexp_analysis_item item, size_t k)
{
    switch (item) {
    case HAMEXP_ANALYSIS_RE:
        return acb_realref(a->eigenvalues[k].value);
    case HAMEXP_ANALYSIS_IM:
        return acb_imagref(a->eigenvalues[k].value);
    case HAMEXP_ANALYSIS_FREQUENCY:
        return acb_imagref(a->eigenvalues[k].root->value);
    case HAMEXP_ANALYSIS_MIN_GAP:
        return a->min_gap;
    case HAMEXP_ANALYSIS_MIN_SQUARED_GAP:
        return a->min_squared_gap;
    case HAMEXP_ANALYSIS_MIN_FREQUENCY:
        return a->min_frequency;
    default:
        return a->defect.distance;
    }
}

size_t hamexp_analysis_count(const hamexp_analysis *analysis, hamexp_analysis_item item)
{
    if (!analysis)
        return 0;
    switch (item) {
    case HAMEXP_ANALYSIS_T:
    case HAMEXP_ANALYSIS_P:
        return analysis->t ? hamexp_analysis_order(analysis) / 2 + 1 : 0;
    case HAMEXP_ANALYSIS_CHARPOLY:
        return (size_t)fmpq_poly_length(analysis->polynomial);
    case HAMEXP_ANALYSIS_MINPOLY:
        return (size_t)fmpq_poly_length(analysis->jordan.minimal);
    case HAMEXP_ANALYSIS_RE:
    case HAMEXP_ANALYSIS_IM:
    case HAMEXP_ANALYSIS_FREQUENCY:
        return (size_t)analysis->eigenvalue_count;
    case HAMEXP_ANALYSIS_MIN_GAP:
    case HAMEXP_ANALYSIS_MIN_SQUARED_GAP:
    case HAMEXP_ANALYSIS_MIN_FREQUENCY:
        return arb_is_zero(ball_of(analysis, item, 0)) ? 0 : 1;
    case HAMEXP_ANALYSIS_DISTANCE:
        return analysis->defect.form ? 1 : 0;
    }
    return 0;
}

static bool is_exact(hamexp_analysis_item item)
{
    return item <= HAMEXP_ANALYSIS_MINPOLY;
}

/* An exact number, or the midpoint of a ball. */
static void get_number(fmpq_t out, const hamexp_analysis *a, hamexp_analysis_item item, size_t k)
{
    if (!is_exact(item))
        arf_get_fmpq(out, arb_midref(ball_of(a, item, k)));
    else if (item == HAMEXP_ANALYSIS_T || item == HAMEXP_ANALYSIS_P)
        fmpq_set(out, item == HAMEXP_ANALYSIS_T ? a->t + k : a->p + k);
    else
        fmpq_poly_get_coeff_fmpq(
            out, item == HAMEXP_ANALYSIS_CHARPOLY ? a->polynomial : a->jordan.minimal, (slong)k);
}

void hx_print_analysis_item(hx_text *text, const hamexp_analysis *analysis,
                            hamexp_analysis_item item, size_t k)
{
    fmpq_t number;
    fmpq_init(number);
    get_number(number, analysis, item, k);
    if (is_exact(item))
        hx_print_fraction(text, number);
    else if (item == HAMEXP_ANALYSIS_DISTANCE)
        hx_print_nearest(text, number, FLINT_MIN(analysis->digits, HX_DEFECT_DIGITS));
    else
        hx_print_nearest(text, number, analysis->digits);
    fmpq_clear(number);
}

hamexp_status hamexp_analysis_get_q(mpq_ptr value, const hamexp_analysis *analysis,
                                    hamexp_analysis_item item, size_t k, hamexp_context *ctx)
{
    if (!value || k >= hamexp_analysis_count(analysis, item) || !is_exact(item))
        return hx_misuse(ctx, __func__);
    fmpq_t number;
    fmpq_init(number);
    get_number(number, analysis, item, k);
    fmpq_get_mpq(value, number);
    fmpq_clear(number);
    return HAMEXP_OK;
}

hamexp_status hamexp_analysis_get_str(char **text, const hamexp_analysis *analysis,
                                      hamexp_analysis_item item, size_t k, hamexp_context *ctx)
{
    if (text)
        *text = NULL;
    if (!text || k >= hamexp_analysis_count(analysis, item))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hx_text printed = {0};
    hx_print_analysis_item(&printed, analysis, item, k);
    *text = hx_text_release(&printed);
    return hx_leave(&guard, HAMEXP_OK);
}

static hamexp_status out_of_range(hamexp_context *ctx, const fmpq_t number, const char *range)
{
    return hx_fail(ctx, HAMEXP_LIMIT,
                   "%s is beyond the limit of %s; hamexp_analysis_get_str gives any number",
                   hx_brief_of(number, 3).text, range);
}

hamexp_status hamexp_analysis_get_d(double *value, const hamexp_analysis *analysis,
                                    hamexp_analysis_item item, size_t k, hamexp_context *ctx)
{
    if (!value || k >= hamexp_analysis_count(analysis, item))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    fmpq_t number;
    fmpq_init(number);
    get_number(number, analysis, item, k);
    *value = hx_nearest_double(number);
    hamexp_status status = HAMEXP_OK;
    if (!fmpq_is_zero(number) && !isnormal(*value))
        status = out_of_range(ctx, number, "the normal doubles");
    fmpq_clear(number);
    return hx_leave(&guard, status);
}

hamexp_status hamexp_analysis_get_fr(mpfr_ptr value, const hamexp_analysis *analysis,
                                     hamexp_analysis_item item, size_t k, hamexp_context *ctx)
{
    if (!value || k >= hamexp_analysis_count(analysis, item))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    fmpq_t number;
    fmpq_init(number);
    get_number(number, analysis, item, k);
    fmpq_get_mpfr(value, number, MPFR_RNDN);
    hamexp_status status = HAMEXP_OK;
    if (!mpfr_zero_p(value) &&
        (mpfr_get_exp(value) < guard.emin || mpfr_get_exp(value) > guard.emax)) {
        mpfr_set_nan(value);
        status = out_of_range(ctx, number, "MPFR's exponent range");
    }
    fmpq_clear(number);
    return hx_leave(&guard, status);
}

static bool has_eigenvalue(const hamexp_analysis *analysis, size_t k)
{
    return analysis && k < (size_t)analysis->eigenvalue_count;
}

const char *hamexp_analysis_kind(const hamexp_analysis *analysis, size_t k)
{
    if (!has_eigenvalue(analysis, k))
        return NULL;
    const hx_root *root = analysis->eigenvalues[k].root;
    if (acb_is_zero(root->value))
        return "zero";
    if (hx_root_is_real(root))
        return "hyperbolic";
    return hx_root_is_elliptic(root) ? "elliptic" : "complex";
}

size_t hamexp_analysis_multiplicity(const hamexp_analysis *analysis, size_t k)
{
    return has_eigenvalue(analysis, k) ? (size_t)analysis->eigenvalues[k].root->multiplicity : 0;
}

size_t hamexp_analysis_jordan_block(const hamexp_analysis *analysis, size_t k, size_t block)
{
    if (!has_eigenvalue(analysis, k))
        return 0;
    const slong *sizes = analysis->eigenvalues[k].blocks;
    for (size_t b = 0; sizes[b]; b++)
        if (b == block)
            return (size_t)sizes[b];
    return 0;
}

size_t hamexp_analysis_krein_count(const hamexp_analysis *analysis, size_t k, int sign)
{
    if (!has_eigenvalue(analysis, k) || sign == 0)
        return 0;
    const hx_eigenvalue *eigenvalue = analysis->eigenvalues + k;
    return (size_t)(sign > 0 ? eigenvalue->positive : eigenvalue->negative);
}
