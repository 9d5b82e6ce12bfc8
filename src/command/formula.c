/* From options to the report of `formula`. */
#include "command/options.h"
#include "core/guard.h"
#include "tau/file.h"

/* Without --tau a formula is made for this range: a rough choice, which sets how many digits its
 * constants get. */
#define DEFAULT_RANGE "1e-3,1e3"

/* Takes |tau| into the range of the formula, unless it is 0. */
static void widen(hx_formula *formula, const fmpq_t size)
{
    if (fmpq_is_zero(size))
        return;
    if (fmpq_is_zero(formula->least) || fmpq_cmp(size, formula->least) < 0)
        fmpq_set(formula->least, size);
    if (fmpq_cmp(size, formula->most) > 0)
        fmpq_set(formula->most, size);
}

static hamexp_status find_range(hx_formula *formula, const char *spec, hamexp_context *ctx)
{
    hx_taus taus;
    fmpq_t tau;
    hx_taus_init(&taus);
    fmpq_init(tau);
    hamexp_status status = hx_taus_load(&taus, spec ? spec : DEFAULT_RANGE, ctx);
    for (slong k = 0; k < taus.count && !status; k++) {
        status = hx_taus_next(tau, &taus, ctx);
        fmpq_abs(tau, tau);
        widen(formula, tau);
        if (!status)
            status = hx_poll(ctx);
    }
    if (!status && fmpq_is_zero(formula->most))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "--tau: a formula needs a range with a tau other than 0");
    hx_taus_clear(&taus);
    fmpq_clear(tau);
    return status;
}

static hamexp_status derive_for_matrix(hx_formula *formula, const hamexp_matrix *matrix,
                                       const hamexp_options *options, hamexp_context *ctx)
{
    hamexp_status status = hx_require_real(matrix, "formula", ctx);
    if (!status)
        status = find_range(formula, options->tau, ctx);
    return status ? status : hx_formula_of_matrix(formula, matrix, ctx);
}

static hamexp_status derive_for_pattern(hx_formula *formula, const hamexp_options *options,
                                        hamexp_context *ctx)
{
    const hx_pattern *pattern = &options->pattern;
    if (options->zeros > HX_MAX_PATTERN || (slong)options->zeros + pattern->sum > HX_MAX_PATTERN)
        return hx_fail(ctx, HAMEXP_LIMIT,
                       "--pattern: more pairs of eigenvalues than the limit of %d", HX_MAX_PATTERN);
    if (options->zeros == 0 && pattern->count == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--pattern: there is no eigenvalue; give multiplicities, or --zeros");
    formula->zero_pairs = (slong)options->zeros;
    formula->frequency_count = pattern->count;
    for (slong i = 0; i < pattern->count; i++)
        formula->multiplicities[i] = pattern->multiplicities[i];
    return hx_formula_of_pattern(formula, ctx);
}

/* For the pattern of the options if there is no matrix. */
static hamexp_status write_formula(FILE *stream, const hamexp_matrix *matrix,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    hx_guard guard;
    hx_formula formula;
    hx_text text = {0};
    hx_enter(&guard);
    hx_formula_init(&formula, hx_digits(options, HX_DEFAULT_DIGITS));
    hamexp_status status;
    if (matrix)
        status = derive_for_matrix(&formula, matrix, options, ctx);
    else
        status = derive_for_pattern(&formula, options, ctx);
    if (!status)
        hx_print_formula(&text, &formula, options->language);
    hx_formula_clear(&formula);
    return hx_leave(&guard, hx_text_finish(&text, stream, status, ctx));
}

hamexp_status hamexp_write_formula(FILE *stream, const hamexp_matrix *matrix,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    return write_formula(stream, matrix, hx_options(options), ctx);
}

hamexp_status hamexp_write_pattern(FILE *stream, const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream)
        return hx_misuse(ctx, __func__);
    return write_formula(stream, NULL, hx_options(options), ctx);
}
