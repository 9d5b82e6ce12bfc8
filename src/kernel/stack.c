#include "kernel/stack.h"

#include "core/ieee.h"
#include "kernel/variant.h"
#include "solver/solver.h"

#include <math.h>

/* A worker takes about this many values at once, which stay in the cache for the second look. */
#define PIECE_VALUES 4096

static slong value_count(const hx_stack *stack)
{
    return stack->order * stack->order * stack->parts;
}

static slong real_order(const hx_stack *stack)
{
    return stack->order * stack->parts;
}

static bool is_plain(const hx_stack *stack)
{
    return stack->parts == 1 && stack->format == HAMEXP_BINARY64;
}

void hx_stack_worker_init(hx_stack_worker *worker, const hx_stack *stack, const hamexp_context *ctx)
{
    const slong n = real_order(stack);
    const bool is_auto = !ctx || ctx->method == HAMEXP_AUTO;
    *worker = (hx_stack_worker){.stack = stack, .capacity = 1};
    if (n > HX_SQUARING_MAX_ORDER || !is_auto || !hx_best_kernels())
        return;
    const slong vectors = FLINT_MAX(PIECE_VALUES / (HX_MOST_LANES * n * n), 1);
    worker->capacity = FLINT_MIN(vectors * HX_MOST_LANES, stack->count);
    worker->room = flint_malloc(hx_squaring_room(n));
    if (!is_plain(stack)) {
        worker->input = flint_malloc((size_t)(2 * worker->capacity * n * n) * sizeof(double));
        worker->output = worker->input + worker->capacity * n * n;
    }
}

void hx_stack_worker_clear(hx_stack_worker *worker)
{
    flint_free(worker->room);
    flint_free(worker->input);
}

static double get(const hx_stack *stack, const void *array, slong k)
{
    if (stack->format == HAMEXP_BINARY32)
        return ((const float *)array)[k];
    return ((const double *)array)[k];
}

static void set_value(const hx_stack *stack, slong k, double x)
{
    if (stack->format == HAMEXP_BINARY32)
        ((float *)stack->values)[k] = (float)x;
    else
        ((double *)stack->values)[k] = x;
}

static void load_real_form(double *out, const hx_stack *stack, slong index)
{
    const slong n = stack->order;
    slong k = index * value_count(stack);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++, k += stack->parts) {
            const double im = stack->parts == 2 ? get(stack, stack->matrices, k + 1) : 0;
            hx_set_real_form(out, n, stack->parts, i, j, get(stack, stack->matrices, k), im);
        }
    }
}

/* A float from a double that was rounded in the same mode; NaN if that does not settle it.  Two
 * directed roundings are one.  Two to nearest are too, unless the first gave a tie of the second.
 */
static double narrow(double x, mpfr_rnd_t mode)
{
    const float nearest = (float)x;
    if (isnan(x) || nearest == x)
        return x;
    if (isinf(nearest))
        return NAN;
    const float other = nextafterf(nearest, x > nearest ? INFINITY : -INFINITY);
    if (mode == MPFR_RNDN)
        return x - nearest == other - x ? NAN : nearest;
    const bool other_is_away = fabsf(other) > fabsf(nearest);
    return hx_directed_away(mode, x > 0 ? 1 : -1) == other_is_away ? other : nearest;
}

static void store_real_form(const hx_stack *stack, slong index, const double *form)
{
    const slong count = value_count(stack);
    for (slong v = 0; v < count; v++) {
        const double x = form[hx_real_form_place(stack->order, stack->parts, v)];
        const bool is_single = stack->format == HAMEXP_BINARY32;
        set_value(stack, index * count + v, is_single ? narrow(x, stack->mode) : x);
    }
}

/* Leaves NaN for each value that is undecided.  False if there is surely none. */
static bool run_kernel(const hx_stack_worker *worker, slong first, slong count)
{
    const hx_stack *stack = worker->stack;
    const slong n = real_order(stack);
    if (!worker->room) {
        for (slong k = 0; k < count * value_count(stack); k++)
            set_value(stack, first * value_count(stack) + k, NAN);
        return true;
    }
    hx_squaring_job job = {.order = n,
                           .count = count,
                           .matrices = worker->input,
                           .matrix_stride = n * n,
                           .taus = stack->taus ? stack->taus + first : NULL,
                           .mode = stack->mode,
                           .values = worker->output,
                           .stride = n * n,
                           .room = worker->room};
    if (is_plain(stack)) {
        job.matrices = (const double *)stack->matrices + first * n * n;
        job.values = (double *)stack->values + first * n * n;
        return hx_run_squaring(&job);
    }
    for (slong k = 0; k < count; k++)
        load_real_form(worker->input + k * n * n, stack, first + k);
    hx_run_squaring(&job);
    for (slong k = 0; k < count; k++)
        store_real_form(stack, first + k, worker->output + k * n * n);
    return true;
}

static hamexp_status get_problem(hamexp_matrix *matrix, fmpq_t tau, const hx_stack *stack,
                                 slong index, hamexp_context *ctx)
{
    const slong n = stack->order, count = value_count(stack);
    matrix->is_complex = stack->parts == 2;
    for (slong v = 0; v < count; v++) {
        const slong entry = v / stack->parts, i = entry / n, j = entry % n;
        fmpq_mat_struct *part = v % stack->parts == 0 ? matrix->re : matrix->im;
        if (!hx_fmpq_set_double(fmpq_mat_entry(part, i, j),
                                get(stack, stack->matrices, index * count + v)))
            return hx_fail(ctx, HAMEXP_BAD_INPUT, "entry [%ld][%ld] is NaN or infinite", i, j);
    }
    if (!hx_fmpq_set_double(tau, stack->taus ? stack->taus[index] : 1))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "its tau is NaN or infinite");
    return HAMEXP_OK;
}

/* Replaces each NaN among the values of one matrix. */
static hamexp_status complete(const hx_stack *stack, slong index, hamexp_context *ctx)
{
    const slong count = value_count(stack), start = index * count;
    const hx_target target = hx_ieee_target(stack->format, stack->mode);
    bool *decided = hx_array(count, sizeof *decided);
    for (slong v = 0; v < count; v++)
        decided[v] = !isnan(get(stack, stack->values, start + v));
    hamexp_matrix *matrix = hx_matrix_new(stack->order, stack->order);
    hx_rounded *values = hx_rounded_vec_init(count);
    hx_solver *solver = NULL;
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = get_problem(matrix, tau, stack, index, ctx);
    if (!status)
        status =
            hx_solver_new(&solver, &(hx_exponential){.a = matrix, .naming = &hx_names_of_m}, ctx);
    if (!status)
        status =
            hx_solve(values, solver, tau, &(hx_request){.target = &target, .skip = decided}, ctx);
    const slong size = (slong)stack->format / 8;
    for (slong v = 0; v < count && !status; v++)
        if (!decided[v])
            hx_ieee_store((char *)stack->values + (start + v) * size, values + v, stack->format);
    if (status && status != HAMEXP_CANCELLED) {
        hx_locate(ctx, "matrix %ld", index);
        ctx->failed_count = index + 1;
    }
    fmpq_clear(tau);
    hx_solver_free(solver);
    hx_rounded_vec_clear(values, count);
    hamexp_matrix_free(matrix);
    flint_free(decided);
    return status;
}

static bool is_complete(const hx_stack *stack, slong index)
{
    const slong count = value_count(stack);
    for (slong v = 0; v < count; v++)
        if (isnan(get(stack, stack->values, index * count + v)))
            return false;
    return true;
}

hamexp_status hx_stack_solve(const hx_stack_worker *worker, slong first, hamexp_context *ctx)
{
    const slong count = FLINT_MIN(worker->capacity, worker->stack->count - first);
    hamexp_status status = hx_poll(ctx);
    if (status || !run_kernel(worker, first, count))
        return status;
    for (slong index = first; index < first + count && !status; index++)
        if (!is_complete(worker->stack, index))
            status = complete(worker->stack, index, ctx);
    return status;
}
