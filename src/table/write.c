/* Blocks of rows, computed side by side and written in order. */
#include "table/file.h"

#include "core/threads.h"
#include "table/block.h"
#include "table/header.h"
#include "table/row.h"

#include <math.h>
#include <pthread.h>

/* All these are rough choices, which affect speed and memory but never a byte of the table. */
#define BLOCK_BYTES 65536        /* of text in a block, so that it stays in the cache */
#define MOST_BLOCK_BYTES 1048576 /* even if that breaks up a vector of rows */
#define VECTOR_ROWS 8            /* the tau in the kernel's widest vector */
#define BLOCKS_PER_THREAD 8      /* at least, so that the threads end at about the same time */
#define VALUE_MARKS 8            /* the sign, point, exponent and separator of a printed value */
#define THREAD_WORK 4e6          /* bit products that repay starting a thread */
#define ROW_PRODUCTS 100         /* what a row costs besides its weights */
#define SOLVER_MATRICES 50       /* of balls, which a solver holds besides its weights */
#define BALL_BYTES 1000          /* for each ball, besides a byte for each bit of the target */

/* With |lambda tau| below 2^46, exp(lambda tau) has a decimal exponent below 3.1e13.  That is 30
 * times less than HX_MAX_RESULT_EXPONENT, which allows for hx_solver_size being rough. */
#define SAFE_SIZE 46

typedef struct {
    hx_block block;
    bool computed;
    hamexp_status status;
} slot;

/* Block k is in slot k modulo slot_count.  There are more slots than threads, so that a slow block
 * or processor does not hold up the others.  The lock covers all but the computing of a block. */
typedef struct {
    FILE *stream;
    hx_table *table;
    hamexp_context *ctx;
    hamexp_solver *solver; /* the calling thread's */
    slot *slots;
    slong threads, slot_count;
    slong loaded;         /* rows */
    slong taken, written; /* blocks */
    hamexp_status status;
    pthread_mutex_t lock;
    pthread_cond_t room;
} writer;

/* Each thread has a solver of its own, so there are only as many as memory holds with ease.  A
 * line has one, since each element's row rests on those before it. */
static slong count_threads(const hx_table *table, const hamexp_context *ctx)
{
    if (table->subject->lattice)
        return 1;
    const double order = (double)hx_order(table->subject->matrix),
                 bits = (double)hx_target_bits(&table->target);
    const double weights = (double)hx_shape_of(table).width * order,
                 rows = (double)table->places.count - 1;
    const double bytes = (weights + SOLVER_MATRICES * order * order) * (bits + BALL_BYTES);
    const double by_work = rows * (weights + ROW_PRODUCTS) * bits / THREAD_WORK;
    return hx_thread_count(ctx, fmin(rows, by_work), bytes);
}

static slong block_rows(const hx_table *table, slong threads)
{
    const slong digits = hx_target_bits(&table->target) / 3; /* a digit holds over 3 bits */
    const slong value_bytes =
        table->format == HX_NPY ? (slong)sizeof(double) : digits + VALUE_MARKS;
    const slong row_bytes = (hx_shape_of(table).width + 1) * value_bytes;
    /* Whole vectors of tau for the kernel, and runs of them for the addition theorems. */
    const slong vectors = FLINT_MAX(BLOCK_BYTES / row_bytes / VECTOR_ROWS, 1);
    const slong by_size = FLINT_MIN(vectors * VECTOR_ROWS, MOST_BLOCK_BYTES / row_bytes);
    return FLINT_MAX(FLINT_MIN(by_size, table->places.count / (BLOCKS_PER_THREAD * threads)), 1);
}

static void take_status(writer *w, const hx_block *block, hamexp_status status)
{
    if (status && !w->status) {
        hx_pass_failure(w->ctx, &block->ctx);
        w->status = status;
    }
}

static void load(writer *w, hx_block *block, slong most)
{
    const slong count = w->status ? 0 : FLINT_MIN(most, w->table->places.count - w->loaded);
    take_status(w, block, hx_block_load(block, &w->table->places, w->loaded, count));
    w->loaded += count;
}

/* The rows before a failure are written too, so that the output never depends on the blocks. */
static void write_block(writer *w, hx_block *block, hamexp_status computed)
{
    if (!w->status && block->count > 0) {
        take_status(w, block, hx_text_write(&block->text, w->stream, &block->ctx));
        take_status(w, block, computed);
        hx_progress(w->ctx, block->first + block->count, w->table->places.count);
    }
}

static hamexp_status compute(const writer *w, hx_block *block, hamexp_solver **solver)
{
    const slong ahead = (w->table->places.count - block->first) / w->threads + 1;
    return block->count > 0 ? hx_block_compute(block, solver, ahead) : HAMEXP_OK;
}

/* Where a result could pass the limit on exponents, it does so first at an end of the range of
 * tau.  Trying the ends turns a failure after many rows into a refusal before any. */
static hamexp_status try_ends(hamexp_solver *solver, const hx_table *table, hamexp_context *ctx)
{
    const fmpq *const ends[] = {table->places.greatest, table->places.least};
    if (!solver->balls || table->output != HX_DECIMAL || table->places.count == 1)
        return HAMEXP_OK;
    hamexp_status status = HAMEXP_OK;
    for (int i = 0; i < 2 && !status; i++)
        if (hx_solver_size(solver->balls, ends[i]) > SAFE_SIZE)
            status = hx_solve_row(solver, ends[i], &table->target, ctx);
    return status;
}

static hamexp_status write_text(hx_text *text, void *stream, hamexp_context *ctx)
{
    return hx_text_write(text, stream, ctx);
}

/* The header waits for the first row, so that a refusal prints nothing. */
static void write_start(writer *w, hamexp_solver **solver)
{
    hx_block *block = &w->slots->block;
    load(w, block, 1);
    take_status(w, block, compute(w, block, solver));
    if (w->status || !*solver)
        return;
    w->status = try_ends(*solver, w->table, w->ctx);
    if (!w->status)
        w->status = hx_make_header(w->table, write_text, w->stream, w->ctx);
    write_block(w, block, HAMEXP_OK);
    if (!w->status)
        w->status = hx_taus_rewind(&w->table->places, w->ctx);
    /* The header went through the tau, so the first is taken again and dropped. */
    w->loaded = 0;
    load(w, block, 1);
}

/* NULL when no work is left. */
static slot *take_slot(writer *w)
{
    while (!w->status && w->taken - w->written == w->slot_count)
        pthread_cond_wait(&w->room, &w->lock);
    if (w->status || w->loaded == w->table->places.count)
        return NULL;
    slot *s = w->slots + w->taken % w->slot_count;
    w->taken++;
    load(w, &s->block, s->block.capacity);
    return w->status ? NULL : s;
}

static void write_computed(writer *w)
{
    slot *s = w->slots + w->written % w->slot_count;
    while (s->computed) {
        write_block(w, &s->block, s->status);
        s->computed = false;
        w->written++;
        s = w->slots + w->written % w->slot_count;
    }
    pthread_cond_broadcast(&w->room);
}

static void work(void *data, bool is_caller)
{
    writer *w = data;
    hamexp_solver *solver = is_caller ? w->solver : NULL;
    pthread_mutex_lock(&w->lock);
    for (slot *s = take_slot(w); s; s = take_slot(w)) {
        pthread_mutex_unlock(&w->lock);
        s->status = compute(w, &s->block, &solver);
        pthread_mutex_lock(&w->lock);
        s->computed = true;
        write_computed(w);
    }
    pthread_cond_broadcast(&w->room);
    pthread_mutex_unlock(&w->lock);
    hamexp_solver_free(solver);
}

hamexp_status hx_write_table(FILE *stream, hx_table *table, hamexp_context *ctx)
{
    const slong threads = count_threads(table, ctx);
    const slong slot_count = threads + 2 * (threads - 1); /* two spare for each further thread */
    writer w = {.stream = stream,
                .table = table,
                .ctx = ctx,
                .slots = hx_array(slot_count, sizeof(slot)),
                .threads = threads,
                .slot_count = slot_count,
                .lock = PTHREAD_MUTEX_INITIALIZER,
                .room = PTHREAD_COND_INITIALIZER};
    w.status = hx_require_memory(
        ctx, (double)hx_shape_of(table).width * (double)hx_target_bits(&table->target), "one row");
    for (slong i = 0; i < slot_count; i++)
        hx_block_init(&w.slots[i].block, table, block_rows(table, threads), ctx);
    write_start(&w, &w.solver);
    hx_run_threads(threads, work, &w);
    hx_text footer = {0};
    hx_print_footer(&footer, table);
    w.status = hx_text_finish(&footer, stream, w.status, ctx);
    for (slong i = 0; i < slot_count; i++)
        hx_block_clear(&w.slots[i].block);
    flint_free(w.slots);
    pthread_cond_destroy(&w.room);
    pthread_mutex_destroy(&w.lock);
    return w.status;
}
