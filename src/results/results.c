#include "results/results.h"

#include "core/ieee.h"
#include "read/array.h"

#include <string.h>

/* The cells in a batch, which take 1 MiB.  A rough choice: it affects the memory that is needed,
 * and how much of a long text is seen before its layout is chosen. */
#define BATCH 65536

/* Shapes are told apart, and explained, by whoever takes the batches. */
static hamexp_status allow_any_shape(const hx_shape *shape, void *data, hamexp_context *ctx)
{
    (void)shape;
    (void)data;
    (void)ctx;
    return HAMEXP_OK;
}

static hamexp_status take_labels(const hx_span *labels, slong count, void *data)
{
    hx_results *r = data;
    hx_named_columns named;
    const hamexp_status status =
        hx_named_columns_init(&named, labels, count, r->subject, r->source->ctx);
    r->has_named_labels = named.places != NULL;
    if (r->has_named_labels) {
        hx_named_columns_clear(&r->columns);
        r->columns = named;
        r->has_names = true;
    }
    return status;
}

/* The reader gives only labels that stand right above their columns.  But numpy.savetxt makes its
 * header a comment, and a row of units may come between. */
static void search_names(hx_results *r)
{
    const size_t longest_entry = sizeof "\"re_M_500_500\", \"im_M_500_500\", ";
    const size_t size = HX_SOURCE_BLOCK + longest_entry * (size_t)hx_most_named_entries(r->subject);
    r->has_names =
        hx_named_columns_search(&r->columns, hx_source_ahead(r->source, size), r->subject);
}

static hamexp_status require_room(const hx_results *r, slong cells, slong rows)
{
    const double bytes =
        (double)cells * 2 * sizeof(double) + (double)rows * sizeof(hx_results_row) + r->exact_bytes;
    return hx_require_memory(r->source->ctx, bytes, "holding the results in this layout");
}

/* For one more cell, and one more row. */
static hamexp_status make_room(hx_results *r)
{
    enum { FIRST_ROOM = 64 };
    const bool lacks_cell = r->cells - r->first_cell == r->cell_room;
    const bool lacks_row = r->held_row_count == r->row_room;
    if (!lacks_cell && !lacks_row)
        return HAMEXP_OK;
    const slong cells = lacks_cell ? FLINT_MAX(2 * r->cell_room, FIRST_ROOM) : r->cell_room;
    const slong rows = lacks_row ? FLINT_MAX(2 * r->row_room, FIRST_ROOM) : r->row_room;
    const hamexp_status status = require_room(r, cells, rows);
    if (status)
        return status;
    r->parts = flint_realloc(r->parts, (size_t)cells * 2 * sizeof *r->parts);
    r->held_rows = flint_realloc(r->held_rows, (size_t)rows * sizeof *r->held_rows);
    r->cell_room = cells;
    r->row_room = rows;
    return HAMEXP_OK;
}

static double bytes_of(const fmpq_t x)
{
    return (double)(fmpz_bits(fmpq_numref(x)) + fmpz_bits(fmpq_denref(x)) - 1) / 8;
}

static hamexp_status keep_tau(hx_results *r, const hx_cell *cell)
{
    fmpq *tau = r->held_rows[r->held_row_count - 1].tau;
    if (cell->exact)
        fmpq_set(tau, cell->exact->re);
    else
        hx_fmpq_set_double(tau, cell->parts[0]);
    r->exact_bytes += bytes_of(tau);
    return require_room(r, r->cell_room, r->row_room);
}

static bool is_written_as(const hx_cell *cell, slong number)
{
    char digits[32];
    snprintf(digits, sizeof digits, "%ld", number);
    return hx_span_is(cell->text, digits);
}

/* The reader would add the place that it has come to, which is not that of the failure. */
static hamexp_status pass_batch(hx_results *r)
{
    const hamexp_status status = r->take_batch(r->data);
    if (status)
        hx_text_put(&r->failure, hamexp_context_message(r->source->ctx));
    return status;
}

static hamexp_status take(const hx_cell *cell, const hx_shape *so_far, void *data)
{
    hx_results *r = data;
    hamexp_status status = make_room(r);
    if (status)
        return status;
    const slong column = r->cells - r->whole_cells;
    if (column == 0) {
        hx_results_row *row = r->held_rows + r->held_row_count++;
        *row = (hx_results_row){.start = r->cells, .line = so_far->line};
        fmpq_init(row->tau);
    }
    if (r->wants_exact_tau && column == r->columns.tau)
        status = keep_tau(r, cell);
    if (r->rows == 0 && (column == 0 || r->is_counted))
        r->is_counted = so_far->is_separated && is_written_as(cell, column);
    double *parts = r->parts + 2 * (r->cells - r->first_cell);
    parts[0] = hx_cell_double(cell, 0);
    parts[1] = cell->is_complex ? hx_cell_double(cell, 1) : 0;
    r->is_complex = r->is_complex || cell->is_complex;
    r->cells++;
    if (status || r->cells % BATCH != 0)
        return status;
    r->shape = *so_far;
    return pass_batch(r);
}

static hamexp_status end_row(const hx_shape *so_far, void *data)
{
    (void)so_far;
    hx_results *r = data;
    const slong width = r->cells - r->whole_cells;
    if (r->rows == 0)
        r->width = width;
    if (width != r->width && r->odd_width == 0) {
        r->odd_row = r->rows;
        r->odd_width = width;
    }
    r->rows++;
    r->whole_cells = r->cells;
    return HAMEXP_OK;
}

const hx_results_row *hx_results_row_of(const hx_results *results, slong cell)
{
    slong low = 0, high = results->held_row_count;
    while (high - low > 1) {
        const slong middle = low + (high - low) / 2;
        if (results->held_rows[middle].start <= cell)
            low = middle;
        else
            high = middle;
    }
    return results->held_rows + low;
}

void hx_results_release(hx_results *results, slong cell)
{
    hx_results *r = results;
    const slong gone = hx_results_row_of(r, cell) - r->held_rows;
    for (slong i = 0; i < gone; i++) {
        r->exact_bytes -= bytes_of(r->held_rows[i].tau);
        fmpq_clear(r->held_rows[i].tau);
    }
    r->first_row += gone;
    r->held_row_count -= gone;
    memmove(r->held_rows, r->held_rows + gone, (size_t)r->held_row_count * sizeof *r->held_rows);
    memmove(r->parts, hx_results_cell(r, cell), (size_t)(r->cells - cell) * 2 * sizeof *r->parts);
    r->first_cell = cell;
}

hamexp_status hx_results_locate(const hx_results *results, slong cell, hamexp_status status)
{
    if (!status)
        return status;
    const hx_results_row *row = hx_results_row_of(results, cell);
    if (row->line > 0)
        return hx_source_locate(results->source, row->line, status);
    hx_locate(results->source->ctx, "%s, row %ld", results->source->name,
              results->first_row + (row - results->held_rows) + 1);
    return status;
}

static void clear(hx_results *r)
{
    for (slong i = 0; i < r->held_row_count; i++)
        fmpq_clear(r->held_rows[i].tau);
    if (r->parts) {
        flint_free(r->parts);
        flint_free(r->held_rows);
    }
    hx_named_columns_clear(&r->columns);
    hx_text_clear(&r->failure);
}

hamexp_status hx_read_results(hx_results *results, hx_source *source)
{
    const hx_use use = {.require = allow_any_shape,
                        .take = take,
                        .end_row = end_row,
                        .take_labels = take_labels,
                        .data = results,
                        .heeds_labels = &results->has_named_labels,
                        .wraps = true,
                        .is_long = true,
                        .is_output = true};
    results->source = source;
    search_names(results);
    hamexp_status status = hx_read_array(&results->shape, source, &use);
    if (results->failure.length > 0 && !source->status)
        hx_set_message(source->ctx, "%s", hx_text_string(&results->failure));
    if (!status && results->has_names && !results->has_named_labels)
        hx_note(source->ctx, "%s: its columns are taken in the order of the names above them",
                source->name);
    results->has_ended = true;
    if (!status)
        status = results->take_batch(results->data);
    clear(results);
    return status;
}
