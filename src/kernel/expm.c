/* The public calls on a stack of matrices, and their threads. */
#include "core/guard.h"
#include "core/threads.h"
#include "kernel/arguments.h"
#include "kernel/stack.h"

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
    const double n = (double)(stack->order * stack->parts), count = (double)stack->count;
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
    return (hx_stack){.parts = parts,
                      .format = format,
                      .matrices = matrices,
                      .taus = taus,
                      .values = values,
                      .mode = mode};
}

static hamexp_status run(hx_stack stack, size_t order, size_t count, const char *function,
                         hamexp_context *ctx)
{
    if (order == 0 || !hx_is_mode(stack.mode))
        return hx_misuse(ctx, function);
    const hamexp_status status = hx_require_order(ctx, order);
    if (status || count == 0)
        return status;
    const size_t matrix_bytes = order * order * (size_t)stack.parts * stack.format / 8;
    if (!stack.values || !stack.matrices || count > PTRDIFF_MAX / sizeof(double) / matrix_bytes)
        return hx_misuse(ctx, function);
    const size_t bytes = count * matrix_bytes;
    if (hx_overlap(stack.values, bytes, stack.matrices, bytes) ||
        (stack.taus && hx_overlap(stack.values, bytes, stack.taus, count * sizeof(double))))
        return hx_misuse(ctx, function);
    stack.order = (slong)order;
    stack.count = (slong)count;
    hx_guard guard;
    hx_enter(&guard);
    return hx_leave(&guard, solve_all(&stack, ctx));
}

hamexp_status hamexp_expm_doubles(double *values, const double *matrices, size_t order,
                                  size_t count, const double *taus, mpfr_rnd_t rnd,
                                  hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 1, HAMEXP_BINARY64, rnd), order, count, __func__,
               ctx);
}

hamexp_status hamexp_expm_complex_doubles(double *values, const double *matrices, size_t order,
                                          size_t count, const double *taus, mpfr_rnd_t rnd,
                                          hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 2, HAMEXP_BINARY64, rnd), order, count, __func__,
               ctx);
}

hamexp_status hamexp_expm_floats(float *values, const float *matrices, size_t order, size_t count,
                                 const double *taus, mpfr_rnd_t rnd, hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 1, HAMEXP_BINARY32, rnd), order, count, __func__,
               ctx);
}

hamexp_status hamexp_expm_complex_floats(float *values, const float *matrices, size_t order,
                                         size_t count, const double *taus, mpfr_rnd_t rnd,
                                         hamexp_context *ctx)
{
    return run(stack_of(values, matrices, taus, 2, HAMEXP_BINARY32, rnd), order, count, __func__,
               ctx);
}
