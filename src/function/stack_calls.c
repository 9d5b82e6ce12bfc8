/* The public calls on a stack of matrices, and their threads. */
#include "core/guard.h"
#include "core/threads.h"
#include "function/stack.h"
#include "kernel/arguments.h"

#include <pthread.h>

/* The products of entries that repay starting a thread: about half a millisecond of the kernel. */
#define THREAD_WORK 2e5

typedef struct {
    const hx_stack *stack;
    hamexp_context *ctx;
    _Atomic slong next; /* the first matrix that no thread has taken */

    /* Pieces are taken in order and each is finished, so this ends as the first failure of all. */
    pthread_mutex_t lock;
    slong failed_at;
    hamexp_status status;
} team;

static void record_failure(team *t, slong first, hamexp_status status, const hamexp_context *own)
{
    atomic_store(&t->next, t->stack->count);
    pthread_mutex_lock(&t->lock);
    if (!t->status || first < t->failed_at) {
        t->failed_at = first;
        t->status = status;
        hx_pass_failure(t->ctx, own);
    }
    pthread_mutex_unlock(&t->lock);
}

static void work(void *data, bool is_caller)
{
    (void)is_caller;
    team *t = data;
    hamexp_context own;
    hx_stack_worker worker;
    hx_context_init_child(&own, t->ctx);
    hx_stack_worker_init(&worker, t->stack, &own);
    for (;;) {
        const slong first = atomic_fetch_add(&t->next, worker.capacity);
        if (first >= t->stack->count)
            break;
        const hamexp_status status = hx_stack_solve(&worker, first, &own);
        if (status)
            record_failure(t, first, status, &own);
    }
    hx_stack_worker_clear(&worker);
}

static hamexp_status solve_all(const hx_stack *stack, hamexp_context *ctx)
{
    /* An operand's columns widen the matrix that is exponentiated. */
    const slong order = stack->order + (stack->function->operand ? stack->columns : 0);
    const double n = (double)(order * stack->parts);
    const double count = (double)stack->count;
    /* Each entry of a product costs some ten terms beside its n. */
    const double by_work = count * n * n * (n + 10) / THREAD_WORK;
    team t = {.stack = stack, .ctx = ctx, .lock = PTHREAD_MUTEX_INITIALIZER};
    hx_run_threads(hx_thread_count(ctx, FLINT_MIN(by_work, count), 0), work, &t);
    pthread_mutex_destroy(&t.lock);
    return t.status;
}

static hx_stack stack_of(void *values, const void *matrices, const double *taus, slong parts,
                         hamexp_ieee format, mpfr_rnd_t mode)
{
    return (hx_stack){.function = hx_default_function,
                      .parts = parts,
                      .format = format,
                      .matrices = matrices,
                      .taus = taus,
                      .values = values,
                      .mode = mode};
}

static bool overlaps_input(const hx_stack *s, size_t entry_bytes)
{
    const size_t row_bytes = (size_t)(s->count * s->order) * entry_bytes;
    const size_t bytes = row_bytes * (size_t)s->columns;
    return hx_overlap(s->values, bytes, s->matrices, row_bytes * (size_t)s->order) ||
           (s->operands && hx_overlap(s->values, bytes, s->operands, bytes)) ||
           (s->taus && hx_overlap(s->values, bytes, s->taus, (size_t)s->count * sizeof(double)));
}

/* The stack lacks only its sizes. */
static hamexp_status run(hx_stack stack, size_t order, size_t columns, size_t count,
                         const char *caller, hamexp_context *ctx)
{
    if (order == 0 || columns == 0 || !hx_is_mode(stack.mode))
        return hx_misuse(ctx, caller);
    const size_t widest = FLINT_MAX(order, columns);
    stack.order = (slong)order;
    stack.columns = (slong)columns;
    hamexp_status status = hx_require_order(ctx, widest);
    if (!status)
        status = hx_admit(stack.function, stack.order, (const slong[]){stack.order, stack.columns},
                          stack.index, ctx);
    if (status || count == 0)
        return status;
    const size_t entry_bytes = (size_t)stack.parts * stack.format / 8;
    if (!stack.values || !stack.matrices ||
        count > PTRDIFF_MAX / sizeof(double) / (order * widest * entry_bytes))
        return hx_misuse(ctx, caller);
    stack.count = (slong)count;
    if (overlaps_input(&stack, entry_bytes))
        return hx_misuse(ctx, caller);
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, solve_all(&stack, ctx));
}

hamexp_status hamexp_function_stack(void *values, const hamexp_function *function, int index,
                                    const void *matrices, const void *operands, size_t order,
                                    size_t columns, size_t count, const double *taus,
                                    hamexp_ieee format, int is_complex, mpfr_rnd_t rnd,
                                    hamexp_context *ctx)
{
    if (!function || function->axis != HX_ALONG_TAU ||
        (format != HAMEXP_BINARY32 && format != HAMEXP_BINARY64))
        return hx_misuse(ctx, __func__);
    const size_t plain_columns = function->naming->indices == 2 ? order : 1;
    if (operands ? !function->operand : hx_needs_operand(function) || columns != plain_columns)
        return hx_misuse(ctx, __func__);
    hx_stack stack = stack_of(values, matrices, taus, is_complex ? 2 : 1, format, rnd);
    stack.function = function;
    stack.index = index;
    stack.operands = operands;
    return run(stack, order, columns, count, __func__, ctx);
}

hamexp_status hamexp_expm_doubles(double *values, const double *matrices, size_t order,
                                  size_t count, const double *taus, mpfr_rnd_t rnd,
                                  hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 1, HAMEXP_BINARY64, rnd), order, order, count,
               __func__, ctx);
}

hamexp_status hamexp_expm_complex_doubles(double *values, const double *matrices, size_t order,
                                          size_t count, const double *taus, mpfr_rnd_t rnd,
                                          hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 2, HAMEXP_BINARY64, rnd), order, order, count,
               __func__, ctx);
}

hamexp_status hamexp_expm_floats(float *values, const float *matrices, size_t order, size_t count,
                                 const double *taus, mpfr_rnd_t rnd, hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 1, HAMEXP_BINARY32, rnd), order, order, count,
               __func__, ctx);
}

hamexp_status hamexp_expm_complex_floats(float *values, const float *matrices, size_t order,
                                         size_t count, const double *taus, mpfr_rnd_t rnd,
                                         hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 2, HAMEXP_BINARY32, rnd), order, order, count,
               __func__, ctx);
}
