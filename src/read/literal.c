#include "read/formats.h"

#include "read/cells.h"
#include "read/title.h"
#include "read/wrapper.h"

#include <string.h>

#define MOST_DEPTH 3

/* What ends a run of cells. */
#define STOPS ",;[]{}\n"

typedef enum { OPENING, CLOSING, CELL, COMMA, SEMICOLON } token;

typedef struct {
    hx_feed *feed;
    hx_window *window;
    hx_span rest;
    hx_wrapper wrapper;
    bool joins; /* see hx_reading */

    char closings[MOST_DEPTH]; /* of the brackets that are open */
    int depth;
    int cell_depth; /* at which the numbers stand; 0 before the first */
    token last;
    bool row_has_commas;
    bool continues; /* the line ended with MATLAB's "..." */
} parser;

bool hx_starts_literal(hx_span text)
{
    hx_wrapper wrapper;
    if (!hx_take_opening(&wrapper, &text))
        return false;
    hx_span inside = hx_span_after(text, 1);
    hx_span_skip(&inside, " \t");
    /* A title such as "[m]" is no list. */
    hx_span ahead = inside;
    const hx_span first = hx_span_trim(hx_split_until(&ahead, STOPS " \t"));
    const bool is_word = first.length > 0 && hx_is_letter(first.data[0]);
    if (is_word && !wrapper.is_call && !hx_is_cell(first, HX_NON_FINITE) &&
        !hx_span_contains(first, "("))
        return false;
    /* Nor are R's labels [,1] and [1,], and its [1] before a number. */
    if (wrapper.is_call)
        return true;
    if (hx_span_skip(&inside, HX_DIGITS) == 0)
        return !hx_span_starts(inside, ",");
    if (!hx_span_take(&inside, ",]") && !hx_span_take(&inside, "]"))
        return true;
    return hx_span_skip(&inside, " \t") == 0 || inside.length == 0 || inside.data[0] == '\n';
}

static hamexp_status refuse(const parser *p, const char *cause)
{
    hx_span rest = hx_span_trim(p->rest);
    if (rest.length == 0)
        return hx_fail(p->feed->ctx, HAMEXP_BAD_INPUT, "%s", cause);
    return hx_fail(p->feed->ctx, HAMEXP_BAD_INPUT, "%s, at %s", cause,
                   hx_quote(hx_span_cut(&rest, '\n')).text);
}

static hamexp_status refuse_columns(const parser *p)
{
    return refuse(p, "these lists are columns to Julia, and rows to others; put commas between "
                     "the rows");
}

static hamexp_status refuse_empty(const parser *p)
{
    return refuse(p, "an empty cell or row; write 0 if that is meant");
}

static hamexp_status open_list(parser *p, char bracket)
{
    const int most = p->feed->use->is_output ? MOST_DEPTH : MOST_DEPTH - 1;
    if (p->depth == most || (p->cell_depth > 0 && p->depth == p->cell_depth))
        return refuse(p, "brackets nest deeper than those of a matrix");
    if (p->depth > 0 && p->last == CLOSING && p->row_has_commas)
        return refuse_columns(p);
    if (p->depth > 0)
        p->feed->shape.division = HX_BY_MARKS;
    p->closings[p->depth++] = bracket == '[' ? ']' : '}';
    p->row_has_commas = false;
    p->last = OPENING;
    return HAMEXP_OK;
}

static hamexp_status close_list(parser *p, char bracket)
{
    if (bracket != p->closings[p->depth - 1])
        return refuse(p, "the brackets do not match");
    if (p->last == OPENING)
        return refuse_empty(p);
    p->last = CLOSING;
    p->depth--;
    if (p->depth == p->cell_depth - 2)
        return hx_feed_end_page(p->feed);
    return hx_feed_end_row(p->feed);
}

static hamexp_status take_comma(parser *p)
{
    if (p->last != CELL && p->last != CLOSING)
        return refuse_empty(p);
    if (p->last == CELL)
        p->row_has_commas = true;
    p->last = COMMA;
    return HAMEXP_OK;
}

static hamexp_status take_semicolon(parser *p)
{
    const bool is_in_nested_row = p->depth > 1 && p->depth == p->cell_depth;
    /* Julia ends a single column with ";;", and a single page with ";;;". */
    const bool is_last = hx_span_starts(p->rest, ";;]") || hx_span_starts(p->rest, ";;;]");
    if (!is_last && hx_span_starts(p->rest, ";;;"))
        return refuse(p, "Julia's stack of matrices is not read; " HX_HOW_TO_STACK);
    if (is_in_nested_row || (hx_span_starts(p->rest, ";;") && !is_last))
        return refuse_columns(p);
    p->last = SEMICOLON;
    p->feed->shape.division = HX_BY_MARKS;
    return hx_feed_end_row(p->feed);
}

/* Only in MATLAB's and Julia's single brackets can a line end be that of a row. */
static hamexp_status take_line_end(parser *p)
{
    const bool was_continued = p->continues || (p->last == COMMA && p->feed->use->wraps);
    p->continues = false;
    if (p->depth > 1 || p->wrapper.is_python || p->wrapper.is_object || was_continued)
        return HAMEXP_OK;
    return hx_feed_end_row(p->feed);
}

static hamexp_status take_cell(const parser *p, hx_span cell)
{
    if (p->wrapper.is_python && hx_span_contains(cell, "//"))
        return hx_fail(p->feed->ctx, HAMEXP_BAD_INPUT,
                       "to Python, %s is rounded down; write / for a fraction",
                       hx_quote(cell).text);
    if (p->wrapper.is_python && p->last == CELL && strchr("+-", cell.data[0]))
        return hx_fail(p->feed->ctx, HAMEXP_BAD_INPUT,
                       "to Python, %s is added to the number before it; put a comma between them",
                       hx_quote(cell).text);
    if (p->wrapper.is_python && hx_span_starts(cell, "(") && hx_span_contains(cell, ","))
        return hx_fail(p->feed->ctx, HAMEXP_BAD_INPUT,
                       "to Python, %s is a row; put it in square brackets", hx_quote(cell).text);
    if (hx_refuses_group(hx_window_text(p->window), cell, p->feed->ctx))
        return HAMEXP_BAD_INPUT;
    const bool is_quoted = hx_span_unquote(cell).length < cell.length;
    return hx_feed_text(p->feed, cell, is_quoted ? 0 : HX_IN_CODE);
}

/* What stands before the next mark: one cell between commas, or else cells between blanks. */
static hamexp_status take_cells(parser *p)
{
    hx_span after = p->rest;
    hx_span run = hx_split_until(&after, STOPS);
    if (after.length == 0 && !p->window->is_complete) {
        run = hx_split_safely(run);
        after = hx_span_after(p->rest, run.length);
    }
    run = hx_span_trim(run);
    /* NumPy leaves numbers out with the same dots, which only a known size would show. */
    const bool may_continue = p->depth == 1 && !p->wrapper.is_python && !p->feed->use->is_unchecked;
    if (may_continue && hx_span_ends(run, "...") && hx_span_starts(after, "\n") &&
        (run.length > 3 || p->feed->in_row > 0)) {
        p->continues = true;
        run = hx_span_trim((hx_span){run.data, run.length - 3});
    }
    if (p->cell_depth == 0)
        p->cell_depth = p->depth;
    if (p->depth != p->cell_depth)
        return refuse(p, hx_span_starts(run, ".") ? "rows were left out; print or save all of them"
                                                  : "a number stands outside the rows");
    const bool beside_comma = p->last == COMMA || hx_span_starts(after, ",");
    const bool needs_commas = p->depth > 1 || p->wrapper.is_python;
    const bool is_cell = (beside_comma || p->wrapper.is_python) && hx_is_cell(run, HX_NON_FINITE);
    const bool is_one = is_cell || (beside_comma && needs_commas);
    const hx_reading reading = {.separator = HX_BLANK, .joins = p->joins};
    hamexp_status status = HAMEXP_OK;
    while (run.length > 0 && !status) {
        const hx_span cell = is_one ? hx_span_until(&run, "") : hx_split_entry(&run, &reading);
        status = take_cell(p, cell);
        p->last = CELL;
    }
    if (!status)
        p->rest = after;
    return status;
}

static hamexp_status take_mark(parser *p, char mark)
{
    switch (mark) {
    case '[':
    case '{':
        return open_list(p, mark);
    case ']':
    case '}':
        return close_list(p, mark);
    case ',':
        return take_comma(p);
    case ';':
        return take_semicolon(p);
    default:
        return take_line_end(p);
    }
}

/* Skips these characters, and keeps at least the longest number ahead in the window. */
static hamexp_status skip(parser *p, const char *characters)
{
    for (;;) {
        hx_span_skip(&p->rest, characters);
        if (p->window->is_complete || p->rest.length > HX_WINDOW_SIZE / 2)
            return HAMEXP_OK;
        const hamexp_status status = hx_window_advance(p->window, p->rest.data);
        p->rest = hx_window_text(p->window);
        if (status)
            return status;
    }
}

static hamexp_status read_list(parser *p)
{
    hamexp_status status = HAMEXP_OK;
    do {
        status = skip(p, " \t");
        if (status)
            return status;
        if (p->rest.length == 0)
            return refuse(p, "the file ends before the closing bracket");
        if (strchr(STOPS, p->rest.data[0])) {
            status = take_mark(p, p->rest.data[0]);
            if (!status)
                p->rest = hx_span_after(p->rest, 1);
        } else {
            status = take_cells(p);
        }
    } while (!status && p->depth > 0);
    return status;
}

/* SymPy leaves a line of blanks, in brackets too, between two rows. */
static void take_spacer(hx_span *rest)
{
    hx_span ahead = *rest;
    if (!hx_span_take(&ahead, "[") || hx_span_skip(&ahead, " ") == 0 ||
        !hx_span_take(&ahead, "]\n"))
        return;
    hx_span_skip(&ahead, " ");
    if (hx_span_starts(ahead, "["))
        *rest = ahead;
}

/* Bare lists on lines of their own are rows, as mpmath prints them; or matrices, one by one. */
static hamexp_status read_lists(parser *p)
{
    const bool is_bare = !p->wrapper.is_call && !p->wrapper.is_object && !p->wrapper.factor.data;
    for (;;) {
        hamexp_status status = read_list(p);
        if (!status)
            status = skip(p, is_bare ? " \t," : "");
        if (status || !is_bare || !hx_span_starts(p->rest, "\n"))
            return status;
        status = skip(p, HX_BLANKS);
        if (status || !hx_span_starts(p->rest, "["))
            return status;
        take_spacer(&p->rest);
        if (!p->feed->use->is_output)
            p->feed->shape.division = HX_BY_MARKS;
    }
}

/* NumPy prints a complex number as "1. +2.j".  So it is that if every real word has such a one
 * after it; MATLAB's [1 -2j; 2j 1] has not. */
static bool has_padded_parts(hx_span text)
{
    bool needs_part = false;
    while (text.length > 0) {
        hx_span_skip(&text, HX_BLANKS "[],");
        const hx_span word = hx_span_until(&text, HX_BLANKS "[],");
        const bool is_imaginary = hx_span_ends(word, "j");
        if (word.length > 0 && needs_part && !(is_imaginary && strchr("+-", word.data[0])))
            return false;
        if (word.length > 0)
            needs_part = !is_imaginary;
    }
    return !needs_part;
}

/* The type of a call's numbers follows them, so all of it is held, and its end is read first. */
static hamexp_status look_ahead(parser *p)
{
    hamexp_context *ctx = p->feed->ctx;
    hamexp_status status = HAMEXP_OK;
    if (p->wrapper.factor.data)
        status = hx_parse_real(p->feed->factor, p->wrapper.factor, 0, ctx);
    if (!status && p->wrapper.is_call) {
        const size_t offset = (size_t)(p->rest.data - p->window->text.data);
        status = hx_window_fill(p->window, SIZE_MAX);
        p->rest = hx_span_after(hx_window_text(p->window), offset);
        hx_span tail = p->rest;
        hx_span_group(&tail);
        hx_take_closing(&p->wrapper, &tail, NULL); /* its faults are reported in their turn */
    }
    p->feed->shape.dtype = p->wrapper.dtype;
    p->joins = has_padded_parts(p->window->is_complete ? p->rest : hx_split_last_line(p->rest));
    return status;
}

hamexp_status hx_read_literal(hx_feed *feed, hx_window *window, const char *start)
{
    parser p = {.feed = feed, .window = window};
    p.rest = hx_span_from(hx_window_text(window), start);
    hx_take_opening(&p.wrapper, &p.rest);
    feed->shape.division = HX_BY_LIST;
    hamexp_status status = look_ahead(&p);
    if (!status)
        status = read_lists(&p);
    if (!status) {
        status = hx_window_advance(window, p.rest.data);
        if (!status)
            status = hx_window_fill(window, SIZE_MAX);
        p.rest = hx_window_text(window);
    }
    if (!status)
        status = hx_take_closing(&p.wrapper, &p.rest, feed->ctx);
    if (status)
        return hx_window_locate(window, p.rest.data, status, feed->ctx);
    status = hx_feed_finish(feed);
    if (status)
        hx_locate(feed->ctx, "%s", feed->source->name);
    return status;
}
