/* A list has no size that would show a misreading, so whatever else it could be is refused. */
#include "tau/file.h"

#include "core/print.h"
#include "read/array.h"
#include "read/signature.h"

#include <inttypes.h>
#include <math.h>

typedef struct {
    hx_taus *taus;
    hamexp_context *ctx;
    hx_text digits;

    /* Evidence of what the lines are. */
    double first[2], last;
    bool rises, falls;      /* all along */
    uint64_t lines;         /* that have ended */
    uint64_t line_start;    /* the numbers before the current line */
    bool has_index;         /* each line starts with one more than the line before */
    bool starts_whole;      /* the first line has whole numbers alone */
    uint64_t second_width;  /* the numbers on the second line */
    bool starts_with_label; /* the first line is a bare 0, and all others have a point */
} list;

static hamexp_status require_vector(const hx_shape *shape, void *data, hamexp_context *ctx)
{
    (void)data;
    if (!hx_shape_is_vector(shape))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "has %" PRIu64 " rows and %" PRIu64
                       " columns, but tau must be one row or column; save that alone",
                       shape->rows, shape->columns);
    if (FLINT_MAX(shape->rows, shape->columns) > HX_MAX_TAUS)
        return hx_fail(ctx, HAMEXP_LIMIT, "more values of tau than the limit of 10^9");
    return HAMEXP_OK;
}

static void observe(list *l, const hx_cell *cell, uint64_t place)
{
    const double x = hx_cell_double(cell, 0);
    if (place < 2)
        l->first[place] = x;
    if (place == 0) {
        l->starts_with_label = hx_span_is(cell->text, "0");
    } else {
        l->rises = l->rises && x > l->last;
        l->falls = l->falls && x < l->last;
        l->starts_with_label = l->starts_with_label && hx_span_contains(cell->text, ".");
    }
    if (place == l->line_start && (x != l->first[0] + (double)l->lines || x != floor(x)))
        l->has_index = false;
    if (l->lines == 0 && x != floor(x))
        l->starts_whole = false;
    l->last = x;
}

static hamexp_status take(const hx_cell *cell, const hx_shape *so_far, void *data)
{
    list *l = data;
    if (cell->is_complex)
        return hx_fail(l->ctx, HAMEXP_BAD_INPUT, "a number is complex, but tau must be real");
    if (!cell->exact)
        return hx_taus_add_double(l->taus, cell->parts[0], l->ctx);
    observe(l, cell, so_far->count);
    if (cell->text.length > 0)
        return hx_taus_add(l->taus, cell->text, l->ctx);
    l->digits.length = 0;
    hx_print_exact(&l->digits, cell->exact->re);
    return hx_taus_add(l->taus, hx_span_of_text(&l->digits), l->ctx);
}

static hamexp_status end_row(const hx_shape *so_far, void *data)
{
    list *l = data;
    l->lines++;
    if (l->lines == 2)
        l->second_width = so_far->count - l->line_start;
    l->line_start = so_far->count;
    return HAMEXP_OK;
}

/* Lines of several numbers each may be one list that was wrapped. */
static hamexp_status judge_lines(const list *l, const hx_shape *shape, const char *name)
{
    const bool may_be_sizes = shape->columns == 2 && l->first[0] >= 1 && l->first[1] >= 1 &&
                              l->first[0] * l->first[1] == (double)(shape->count - 2);
    const bool may_be_length = shape->columns == 1 && l->first[0] == (double)(shape->count - 1);
    const bool is_sorted = l->rises || l->falls;
    const bool may_be_head =
        l->starts_whole && !is_sorted && l->lines > 2 && shape->columns < l->second_width;
    if (shape->is_ragged && (may_be_sizes || may_be_length || may_be_head))
        return hx_fail(
            l->ctx, HAMEXP_BAD_INPUT,
            "its first line may give sizes or labels, and not tau; remove that line, or put "
            "one tau on each");
    if (!shape->is_ragged && (!is_sorted || (l->has_index && shape->columns == 2)))
        return require_vector(shape, NULL, l->ctx);
    if (shape->division == HX_BY_LINES)
        hx_note(l->ctx,
                "%s: has several rows and columns; all %ld numbers are taken as tau, row by row",
                name, l->taus->count);
    return HAMEXP_OK;
}

/* A column may start with its length, or with the 0 by which pandas labels it.  Nothing tells
 * either from a tau, and the table shows which were taken. */
static void note_first(const list *l, const hx_shape *shape, const char *name)
{
    if (shape->division != HX_BY_LINES || shape->columns != 1 || shape->count < 3)
        return;
    if (l->starts_with_label)
        hx_note(l->ctx, "%s: its first line, 0, is taken as a tau and not as a label", name);
    else if (l->first[0] == (double)(shape->count - 1) && !l->rises && !l->falls)
        hx_note(l->ctx, "%s: its first line is taken as a tau and not as their count", name);
}

hamexp_status hx_taus_read(hx_taus *taus, hx_source *source)
{
    if (hx_holds_table(source))
        return hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                       "%s: is a table of values, but the file must hold tau alone", source->name);
    list l = {.taus = taus,
              .ctx = source->ctx,
              .rises = true,
              .falls = true,
              .has_index = true,
              .starts_whole = true};
    const hx_use use = {.require = require_vector,
                        .take = take,
                        .end_row = end_row,
                        .data = &l,
                        .wraps = true,
                        .is_long = true,
                        .is_unchecked = true};
    hx_shape shape;
    hamexp_status status = hx_read_array(&shape, source, &use);
    hx_text_clear(&l.digits);
    if (status)
        return status;
    /* No list starts with 0 and then 0.0. */
    if (l.starts_with_label && shape.columns == 1 && shape.count > 1 && l.first[1] == 0)
        return hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                       "%s: its first 0 may be the label that pandas gives a column; remove it, "
                       "or save with header=False",
                       source->name);
    note_first(&l, &shape, source->name);
    if (shape.gap > 0)
        hx_note(source->ctx, "%s, line %ld: skipped an empty cell; write 0 if that tau is meant",
                source->name, shape.gap);
    if (!hx_shape_is_vector(&shape))
        status = judge_lines(&l, &shape, source->name);
    if (status)
        hx_locate(source->ctx, "%s", source->name);
    return status;
}

static hamexp_status read_file(hx_taus *taus, const char *path, hamexp_context *ctx)
{
    hx_source source;
    hamexp_status status = hx_source_open(&source, path, ctx);
    if (!status)
        status = hx_taus_read(taus, &source);
    return hx_source_close(&source, status);
}

hamexp_status hx_taus_load(hx_taus *taus, const char *spec, hamexp_context *ctx)
{
    if (!spec)
        spec = "1";
    const hamexp_status status = spec[0] == '@' ? read_file(taus, spec + 1, ctx)
                                                : hx_taus_parse(taus, hx_span_of(spec), ctx);
    if (status) {
        hx_locate(ctx, "--tau");
        return status;
    }
    return hx_taus_rewind(taus, ctx);
}
