#include "table/stored_matrix.h"

#include "read/json.h"
#include "read/number.h"
#include "table/stored.h"

/* A JSON table starts with members that are strings or whole numbers, and then has "F": an array
 * of rows of strings.  Nothing after "F" is read. */
typedef struct {
    hx_json_reader json;
    hamexp_context *ctx;
    hx_matrix_role role;
    uint64_t format, order;
    hamexp_form from_hessian, projected;
    double bytes; /* of the entries so far */
} json_header;

static bool header_serves(const hamexp_function *function, hx_matrix_role role)
{
    return role == HX_AS_EITHER || (function && function->is_inverse) == (role == HX_AS_MAP);
}

static hamexp_status refuse_role(hx_matrix_role role, hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "this table's header has no %s; a table of %s serves as one only in text or "
                   "hex, and with one tau",
                   role == HX_AS_MAP ? "map" : "generator F", role == HX_AS_MAP ? "expm" : "logm");
}

static hamexp_status take_quantity(const json_header *h, hx_span quantity)
{
    const hamexp_status status = hx_require_matrix_table(quantity, h->ctx);
    if (status || header_serves(hx_stored_function(quantity, NULL), h->role))
        return status;
    return refuse_role(h->role, h->ctx);
}

static hamexp_status damaged(const json_header *h)
{
    return hx_fail(h->ctx, HAMEXP_BAD_INPUT,
                   "the JSON table is cut off or changed before the end of \"F\"; write it anew");
}

static hamexp_status expect(json_header *h, hamexp_json_type type)
{
    return hx_json_next(&h->json) && h->json.type == type ? HAMEXP_OK : damaged(h);
}

/* Whether another item comes, and is a string or a word that is not empty. */
static bool next_has_text(json_header *h)
{
    return hx_json_next(&h->json) && h->json.text.length > 0;
}

static hamexp_status take_form(hamexp_form *form, json_header *h)
{
    *form = hx_stored_form(hx_text_string(&h->json.text));
    return *form ? HAMEXP_OK : damaged(h);
}

static hamexp_status take_setting(json_header *h)
{
    const hx_span key = hx_span_of_text(&h->json.key), value = hx_span_of_text(&h->json.text);
    if (hx_span_is(key, "format"))
        return hx_parse_count(&h->format, value, h->ctx);
    if (hx_span_is(key, "quantity"))
        return take_quantity(h, value);
    if (hx_span_is(key, "order"))
        return hx_parse_count(&h->order, value, h->ctx);
    if (hx_span_is(key, "from-hessian"))
        return take_form(&h->from_hessian, h);
    if (hx_span_is(key, "projected"))
        return take_form(&h->projected, h);
    return HAMEXP_OK;
}

/* Reads up to the start of the array "F". */
static hamexp_status take_settings(json_header *h)
{
    hamexp_status status = expect(h, HAMEXP_JSON_OBJECT);
    while (!status && next_has_text(h))
        status = take_setting(h);
    if (status)
        return status;
    const bool is_at_f = h->json.type == HAMEXP_JSON_ARRAY &&
                         hx_span_equal(hx_span_of_text(&h->json.key), hx_span_of("F"));
    if (!is_at_f || h->format == 0 || h->order == 0 || h->order > HAMEXP_MAX_ORDER)
        return damaged(h);
    return hx_require_table_format(h->format, h->ctx);
}

static hamexp_status take_row(hamexp_matrix *matrix, slong i, json_header *h)
{
    hamexp_status status = hx_poll(h->ctx);
    if (!status)
        status = expect(h, HAMEXP_JSON_ARRAY);
    for (slong j = 0; j < hx_order(matrix) && !status; j++) {
        if (!next_has_text(h))
            return damaged(h);
        status =
            hx_set_stored_entry(matrix, i, j, hx_span_of_text(&h->json.text), &h->bytes, h->ctx);
    }
    return status ? status : expect(h, HAMEXP_JSON_END);
}

static hamexp_status take_matrix(hamexp_matrix *matrix, json_header *h)
{
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < hx_order(matrix) && !status; i++)
        status = take_row(matrix, i, h);
    matrix->from_hessian = h->from_hessian;
    matrix->projected = h->projected;
    return status ? status : expect(h, HAMEXP_JSON_END);
}

static hamexp_status read_json(hamexp_matrix **matrix, hx_source *source, hx_matrix_role role)
{
    json_header h = {.ctx = source->ctx, .role = role};
    hx_json_reader_init(&h.json, source, hx_longest_stored_line(source->ctx));
    hamexp_status status = take_settings(&h);
    if (!status) {
        *matrix = hx_matrix_new((slong)h.order, (slong)h.order);
        status = take_matrix(*matrix, &h);
    }
    hx_json_reader_clear(&h.json);
    return source->status ? source->status : hx_source_locate(source, source->line, status);
}

/* The values after the header, in a matrix of their shape. */
static hamexp_status read_row(hamexp_matrix *matrix, hx_source *source, const hx_table *table)
{
    const hx_quantity quantity = hx_subject_quantity(table->subject);
    hx_text line = {0};
    hx_number x;
    hx_number_init(&x);
    const bool is_whole = hx_stored_whole_line(source, &line);
    hx_span rest = hx_span_of_text(&line);
    hx_span_word(&rest); /* tau */
    hamexp_status status = HAMEXP_OK;
    slong value = 0;
    for (; value < quantity.count && rest.length > 0 && !status; value++) {
        const hx_place at = hx_value_place(&quantity, value);
        status = hx_parse_number(&x, hx_span_word(&rest), HX_LONG_NUMBERS, source->ctx);
        fmpq_set(fmpq_mat_entry(at.part ? matrix->im : matrix->re, at.row, at.column), x.re);
    }
    matrix->is_complex = hx_quantity_is_complex(&quantity);
    if (!status && (!is_whole || value < quantity.count || rest.length > 0))
        status = hx_fail(source->ctx, HAMEXP_BAD_INPUT, "the table's row is cut off or changed");
    hx_number_clear(&x);
    hx_text_clear(&line);
    return status;
}

static hamexp_status take_from(hamexp_matrix **matrix, hx_source *source, const hx_table *table,
                               hx_matrix_role role)
{
    const hamexp_subject *subject = table->subject;
    if (header_serves(subject->function, role)) {
        *matrix = hx_matrix_copy(subject->matrix);
        return HAMEXP_OK;
    }
    const bool holds_other =
        subject->function == hx_default_function || subject->function->is_inverse;
    if (!holds_other || table->places.count > 1)
        return refuse_role(role, source->ctx);
    *matrix = hx_matrix_new(hx_order(subject->matrix), hx_order(subject->matrix));
    return read_row(*matrix, source, table);
}

hamexp_status hx_read_stored_matrix(hamexp_matrix **matrix, hx_source *source, hx_matrix_role role)
{
    *matrix = NULL;
    if (!hx_starts_table(source))
        return read_json(matrix, source, role);
    hx_table table;
    hamexp_status status = hx_read_header(&table, source, HX_FOR_PROBLEM);
    if (!status) {
        status = take_from(matrix, source, &table, role);
        hx_source_locate(source, source->line, status);
    }
    hx_table_clear(&table);
    return status;
}
