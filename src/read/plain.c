/* A plain table: a row a line, without brackets. */
#include "read/formats.h"

#include "read/display.h"
#include "read/grid.h"

#include <inttypes.h>

static void note_reading(hx_feed *feed, const hx_grid *grid)
{
    const char *name = feed->source->name;
    slong line = grid->sheet->window->first_line;
    const char *counted = grid->sheet->text.data;
    const bool is_heeded = feed->use->heeds_labels && *feed->use->heeds_labels;
    const slong titles = is_heeded ? grid->top - 1 : grid->top;
    for (slong r = 0; r < titles; r++) {
        for (; counted < grid->rows[r].text.data; counted++)
            if (*counted == '\n')
                line++;
        hx_feed_note_title(feed, line, grid->rows[r].text);
    }
    if (grid->has_row_labels)
        hx_note(feed->ctx, "%s: skipped the first column, from %s down, as labels", name,
                hx_quote(hx_grid_cell(grid, grid->top, grid->left - 1)).text);
    if ((grid->reading.flags & HX_DECIMAL_COMMA) && grid->reading.separator != HX_SEMICOLON)
        hx_note(feed->ctx, "%s: read with decimal commas", name);
    hx_note_empty_cells(grid);
}

/* The last row of a wrapped list may be filled up with empty cells, but has a number. */
static bool lacks_last_cell(const hx_grid *grid, slong row)
{
    const slong width = hx_grid_width(grid, row);
    if (width <= 0)
        return true;
    return grid->rows[row].had_empty_end && row + 1 < grid->row_count &&
           width < hx_grid_width(grid, row + 1);
}

static hamexp_status pass_rows(hx_feed *feed, const hx_grid *grid)
{
    const hx_sheet *sheet = grid->sheet;
    const char *counted = sheet->text.data;
    feed->shape.is_separated = grid->reading.separator < HX_BLANK;
    feed->shape.line = hx_window_line(sheet->window, counted);
    for (slong r = grid->top; r < grid->row_count; r++) {
        hamexp_status status = HAMEXP_OK;
        hx_span cell = grid->rows[r].text;
        for (; counted < cell.data; counted++)
            if (*counted == '\n')
                feed->shape.line++;
        if (lacks_last_cell(grid, r))
            feed->shape.gap = feed->shape.line;
        for (slong j = grid->left; j < grid->rows[r].count && !status; j++) {
            cell = hx_grid_cell(grid, r, j);
            status = hx_feed_text(feed, cell, grid->reading.flags);
        }
        if (!status && !(sheet->is_open && r == grid->row_count - 1))
            status = hx_feed_end_row(feed);
        if (status)
            return hx_sheet_locate(sheet, cell.data, status);
    }
    return HAMEXP_OK;
}

/* Gives the use what the head of the table means. */
static hamexp_status pass_head(hx_feed *feed, const hx_grid *grid)
{
    const hx_sheet *sheet = grid->sheet;
    const hx_span *labels = hx_column_labels(grid);
    const slong rows = grid->row_count - grid->top;
    const slong width = rows > 0 ? hx_grid_width(grid, grid->top) : 0;
    if (sheet->is_assigned && grid->top == 0 && width == 1 && rows > 1) {
        hx_set_message(feed->ctx, "a value of its own stands above the others; remove it, or make "
                                  "it a comment with #");
        return hx_sheet_locate(sheet, grid->rows->text.data, HAMEXP_BAD_INPUT);
    }
    /* A title of as many words as the first line has numbers is told from labels by its blanks. */
    const bool has_head = labels && (grid->reading.separator < HX_BLANK || !feed->use->is_output);
    if (grid->has_row_labels || (has_head && width > 1 && rows > 1))
        feed->shape.division = HX_BY_MARKS;
    if (!labels || !feed->use->take_labels)
        return HAMEXP_OK;
    return hx_sheet_locate(sheet, labels->data,
                           feed->use->take_labels(labels, width, feed->use->data));
}

/* In the later windows, the cells before the numbers must be of the kind that they were. */
static hamexp_status check_margin(const hx_grid *grid, slong width)
{
    const slong empty = grid->has_row_labels ? grid->left - 1 : grid->left;
    for (slong r = 0; r < grid->row_count; r++) {
        for (slong j = 0; j < empty; j++) {
            const hx_span cell = hx_grid_cell(grid, r, j);
            if (cell.length == 0)
                continue;
            hx_set_message(grid->sheet->feed->ctx, "%s stands in a column that is empty above",
                           hx_quote(cell).text);
            return hx_sheet_locate(grid->sheet, cell.data, HAMEXP_BAD_INPUT);
        }
    }
    return hx_grid_check(grid, grid->left > 0 ? width : 0, grid->sheet->feed->ctx);
}

/* Passes on the next window, under the reading of the first.  `sheet` becomes that window's. */
static hamexp_status read_on(hx_sheet *sheet, const hx_grid *first)
{
    hx_feed *feed = sheet->feed;
    hx_window *window = sheet->window;
    const bool was_open = sheet->is_open;
    if (was_open && first->left > 0) {
        hx_set_message(feed->ctx, "a row with a label is too long; " HX_HOW_TO_EXPORT);
        return hx_sheet_locate(sheet, sheet->text.data + sheet->text.length, HAMEXP_BAD_INPUT);
    }
    hamexp_status status = hx_window_advance(window, sheet->text.data + sheet->text.length);
    hx_sheet_clear(sheet);
    hx_sheet_init(sheet, feed, window);
    hx_span start = sheet->text;
    hx_span_skip(&start, " \t");
    if (!status && was_open && hx_span_starts(start, "\n"))
        status = hx_sheet_locate(sheet, start.data, hx_feed_end_row(feed));
    hx_grid grid;
    hx_grid_init(&grid, sheet, first->reading);
    grid.left = first->left;
    grid.has_row_labels = first->has_row_labels;
    if (!status)
        status = check_margin(&grid, (slong)feed->shape.columns);
    if (!status)
        status = pass_rows(feed, &grid);
    hx_grid_clear(&grid);
    return status;
}

/* That of the labels of the columns, or else of the first numbers. */
static slong find_first_line(const hx_grid *grid)
{
    if (grid->top == grid->row_count)
        return 0;
    const slong row = hx_column_labels(grid) ? grid->top - 1 : grid->top;
    return hx_window_line(grid->sheet->window, grid->rows[row].text.data);
}

static hamexp_status finish(hx_feed *feed, uint64_t stated)
{
    hamexp_status status = hx_feed_finish(feed);
    if (!status && stated > 0 && stated != feed->shape.count)
        status = hx_fail(feed->ctx, HAMEXP_BAD_INPUT,
                         "has %" PRIu64 " numbers, but its headings call for %" PRIu64,
                         feed->shape.count, stated);
    if (status)
        hx_locate(feed->ctx, "%s", feed->source->name);
    return status;
}

hamexp_status hx_read_plain(hx_feed *feed, hx_window *window)
{
    hx_sheet sheet;
    hx_grid grid = {0};
    hamexp_status status = HAMEXP_OK;
    hx_sheet_init(&sheet, feed, window);
    if (!window->is_complete && hx_display_has_blocks(&sheet)) {
        hx_sheet_clear(&sheet);
        status = hx_window_fill(window, SIZE_MAX);
        hx_sheet_init(&sheet, feed, window);
    }
    if (!status)
        status = hx_display_undo(&sheet);
    const uint64_t stated = sheet.stated;
    if (!status)
        status = hx_choose_reading(&grid, &sheet);
    if (!status)
        status = pass_head(feed, &grid);
    if (!status) {
        note_reading(feed, &grid);
        status = pass_rows(feed, &grid);
    }
    const slong first_line = status ? 0 : find_first_line(&grid);
    const bool has_title = grid.top > 0;
    while (!status && !window->is_complete)
        status = read_on(&sheet, &grid);
    hx_grid_clear(&grid);
    hx_sheet_clear(&sheet);
    if (feed->shape.columns == 1 && feed->shape.gap == 0)
        feed->shape.gap = hx_content_gap(&window->content, first_line, has_title);
    return status ? status : finish(feed, stated);
}
