/* The empty cells of a sheet, which may stand for zeros. */
#include "read/grid.h"

/* The line that holds this place. */
static hx_span line_of(const hx_sheet *sheet, const char *place)
{
    while (place > sheet->text.data && place[-1] != '\n')
        place--;
    hx_span rest = hx_span_from(sheet->text, place);
    return hx_span_cut(&rest, '\n');
}

static slong count_cells(hx_span line, hx_separator_kind separator)
{
    slong count = 0;
    for (; line.data; count++)
        hx_split_entry(&line, &(hx_reading){.separator = separator});
    return count;
}

/* The sheet with its empty cells, but without titles and labels. */
typedef struct {
    slong rows, columns;
    bool is_rectangle; /* each row of numbers has as many cells, as a spreadsheet writes them */
} extent;

static extent find_extent(const hx_grid *grid, hx_separator_kind separator)
{
    extent whole = {.rows = grid->row_count - grid->top, .is_rectangle = true};
    for (slong r = grid->top; r < grid->row_count; r++) {
        const slong cells = count_cells(line_of(grid->sheet, grid->rows[r].text.data), separator);
        if (r > grid->top && cells != whole.columns)
            whole.is_rectangle = false;
        whole.columns = FLINT_MAX(whole.columns, cells);
    }
    for (hx_span rest = grid->sheet->text; rest.data;) {
        const hx_span line = hx_span_cut(&rest, '\n');
        hx_span content = line;
        if (grid->has_row_labels)
            hx_split_entry(&content, &(hx_reading){.separator = separator});
        hx_span_skip(&content, HX_EMPTY_CELLS);
        if (content.length == 0 && count_cells(line, separator) > 1)
            whole.rows++;
    }
    if (grid->has_row_labels)
        whole.columns--;
    return whole;
}

/* The text between a number and the one before it; for the first of a row, the start of its line.
 */
static hx_span text_before(const hx_grid *grid, slong row, slong column)
{
    const char *end = hx_grid_cell(grid, row, column).data;
    const char *start = column > grid->left ? hx_grid_cell(grid, row, column - 1).data
                                            : line_of(grid->sheet, end).data;
    return (hx_span){start, (size_t)(end - start)};
}

static slong count_tabs(hx_span text)
{
    return count_cells(text, HX_TAB) - 1;
}

/* Where an editor is after the text, if it starts at `place` and has a tab stop every `step`. */
static slong advance(slong place, hx_span text, slong step)
{
    for (size_t i = 0; i < text.length; i++)
        place += text.data[i] == '\t' ? step - place % step : 1;
    return place;
}

/* Whether the numbers of each column follow the same tab stop. */
static bool line_up(const hx_grid *grid, slong step)
{
    for (slong r = grid->top + 1; r < grid->row_count; r++) {
        slong above = 0, place = 0;
        if (grid->rows[r].count != grid->rows[r - 1].count)
            return false;
        for (slong j = grid->left; j < grid->rows[r].count; j++) {
            above = advance(above, text_before(grid, r - 1, j), step);
            place = advance(place, text_before(grid, r, j), step);
            if (above / step != place / step)
                return false;
        }
    }
    return true;
}

/* The usual steps; and one that no cell fills, for a program that prints every row alike. */
static bool are_aligned(const hx_grid *grid)
{
    return line_up(grid, 4) || line_up(grid, 8) || line_up(grid, (slong)HX_WINDOW_SIZE);
}

typedef struct {
    bool are_doubled; /* between two numbers */
    bool are_uneven;  /* before the first numbers of the rows */
} tabs;

/* None, unless each row is one line, with a tab between any two of its numbers. */
static tabs find_tabs(const hx_grid *grid)
{
    const hx_sheet *sheet = grid->sheet;
    if (grid->reading.separator < HX_BLANK || !hx_span_contains(sheet->text, "\t") ||
        sheet->feed->shape.division == HX_BY_MARKS || sheet->is_assigned)
        return (tabs){0};
    tabs found = {0};
    for (slong r = grid->top; r < grid->row_count; r++) {
        const char *start = grid->rows[r].text.data;
        if (start != line_of(sheet, start).data)
            return (tabs){0};
        if (count_tabs(text_before(grid, r, grid->left)) !=
            count_tabs(text_before(grid, grid->top, grid->left)))
            found.are_uneven = true;
        for (slong j = grid->left + 1; j < grid->rows[r].count; j++) {
            const slong count = count_tabs(text_before(grid, r, j));
            if (count == 0)
                return (tabs){0};
            if (count > 1)
                found.are_doubled = true;
        }
    }
    return found;
}

bool hx_hides_empty_cells(const hx_grid *grid)
{
    const tabs found = find_tabs(grid);
    if (!found.are_doubled && !found.are_uneven)
        return false;
    const extent whole = find_extent(grid, HX_TAB);
    if (grid->sheet->feed->use->wraps)
        return whole.is_rectangle && whole.columns > 1 && !are_aligned(grid);
    if (whole.is_rectangle && whole.rows >= whole.columns)
        return true;
    return (whole.is_rectangle || found.are_uneven) && !are_aligned(grid);
}

void hx_note_empty_cells(const hx_grid *grid)
{
    const hx_feed *feed = grid->sheet->feed;
    const char *name = feed->source->name;
    if (find_tabs(grid).are_doubled)
        hx_note(feed->ctx,
                "%s: took tabs side by side for one separator; if they enclose an empty cell, "
                "write 0 there",
                name);
    if (feed->use->wraps || grid->reading.separator >= HX_BLANK)
        return;
    const extent whole = find_extent(grid, grid->reading.separator);
    const slong order = grid->row_count - grid->top;
    if (whole.rows == whole.columns && whole.rows > order)
        hx_note(feed->ctx,
                "%s: skipped the empty cells around the numbers, and took the order %ld; if the "
                "order is %ld, write 0 in them",
                name, order, whole.rows);
}
