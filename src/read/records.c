#include "read/records.h"

/* Room for some hundred numbers of the greatest length. */
#define LONGEST_ROW ((size_t)256 * HX_MAX_NUMBER_LENGTH)

hx_span hx_records_cell(const hx_records *records, slong column)
{
    const size_t start = records->starts[column];
    return (hx_span){records->cells.data + start, records->starts[column + 1] - start - 1};
}

static void end_cell(hx_records *r)
{
    if (r->count + 2 > r->capacity) {
        r->capacity = 2 * r->count + 64;
        r->starts = flint_realloc(r->starts, (size_t)r->capacity * sizeof(size_t));
        r->starts[0] = 0;
    }
    hx_text_char(&r->cells, '\0');
    r->starts[++r->count] = r->cells.length;
}

/* Takes a quoted cell, in which a doubled quote stands for one.  False if it does not close. */
static bool take_quoted(hx_text *cells, hx_span *rest)
{
    const char quote[] = {rest->data[0], '\0'};
    *rest = hx_span_after(*rest, 1);
    for (;;) {
        const hx_span piece = hx_span_until(rest, quote);
        hx_text_append(cells, piece.data, piece.length);
        if (!hx_span_take(rest, quote))
            return false;
        if (!hx_span_take(rest, quote))
            return true;
        hx_text_char(cells, quote[0]);
    }
}

typedef enum { WHOLE, OPEN_QUOTE, TEXT_AFTER_QUOTE } splitting;

static splitting split(hx_records *r, hx_span rest)
{
    const char one[] = {r->separator, '\0'};
    const bool by_blanks = r->separator == ' ';
    const char *stops = by_blanks ? HX_BLANKS : one;
    const char *padding = r->separator == '\t' ? " " : HX_BLANKS;
    r->cells.length = 0;
    r->count = 0;
    hx_span_skip(&rest, padding);
    do {
        hx_span_skip(&rest, padding);
        const bool is_quoted = hx_span_starts(rest, "\"");
        if (is_quoted && !take_quoted(&r->cells, &rest))
            return OPEN_QUOTE;
        const hx_span bare = hx_span_trim(hx_span_until(&rest, stops));
        if (is_quoted && bare.length > 0)
            return TEXT_AFTER_QUOTE;
        hx_text_append(&r->cells, bare.data, bare.length);
        end_cell(r);
        hx_span_skip(&rest, by_blanks ? HX_BLANKS : "");
    } while (by_blanks ? rest.length > 0 : hx_span_take(&rest, one));
    return WHOLE;
}

static hamexp_status refuse(const hx_records *r, const char *cause)
{
    return hx_source_locate(r->source, r->line,
                            hx_fail(r->source->ctx, HAMEXP_BAD_INPUT, "%s", cause));
}

static bool read_line(hx_records *r)
{
    if (r->is_ahead) {
        r->is_ahead = false;
        return true;
    }
    const bool found = hx_source_line(r->source, &r->raw, LONGEST_ROW);
    r->line = r->source->line;
    return found;
}

/* Whether one of the separators makes `key` a cell of this text; it is then left so. */
static bool split_names(hx_records *r, hx_span text, const char *separators, const char *key)
{
    for (; *separators; separators++) {
        r->separator = *separators;
        if (split(r, text) != WHOLE)
            continue;
        for (slong k = 0; k < r->count; k++)
            if (hx_span_is(hx_records_cell(r, k), key))
                return true;
    }
    return false;
}

static bool split_any_names(hx_records *r, hx_span text, const char *separators,
                            const char *const keys[])
{
    for (; *keys; keys++)
        if (split_names(r, text, separators, *keys))
            return true;
    return false;
}

static hamexp_status read_header_line(hx_span rest, hx_header_handler *handler, void *data)
{
    const hx_span name = hx_span_word(&rest);
    if (hx_span_starts(rest, "%"))
        hx_span_word(&rest);
    return handler(name, hx_span_unquote(rest), data);
}

/* NumPy's savetxt puts the names in a comment.  With blanks between them they may be prose, so the
 * last such comment is kept in `spare`, and counts only if a row comes before any other names. */
static bool split_comment(hx_records *r, hx_span text, const char *key, hx_text *spare)
{
    if (split_names(r, text, ",;\t", key) && r->count > 1)
        return true;
    if (split_names(r, text, " ", key)) {
        spare->length = 0;
        hx_text_append(spare, text.data, text.length);
    }
    return false;
}

static hamexp_status find_names(hx_records *r, const char *const keys[], hx_header_handler *handler,
                                void *data, hx_text *spare)
{
    const char *key = keys[0];
    while (read_line(r)) {
        const hx_span whole = hx_span_of_text(&r->raw);
        hx_span text = hx_span_trim(whole);
        if (hx_span_take(&text, "@")) {
            const hamexp_status status = read_header_line(text, handler, data);
            if (status)
                return status;
        } else if (hx_span_take(&text, "#")) {
            if (split_comment(r, text, key, spare))
                return HAMEXP_OK;
        } else if (hx_span_take(&text, "*")) {
            r->is_tfs = true;
            if (split_any_names(r, text, " ", keys))
                return HAMEXP_OK;
            break;
        } else if (text.length > 0 && !hx_span_starts(text, "sep=")) {
            if (split_any_names(r, whole, ",;\t ", keys))
                return HAMEXP_OK;
            r->is_ahead = split_names(r, hx_span_of_text(spare), " ", key);
            if (r->is_ahead)
                return HAMEXP_OK;
            break;
        }
    }
    return hx_fail(r->source->ctx, HAMEXP_BAD_INPUT,
                   "expected the names of the columns, with %s among them; start a title with #",
                   key);
}

hamexp_status hx_records_open(hx_records *records, hx_source *source, const char *const keys[],
                              hx_header_handler *handler, void *data)
{
    *records = (hx_records){.source = source};
    hx_text spare = {0};
    const hamexp_status status = find_names(records, keys, handler, data, &spare);
    hx_text_clear(&spare);
    records->columns = records->count;
    return hx_source_locate(source, FLINT_MAX(records->line, 1), status);
}

void hx_records_clear(hx_records *records)
{
    hx_text_clear(&records->raw);
    hx_text_clear(&records->cells);
    flint_free(records->starts);
}

/* In CSV a quoted cell may have line ends.  A few are enough, and more mean a lost quote. */
static hamexp_status split_row(hx_records *r)
{
    enum { MOST_LINES = 100 };
    hx_text more = {0};
    splitting outcome = split(r, hx_span_of_text(&r->raw));
    for (int k = 0; k < MOST_LINES && outcome == OPEN_QUOTE && r->separator != ' '; k++) {
        if (!hx_source_line(r->source, &more, LONGEST_ROW / MOST_LINES))
            break;
        hx_text_char(&r->raw, '\n');
        hx_text_put(&r->raw, hx_text_string(&more));
        outcome = split(r, hx_span_of_text(&r->raw));
    }
    hx_text_clear(&more);
    if (outcome == OPEN_QUOTE)
        return refuse(r, "a quotation mark is not closed");
    if (outcome == TEXT_AFTER_QUOTE)
        return refuse(r, "a cell goes on after its closing quotation mark");
    return HAMEXP_OK;
}

static bool is_empty_from(const hx_records *r, slong first)
{
    for (slong k = first; k < r->count; k++)
        if (hx_records_cell(r, k).length > 0)
            return false;
    return true;
}

/* TFS's line of types, which no name can be taken for: "$ %s %le". */
static bool is_types(hx_span text)
{
    if (!hx_span_take(&text, "$"))
        return false;
    hx_span_skip(&text, HX_BLANKS);
    return hx_span_starts(text, "%");
}

static const char *advice_on_width(const hx_records *r)
{
    if (r->count > r->columns)
        return "name every column, an index too, and quote a cell that holds the separator";
    if (!r->source->ended_line)
        return "the file seems to be cut off";
    return r->separator == ' ' ? "write 0 in an empty cell" : "keep the separator of an empty cell";
}

hamexp_status hx_records_next(hx_records *records, bool *found)
{
    hamexp_context *ctx = records->source->ctx;
    *found = false;
    while (!*found && read_line(records)) {
        const hx_span text = hx_span_trim(hx_span_of_text(&records->raw));
        if (hx_span_starts(text, "#") && split(records, text) == WHOLE &&
            records->count == records->columns)
            hx_note(ctx, "%s, line %ld: is a comment; if it is a row, put its first cell in quotes",
                    records->source->name, records->line);
        if (text.length == 0 || hx_span_starts(text, "#") || is_types(text))
            continue;
        const hamexp_status status = split_row(records);
        if (status)
            return status;
        *found = !is_empty_from(records, 0);
    }
    if (!*found || (records->count >= records->columns && is_empty_from(records, records->columns)))
        return records->source->status;
    hx_set_message(ctx, "the row has %ld cells, but there are %ld columns; %s", records->count,
                   records->columns, advice_on_width(records));
    return hx_source_locate(records->source, records->line, HAMEXP_BAD_INPUT);
}
