#include "read/display.h"

#include "read/cells.h"
#include "read/title.h"

#include <inttypes.h>
#include <string.h>

static hamexp_status refuse(const hx_sheet *sheet, slong piece, const char *cause)
{
    hx_set_message(sheet->feed->ctx, "%s", cause);
    return hx_sheet_locate(sheet, sheet->pieces[piece].text.data, HAMEXP_BAD_INPUT);
}

static hx_span line_at(const hx_sheet *sheet, slong piece)
{
    return hx_span_trim(sheet->pieces[piece].text);
}

static void drop(hx_sheet *sheet, slong piece)
{
    sheet->count--;
    memmove(sheet->pieces + piece, sheet->pieces + piece + 1,
            (size_t)(sheet->count - piece) * sizeof(hx_piece));
}

/* "Columns 5 through 8", "Columns 5 and 6:" or "Column 5". */
static bool is_column_heading(uint64_t *first, uint64_t *last, hx_span line)
{
    line = hx_span_cut(&line, ':');
    const hx_span word = hx_span_word(&line);
    if (!hx_span_is(word, "Column") && !hx_span_is(word, "Columns"))
        return false;
    if (hx_parse_count(first, hx_span_word(&line), NULL))
        return false;
    *last = *first;
    if (line.length == 0)
        return true;
    const hx_span link = hx_span_word(&line);
    return (hx_span_is(link, "through") || hx_span_is(link, "and")) &&
           hx_parse_count(last, line, NULL) == HAMEXP_OK;
}

/* R starts each line of a vector with the index of its first element: "[1] 0.5 1.5". */
static bool take_r_index(uint64_t *index, hx_span *line)
{
    hx_span rest = hx_span_trim(*line);
    if (!hx_span_take(&rest, "["))
        return false;
    const hx_span digits = hx_span_cut(&rest, ']');
    if (hx_span_contains(digits, ",") || hx_parse_count(index, digits, NULL))
        return false;
    *line = rest;
    return rest.length > 0;
}

/* pandas ends the heading of a block that another follows with a backslash. */
static bool is_continued_heading(hx_span line)
{
    if (!hx_span_ends(line, " \\"))
        return false;
    return !hx_span_contains(line, "=") && !hx_span_contains(line, "*");
}

/* The first piece that is no title. */
static slong find_top(const hx_sheet *sheet)
{
    uint64_t first = 0, last = 0;
    slong top = 0;
    while (top < sheet->count && !is_column_heading(&first, &last, line_at(sheet, top)) &&
           hx_is_title(line_at(sheet, top), 0, sheet->feed->use))
        top++;
    return top;
}

bool hx_display_has_blocks(const hx_sheet *sheet)
{
    const hx_span text = sheet->text;
    return hx_span_contains(text, "Column") || hx_span_contains(text, "[1] ") ||
           hx_span_contains(text, "[1,]") || hx_span_contains(text, " \\\n");
}

/* "1.0e+03 *" multiplies all that follows.  The text is the factor. */
static bool is_factor(hx_span *text)
{
    hx_span factor = *text;
    if (hx_span_ends(factor, "*"))
        factor.length--;
    else if (!hx_span_take(&factor, "Common scale factor is"))
        return false;
    if (!hx_is_number(factor, 0))
        return false;
    *text = factor;
    return true;
}

/* Takes out "F =" and a factor, and heeds a type, down to the first line of data. */
static hamexp_status undo_head(hx_sheet *sheet)
{
    hx_feed *feed = sheet->feed;
    for (slong p = 0; p < sheet->count;) {
        const hx_span line = line_at(sheet, p);
        hx_span value = hx_span_trim(hx_after_assignment(line));
        if (!feed->is_display_factor && is_factor(&value)) {
            const hamexp_status status = hx_parse_real(feed->factor, value, 0, feed->ctx);
            if (status)
                return hx_sheet_locate(sheet, line.data, status);
            feed->is_display_factor = true;
            value.length = 0;
        }
        if (value.length == 0) {
            drop(sheet, p);
            continue;
        }
        /* What follows "F =" is a line like any other: a title such as "4x4", or a row. */
        if (p == 0 && value.length < line.length && !hx_is_code(line) &&
            !hx_is_title(line, 0, feed->use)) {
            sheet->pieces[p].text = value;
            sheet->is_assigned = true;
        }
        hx_is_typed_heading(&feed->shape.dtype, &sheet->stated, line);
        if (!hx_is_title(sheet->pieces[p].text, 0, feed->use))
            break;
        p++;
    }
    return HAMEXP_OK;
}

/* "ARMA_MAT_TXT_FN008", and a line with the two sizes. */
static hamexp_status undo_armadillo(hx_sheet *sheet)
{
    const hx_span banner = line_at(sheet, 0);
    uint64_t rows = 0, columns = 0;
    hx_span sizes = sheet->count > 1 ? line_at(sheet, 1) : (hx_span){0};
    if (!hx_span_starts(banner, "ARMA_MAT_TXT_") ||
        hx_parse_count(&rows, hx_span_word(&sizes), NULL) || hx_parse_count(&columns, sizes, NULL))
        return refuse(sheet, 0, "this format of Armadillo's is not read; save with raw_ascii");
    if (hx_span_ends(banner, "FN004") || hx_span_ends(banner, "FC008"))
        hx_dtype_find(&sheet->feed->shape.dtype, hx_span_of("complex64"));
    sheet->stated = rows * columns;
    sheet->feed->shape.division = HX_BY_MARKS;
    drop(sheet, 0);
    drop(sheet, 0);
    return HAMEXP_OK;
}

/* pandas prints "Name: tau, dtype: float64" under a Series. */
static hamexp_status undo_series_footer(hx_sheet *sheet)
{
    hx_span type = line_at(sheet, sheet->count - 1);
    if (hx_span_starts(type, "Name: "))
        while (type.length > 0 && !hx_span_starts(type, "dtype: "))
            type = hx_span_after(type, 1);
    if (!hx_span_take(&type, "dtype: "))
        return HAMEXP_OK;
    if (!hx_dtype_find(&sheet->feed->shape.dtype, type))
        return refuse(sheet, sheet->count - 1, "this type is not read; " HX_HOW_TO_EXPORT);
    sheet->is_indexed = true;
    sheet->count--;
    return HAMEXP_OK;
}

/* Puts blocks of `height` lines, from piece `start` on, side by side; each without its first
 * `skipped` lines. */
static void interleave(hx_sheet *sheet, slong start, slong height, slong skipped)
{
    hx_piece *blocks = sheet->pieces;
    const slong count = sheet->count;
    sheet->pieces = NULL;
    sheet->count = 0;
    sheet->capacity = 0;
    for (slong p = 0; p < start; p++)
        hx_sheet_add(sheet, blocks[p].text, false);
    for (slong row = skipped; row < height; row++)
        for (slong p = start + row; p < count; p += height)
            hx_sheet_add(sheet, blocks[p].text, p > start + row);
    flint_free(blocks);
    sheet->feed->shape.division = HX_BY_MARKS;
}

static const char missing_block[] =
    "a block of columns is missing, or has another number of rows than the first";

static hamexp_status join_numbered_blocks(hx_sheet *sheet, slong start)
{
    uint64_t first = 0, last = 0, columns = 0;
    slong height = 1;
    while (start + height < sheet->count &&
           !is_column_heading(&first, &last, line_at(sheet, start + height)))
        height++;
    for (slong p = start; p < sheet->count; p += height) {
        if (!is_column_heading(&first, &last, line_at(sheet, p)) || first != columns + 1 ||
            p + height > sheet->count)
            return refuse(sheet, p, missing_block);
        columns = last;
    }
    sheet->stated = columns * (uint64_t)(height - 1);
    interleave(sheet, start, height, 1);
    return HAMEXP_OK;
}

static hx_span first_word(const hx_sheet *sheet, slong piece)
{
    hx_span line = line_at(sheet, piece);
    return hx_span_word(&line);
}

/* R and pandas repeat the labels of the rows in each block, under a line of further labels for the
 * columns.  Returns the lines of a block that starts at this heading, or 0 if no second follows. */
static slong labelled_height(const hx_sheet *sheet, slong heading)
{
    const hx_span label = first_word(sheet, heading + 1);
    const bool is_continued = is_continued_heading(line_at(sheet, heading));
    if (!is_continued && hx_is_number(label, 0) && !hx_span_is(label, "1"))
        return 0;
    for (slong p = heading + 2; p + 1 < sheet->count; p++) {
        if (!hx_span_equal(first_word(sheet, p + 1), label))
            continue;
        if (hx_span_equal(first_word(sheet, p), first_word(sheet, heading)))
            return 0;
        if (is_continued || hx_is_title(line_at(sheet, p), 0, sheet->feed->use))
            return p - heading;
    }
    return 0;
}

static hamexp_status join_labelled_blocks(hx_sheet *sheet, slong heading, slong height)
{
    if ((sheet->count - heading) % height != 0)
        return refuse(sheet, sheet->count - 1, missing_block);
    for (slong p = sheet->count - 1; p >= heading; p--) {
        const slong row = (p - heading) % height;
        hx_span line = line_at(sheet, p);
        if (row == 0 && is_continued_heading(line))
            line.length--;
        if (row > 0 && p > heading + height &&
            !hx_span_equal(hx_span_word(&line), first_word(sheet, heading + row)))
            return refuse(sheet, p, missing_block);
        sheet->pieces[p].text = line;
    }
    interleave(sheet, heading, height, 0);
    sheet->is_indexed = true;
    return HAMEXP_OK;
}

static hamexp_status join_r_vector(hx_sheet *sheet, slong start)
{
    uint64_t index = 0, count = 0;
    for (slong p = start; p < sheet->count; p++) {
        hx_span line = line_at(sheet, p);
        if (!take_r_index(&index, &line) || (index != 1 && index != count + 1) ||
            (p == start && index != 1))
            return refuse(sheet, p, "a line of R's vector is missing, or has another index");
        sheet->pieces[p] = (hx_piece){line, index > 1};
        for (count = index - 1; line.length > 0; count++)
            hx_split_entry(&line, &(hx_reading){.separator = HX_BLANK});
    }
    sheet->feed->shape.division = HX_BY_MARKS;
    return HAMEXP_OK;
}

/* "1 2; 3 4" on one line, where the cells of a single row would not do. */
static void cut_at_semicolons(hx_sheet *sheet)
{
    hx_span rest = sheet->pieces[0].text;
    sheet->count = 0;
    while (rest.data)
        hx_sheet_add(sheet, hx_span_cut(&rest, ';'), false);
}

hamexp_status hx_display_undo(hx_sheet *sheet)
{
    hamexp_status status = HAMEXP_OK;
    if (sheet->count > 0 && hx_span_starts(line_at(sheet, 0), "ARMA_"))
        return undo_armadillo(sheet);
    if (sheet->count > 1 && sheet->window->is_complete)
        status = undo_series_footer(sheet);
    if (!status)
        status = undo_head(sheet);
    const slong top = status ? sheet->count : find_top(sheet);
    if (top == sheet->count)
        return status;

    uint64_t first = 0, last = 0;
    hx_span line = line_at(sheet, top);
    if (is_column_heading(&first, &last, line))
        return join_numbered_blocks(sheet, top);
    if (take_r_index(&first, &line))
        return join_r_vector(sheet, top);
    const slong heading = is_continued_heading(line) ? top : top - 1;
    const bool has_rows = heading >= 0 && heading + 1 < sheet->count;
    const slong height = has_rows ? labelled_height(sheet, heading) : 0;
    if (height > 0)
        return join_labelled_blocks(sheet, heading, height);
    if (sheet->count == 1 && !sheet->feed->use->wraps)
        cut_at_semicolons(sheet);
    return HAMEXP_OK;
}
