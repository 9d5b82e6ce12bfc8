#include "function/subject.h"

#include "matrix/symplectic.h"

hamexp_subject *hx_subject_copy(const hamexp_subject *subject)
{
    hamexp_subject *copy = hx_array(1, sizeof *copy);
    if (subject->matrix)
        copy->owned.matrix = hx_matrix_copy(subject->matrix);
    if (subject->operand)
        copy->owned.operand = hx_matrix_copy(subject->operand);
    if (subject->lattice)
        copy->owned.lattice = hx_lattice_share(subject->lattice);
    copy->function = subject->function;
    copy->matrix = copy->owned.matrix;
    copy->operand = copy->owned.operand;
    copy->lattice = copy->owned.lattice;
    return copy;
}

void hamexp_subject_free(hamexp_subject *subject)
{
    if (!subject)
        return;
    hamexp_matrix_free(subject->owned.matrix);
    hamexp_matrix_free(subject->owned.operand);
    hamexp_lattice_free(subject->owned.lattice);
    flint_free(subject);
}

hamexp_status hamexp_subject_new(hamexp_subject **subject, const hamexp_function *function,
                                 const hamexp_matrix *matrix, const hamexp_matrix *operand,
                                 hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || !function || function->axis != HX_ALONG_TAU || !hx_is_square(matrix) ||
        !operand != !function->operand)
        return hx_misuse(ctx, __func__);
    if (operand && (hx_order(operand) != hx_order(matrix) || hx_columns(operand) != 1))
        return hx_fail(
            ctx, HAMEXP_BAD_INPUT, "the %s has %ld entries, but the matrix has order %ld",
            function->operand->key, hx_order(operand) * hx_columns(operand), hx_order(matrix));
    *subject = hx_subject_copy(
        &(hamexp_subject){.function = function, .matrix = matrix, .operand = operand});
    return HAMEXP_OK;
}

hamexp_status hamexp_subject_new_lattice(hamexp_subject **subject, const hamexp_function *function,
                                         const hamexp_lattice *lattice, hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || !hamexp_function_takes_lattice(function) || !lattice)
        return hx_misuse(ctx, __func__);
    *subject = hx_subject_copy(&(hamexp_subject){.function = function, .lattice = lattice});
    return HAMEXP_OK;
}

hamexp_subject hx_subject_as(const hamexp_subject *subject, const hamexp_function *function)
{
    return (hamexp_subject){.function = function,
                            .matrix = subject->matrix,
                            .operand = subject->operand,
                            .lattice = subject->lattice};
}

const hamexp_function *hamexp_subject_function(const hamexp_subject *subject)
{
    return subject ? subject->function : NULL;
}

hx_quantity hx_subject_quantity(const hamexp_subject *subject)
{
    const hx_naming *naming = subject->function->naming;
    if (subject->lattice)
        return hx_quantity_of(naming, HX_COORDINATES, HX_COORDINATES, false);
    const slong order = hx_order(subject->matrix);
    const bool is_complex =
        subject->matrix->is_complex || (subject->operand && subject->operand->is_complex);
    return hx_quantity_of(naming, order, naming->indices == 2 ? order : 1, is_complex);
}

size_t hamexp_subject_shape(size_t shape[2], const hamexp_subject *subject)
{
    if (!shape || !subject)
        return 0;
    const hx_quantity quantity = hx_subject_quantity(subject);
    shape[0] = (size_t)quantity.order;
    shape[1] = (size_t)quantity.columns;
    return (size_t)quantity.count;
}

size_t hamexp_subject_places(const hamexp_subject *subject)
{
    if (!subject || !subject->lattice)
        return 0;
    return subject->function->axis == HX_NO_AXIS ? 1 : (size_t)subject->lattice->row_count;
}

const char *hx_label_name(const hamexp_subject *subject)
{
    static const char *const names[] = {
        [HX_ALONG_TAU] = "tau", [HX_ALONG_ELEMENTS] = "s", [HX_NO_AXIS] = NULL};
    return names[subject->function->axis];
}

slong hx_element_at(const hamexp_subject *subject, const fmpq_t place)
{
    if (subject->function->axis == HX_NO_AXIS)
        return subject->lattice->row_count - 1;
    return fmpz_get_si(fmpq_numref(place));
}

const fmpq *hx_label(const hamexp_subject *subject, const fmpq_t place)
{
    return subject->lattice ? subject->lattice->rows[hx_element_at(subject, place)].s : place;
}

hamexp_form hx_subject_form(const hamexp_subject *subject, hamexp_form wanted)
{
    if (subject->lattice)
        return HAMEXP_INTERLEAVED;
    if (wanted && hx_fits_form(subject->matrix, wanted))
        return wanted;
    return hamexp_matrix_form(subject->matrix);
}
