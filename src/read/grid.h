/* The cells of a sheet under one reading. */
#ifndef HX_READ_GRID_H
#define HX_READ_GRID_H

#include "read/cells.h"
#include "read/sheet.h"

typedef struct {
    hx_span text;
    slong first, count; /* among the cells, without empty ones at the end */
    bool had_empty_end;
} hx_grid_row;

typedef struct {
    const hx_sheet *sheet;
    hx_reading reading;
    hx_span *cells;
    slong cell_count, capacity;
    hx_grid_row *rows; /* those that are not empty */
    slong row_count;
    slong numbers; /* cells that are one */

    /* The numbers are in the rows from `top` on, and in their cells from `left` on. */
    slong top, left;
    bool has_row_labels; /* just before `left` */
} hx_grid;

void hx_grid_init(hx_grid *grid, const hx_sheet *sheet, hx_reading reading);
void hx_grid_clear(hx_grid *grid);

/* An empty span beyond the end of the row. */
hx_span hx_grid_cell(const hx_grid *grid, slong row, slong column);

/* The cells of a row from `left` on. */
static inline slong hx_grid_width(const hx_grid *grid, slong row)
{
    return grid->rows[row].count - grid->left;
}

bool hx_grid_is_number(const hx_grid *grid, hx_span cell);

/* Requires each cell of these rows to be a number.  If `width` is not 0, each row must have that
 * many.  The message goes to ctx, with its place. */
hamexp_status hx_grid_check(const hx_grid *grid, slong width, hamexp_context *ctx);

/* labels.c.  Sets top, left and has_row_labels.  HAMEXP_BAD_INPUT, with the place, if labels
 * disagree. */
hamexp_status hx_find_labels(hx_grid *grid, hamexp_context *ctx);

/* The labels of the columns, one for each, in the row above the numbers; or NULL. */
const hx_span *hx_column_labels(const hx_grid *grid);

/* blanks.c.  Whether a reading that takes tabs for blanks has passed over empty cells among the
 * numbers.  Tabs that only pad the columns make none. */
bool hx_hides_empty_cells(const hx_grid *grid);

/* Notes what the chosen reading has skipped, where that could be zeros. */
void hx_note_empty_cells(const hx_grid *grid);

/* reading.c.  The grid has its labels found, and must be cleared whatever the status. */
hamexp_status hx_choose_reading(hx_grid *grid, const hx_sheet *sheet);

#endif
