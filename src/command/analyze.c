/* From options to the report of `analyze`. */
#include "command/options.h"
#include "core/guard.h"
#include "explain/analysis_report.h"
#include "explain/map.h"

/* More than a double holds, and few enough for a row of eigenvalues to fit a terminal. */
#define READABLE_DIGITS 20

/* Leaves *nearest alone unless M grows and the matrix is nearly Hamiltonian. */
static hamexp_status analyse_nearest(hamexp_analysis **nearest, const hamexp_analysis *given,
                                     hamexp_context *ctx)
{
    if (given->stable || given->hint != HX_HINT_PROJECT)
        return HAMEXP_OK;
    const hamexp_form form = given->defect.form;
    hamexp_matrix *projected = hx_matrix_copy(given->matrix);
    hamexp_status status = hamexp_matrix_project(projected, NULL, form, ctx);
    if (!status)
        status = hamexp_analysis_new(nearest, projected, form, (size_t)given->digits, ctx);
    hamexp_matrix_free(projected);
    return status;
}

static slong digits_of(const hamexp_options *options)
{
    return hx_digits(options, options->json ? HX_DEFAULT_DIGITS : READABLE_DIGITS);
}

static hamexp_status write_analysis(FILE *stream, const hamexp_matrix *matrix,
                                    const hamexp_options *options, hamexp_context *ctx)
{
    const slong digits = digits_of(options);
    hamexp_analysis *analysis = NULL;
    hamexp_status status =
        hamexp_analysis_new(&analysis, matrix, options->form, (size_t)digits, ctx);
    if (status)
        return status;
    const bool decimals = options->digits != 0;
    hx_text text = {0};
    hamexp_analysis *nearest = NULL;
    const bool may_be_map = hx_looks_like_map(matrix);
    if (options->json) {
        if (may_be_map)
            hx_advise(ctx, "the matrix is nearly symplectic; if it is a one-turn map", "map");
        hx_print_analysis_json(&text, analysis, decimals);
    } else {
        if (may_be_map)
            hx_text_put(&text,
                        "This matrix is nearly symplectic, and far from Hamiltonian.  If it is "
                        "a one-turn map,\nadd --map: all that follows takes it for the "
                        "generator F of exp(F tau).\n\n");
        status = analyse_nearest(&nearest, analysis, ctx);
        hx_print_analysis_text(&text, analysis, nearest, decimals);
    }
    hamexp_analysis_free(nearest);
    hamexp_analysis_free(analysis);
    return hx_text_finish(&text, stream, status, ctx);
}

hamexp_status hamexp_write_analysis(FILE *stream, const hamexp_matrix *matrix,
                                    const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, write_analysis(stream, matrix, hx_options(options), ctx));
}

hamexp_status hamexp_write_map_analysis(FILE *stream, const hamexp_matrix *matrix,
                                        const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_map_analysis map;
    hx_text text = {0};
    hx_enter(&guard);
    options = hx_options(options);
    hamexp_status status =
        hx_map_analysis_init(&map, matrix, options->form, digits_of(options), ctx);
    if (!status && options->json)
        hx_print_map_json(&text, &map);
    else if (!status)
        hx_print_map_text(&text, &map);
    hx_map_analysis_clear(&map);
    return hx_leave(&guard, hx_text_finish(&text, stream, status, ctx));
}
