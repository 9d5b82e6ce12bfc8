/* Whatever is in doubt counts as data, and is then refused.  A second guard is the shape that the
 * use requires: without one of its rows, a matrix is not square. */
#include "read/grid.h"

#include "read/title.h"

/* Like "tf.Tensor(" or Eigen's "v << 1", which stand where the label of a row would. */
static bool holds_code(hx_span cell)
{
    return hx_span_ends(cell, "(") || hx_span_ends(cell, "[") || hx_span_contains(cell, "[[") ||
           hx_span_contains(cell, "{{") || hx_span_contains(cell, "<<");
}

static bool is_label(const hx_grid *grid, hx_span cell)
{
    const bool is_sign = hx_span_is(cell, "-") || hx_span_is(cell, HX_MINUS_SIGN);
    return cell.length > 0 && !is_sign && !hx_grid_is_number(grid, cell) && !hx_is_suspect(cell) &&
           !holds_code(cell);
}

/* A run of cells, across a row or down a column. */
typedef struct {
    slong row, column, count;
    bool goes_down;
} run;

static hx_span cell_of(const hx_grid *grid, run cells, slong k)
{
    if (cells.goes_down)
        return hx_grid_cell(grid, cells.row + k, cells.column);
    return hx_grid_cell(grid, cells.row, cells.column + k);
}

/* Whether the cells are written first, first + 1, ..., each between `before` and `after`. */
static bool counts_up(const hx_grid *grid, run cells, slong first, const char *before,
                      const char *after)
{
    for (slong k = 0; k < cells.count; k++) {
        char wanted[32];
        snprintf(wanted, sizeof wanted, "%s%ld%s", before, first + k, after);
        if (!hx_span_is(cell_of(grid, cells, k), wanted))
            return false;
    }
    return true;
}

static bool is_index(const hx_grid *grid, run cells)
{
    return counts_up(grid, cells, 0, "", "") || counts_up(grid, cells, 1, "", "");
}

static run first_column(const hx_grid *grid, slong from)
{
    return (run){from, grid->left, grid->row_count - from, true};
}

static bool are_empty(const hx_grid *grid, run cells)
{
    for (slong k = 0; k < cells.count; k++)
        if (cell_of(grid, cells, k).length > 0)
            return false;
    return cells.count > 0;
}

static bool are_whole(const hx_grid *grid, run cells)
{
    for (slong k = 0; k < cells.count; k++) {
        hx_span cell = cell_of(grid, cells, k);
        if (hx_span_skip(&cell, HX_DIGITS) == 0 || cell.length > 0)
            return false;
    }
    return true;
}

/* Names beside a list of unknown length could be those of settings: start, stop, step. */
static bool are_names(const hx_grid *grid, run cells)
{
    if (cells.count == 0)
        return false;
    if (hx_span_starts(cell_of(grid, cells, 0), "[") || grid->sheet->feed->use->is_unchecked)
        return counts_up(grid, cells, 1, "[", ",]");
    for (slong k = 0; k < cells.count; k++)
        if (!is_label(grid, cell_of(grid, cells, k)))
            return false;
    return true;
}

static bool names_an_index(hx_span label)
{
    static const char *const names[] = {"index", "idx", "i", "k", "n", "id", "no", "row"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (hx_span_is(label, names[i]))
            return true;
    return false;
}

/* R quotes the numbers of its rows, and not its data. */
static bool has_quoted_index(const hx_grid *grid, slong row)
{
    const hx_span line = hx_span_trim(grid->rows[row].text);
    return hx_span_starts(line, "\"1\"") && !hx_span_contains(hx_span_after(line, 3), "\"");
}

/* Whether the corner could as well be an entry, of a matrix whose first row and column count up by
 * chance.  One number alone does so always, and is a label only as pandas or R writes it. */
static bool may_be_entry(const hx_grid *grid, hx_span corner, run head, run side)
{
    enum { LONGEST_SYMBOL = 2 }; /* in bytes: k, k1, or a Greek letter */
    if (has_quoted_index(grid, side.row))
        return false;
    if (head.count == 1 && side.count == 1 && is_index(grid, side))
        return corner.length > 0 || !counts_up(grid, head, 0, "", "");
    return corner.length > 0 && corner.length <= LONGEST_SYMBOL &&
           grid->reading.separator >= HX_BLANK && is_index(grid, side) &&
           !grid->sheet->feed->use->wraps;
}

/* Both the rows and the columns are labelled, and the columns by numbers. */
static bool has_numbered_head(const hx_grid *grid, slong rows, slong columns)
{
    const hx_span corner = hx_grid_cell(grid, grid->top, grid->left);
    const bool lacks_corner = hx_grid_width(grid, grid->top) == columns - 1;
    const bool has_corner = !lacks_corner && corner.length > 0;
    if (has_corner && (!is_label(grid, corner) || hx_span_starts(corner, "[")))
        return false;
    const run head = {grid->top, lacks_corner ? grid->left : grid->left + 1, columns - 1, false};
    const run side = first_column(grid, grid->top + 1);
    if (rows < 2 || columns < 2 || !is_index(grid, head))
        return false;
    /* "0," above "1,2.5" is an index beside an empty cell. */
    if (lacks_corner && columns == 2 && grid->rows[grid->top].had_empty_end)
        return false;
    if (may_be_entry(grid, has_corner ? corner : (hx_span){0}, head, side))
        return false;
    if (!has_corner)
        return are_names(grid, side) || is_index(grid, side);
    /* "q 0 1" above "p -1 0" is a row like the next, unless that makes one too many. */
    const hx_feed *feed = grid->sheet->feed;
    return hx_feed_fits(feed, rows - 1, columns - 1) &&
           (is_index(grid, side) || (rows > 2 && columns > 2 && are_names(grid, side) &&
                                     !hx_feed_fits(feed, rows, columns - 1)));
}

/* Below labels with semicolons, the 0 of "0,5;" is no number of a row, though a reading that splits
 * at every mark makes it look so. */
static bool has_decimal_commas(const hx_grid *grid)
{
    const hx_span first = hx_grid_cell(grid, grid->top, grid->left);
    return grid->reading.separator >= HX_MIXED && first.length > 0 &&
           hx_span_contains(grid->rows[grid->top - 1].text, ";") &&
           hx_span_starts(hx_span_from(grid->sheet->text, first.data + first.length), ",");
}

/* Whether the line above calls the first column an index, or has no label for it. */
static bool head_shows_index(const hx_grid *grid, slong columns)
{
    if (grid->top == 0)
        return false;
    const hx_span corner = hx_grid_cell(grid, grid->top - 1, grid->left);
    const bool lacks_corner = hx_grid_width(grid, grid->top - 1) == columns - 1;
    /* A label of one word above two columns is more often a title. */
    const bool is_indented = hx_is_blank(grid->rows[grid->top - 1].text.data[0]);
    const bool is_quoted = hx_span_starts(grid->rows[grid->top].text, "\"");
    if (corner.length == 0 || names_an_index(corner))
        return true;
    return !has_decimal_commas(grid) && lacks_corner && (columns > 2 || is_indented || is_quoted);
}

/* Whether something beyond the shape shows that a first column which counts up is no data. */
static bool shows_index(const hx_grid *grid, slong rows, slong columns)
{
    enum { CONVINCING_ROWS = 3 }; /* fewer count up by chance too often */
    if (grid->sheet->is_indexed || head_shows_index(grid, columns))
        return true;
    if (grid->top > 0 && has_decimal_commas(grid))
        return false;
    if (rows < CONVINCING_ROWS || grid->sheet->feed->use->is_long)
        return false;
    /* Of two named columns, either could be the one that is meant. */
    if (grid->top > 0)
        return columns > 2 || hx_grid_width(grid, grid->top - 1) != columns;
    const hx_span corner = hx_grid_cell(grid, grid->top, grid->left);
    return grid->reading.separator < HX_BLANK && hx_span_is(corner, "0");
}

/* Whether a first column of whole numbers is surely an index, whatever shape that leaves. */
static bool is_marked_index(const hx_grid *grid, slong columns)
{
    if (grid->sheet->is_indexed || has_quoted_index(grid, grid->top))
        return true;
    if (grid->top == 0)
        return false;
    const run head = {grid->top - 1, grid->left, hx_grid_width(grid, grid->top - 1), false};
    if (head.count == columns)
        return cell_of(grid, head, 0).length == 0 && cell_of(grid, head, 1).length > 0;
    if (head.count != columns - 1)
        return false;
    /* Without a corner: R's own names, or labels that are indented to stand above the data. */
    const bool is_indented = hx_is_blank(grid->rows[head.row].text.data[0]) &&
                             !hx_is_blank(grid->rows[grid->top].text.data[0]);
    return counts_up(grid, head, 1, "V", "") ||
           (is_indented && columns > 2 && is_index(grid, first_column(grid, grid->top)));
}

static bool has_one_row_too_many(const hx_feed *feed, slong rows, slong columns)
{
    return !hx_feed_fits(feed, rows, columns) && hx_feed_fits(feed, rows - 1, columns);
}

/* Unless marked, numbers are labels only where they count up and the shape calls for it.  With no
 * corner cell to show it, they must also be as pandas writes them: from 0, in separated cells. */
static bool has_index(const hx_grid *grid, slong rows, slong columns)
{
    const hx_feed *feed = grid->sheet->feed;
    const run side = first_column(grid, grid->top);
    if (columns > 1 && is_marked_index(grid, columns) && are_whole(grid, side))
        return true;
    return hx_feed_fits(feed, rows, columns - 1) && is_index(grid, side) &&
           (!hx_feed_fits(feed, rows, columns) || feed->use->is_long) &&
           shows_index(grid, rows, columns);
}

static void find_label_cells(hx_grid *grid)
{
    const hx_feed *feed = grid->sheet->feed;
    const slong rows = grid->row_count - grid->top;
    const slong columns = hx_grid_width(grid, grid->row_count - 1);
    const run side = first_column(grid, grid->top);
    if (has_numbered_head(grid, rows, columns)) {
        grid->top++;
        grid->has_row_labels = true;
    } else if (are_names(grid, side)) {
        grid->has_row_labels = columns > 1;
    } else if (has_index(grid, rows, columns)) {
        grid->has_row_labels = true;
    } else if (has_one_row_too_many(feed, rows, columns) && grid->reading.separator < HX_BLANK &&
               columns >= 2 &&
               counts_up(grid, (run){grid->top, grid->left, columns, false}, 0, "", "")) {
        grid->top++;
    }
}

/* Where any number of columns will do, the shape cannot tell an index from data. */
static hamexp_status require_plain_column(const hx_grid *grid, hamexp_context *ctx)
{
    const hx_feed *feed = grid->sheet->feed;
    const slong rows = grid->row_count - grid->top;
    const slong columns = hx_grid_width(grid, grid->row_count - 1);
    const bool fits_both =
        hx_feed_fits(feed, rows, columns) && hx_feed_fits(feed, rows, columns - 1);
    if (grid->has_row_labels || feed->use->is_long || !fits_both)
        return HAMEXP_OK;
    if (!is_index(grid, first_column(grid, grid->top)) || !head_shows_index(grid, columns))
        return HAMEXP_OK;
    hx_set_message(ctx, "the first column may be an index or data; leave out the index, or else "
                        "this line");
    return hx_window_locate(grid->sheet->window, grid->rows[grid->top - 1].text.data,
                            HAMEXP_BAD_INPUT, ctx);
}

const hx_span *hx_column_labels(const hx_grid *grid)
{
    if (grid->top == 0 || grid->top == grid->row_count)
        return NULL;
    const hx_grid_row *head = grid->rows + grid->top - 1;
    const slong width = hx_grid_width(grid, grid->top), extra = head->count - grid->left - width;
    const bool lacks_corner = grid->has_row_labels && extra == -1;
    if (width <= 0 || (extra != 0 && !lacks_corner))
        return NULL;
    return grid->cells + head->first + head->count - width;
}

/* Rows and columns with the same names must have them in the same order. */
static hamexp_status require_agreement(const hx_grid *grid, hamexp_context *ctx)
{
    const hx_span *labels = hx_column_labels(grid);
    const slong rows = grid->row_count - grid->top;
    if (!labels || !grid->has_row_labels || rows != hx_grid_width(grid, grid->top) ||
        rows > HAMEXP_MAX_ORDER)
        return HAMEXP_OK;
    /* Rows may count from 1 where the columns count from 0. */
    const bool is_counted = is_index(grid, (run){grid->top, grid->left - 1, rows, true});
    for (slong i = 0; i < rows; i++) {
        const hx_span name = hx_grid_cell(grid, grid->top + i, grid->left - 1);
        if (hx_span_equal(name, labels[i]) || is_counted)
            continue;
        for (slong j = 0; j < rows; j++) {
            if (!hx_span_equal(name, labels[j]))
                continue;
            hx_set_message(ctx,
                           "%s labels row %ld but column %ld; put the rows and the columns in "
                           "the same order",
                           hx_quote(name).text, i + 1, j + 1);
            return hx_window_locate(grid->sheet->window, name.data, HAMEXP_BAD_INPUT, ctx);
        }
    }
    return HAMEXP_OK;
}

/* Labels can show that the columns are not those of a whole array. */
static hamexp_status require_entries(const hx_grid *grid, hamexp_context *ctx)
{
    static const char sparse[] = "these columns list the entries of a sparse matrix; save it in "
                                 "Matrix Market's format, or as a full matrix";
    static const char parts[] = "these columns are real and imaginary parts; write each number in "
                                "one cell, as 1+2i";
    static const char grid_ends[] = "these are the settings of a grid; write out its points";
    static const struct {
        const char *first, *second;
        slong width;
        const char *cause;
    } kinds[] = {{"i", "j", 3, sparse},           {"row", "col", 3, sparse},
                 {"row", "column", 3, sparse},    {"re", "im", 2, parts},
                 {"real", "imag", 2, parts},      {"real", "imaginary", 2, parts},
                 {"start", "stop", 3, grid_ends}, {"start", "step", 3, grid_ends},
                 {"start", "end", 3, grid_ends},  {"from", "to", 3, grid_ends}};
    const hx_span *labels = hx_column_labels(grid);
    if (!labels)
        return HAMEXP_OK;
    const slong width = hx_grid_width(grid, grid->top);
    const char *cause = NULL;
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (width == kinds[i].width && hx_span_is(labels[0], kinds[i].first) &&
            hx_span_is(labels[1], kinds[i].second) && !hx_span_is(labels[width - 1], "k"))
            cause = kinds[i].cause;
    const run head = {grid->top - 1, grid->rows[grid->top - 1].count - width, width, false};
    if (hx_span_starts(labels[0], "[,") && !counts_up(grid, head, 1, "[,", "]"))
        cause = "a block of R's columns is missing, or is out of order";
    if (!cause)
        return HAMEXP_OK;
    hx_set_message(ctx, "%s", cause);
    return hx_window_locate(grid->sheet->window, labels->data, HAMEXP_BAD_INPUT, ctx);
}

static slong count_numbers(const hx_grid *grid, slong row)
{
    slong count = 0;
    for (slong j = 0; j < grid->rows[row].count; j++)
        if (hx_grid_is_number(grid, hx_grid_cell(grid, row, j)))
            count++;
    return count;
}

/* "alpha 1" above "beta 2" is a row with a label, though alone it could be a title. */
static bool is_title_row(const hx_grid *grid, slong row, slong width)
{
    const bool is_like_last = width > 0 && count_numbers(grid, row) == width &&
                              grid->rows[row].count == grid->rows[grid->row_count - 1].count;
    return !is_like_last && hx_is_title(grid->rows[row].text, width, grid->sheet->feed->use);
}

hamexp_status hx_find_labels(hx_grid *grid, hamexp_context *ctx)
{
    if (grid->row_count == 0)
        return HAMEXP_OK;
    /* The last row is never a title, so that a text without numbers is refused for what it has. */
    const slong last = grid->row_count - 1;
    const slong width = count_numbers(grid, last);
    while (grid->top < last && is_title_row(grid, grid->top, width))
        grid->top++;
    while (grid->left < HAMEXP_MAX_ORDER && are_empty(grid, first_column(grid, grid->top)))
        grid->left++;
    find_label_cells(grid);
    if (grid->has_row_labels)
        grid->left++;
    hamexp_status status = require_entries(grid, ctx);
    if (!status)
        status = require_plain_column(grid, ctx);
    return status ? status : require_agreement(grid, ctx);
}
