#include "read/formats.h"

#include "read/scatter.h"

#include <inttypes.h>

/* Room for two indices and two numbers, and to spare. */
#define LONGEST_LINE (UINT64_C(10) * HX_MAX_NUMBER_LENGTH)

/* In the order of the words in read_banner. */
enum { ARRAY, COORDINATE };
enum { REAL, DOUBLE, INTEGER, UNSIGNED, COMPLEX, PATTERN };
enum { GENERAL, SYMMETRIC, SKEW, HERMITIAN };

typedef struct {
    hx_feed *feed;
    hamexp_context *ctx;
    hx_text line;
    hx_span rest; /* of the line */
    int layout, field, symmetry;
    uint64_t rows, columns, entries;
    uint64_t row, column; /* of the current entry */
    hx_scatter *scatter;  /* NULL for a dense vector, which comes in order and may be long */
} market;

static bool starts_with_banner(hx_span text)
{
    hx_span_skip(&text, " \t\r\n%");
    return hx_span_starts(text, "MatrixMarket");
}

bool hx_is_market(hx_source *source)
{
    const hx_span start = hx_source_ahead(source, HX_SOURCE_BLOCK);
    /* Below a title the banner would be a comment, and its sizes and indices would be entries. */
    return starts_with_banner(start) || hx_span_contains(start, "\n%%MatrixMarket matrix");
}

static bool next_line(market *m)
{
    while (hx_source_line(m->feed->source, &m->line, LONGEST_LINE)) {
        m->rest = hx_span_trim(hx_span_of_text(&m->line));
        if (m->rest.length > 0)
            return true;
    }
    return false;
}

static bool next_data_line(market *m)
{
    while (next_line(m))
        if (m->rest.data[0] != '%')
            return true;
    return false;
}

/* The place of the next word among the choices, or -1. */
static int choose(market *m, const char *const choices[])
{
    const hx_span word = hx_span_word(&m->rest);
    for (int i = 0; choices[i]; i++)
        if (hx_span_is(word, choices[i]))
            return i;
    return -1;
}

static hamexp_status read_banner(market *m)
{
    next_line(m);
    hx_span_word(&m->rest);
    const int object = choose(m, (const char *const[]){"matrix", NULL});
    m->layout = choose(m, (const char *const[]){"array", "coordinate", NULL});
    m->field = choose(m, (const char *const[]){"real", "double", "integer", "unsigned-integer",
                                               "complex", "pattern", NULL});
    m->symmetry = choose(
        m, (const char *const[]){"general", "symmetric", "skew-symmetric", "hermitian", NULL});
    const bool is_known = object >= 0 && m->layout >= 0 && m->field >= 0 && m->symmetry >= 0;
    if (!is_known || m->rest.length > 0 || (m->field == PATTERN && m->layout == ARRAY))
        return hx_fail(
            m->ctx, HAMEXP_BAD_INPUT,
            "a Matrix Market banner goes on: matrix, array or coordinate, real, integer, "
            "complex or (with coordinate) pattern, and general, symmetric, skew-symmetric or "
            "hermitian");
    return HAMEXP_OK;
}

static hamexp_status end_line(const market *m, hamexp_status status)
{
    if (status || m->rest.length == 0)
        return status;
    return hx_fail(m->ctx, HAMEXP_BAD_INPUT, "%s is more than the banner allows on this line",
                   hx_quote(m->rest).text);
}

/* An array goes down its columns; with a symmetry, from the diagonal or from below it. */
static uint64_t first_row(const market *m, uint64_t column)
{
    if (m->symmetry == GENERAL)
        return 0;
    return m->symmetry == SKEW ? column + 1 : column;
}

static uint64_t array_entries(const market *m)
{
    if (m->symmetry == GENERAL)
        return m->rows * m->columns;
    const uint64_t height = m->rows - first_row(m, 0);
    return height * (height + 1) / 2;
}

static hamexp_status read_size(market *m)
{
    if (!next_data_line(m))
        return hx_fail(m->ctx, HAMEXP_BAD_INPUT, "the line with the size is missing");
    hamexp_status status = hx_parse_count(&m->rows, hx_span_word(&m->rest), m->ctx);
    if (!status)
        status = hx_parse_count(&m->columns, hx_span_word(&m->rest), m->ctx);
    if (!status && m->layout == COORDINATE)
        status = hx_parse_count(&m->entries, hx_span_word(&m->rest), m->ctx);
    status = end_line(m, status);
    if (!status)
        status = hx_feed_sizes(m->feed, 1, m->rows, m->columns);
    if (!status && m->symmetry != GENERAL && m->rows != m->columns)
        status = hx_fail(m->ctx, HAMEXP_BAD_INPUT, "only a square matrix can have a symmetry");
    if (!status && m->layout == ARRAY)
        m->entries = array_entries(m);
    return status;
}

static hamexp_status read_value(market *m, hx_number *x)
{
    hamexp_status status = HAMEXP_OK;
    fmpq_one(x->re);
    fmpq_zero(x->im);
    x->is_complex = m->field == COMPLEX;
    if (m->field != PATTERN)
        status = hx_parse_real(x->re, hx_span_word(&m->rest), 0, m->ctx);
    if (!status && x->is_complex)
        status = hx_parse_real(x->im, hx_span_word(&m->rest), 0, m->ctx);
    const bool is_whole = m->field == INTEGER || m->field == UNSIGNED;
    if (!status && is_whole && !fmpz_is_one(fmpq_denref(x->re)))
        return hx_fail(m->ctx, HAMEXP_BAD_INPUT,
                       "the value is no integer, though the banner says so");
    return end_line(m, status);
}

static hamexp_status place_with_mirror(const market *m, hx_number *x)
{
    const hamexp_status status = hx_scatter_place(m->scatter, m->row, m->column, x);
    if (status || m->symmetry == GENERAL)
        return status;
    const bool negates_re = m->symmetry == SKEW, negates_im = m->symmetry != SYMMETRIC;
    if (m->row == m->column) {
        if ((negates_re && !fmpq_is_zero(x->re)) || (negates_im && !fmpq_is_zero(x->im)))
            return hx_fail(m->ctx, HAMEXP_BAD_INPUT, "this symmetry needs a diagonal that is %s",
                           negates_re ? "0" : "real");
        return HAMEXP_OK;
    }
    if (negates_re)
        fmpq_neg(x->re, x->re);
    if (negates_im)
        fmpq_neg(x->im, x->im);
    return hx_scatter_place(m->scatter, m->column, m->row, x);
}

static hamexp_status read_entry(market *m)
{
    hx_number *x = &m->feed->number;
    hamexp_status status = HAMEXP_OK;
    if (m->layout == COORDINATE)
        status = hx_parse_index(&m->row, hx_span_word(&m->rest), m->rows, m->ctx);
    if (!status && m->layout == COORDINATE)
        status = hx_parse_index(&m->column, hx_span_word(&m->rest), m->columns, m->ctx);
    if (!status)
        status = read_value(m, x);
    if (status)
        return status;
    return m->scatter ? place_with_mirror(m, x) : hx_feed_number(m->feed, x);
}

static hamexp_status read_entries(market *m)
{
    m->row = first_row(m, 0);
    for (uint64_t k = 0; k < m->entries; k++) {
        if (!next_data_line(m))
            return hx_fail(m->ctx, HAMEXP_BAD_INPUT,
                           "the file ends after %" PRIu64 " of its %" PRIu64 " entries", k,
                           m->entries);
        const hamexp_status status = read_entry(m);
        if (status)
            return status;
        m->row++;
        if (m->row == m->rows) {
            m->column++;
            m->row = first_row(m, m->column);
        }
    }
    if (next_data_line(m))
        return hx_fail(m->ctx, HAMEXP_BAD_INPUT,
                       "more than the %" PRIu64 " entries that the size calls for", m->entries);
    return HAMEXP_OK;
}

static hamexp_status read_scattered(market *m)
{
    hx_scatter scatter;
    m->scatter = &scatter;
    hamexp_status status = hx_scatter_init(&scatter, m->feed);
    if (!status) {
        scatter.numbers->is_complex = m->field == COMPLEX;
        status = read_entries(m);
    }
    if (!status)
        status = hx_scatter_flush(&scatter);
    hx_scatter_clear(&scatter);
    m->scatter = NULL;
    return status;
}

hamexp_status hx_read_market(hx_feed *feed)
{
    market m = {.feed = feed, .ctx = feed->ctx};
    if (!starts_with_banner(hx_source_ahead(feed->source, HX_SOURCE_BLOCK))) {
        hx_set_message(m.ctx, "something stands before the Matrix Market banner; remove it");
        return hx_source_locate(feed->source, 1, HAMEXP_BAD_INPUT);
    }
    hamexp_status status = read_banner(&m);
    if (!status)
        status = read_size(&m);
    if (!status) {
        const bool is_dense = m.layout == ARRAY && m.symmetry == GENERAL;
        const bool is_in_order = is_dense && hx_shape_is_vector(&feed->shape);
        status = is_in_order ? read_entries(&m) : read_scattered(&m);
    }
    hx_text_clear(&m.line);
    return hx_source_locate(feed->source, feed->source->line, status);
}
