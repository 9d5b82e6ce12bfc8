#include "read/formats.h"

#include "core/ieee.h"
#include "read/scatter.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>

/* Octave's own comments are short. */
#define LONGEST_COMMENT 65536

typedef enum { UNKNOWN, SCALAR, MATRIX, DIAGONAL, SPARSE, RANGE } storage;

typedef struct {
    hx_feed *feed;
    hx_source *source;
    hamexp_context *ctx;
    hx_text text; /* the last comment or word */
    slong names;
    storage storage;
    uint64_t rows, columns, dimensions, nonzero;
} variable;

bool hx_is_octave(hx_source *source)
{
    hx_span rest = hx_source_ahead(source, LONGEST_COMMENT);
    bool follows_name = false, follows_type = false;
    while (rest.length > 0) {
        hx_span line = hx_span_until(&rest, "\r\n");
        hx_span_skip(&rest, "\r\n");
        if (hx_span_skip(&line, "#% ") == 0)
            continue;
        if (follows_name && hx_span_starts(line, "type:"))
            return true;
        /* Without its name, a variable in one of these layouts must still not pass for a table. */
        if (follows_type && (hx_span_starts(line, "nnz:") || hx_span_starts(line, "ndims:") ||
                             hx_span_starts(line, "base, limit")))
            return true;
        follows_name = hx_span_starts(line, "name:");
        follows_type = hx_span_starts(line, "type:");
    }
    return false;
}

/* The first character that is no blank, which is not taken; or EOF. */
static int peek(const variable *v)
{
    for (;;) {
        const hx_span ahead = hx_source_ahead(v->source, 1);
        if (ahead.length == 0)
            return EOF;
        if (!hx_is_blank(ahead.data[0]) && ahead.data[0] != '\r')
            return (unsigned char)ahead.data[0];
        hx_source_char(v->source);
    }
}

static hamexp_status take_type(variable *v, hx_span type)
{
    static const struct {
        const char *word;
        storage storage;
    } words[] = {{"scalar", SCALAR}, {"matrix", MATRIX}, {"diagonal", DIAGONAL},
                 {"sparse", SPARSE}, {"range", RANGE},   {"double_range", RANGE}};
    hx_dtype *dtype = &v->feed->shape.dtype;
    bool is_known = true;
    for (hx_span rest = type; rest.length > 0 && is_known;) {
        const hx_span word = hx_span_word(&rest);
        is_known = hx_span_is(word, "global") || hx_span_is(word, "complex");
        for (size_t i = 0; i < sizeof words / sizeof *words && !is_known; i++) {
            is_known = hx_span_is(word, words[i].word);
            if (is_known && v->storage == UNKNOWN) /* as in "sparse matrix" */
                v->storage = words[i].storage;
        }
        if (!is_known)
            is_known =
                hx_dtype_find(dtype, hx_span_is(word, "float") ? hx_span_of("complex64") : word);
    }
    if (hx_span_is(type, "bool"))
        v->storage = SCALAR;
    if (!is_known || v->storage == UNKNOWN)
        return hx_fail(v->ctx, HAMEXP_BAD_INPUT,
                       "Octave's type %s is not read; export with: dlmwrite('F.csv', full(F), "
                       "'precision', 17)",
                       hx_quote(type).text);
    return HAMEXP_OK;
}

static hamexp_status take_comment(variable *v)
{
    hx_source_line(v->source, &v->text, LONGEST_COMMENT);
    hx_span value = hx_span_of_text(&v->text);
    hx_span_skip(&value, "#% ");
    const hx_span key = hx_span_cut(&value, ':');
    value = hx_span_trim(value);
    if (hx_span_is(key, "name"))
        v->names++;
    if (v->names > 1)
        return hx_fail(v->ctx, HAMEXP_BAD_INPUT,
                       "a second variable, %s; save one alone, with: save('-text', 'F.txt', 'F')",
                       hx_quote(value).text);
    if (hx_span_is(key, "type") && v->storage == UNKNOWN)
        return take_type(v, value);
    if (hx_span_is(key, "rows"))
        return hx_parse_count(&v->rows, value, v->ctx);
    if (hx_span_is(key, "columns"))
        return hx_parse_count(&v->columns, value, v->ctx);
    if (hx_span_is(key, "ndims"))
        return hx_parse_count(&v->dimensions, value, v->ctx);
    if (hx_span_is(key, "nnz"))
        return hx_parse_count(&v->nonzero, value, v->ctx);
    return HAMEXP_OK;
}

static hamexp_status read_comments(variable *v)
{
    hamexp_status status = HAMEXP_OK;
    while (!status && (peek(v) == '#' || peek(v) == '%'))
        status = take_comment(v);
    return status;
}

/* Empty at the end of the file. */
static hx_span next_word(variable *v)
{
    v->text.length = 0;
    peek(v);
    for (int c = hx_source_char(v->source); c != EOF && !hx_is_blank(c);
         c = hx_source_char(v->source)) {
        hx_text_char(&v->text, (char)c);
        if (v->text.length > HX_MAX_NUMBER_LENGTH) /* the parser will refuse it */
            break;
    }
    return hx_span_of_text(&v->text);
}

static hamexp_status read_in_order(variable *v)
{
    const hx_shape *shape = &v->feed->shape;
    hamexp_status status = HAMEXP_OK;
    while (shape->count < shape->rows * shape->columns && !status)
        status = hx_feed_text(v->feed, next_word(v), 0);
    return status;
}

/* Finds the place of entry k, and reads it. */
static hamexp_status scatter_entry(variable *v, hx_scatter *scatter, uint64_t k)
{
    const hx_shape *shape = &v->feed->shape;
    uint64_t row = k, column = k;
    hamexp_status status = HAMEXP_OK;
    if (v->storage == SPARSE) {
        status = hx_parse_index(&row, next_word(v), shape->rows, v->ctx);
        if (!status)
            status = hx_parse_index(&column, next_word(v), shape->columns, v->ctx);
    } else if (v->storage == MATRIX) { /* the first index runs fastest */
        row = k % shape->pages * shape->rows + k / shape->pages % shape->rows;
        column = k / shape->pages / shape->rows;
    }
    if (!status)
        status = hx_feed_parse(v->feed, next_word(v), 0);
    return status ? status : hx_scatter_place(scatter, row, column, &v->feed->number);
}

static hamexp_status read_scattered(variable *v, uint64_t count)
{
    hx_scatter scatter;
    hamexp_status status = hx_scatter_init(&scatter, v->feed);
    for (uint64_t k = 0; k < count && !status; k++)
        status = scatter_entry(v, &scatter, k);
    if (!status)
        status = hx_scatter_flush(&scatter);
    hx_scatter_clear(&scatter);
    return status;
}

/* "# ndims:" is followed by the sizes, and by the numbers column by column. */
static hamexp_status read_by_columns(variable *v)
{
    uint64_t sizes[3] = {1, 1, 1};
    if (v->dimensions > 3)
        return hx_fail(v->ctx, HAMEXP_BAD_INPUT, "has more than three dimensions");
    hamexp_status status = HAMEXP_OK;
    for (uint64_t d = 3 - v->dimensions; d < 3 && !status; d++)
        status = hx_parse_count(sizes + d, next_word(v), v->ctx);
    if (!status)
        status = hx_feed_sizes(v->feed, sizes[0], sizes[1], sizes[2]);
    if (status)
        return status;
    if (hx_shape_is_vector(&v->feed->shape))
        return read_in_order(v);
    return read_scattered(v, sizes[0] * sizes[1] * sizes[2]);
}

/* Octave counts a last step that reaches the limit but for rounding, by a tolerance of 3 eps.  This
 * follows it where the case is clear, and otherwise gives NaN. */
static double count_steps(double base, double limit, double step)
{
    const double steps = (limit - base) / step, nearest = round(steps);
    const double miss = fabs(steps - nearest) / (fabs(nearest) + 1);
    const double reached = base + nearest * step;
    if (miss <= 2 * DBL_EPSILON || fabs(reached - limit) < 2 * DBL_EPSILON * fabs(limit))
        return nearest;
    const double noise = DBL_EPSILON * (fabs(base) + fabs(limit)) / fabs(step);
    return fabs(steps - nearest) > 16 * (noise + DBL_EPSILON) ? floor(steps) : NAN;
}

/* Its elements are the doubles that Octave computes, base + k step, and none passes the limit. */
static hamexp_status read_range(variable *v)
{
    double words[3];
    for (int i = 0; i < 3; i++) {
        const hamexp_status status = hx_parse_real(v->feed->number.re, next_word(v), 0, v->ctx);
        if (status)
            return status;
        words[i] = hx_nearest_double(v->feed->number.re);
    }
    const double base = words[0], limit = words[1], step = words[2];
    const double count = count_steps(base, limit, step) + 1;
    if (!isfinite(count))
        return hx_fail(v->ctx, HAMEXP_BAD_INPUT,
                       "the length of this range depends on rounding; save its elements, with: "
                       "dlmwrite('F.csv', F, 'precision', 17)");
    hamexp_status status = hx_feed_sizes(v->feed, 1, 1, (uint64_t)fmin(fmax(count, 0), 0x1p63));
    for (uint64_t k = 0; k < v->feed->shape.columns && !status; k++) {
        const double x = base + (double)k * step;
        const double bounded = step > 0 ? fmin(x, limit) : fmax(x, limit);
        status = hx_feed_cell(v->feed, &(hx_cell){.parts = {bounded, 0}});
    }
    return status;
}

static hamexp_status read_numbers(variable *v)
{
    if (v->storage == UNKNOWN)
        return hx_fail(v->ctx, HAMEXP_BAD_INPUT,
                       "something stands before the header of Octave's variable; remove it");
    if (v->storage == RANGE)
        return read_range(v);
    if (v->storage == MATRIX && v->dimensions > 0)
        return read_by_columns(v);
    if (v->storage == SCALAR) {
        v->rows = 1;
        v->columns = 1;
    }
    const hamexp_status status = hx_feed_sizes(v->feed, 1, v->rows, v->columns);
    if (status)
        return status;
    if (v->storage == DIAGONAL)
        return read_scattered(v, FLINT_MIN(v->rows, v->columns));
    return v->storage == SPARSE ? read_scattered(v, v->nonzero) : read_in_order(v);
}

hamexp_status hx_read_octave(hx_feed *feed)
{
    variable v = {.feed = feed, .source = feed->source, .ctx = feed->ctx};
    hamexp_status status = read_comments(&v);
    if (!status)
        status = read_numbers(&v);
    if (!status)
        status = read_comments(&v);
    if (!status && peek(&v) != EOF)
        status = hx_fail(v.ctx, HAMEXP_BAD_INPUT, "%s is more than Octave's header calls for",
                         hx_quote(next_word(&v)).text);
    hx_text_clear(&v.text);
    return hx_source_locate(v.source, FLINT_MAX(v.source->line, 1), status);
}
