#include "table/stored_matrix.h"

#include "read/json.h"
#include "read/number.h"
#include "table/stored.h"

/* A JSON table starts with members that are strings or whole numbers, and then has "F": an array
 * of rows of strings.  Nothing after "F" is read. */
typedef struct {
    hx_json_reader json;
    hamexp_context *ctx;
    uint64_t format, order;
    hamexp_form from_hessian, projected;
    double bytes; /* of the entries so far */
} json_header;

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
        return hx_require_matrix_table(value, h->ctx);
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

static hamexp_status read_json(hamexp_matrix **matrix, hx_source *source)
{
    json_header h = {.ctx = source->ctx};
    hx_json_reader_init(&h.json, source, hx_longest_stored_line(source->ctx));
    hamexp_status status = take_settings(&h);
    if (!status) {
        *matrix = hx_matrix_new((slong)h.order, (slong)h.order);
        status = take_matrix(*matrix, &h);
    }
    hx_json_reader_clear(&h.json);
    return source->status ? source->status : hx_source_locate(source, source->line, status);
}

hamexp_status hx_read_stored_matrix(hamexp_matrix **matrix, hx_source *source)
{
    *matrix = NULL;
    if (!hx_starts_table(source))
        return read_json(matrix, source);
    hx_table table;
    const hamexp_status status = hx_read_header(&table, source, HX_FOR_PROBLEM);
    if (!status)
        *matrix = hx_matrix_copy(table.subject->matrix);
    hx_table_clear(&table);
    return status;
}
