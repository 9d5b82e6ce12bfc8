#include "function/subject.h"

#include "matrix/symplectic.h"

extern const hamexp_function hx_line_each;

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
    copy->index = subject->index;
    copy->convention = subject->convention;
    copy->claims = subject->claims;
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

static hamexp_status admit_operand(const hx_operand *operand, slong order, const slong shape[2],
                                   hamexp_context *ctx)
{
    if (operand->shape == HX_ONE_COLUMN && (shape[0] != order || shape[1] != 1))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "the %s has %ld entries, but the matrix has order %ld", operand->key,
                       shape[0] * shape[1], order);
    if (shape[0] == order && (shape[1] == order || operand->shape != HX_AS_MATRIX))
        return HAMEXP_OK;
    return hx_fail(
        ctx, HAMEXP_BAD_INPUT,
        "%s is %ld x %ld (rows x columns), but must have %s of the matrix, which is %ld x %ld",
        operand->symbol, shape[0], shape[1],
        operand->shape == HX_AS_MATRIX ? "the shape" : "the rows", order, order);
}

hamexp_status hx_admit(const hamexp_function *function, slong order, const slong operand[2],
                       slong index, hamexp_context *ctx)
{
    if (function->has_index && (index < 0 || index > HX_MAX_INDEX))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "the index must be from 0 to %d", HX_MAX_INDEX);
    const hamexp_status status =
        function->operand ? admit_operand(function->operand, order, operand, ctx) : HAMEXP_OK;
    if (status)
        return status;
    if (function->most_order > 0 && order > function->most_order)
        return hx_fail(ctx, HAMEXP_LIMIT, "the order %ld is above the limit of %ld for %s", order,
                       function->most_order, function->name);
    const slong bordered =
        function->border ? hx_bordered_order(function->border(index), order, operand[1]) : order;
    if (bordered > HAMEXP_MAX_ORDER)
        return hx_fail(ctx, HAMEXP_LIMIT,
                       "%s takes the exponential of a matrix of order %ld here, which is above the "
                       "limit of %d",
                       function->name, bordered, HAMEXP_MAX_ORDER);
    return HAMEXP_OK;
}

hamexp_status hx_admit_subject(const hamexp_subject *subject, hamexp_context *ctx)
{
    if (!subject->matrix)
        return hx_admit_convention(subject->lattice, subject->convention, ctx);
    const hamexp_matrix *operand = subject->operand ? subject->operand : subject->matrix;
    const slong shape[] = {hx_order(operand), hx_columns(operand)};
    return hx_admit(subject->function, hx_order(subject->matrix), shape, subject->index, ctx);
}

hamexp_status hx_subject_new(hamexp_subject **subject, const hamexp_subject *given,
                             hamexp_context *ctx)
{
    const hamexp_status status = hx_admit_subject(given, ctx);
    *subject = status ? NULL : hx_subject_copy(given);
    if (status || !given->matrix || !given->function->operand || given->operand)
        return status;
    hamexp_matrix *identity = hx_matrix_new(hx_order(given->matrix), hx_order(given->matrix));
    fmpq_mat_one(identity->re);
    (*subject)->owned.operand = identity;
    (*subject)->operand = identity;
    return HAMEXP_OK;
}

hamexp_status hamexp_subject_new(hamexp_subject **subject, const hamexp_function *function,
                                 const hamexp_matrix *matrix, const hamexp_matrix *operand,
                                 hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || !function || function->axis != HX_ALONG_TAU || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    if (operand ? !function->operand : hx_needs_operand(function))
        return hx_misuse(ctx, __func__);
    const hamexp_subject given = {
        .function = function, .matrix = matrix, .operand = operand, .index = HX_DEFAULT_INDEX};
    return hx_subject_new(subject, &given, ctx);
}

hamexp_status hamexp_subject_set_index(hamexp_subject *subject, int index, hamexp_context *ctx)
{
    if (!subject || !subject->function->has_index)
        return hx_misuse(ctx, __func__);
    hamexp_subject changed = hx_subject_as(subject, subject->function);
    changed.index = index;
    const hamexp_status status = hx_admit_subject(&changed, ctx);
    if (!status)
        subject->index = index;
    return status;
}

int hamexp_subject_index(const hamexp_subject *subject)
{
    return subject && subject->function->has_index ? (int)subject->index : -1;
}

const hamexp_matrix *hamexp_subject_matrix(const hamexp_subject *subject)
{
    return subject ? subject->matrix : NULL;
}

const hamexp_matrix *hamexp_subject_operand(const hamexp_subject *subject)
{
    return subject ? subject->operand : NULL;
}

const hamexp_lattice *hamexp_subject_lattice(const hamexp_subject *subject)
{
    return subject ? subject->lattice : NULL;
}

hamexp_status hx_subject_of_magnet(hamexp_subject **subject, const hx_magnet *magnet,
                                   hx_derivative derivative, hx_convention convention,
                                   hamexp_context *ctx)
{
    hamexp_lattice *lattice = NULL;
    *subject = NULL;
    hamexp_status status = hx_lattice_of_magnet(&lattice, magnet, derivative, ctx);
    const hamexp_subject given = {
        .function = &hx_line_each, .lattice = lattice, .convention = convention};
    if (!status)
        status = hx_subject_new(subject, &given, ctx);
    hamexp_lattice_free(lattice);
    return status;
}

slong hx_subject_max_bits(const hamexp_subject *subject, slong bits, const hamexp_context *ctx)
{
    slong length = hx_matrix_length(subject->matrix);
    if (subject->operand)
        length += hx_matrix_length(subject->operand);
    return hx_max_bits(ctx, HX_ALLOWANCE_FACTOR * (bits + 2 * hx_order(subject->matrix) * length));
}

hamexp_status hx_refuse_zero_tau(hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "tau is 0, but the logarithm is divided by it");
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
                            .index = subject->index,
                            .lattice = subject->lattice,
                            .convention = subject->convention};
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
    const hamexp_matrix *last = subject->operand ? subject->operand : subject->matrix;
    return hx_quantity_of(naming, order, naming->indices == 2 ? hx_columns(last) : 1, is_complex);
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
    if (subject->lattice && subject->lattice->derivative.is_on)
        return HAMEXP_NO_FORM;
    if (subject->lattice)
        return hx_convention_form(subject->convention);
    if (wanted && hx_fits_form(subject->matrix, wanted))
        return wanted;
    return hamexp_matrix_form(subject->matrix);
}
