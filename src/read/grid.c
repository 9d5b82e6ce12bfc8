#include "read/grid.h"

#include "read/title.h"

bool hx_grid_is_number(const hx_grid *grid, hx_span cell)
{
    return hx_is_cell(cell, grid->reading.flags | hx_feed_flags(grid->sheet->feed));
}

static void add_cell(hx_grid *grid, hx_span cell)
{
    enum { FIRST_CAPACITY = 64 };
    cell = hx_span_unquote(cell);
    if (grid->cell_count == grid->capacity) {
        grid->capacity = 2 * grid->capacity + FIRST_CAPACITY;
        grid->cells = flint_realloc(grid->cells, (size_t)grid->capacity * sizeof(hx_span));
    }
    grid->cells[grid->cell_count++] = cell;
    if (hx_grid_is_number(grid, cell))
        grid->numbers++;
}

static void add_piece(hx_grid *grid, hx_grid_row *row, hx_span text)
{
    const bool is_separated = grid->reading.separator < HX_BLANK;
    const hx_span trimmed = hx_span_trim(text);
    if (grid->reading.separator != HX_SEMICOLON && hx_span_ends(trimmed, ";"))
        text.length = (size_t)(trimmed.data - text.data) + trimmed.length - 1;
    while (is_separated ? text.data != NULL : text.length > 0)
        add_cell(grid, hx_split_entry(&text, &grid->reading));
    while (grid->cell_count > row->first && grid->cells[grid->cell_count - 1].length == 0) {
        grid->cell_count--;
        row->had_empty_end = true;
    }
    row->count = grid->cell_count - row->first;
}

void hx_grid_init(hx_grid *grid, const hx_sheet *sheet, hx_reading reading)
{
    *grid = (hx_grid){
        .sheet = sheet, .reading = reading, .rows = hx_array(sheet->count, sizeof(hx_grid_row))};
    for (slong p = 0; p < sheet->count; p++) {
        const hx_piece *piece = sheet->pieces + p;
        if (piece->continues && grid->row_count > 0) {
            add_piece(grid, grid->rows + grid->row_count - 1, piece->text);
            continue;
        }
        hx_grid_row *row = grid->rows + grid->row_count;
        *row = (hx_grid_row){.text = piece->text, .first = grid->cell_count};
        add_piece(grid, row, piece->text);
        if (row->count > 0)
            grid->row_count++;
    }
}

void hx_grid_clear(hx_grid *grid)
{
    flint_free(grid->cells);
    flint_free(grid->rows);
    *grid = (hx_grid){0};
}

hx_span hx_grid_cell(const hx_grid *grid, slong row, slong column)
{
    const hx_grid_row *r = grid->rows + row;
    if (column < r->count)
        return grid->cells[r->first + column];
    return (hx_span){r->text.data + r->text.length, 0};
}

/* "(0, 1)  1.0": a place and its value, which would pass for two complex numbers. */
static bool is_sparse_entry(hx_span line)
{
    line = hx_span_trim(line);
    if (!hx_span_take(&line, "(") || hx_span_skip(&line, HX_DIGITS) == 0 ||
        !hx_span_take(&line, ","))
        return false;
    hx_span_skip(&line, " ");
    if (hx_span_skip(&line, HX_DIGITS) == 0 || !hx_span_take(&line, ")"))
        return false;
    return hx_span_skip(&line, " \t") > 0 && !hx_span_contains(line, ",");
}

/* What MATLAB, Julia and R print above each matrix of a stack. */
static bool is_page_heading(hx_span line)
{
    return hx_span_contains(line, "(:,:,") || hx_span_starts(line, "[:, :, ") ||
           hx_span_starts(line, ", , ");
}

static hamexp_status check_cell(const hx_grid *grid, slong row, slong column, hamexp_context *ctx)
{
    const hx_span cell = hx_grid_cell(grid, row, grid->left + column);
    if (cell.length == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "column %ld is an empty cell; write 0 if that is meant", column + 1);
    if (hx_grid_is_number(grid, cell)) {
        if (column > 0 && hx_refuses_group(grid->sheet->text, cell, ctx))
            return HAMEXP_BAD_INPUT;
        if (grid->reading.joins && !hx_span_contains(cell, "j"))
            return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s is real among complex numbers",
                           hx_quote(cell).text);
        return HAMEXP_OK;
    }
    const hx_span line = hx_span_trim(grid->rows[row].text);
    if (is_page_heading(line))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "%s heads a page of a stack, which is not read; " HX_HOW_TO_STACK,
                       hx_quote(line).text);
    if (hx_is_code(line) && !hx_span_is(cell, HX_DOT_OPERATOR))
        return hx_refuse_code(line, ctx);
    return hx_refuse_number(cell, ctx);
}

static hamexp_status check_row(const hx_grid *grid, slong r, slong width, hamexp_context *ctx)
{
    const hx_window *window = grid->sheet->window;
    const hx_grid_row *row = grid->rows + r;
    const slong count = hx_grid_width(grid, r);
    hamexp_status status = HAMEXP_OK;
    if (is_sparse_entry(row->text))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "a sparse matrix as it is printed, which does not tell its size; save it "
                         "with scipy.io.mmwrite, or print F.toarray() or full(F)");
    /* An empty cell at the end counts where the row is short without it. */
    const slong checked = row->had_empty_end && count < width ? count + 1 : count;
    for (slong j = 0; j < checked && !status; j++) {
        status = check_cell(grid, r, j, ctx);
        if (status)
            return hx_window_locate(window, hx_grid_cell(grid, r, grid->left + j).data, status,
                                    ctx);
    }
    if (!status && width > 0 && count != width)
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "ragged rows: this one has %ld entries, and the first has %ld",
                         FLINT_MAX(count, 0), width);
    return hx_window_locate(window, row->text.data, status, ctx);
}

hamexp_status hx_grid_check(const hx_grid *grid, slong width, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    for (slong r = grid->top; r < grid->row_count && !status; r++)
        status = check_row(grid, r, width, ctx);
    return status;
}
