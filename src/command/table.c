/* From options to a table, with the notes that they call for. */
#include "command/command.h"
#include "core/guard.h"
#include "core/ieee.h"
#include "core/print.h"
#include "matrix/hint.h"
#include "table/file.h"
#include "tau/file.h"

#include <math.h>

static bool overflows_doubles(const hx_taus *taus)
{
    return isinf(hx_nearest_double(taus->least)) || isinf(hx_nearest_double(taus->greatest));
}

static hamexp_status refuse_any_zero(hx_taus *taus, hamexp_context *ctx)
{
    if (fmpq_sgn(taus->least) * fmpq_sgn(taus->greatest) > 0)
        return HAMEXP_OK;
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = hx_taus_rewind(taus, ctx);
    for (slong k = 0; k < taus->count && !status; k++) {
        status = hx_taus_next(tau, taus, ctx);
        if (!status && fmpq_is_zero(tau))
            status = hx_refuse_zero_tau(ctx);
    }
    fmpq_clear(tau);
    return status ? status : hx_taus_rewind(taus, ctx);
}

/* The table must be cleared whatever the status. */
static hamexp_status define_table(hx_table *table, const hamexp_subject *subject,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    const hx_table_settings settings = {.input = options->input,
                                        .output = options->output,
                                        .format = options->format,
                                        .digits = options->digits,
                                        .mode = options->mode};
    hx_table_init(table);
    hamexp_status status = hx_table_configure(table, &settings, ctx);
    hx_table_set_subject(table, subject);
    table->is_bare = subject->lattice && options->bare;
    if (!status && !subject->lattice)
        status = hx_taus_load(&table->places, options->tau, ctx);
    if (!status && subject->function->is_inverse)
        status = refuse_any_zero(&table->places, ctx);
    if (!status && table->format == HX_NPY && overflows_doubles(&table->places))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "--tau: a value overflows binary64, which --format npy holds");
    return status;
}

static void note_defect(const hamexp_matrix *matrix, hamexp_form form, const hamexp_context *ctx)
{
    static const char *const joints[] = {
        [HX_NO_HINT] = "", [HX_HINT_HESSIAN] = ", but ", [HX_HINT_PROJECT] = ", and "};
    hx_defect defect;
    hx_text distance = {0};
    hx_defect_init(&defect, matrix, form);
    hx_print_midpoint(&distance, defect.distance, HX_DISTANCE_DIGITS);
    const hx_hint hint = hx_hint_for(matrix, defect.form);
    hx_note(ctx,
            "the matrix is not Hamiltonian (off by %s in %s form, most at row %ld, column "
            "%ld); it is computed as given%s%s",
            hx_text_string(&distance), hx_form_name(defect.form), defect.row + 1, defect.column + 1,
            joints[hint], hx_hint_words(hint, defect.form));
    hx_text_clear(&distance);
    hx_defect_clear(&defect);
}

static void note_form(const hamexp_matrix *matrix, hamexp_form form, const hamexp_context *ctx)
{
    const hamexp_form fitting = hamexp_matrix_form(matrix);
    const bool fits = form ? hx_fits_form(matrix, form) : fitting != HAMEXP_NO_FORM;
    if (fits)
        return;
    if (fitting) {
        hx_note(ctx,
                "the matrix is not Hamiltonian in %s form but in %s form; it is computed as given",
                hx_form_name(form), hx_form_name(fitting));
    } else if (hx_order(matrix) % 2) {
        hx_note(ctx, "the matrix is not Hamiltonian, as its order is odd; it is computed as given");
    } else {
        note_defect(matrix, form, ctx);
    }
}

/* The parts of the input that hold a number which is no double, or NULL. */
static const char *inexact_parts(const hx_table *table)
{
    const hamexp_subject *s = table->subject;
    const bool entries_are_doubles =
        hx_matrix_is_doubles(s->matrix) && (!s->operand || hx_matrix_is_doubles(s->operand));
    if (entries_are_doubles)
        return table->places.all_doubles ? NULL : "tau";
    return table->places.all_doubles ? "entries" : "entries and tau";
}

static void note_doubles(const hx_table *table, const hamexp_options *options,
                         const hamexp_context *ctx)
{
    if (table->output == HX_DECIMAL)
        return;
    const hamexp_lattice *lattice = table->subject->lattice;
    if (lattice) {
        if (!lattice->all_doubles)
            hx_note(ctx, "some of the lattice's numbers are not doubles, and are taken exactly; to "
                         "compare with a double-precision code, add --input-as binary64");
        return;
    }
    const char *parts = inexact_parts(table);
    if (parts && !hx_input_is_rounded(table->places.input))
        hx_note(ctx,
                "some %s are not doubles, and are taken exactly; to compare with a "
                "double-precision code, add --input-as binary64",
                parts);
    if (options->scale && !hx_matrix_is_doubles(table->subject->matrix))
        hx_note(ctx, "--scale is exact and comes after --input-as, and some scaled entries are "
                     "not doubles; to compare with a code that rounds them, save its scaled "
                     "matrix and use that");
}

hamexp_status hamexp_subject_write(FILE *stream, const hamexp_subject *subject,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !subject)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_table table;
    hx_enter(&guard);
    options = hx_options(options);
    hamexp_status status = define_table(&table, subject, options, ctx);
    const bool names_form = options->form && !subject->function->is_inverse;
    if (!status && subject->matrix && (subject->function->expects_hamiltonian || names_form))
        note_form(subject->matrix, options->form, ctx);
    if (!status) {
        note_doubles(&table, options, ctx);
        status = hx_write_table(stream, &table, ctx);
    }
    hx_table_clear(&table);
    return hx_leave(&guard, status);
}

hamexp_status hamexp_subject_is_current(const char *path, const hamexp_subject *subject,
                                        const hamexp_options *options, hamexp_context *ctx)
{
    if (!path || !subject)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_table wanted;
    hx_enter(&guard);
    hamexp_status status = define_table(&wanted, subject, hx_options(options), ctx);
    if (!status)
        status = hx_table_is_current(path, &wanted, ctx);
    hx_table_clear(&wanted);
    return hx_leave(&guard, status);
}
