/* The one table writer: blocks of rows, computed side by side and written in order. */
#include "io/block.h"

#include "core/guard.h"

#include <math.h>

#ifdef _OPENMP
#include <omp.h>
#define PARALLEL(directive) _Pragma(#directive)
#else
#define PARALLEL(directive)
#define omp_get_max_threads() 1
#define omp_get_thread_num() 0
#endif

#define BLOCK_BYTES 262144
#define BLOCKS_A_ROUND 1024 /* for each thread; a failure ends the work at the end of a round */
#define THREAD_WORK 4e6     /* bit products that repay starting a thread */
#define THREAD_BYTES 160e6  /* the address space of a thread's stack and heap */

typedef struct {
    FILE *stream;
    hx_table *table;
    hamexp_context *ctx;
    hx_block *blocks; /* one for each thread */
    slong threads, loaded;
    hamexp_status status;
} writer;

/* Each thread has a solver of its own, so there are only as many as memory holds with ease. */
static slong count_threads(const hx_table *table, const hamexp_context *ctx)
{
    const double order = (double)hx_order(table->matrix),
                 bits = (double)hx_target_bits(&table->target);
    const double weights = (double)hx_table_width(table) * order,
                 rows = (double)table->taus.count - 1;
    const double wanted = ctx && ctx->threads > 0 ? (double)ctx->threads : omp_get_max_threads();
    const double by_memory =
        hx_max_memory(ctx) / (THREAD_BYTES + (weights + 50 * order * order) * (bits + 1000));
    const double by_work = rows * (weights + 100) * bits / THREAD_WORK;
    return (slong)fmax(fmin(fmin(wanted, rows), fmin(by_memory, by_work)), 1);
}

static slong block_rows(const hx_table *table, slong threads)
{
    const slong value_bytes = table->format == HX_NPY ? 8 : hx_target_bits(&table->target) / 3 + 8;
    const slong by_size = BLOCK_BYTES / ((hx_table_width(table) + 1) * value_bytes);
    return FLINT_MAX(
        FLINT_MIN(by_size / 8 * 8 + (by_size < 8 ? by_size : 0), table->taus.count / (8 * threads)),
        1);
}

static void take_status(writer *w, const hx_block *block, hamexp_status status)
{
    if (status && !w->status) {
        hx_set_message(w->ctx, "%s", block->ctx.message);
        w->status = status;
    }
}

static void load(writer *w, hx_block *block, slong most)
{
    const slong count = w->status ? 0 : FLINT_MIN(most, w->table->taus.count - w->loaded);
    take_status(w, block, hx_block_load(block, &w->table->taus, w->loaded, count));
    w->loaded += count;
}

/* The rows before a failure are written too, so that the output never depends on the blocks. */
static void write_block(writer *w, hx_block *block, hamexp_status computed)
{
    if (!w->status && block->count > 0) {
        take_status(w, block, hx_text_write(&block->text, w->stream, &block->ctx));
        take_status(w, block, computed);
        if (w->ctx && w->ctx->progress_handler)
            w->ctx->progress_handler((uint64_t)(block->first + block->count),
                                     (uint64_t)w->table->taus.count, w->ctx->progress_data);
    }
}

static hamexp_status compute(const writer *w, hx_block *block)
{
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, block->count > 0
                                ? hx_block_compute(
                                      block, (w->table->taus.count - block->first) / w->threads + 1)
                                : HAMEXP_OK);
}

/* Where a result could pass the limit on exponents, it does so first at an end of the range of
 * tau.  Trying the ends turns a failure after many rows into a refusal before any. */
static hamexp_status try_ends(hamexp_solver *solver, const hx_table *table, hamexp_context *ctx)
{
    const fmpq *const ends[] = {table->taus.greatest, table->taus.least};
    hamexp_status status = HAMEXP_OK;
    for (int i = 0; i < 2 && !status && table->output == HX_DECIMAL && table->taus.count > 1; i++)
        if (solver->system.scale + (double)hx_magnitude(ends[i]) > 46)
            status = hx_solve(solver->row, solver,
                              &(hx_request){ends[i], &table->target, true, false, NULL}, ctx);
    return status;
}

/* The header waits for the first row, so that a refusal prints nothing. */
static void write_start(writer *w)
{
    hx_block *block = w->blocks;
    hx_text header = {0};
    load(w, block, 1);
    take_status(w, block, compute(w, block));
    if (!w->status)
        w->status = try_ends(block->solver, w->table, w->ctx);
    if (!w->status)
        w->status = hx_write_header(w->stream, &header, w->table, &block->solver->system, w->ctx);
    if (!w->status)
        w->status = hx_text_write(&header, w->stream, w->ctx);
    hx_text_clear(&header);
    write_block(w, block, HAMEXP_OK);
    if (!w->status)
        w->status = hx_taus_rewind(&w->table->taus, w->ctx);
    w->loaded = 0;
    load(w, block, 1);
}

/* A block is loaded in the ordered turn that wrote its last rows, so the tau are read in order. */
static void write_round(writer *w, slong turns)
{
    PARALLEL(omp parallel num_threads((int)w->threads))
    {
        /* A thread of the caller's pool brings its own floating-point environment. */
        hx_guard guard;
        hx_enter(&guard);
        PARALLEL(omp for ordered schedule(static, 1))
        for (slong i = 0; i < turns * w->threads; i++) {
            hx_block *block = w->blocks + i % w->threads;
            const hamexp_status computed = compute(w, block);
            PARALLEL(omp ordered)
            {
                write_block(w, block, computed);
                load(w, block, block->capacity);
            }
        }
        hx_leave(&guard, HAMEXP_OK);
        if (omp_get_thread_num() > 0)
            flint_cleanup();
    }
}

hamexp_status hx_write_table(FILE *stream, hx_table *table, hamexp_context *ctx)
{
    const slong threads = count_threads(table, ctx), rows = block_rows(table, threads);
    writer w = {stream, table, ctx, hx_array(threads, sizeof(hx_block)), threads, 0, HAMEXP_OK};
    w.status = hx_require_memory(
        ctx, (double)hx_table_width(table) * (double)hx_target_bits(&table->target), "one row");
    for (slong t = 0; t < threads; t++)
        hx_block_init(w.blocks + t, table, rows, ctx);
    write_start(&w);
    for (slong t = 0; t < threads; t++)
        load(&w, w.blocks + t, rows);
    while (!w.status && w.blocks[0].count > 0)
        write_round(&w,
                    FLINT_MIN((table->taus.count - w.blocks[0].first - 1) / (rows * threads) + 1,
                              BLOCKS_A_ROUND));
    hx_text footer = {0};
    hx_print_footer(&footer, table);
    if (!w.status)
        w.status = hx_text_write(&footer, stream, ctx);
    hx_text_clear(&footer);
    for (slong t = 0; t < threads; t++)
        hx_block_clear(w.blocks + t);
    flint_free(w.blocks);
    return w.status;
}
