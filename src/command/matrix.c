/* From a file to the matrix that the options describe. */
#include "command/command.h"

#include "core/guard.h"
#include "core/print.h"
#include "function/subject.h"
#include "matrix/hint.h"
#include "read/matrix.h"
#include "table/stored.h"
#include "table/stored_matrix.h"

static void note_projection(const hamexp_matrix *given, hamexp_form form, const char *name,
                            const hamexp_context *ctx)
{
    hx_defect defect;
    hx_text distance = {0};
    hx_defect_init(&defect, given, form);
    hx_print_midpoint(&distance, defect.distance, HX_DISTANCE_DIGITS);
    hx_note(ctx,
            "%s: using the nearest Hamiltonian matrix in %s form, at a Frobenius distance of %s",
            name, hx_form_name(form), hx_text_string(&distance));
    const hamexp_form fitting = hamexp_matrix_form(given);
    if (fitting && !arb_is_zero(defect.distance))
        hx_note(ctx, "%s: as given, it is exactly Hamiltonian with --form %s", name,
                hx_form_name(fitting));
    if (hx_hint_for(given, form) == HX_HINT_HESSIAN)
        hx_note(ctx, "%s: as given, %s", name, hx_hint_words(HX_HINT_HESSIAN, form));
    hx_text_clear(&distance);
    hx_defect_clear(&defect);
}

static hamexp_status project(hamexp_matrix *matrix, hamexp_form form, const char *name,
                             hamexp_context *ctx)
{
    hamexp_matrix *given = hx_matrix_copy(matrix);
    const hamexp_status status = hamexp_matrix_project(matrix, NULL, form, ctx);
    if (!status)
        note_projection(given, form, name, ctx);
    hamexp_matrix_free(given);
    return status;
}

static hamexp_status scale(hamexp_matrix *matrix, const hx_number *factor, hamexp_context *ctx)
{
    return hx_matrix_scale(matrix, factor->re, factor->is_complex ? factor->im : NULL, ctx);
}

static hamexp_status apply_options(hamexp_matrix *matrix, bool is_operand, const char *name,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    const hamexp_form form = options->form ? options->form : HAMEXP_INTERLEAVED;
    hamexp_status status = HAMEXP_OK;
    if (hx_input_is_rounded(options->input))
        status = hx_matrix_round(matrix, hx_input_ieee(options->input), ctx);
    if (!status && !is_operand && options->hessian)
        status = hamexp_matrix_from_hessian(matrix, form, ctx);
    if (!status && !is_operand && options->project)
        status = project(matrix, form, name, ctx);
    if (!status && !is_operand && options->scale)
        status = scale(matrix, options->scale, ctx);
    if (status)
        hx_locate(ctx, "%s", name);
    return status;
}

static hamexp_status read_square(hamexp_matrix **matrix, hx_source *source,
                                 const hamexp_options *options)
{
    hx_matrix_role role = options->map ? HX_AS_EITHER : HX_AS_GENERATOR;
    if (hamexp_options_kind(options)->is_inverse)
        role = HX_AS_MAP;
    const hamexp_function *stored = role != HX_AS_GENERATOR ? hx_announced_function(source) : NULL;
    if (stored && stored->axis == HX_NO_AXIS)
        return hx_read_square(matrix, source);
    return hx_holds_table(source) ? hx_read_stored_matrix(matrix, source, role)
                                  : hx_read_square(matrix, source);
}

static hamexp_status read_operand(hamexp_matrix **matrix, hx_source *source,
                                  const hamexp_subject *subject)
{
    const hx_operand *operand = subject->function->operand;
    const slong order = hx_order(subject->matrix);
    if (hx_holds_table(source))
        return hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                       "%s: is a hamexp table, which serves as MATRIX only; put the entries of %s "
                       "in a file of their own",
                       source->name,
                       operand->shape == HX_ONE_COLUMN ? "the state" : operand->symbol);
    if (operand->shape == HX_ONE_COLUMN)
        return hx_read_column(matrix, source, order);
    hamexp_status status = hx_read_columns(matrix, source, order, operand->shape == HX_AS_MATRIX);
    if (status)
        return status;
    const slong shape[] = {hx_order(*matrix), hx_columns(*matrix)};
    status = hx_admit(subject->function, order, shape, subject->index, source->ctx);
    if (status)
        hx_locate(source->ctx, "%s", source->name);
    return status;
}

/* The matrix itself; or, given the rest of a subject, its operand. */
static hamexp_status read_and_close(hamexp_matrix **matrix, hx_source *source,
                                    const hamexp_subject *subject, const hamexp_options *options)
{
    *matrix = NULL;
    options = hx_options(options);
    hamexp_status status = source->status;
    if (!status)
        status =
            subject ? read_operand(matrix, source, subject) : read_square(matrix, source, options);
    status = hx_source_close(source, status);
    if (!status)
        status = apply_options(*matrix, subject != NULL, source->name, options, source->ctx);
    if (status) {
        hamexp_matrix_free(*matrix);
        *matrix = NULL;
    }
    return status;
}

hamexp_status hx_read_operand(hamexp_matrix **operand, const char *path,
                              const hamexp_subject *subject, const hamexp_options *options,
                              hamexp_context *ctx)
{
    hx_source source;
    hx_source_open(&source, path, ctx);
    return read_and_close(operand, &source, subject, options);
}

hamexp_status hamexp_matrix_read(hamexp_matrix **matrix, const char *path,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    if (matrix)
        *matrix = NULL;
    if (!matrix || !path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_enter(&guard);
    hx_source_open(&source, path, ctx);
    return hx_leave(&guard, read_and_close(matrix, &source, NULL, options));
}

hamexp_status hamexp_matrix_parse(hamexp_matrix **matrix, const char *bytes, size_t size,
                                  const char *name, const hamexp_options *options,
                                  hamexp_context *ctx)
{
    if (matrix)
        *matrix = NULL;
    if (!matrix || (!bytes && size > 0) || !name)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_enter(&guard);
    hx_source_open_memory(&source, (hx_span){bytes, size}, name, ctx);
    return hx_leave(&guard, read_and_close(matrix, &source, NULL, options));
}
