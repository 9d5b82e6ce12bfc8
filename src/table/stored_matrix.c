#include "table/stored_matrix.h"

#include "read/number.h"
#include "table/stored.h"

#include <string.h>

static bool is_space(int c)
{
    return hx_is_blank(c) || c == '\r';
}

/* A JSON table starts with members that are strings or whole numbers, and then has "F": an array
 * of rows of strings.  No string there has an escape, and nothing after "F" is read. */
typedef struct {
    hx_source *source;
    int next;     /* the first character that is not yet used */
    hx_text word; /* the last string or number */
    size_t longest_word;
    uint64_t format, order;
    hamexp_form from_hessian, projected;
    double bytes; /* of the entries so far */
} json_header;

static hamexp_status damaged(const json_header *h)
{
    return hx_fail(h->source->ctx, HAMEXP_BAD_INPUT,
                   "the JSON table is cut off or changed before the end of \"F\"; write it anew");
}

static void advance(json_header *h)
{
    h->next = hx_source_char(h->source);
}

/* Whether this character comes after any white space; then it is used up. */
static bool take(json_header *h, char mark)
{
    while (is_space(h->next))
        advance(h);
    if (h->next != mark)
        return false;
    advance(h);
    return true;
}

/* Reads a string or a whole number into `word`. */
static hamexp_status take_word(json_header *h)
{
    const bool quoted = take(h, '"');
    h->word.length = 0;
    while (quoted ? h->next != '"' : hx_is_digit(h->next)) {
        if (h->next == EOF || h->next == '\n' || h->word.length > h->longest_word)
            return damaged(h);
        hx_text_char(&h->word, (char)h->next);
        advance(h);
    }
    if (quoted)
        advance(h);
    return h->word.length > 0 ? HAMEXP_OK : damaged(h);
}

static hamexp_status take_count(uint64_t *count, json_header *h)
{
    const hamexp_status status = take_word(h);
    return status ? status : hx_parse_count(count, hx_span_of_text(&h->word), h->source->ctx);
}

static hamexp_status take_form(hamexp_form *form, json_header *h)
{
    const hamexp_status status = take_word(h);
    if (status)
        return status;
    *form = hx_stored_form(hx_text_string(&h->word));
    return *form ? HAMEXP_OK : damaged(h);
}

static hamexp_status take_quantity(json_header *h)
{
    const hamexp_status status = take_word(h);
    if (!status && hx_span_starts(hx_span_of_text(&h->word), "line"))
        return hx_refuse_line_table(h->source->ctx);
    return status;
}

/* The value of the key in `word`. */
static hamexp_status take_setting(json_header *h)
{
    const hx_span key = hx_span_of_text(&h->word);
    if (hx_span_is(key, "format"))
        return take_count(&h->format, h);
    if (hx_span_is(key, "quantity"))
        return take_quantity(h);
    if (hx_span_is(key, "order"))
        return take_count(&h->order, h);
    if (hx_span_is(key, "from-hessian"))
        return take_form(&h->from_hessian, h);
    if (hx_span_is(key, "projected"))
        return take_form(&h->projected, h);
    return take_word(h);
}

/* Reads up to the value of "F". */
static hamexp_status take_settings(json_header *h)
{
    hamexp_status status = HAMEXP_OK;
    for (char before = '{'; !status; before = ',') {
        status = take(h, before) ? take_word(h) : damaged(h);
        if (!status && !take(h, ':'))
            status = damaged(h);
        if (status || strcmp(hx_text_string(&h->word), "F") == 0)
            break;
        status = take_setting(h);
    }
    if (status)
        return status;
    if (h->format == 0 || h->order == 0 || h->order > HAMEXP_MAX_ORDER)
        return damaged(h);
    return hx_require_table_format(h->format, h->source->ctx);
}

static hamexp_status take_row(hamexp_matrix *matrix, slong i, json_header *h)
{
    hamexp_status status = hx_poll(h->source->ctx);
    for (slong j = 0; j < hx_order(matrix) && !status; j++) {
        status = take(h, j == 0 ? '[' : ',') ? take_word(h) : damaged(h);
        if (!status)
            status = hx_set_stored_entry(matrix, i, j, hx_span_of_text(&h->word), &h->bytes,
                                         h->source->ctx);
    }
    return status || take(h, ']') ? status : damaged(h);
}

static hamexp_status take_matrix(hamexp_matrix *matrix, json_header *h)
{
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < hx_order(matrix) && !status; i++)
        status = take(h, i == 0 ? '[' : ',') ? take_row(matrix, i, h) : damaged(h);
    matrix->from_hessian = h->from_hessian;
    matrix->projected = h->projected;
    return status || take(h, ']') ? status : damaged(h);
}

static hamexp_status read_json(hamexp_matrix **matrix, hx_source *source)
{
    json_header h = {.source = source, .longest_word = hx_longest_stored_line(source->ctx)};
    advance(&h);
    hamexp_status status = take_settings(&h);
    if (!status) {
        *matrix = hx_matrix_new((slong)h.order, (slong)h.order);
        status = take_matrix(*matrix, &h);
    }
    hx_text_clear(&h.word);
    return source->status ? source->status : hx_source_locate(source, source->line, status);
}

hamexp_status hx_read_stored_matrix(hamexp_matrix **matrix, hx_source *source)
{
    *matrix = NULL;
    if (!hx_starts_table(source))
        return read_json(matrix, source);
    hx_table table;
    const hamexp_status status = hx_read_header(&table, source);
    *matrix = table.matrix;
    table.matrix = NULL;
    hx_table_clear(&table);
    /* Nothing is being compared, so a damaged header is just bad input. */
    return status == HAMEXP_DIFFERENT ? HAMEXP_BAD_INPUT : status;
}
