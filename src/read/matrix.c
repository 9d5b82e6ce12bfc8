#include "read/matrix.h"

#include "read/array.h"

#include <inttypes.h>

typedef struct {
    hamexp_context *ctx;
    slong length;   /* of a column; 0 for a square matrix of any order */
    bool is_square; /* an operand has that many columns too */
    hx_number *numbers;
    slong count, capacity;
    double bytes;
} collector;

static hamexp_status require_square(const hx_shape *shape, void *data, hamexp_context *ctx)
{
    (void)data;
    const hamexp_status status = hx_require_order(ctx, FLINT_MAX(shape->rows, shape->columns));
    if (status || shape->rows == shape->columns)
        return status;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "the matrix is not square: %" PRIu64 " x %" PRIu64 " (rows x columns)",
                   shape->rows, shape->columns);
}

static hamexp_status require_column(const hx_shape *shape, void *data, hamexp_context *ctx)
{
    const collector *c = data;
    if (hx_shape_is_vector(shape) && FLINT_MAX(shape->rows, shape->columns) == (uint64_t)c->length)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "the state is %" PRIu64 " x %" PRIu64
                   ", but must be one row or column of %ld entries, the order of the matrix",
                   shape->rows, shape->columns, c->length);
}

static hamexp_status take(const hx_cell *cell, const hx_shape *so_far, void *data)
{
    enum { FIRST_CAPACITY = 64 };
    (void)so_far;
    collector *c = data;
    if (c->count == c->capacity) {
        c->capacity = 2 * c->capacity + FIRST_CAPACITY;
        c->numbers = flint_realloc(c->numbers, (size_t)c->capacity * sizeof(hx_number));
    }
    hx_number *x = c->numbers + c->count++;
    hx_number_init(x);
    const hamexp_status status = hx_cell_get_exact(x, cell, c->ctx);
    return status ? status : hx_count_entry_memory(&c->bytes, x, c->ctx);
}

/* The rows of hamexp's own CSV can be as many as its columns. */
static hamexp_status take_labels(const hx_span *labels, slong count, void *data)
{
    static const char *const starts[] = {"x_0",     "M_1_1",   "psi_1", "re_",    "L_1_1",
                                         "phi_1_1", "int_1_1", "G_1_1", "log_1_1"};
    const collector *c = data;
    for (size_t i = 0; i < sizeof starts / sizeof *starts && count > 1; i++)
        if (hx_span_is(labels[0], "tau") && hx_span_starts(labels[1], starts[i]))
            return hx_fail(c->ctx, HAMEXP_BAD_INPUT,
                           "these are the columns of a table of results, and its CSV does not "
                           "hold the matrix; give the matrix, or the table as text");
    return HAMEXP_OK;
}

static hamexp_matrix *build(const collector *c, slong rows, slong columns)
{
    hamexp_matrix *matrix = hx_matrix_new(rows, columns);
    for (slong k = 0; k < c->count; k++) {
        const hx_number *x = c->numbers + k;
        hx_matrix_set(matrix, k / columns, k % columns, x->re, x->is_complex ? x->im : NULL);
    }
    return matrix;
}

static void clear(collector *c)
{
    for (slong k = 0; k < c->count; k++)
        hx_number_clear(c->numbers + k);
    flint_free(c->numbers);
}

hamexp_status hx_read_square(hamexp_matrix **matrix, hx_source *source)
{
    collector c = {.ctx = source->ctx};
    const hx_use use = {
        .require = require_square, .take = take, .take_labels = take_labels, .data = &c};
    hx_shape shape;
    const hamexp_status status = hx_read_array(&shape, source, &use);
    *matrix = status ? NULL : build(&c, (slong)shape.rows, (slong)shape.columns);
    clear(&c);
    return status;
}

hamexp_status hx_read_column(hamexp_matrix **matrix, hx_source *source, slong length)
{
    collector c = {.ctx = source->ctx, .length = length};
    const hx_use use = {.require = require_column,
                        .take = take,
                        .take_labels = take_labels,
                        .data = &c,
                        .wraps = true};
    hx_shape shape;
    hamexp_status status = hx_read_array(&shape, source, &use);
    if (!status && !(shape.division == HX_BY_LIST && shape.count == (uint64_t)length)) {
        if (shape.is_ragged)
            status =
                hx_fail(c.ctx, HAMEXP_BAD_INPUT,
                        "ragged rows, but a state is one row or column of %ld entries", length);
        else
            status = require_column(&shape, &c, c.ctx);
        if (status)
            hx_locate(c.ctx, "%s", source->name);
    }
    *matrix = status ? NULL : build(&c, length, 1);
    clear(&c);
    return status;
}

static hamexp_status require_rows(const hx_shape *shape, void *data, hamexp_context *ctx)
{
    const collector *c = data;
    const hamexp_status status = hx_require_order(ctx, FLINT_MAX(shape->rows, shape->columns));
    const uint64_t length = (uint64_t)c->length;
    const bool has_rows = shape->rows == length;
    const bool has_columns = shape->columns == length;
    const bool is_row = shape->rows == 1 && has_columns;
    const bool fits = c->is_square ? has_rows && has_columns : has_rows || is_row;
    if (status || fits)
        return status;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "it is %" PRIu64 " x %" PRIu64
                   " (rows x columns), but must have %s of the matrix, which is %ld x %ld",
                   shape->rows, shape->columns, c->is_square ? "the shape" : "the rows", c->length,
                   c->length);
}

hamexp_status hx_read_columns(hamexp_matrix **matrix, hx_source *source, slong length,
                              bool is_square)
{
    collector c = {.ctx = source->ctx, .length = length, .is_square = is_square};
    const hx_use use = {
        .require = require_rows, .take = take, .take_labels = take_labels, .data = &c};
    hx_shape shape = {0};
    const hamexp_status status = hx_read_array(&shape, source, &use);
    if (shape.rows == 1 && length > 1)
        shape = (hx_shape){.rows = shape.columns, .columns = 1};
    *matrix = status ? NULL : build(&c, (slong)shape.rows, (slong)shape.columns);
    clear(&c);
    return status;
}

hamexp_status hamexp_matrix_set_str(hamexp_matrix *matrix, size_t i, size_t j, const char *text,
                                    hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j) || !text)
        return hx_misuse(ctx, __func__);
    hx_number number;
    hx_number_init(&number);
    const hamexp_status status = hx_parse_number(&number, hx_span_of(text), 0, ctx);
    if (status)
        hx_locate(ctx, "entry [%zu][%zu]", i, j);
    else
        hx_matrix_set(matrix, (slong)i, (slong)j, number.re, number.is_complex ? number.im : NULL);
    hx_number_clear(&number);
    return status;
}
