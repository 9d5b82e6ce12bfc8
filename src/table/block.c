#include "table/block.h"

#include "core/ieee.h"
#include "table/row.h"

void hx_block_init(hx_block *block, const hx_table *table, slong capacity,
                   const hamexp_context *ctx)
{
    const bool binary64 = table->output == HX_BINARY64;
    const slong doubles_in_row = binary64 ? hx_subject_quantity(table->subject).count : 0;
    *block = (hx_block){.table = table,
                        .shape = hx_shape_of(table),
                        .capacity = capacity,
                        .as_doubles = binary64 && hx_taus_are_doubles(&table->places),
                        .taus = _fmpq_vec_init(capacity),
                        .high = hx_array(capacity * (2 + doubles_in_row), sizeof(double))};
    block->low = block->high + capacity;
    block->values = block->low + capacity;
    hx_context_init_child(&block->ctx, ctx);
    /* The way to one element may be long, and only one thread goes it. */
    if (ctx && table->subject->lattice)
        hamexp_context_set_progress_handler(&block->ctx, ctx->progress_handler, ctx->progress_data);
}

void hx_block_clear(hx_block *block)
{
    _fmpq_vec_clear(block->taus, block->capacity);
    flint_free(block->high);
    hx_text_clear(&block->text);
}

hamexp_status hx_block_load(hx_block *block, hx_taus *taus, slong first, slong count)
{
    hamexp_status status = HAMEXP_OK;
    block->first = first;
    block->count = count;
    for (slong k = 0; k < count && !status; k++)
        status = block->as_doubles ? hx_taus_next_double(block->high + k, taus, &block->ctx)
                                   : hx_taus_next(block->taus + k, taus, &block->ctx);
    return status;
}

/* An infinite `high` is outside the kernel's range, so that its `low` is never used. */
static void split_taus(const hx_block *block)
{
    fmpq_t rest;
    fmpq_init(rest);
    for (slong k = 0; k < block->count; k++) {
        block->high[k] = hx_nearest_double(block->taus + k);
        hx_fmpq_set_double(rest, block->high[k]);
        fmpq_sub(rest, block->taus + k, rest);
        block->low[k] = hx_nearest_double(rest);
    }
    fmpq_clear(rest);
}

/* The rows of place k: from these rounded values, or for NULL from the block's doubles. */
static void print_place(hx_block *block, slong k, const hx_rounded *rounded)
{
    const hx_table *table = block->table;
    const hx_table_shape *shape = &block->shape;
    const char *separator = hx_separator(table);
    for (slong within = 0; within < shape->rows_per_place; within++) {
        const slong row = k * shape->rows_per_place + within;
        hx_start_row(&block->text, table, block->first + row, block->taus + k);
        for (slong v = 0; v < shape->width; v++) {
            if (shape->labels + v > 0)
                hx_text_put(&block->text, separator);
            if (rounded)
                hx_print_value(&block->text, table, rounded + within * shape->width + v);
            else
                hx_print_double(&block->text, table, block->values[row * shape->width + v]);
        }
        hx_end_row(&block->text, table);
    }
}

/* Row k goes to values + k stride.  *done becomes the number of rows that are complete. */
static hamexp_status solve_doubles(slong *done, double *values, slong stride, hx_block *block,
                                   hamexp_solver *solver)
{
    const double *low = NULL;
    const fmpq *exact = NULL;
    if (!block->as_doubles) {
        split_taus(block);
        low = block->low;
        exact = block->taus;
    }
    hx_kernel_job job = {block->high, low, block->count, NULL, stride};
    job.values = values;
    return hx_solve_doubles(done, solver, &job, exact, block->table->target.mode, &block->ctx);
}

static hamexp_status compute_doubles(hx_block *block, hamexp_solver *solver)
{
    slong done = 0;
    const hamexp_status status =
        solve_doubles(&done, block->values, solver->quantity.count, block, solver);
    for (slong k = 0; k < done; k++) {
        if (block->as_doubles)
            hx_fmpq_set_double(block->taus + k, block->high[k]);
        print_place(block, k, NULL);
    }
    return status;
}

/* The rows of an .npy file are computed in place, each after the room for its label. */
static hamexp_status compute_npy(hx_block *block, hamexp_solver *solver)
{
    const hamexp_lattice *lattice = solver->subject->lattice;
    const slong labels = block->shape.labels, stride = labels + solver->quantity.count;
    const size_t row_bytes = (size_t)stride * sizeof(double);
    double *rows = (void *)hx_text_reserve(&block->text, (size_t)block->count * row_bytes);
    slong done = 0;
    const hamexp_status status = solve_doubles(&done, rows + labels, stride, block, solver);
    for (slong k = 0; k < done && labels > 0; k++)
        rows[k * stride] =
            lattice ? hx_nearest_double(lattice->rows[block->first + k].s) : block->high[k];
    block->text.length = (size_t)done * row_bytes;
    return status;
}

static hamexp_status compute_decimals(hx_block *block, hamexp_solver *solver, slong k)
{
    const hx_table *table = block->table;
    const size_t start = block->text.length;
    hx_start_row(&block->text, table, block->first + k, block->taus + k);
    const hamexp_status status = hx_solve_decimals(
        &block->text, solver, block->taus + k, &table->target, hx_separator(table), &block->ctx);
    hx_end_row(&block->text, table);
    if (status)
        block->text.length = start;
    return status;
}

/* For any output and any shape, without a fast path. */
static hamexp_status compute_plainly(hx_block *block, hamexp_solver *solver, slong k)
{
    const hamexp_status status =
        hx_solve_row(solver, block->taus + k, &block->table->target, &block->ctx);
    if (!status)
        print_place(block, k, solver->row);
    return status;
}

hamexp_status hx_block_compute(hx_block *block, hamexp_solver **own, slong ahead)
{
    const hx_table *table = block->table;
    block->text.length = 0;
    hamexp_status status = hx_poll(&block->ctx);
    if (!status && !*own)
        status = hx_open(own, table->subject, &block->ctx);
    if (status)
        return status;
    hx_expect(*own, ahead);
    if (table->format == HX_NPY)
        return compute_npy(block, *own);
    if (table->output == HX_BINARY64)
        return compute_doubles(block, *own);
    const bool has_kernel = table->output == HX_DECIMAL && (*own)->balls;
    for (slong k = 0; k < block->count && !status; k++)
        status = has_kernel ? compute_decimals(block, *own, k) : compute_plainly(block, *own, k);
    return status;
}
