#include "read/feed.h"

#include <inttypes.h>

/* Numbers between two looks at whether the call was cancelled. */
#define POLL_INTERVAL 4096

/* More notes than this would bury the rest of the output. */
#define MOST_TITLE_NOTES 20

void hx_feed_init(hx_feed *feed, hx_source *source, const hx_use *use)
{
    *feed = (hx_feed){
        .source = source, .ctx = source->ctx, .use = use, .shape = {.division = HX_BY_LINES}};
    fmpq_init(feed->factor);
    fmpq_one(feed->factor);
    hx_number_init(&feed->number);
}

void hx_feed_clear(hx_feed *feed)
{
    fmpq_clear(feed->factor);
    hx_number_clear(&feed->number);
}

unsigned hx_feed_flags(const hx_feed *feed)
{
    return feed->use->is_output ? HX_NON_FINITE : 0;
}

bool hx_feed_fits(const hx_feed *feed, slong rows, slong columns)
{
    if (rows <= 0 || columns <= 0)
        return false;
    const hx_shape shape = {
        .pages = 1, .rows = (uint64_t)rows, .columns = (uint64_t)columns, .division = HX_BY_LINES};
    return feed->use->require(&shape, feed->use->data, NULL) == HAMEXP_OK;
}

static hamexp_status empty(const hx_feed *feed)
{
    return hx_fail(feed->ctx, HAMEXP_BAD_INPUT, "%s",
                   feed->use->is_output ? "has no rows" : "is empty: it holds no numbers");
}

static hamexp_status require_shape(const hx_feed *feed)
{
    if (feed->shape.pages > 1 && !feed->use->is_output)
        return hx_fail(feed->ctx, HAMEXP_BAD_INPUT,
                       "has three dimensions, or several matrices; save one alone");
    return feed->use->require(&feed->shape, feed->use->data, feed->ctx);
}

hamexp_status hx_feed_sizes(hx_feed *feed, uint64_t pages, uint64_t rows, uint64_t columns)
{
    feed->shape.pages = pages;
    feed->shape.rows = rows;
    feed->shape.columns = columns;
    feed->shape.division = HX_BY_SIZES;
    if (pages == 0 || rows == 0 || columns == 0)
        return empty(feed);
    const hamexp_status status = require_shape(feed);
    if (!status && (double)pages * (double)rows * (double)columns > 0x1p62)
        return hx_fail(feed->ctx, HAMEXP_LIMIT, "its sizes are beyond the limit of 2^62 numbers");
    return status;
}

static hamexp_status pass_row_end(hx_feed *feed)
{
    feed->in_row = 0;
    return feed->use->end_row ? feed->use->end_row(&feed->shape, feed->use->data) : HAMEXP_OK;
}

hamexp_status hx_feed_cell(hx_feed *feed, const hx_cell *cell)
{
    hamexp_status status = feed->use->take(cell, &feed->shape, feed->use->data);
    feed->shape.count++;
    feed->in_row++;
    if (!status && feed->shape.division == HX_BY_SIZES && feed->in_row == feed->shape.columns)
        status = pass_row_end(feed);
    if (!status && feed->shape.count % POLL_INTERVAL == 0)
        status = hx_poll(feed->ctx);
    return status;
}

hamexp_status hx_feed_number(hx_feed *feed, const hx_number *number)
{
    return hx_feed_cell(feed, &(hx_cell){.exact = number, .is_complex = number->is_complex});
}

static hamexp_status apply_dtype(hx_feed *feed, const hx_dtype *dtype)
{
    bool rounded = false;
    const hamexp_status status = hx_dtype_apply(&feed->number, &rounded, dtype, feed->ctx);
    if (rounded)
        feed->was_rounded = dtype->name;
    return status;
}

static void apply_factor(hx_feed *feed)
{
    fmpq_mul(feed->number.re, feed->number.re, feed->factor);
    fmpq_mul(feed->number.im, feed->number.im, feed->factor);
}

hamexp_status hx_feed_parse(hx_feed *feed, hx_span cell, unsigned flags)
{
    hx_dtype own = {0};
    cell = hx_dtype_unwrap(&own, cell);
    flags |= hx_feed_flags(feed);
    hamexp_status status = hx_parse_number(&feed->number, cell, flags, feed->ctx);
    if (!status)
        status = apply_dtype(feed, &own);
    if (!status && feed->is_display_factor)
        apply_factor(feed);
    if (!status)
        status = apply_dtype(feed, &feed->shape.dtype);
    return status;
}

hamexp_status hx_feed_text(hx_feed *feed, hx_span cell, unsigned flags)
{
    const hamexp_status status = hx_feed_parse(feed, cell, flags);
    if (status)
        return status;
    hx_number *x = &feed->number;
    hx_cell result = {.exact = x, .is_complex = x->is_complex};
    if (!fmpq_is_one(feed->factor)) {
        if (!feed->is_display_factor)
            apply_factor(feed);
    } else if (!feed->was_rounded && !(flags & HX_DECIMAL_COMMA)) {
        hx_dtype unused;
        result.text = hx_dtype_unwrap(&unused, cell);
    }
    return hx_feed_cell(feed, &result);
}

static bool may_be_ragged(const hx_feed *feed)
{
    const hx_division division = feed->shape.division;
    return feed->use->wraps && (division == HX_BY_LINES || division == HX_BY_LIST);
}

hamexp_status hx_feed_end_row(hx_feed *feed)
{
    hx_shape *shape = &feed->shape;
    if (feed->in_row == 0)
        return HAMEXP_OK;
    if (shape->columns == 0)
        shape->columns = feed->in_row;
    if (feed->in_row != shape->columns)
        shape->is_ragged = true;
    if (shape->is_ragged && !may_be_ragged(feed))
        return hx_fail(feed->ctx, HAMEXP_BAD_INPUT,
                       "ragged rows: this one has %" PRIu64 " entries, and the first has %" PRIu64,
                       feed->in_row, shape->columns);
    feed->in_page++;
    if (shape->pages == 0)
        shape->rows = feed->in_page;
    return pass_row_end(feed);
}

hamexp_status hx_feed_end_page(hx_feed *feed)
{
    const hamexp_status status = hx_feed_end_row(feed);
    if (status || feed->in_page == 0)
        return status;
    if (feed->in_page != feed->shape.rows)
        return hx_fail(feed->ctx, HAMEXP_BAD_INPUT,
                       "this matrix has %" PRIu64 " rows, and the first has %" PRIu64,
                       feed->in_page, feed->shape.rows);
    feed->shape.pages++;
    feed->in_page = 0;
    return HAMEXP_OK;
}

hamexp_status hx_feed_finish(hx_feed *feed)
{
    const hamexp_status status = hx_feed_end_page(feed);
    if (status)
        return status;
    if (feed->shape.count == 0)
        return empty(feed);
    return may_be_ragged(feed) ? HAMEXP_OK : require_shape(feed);
}

void hx_feed_note_title(hx_feed *feed, slong line, hx_span title)
{
    feed->titles++;
    if (feed->titles < MOST_TITLE_NOTES)
        hx_note(feed->ctx, "%s, line %ld: skipped %s as a title or labels", feed->source->name,
                line, hx_quote(hx_span_trim(title)).text);
    else if (feed->titles == MOST_TITLE_NOTES)
        hx_note(feed->ctx, "%s: skipped further lines of text as a title", feed->source->name);
}
