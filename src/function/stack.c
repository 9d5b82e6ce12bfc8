#include "function/stack.h"

#include "core/ieee.h"
#include "function/solver.h"
#include "kernel/variant.h"

#include <float.h>
#include <math.h>

/* A worker takes about this many values at once, which stay in the cache for the second look. */
#define PIECE_VALUES 4096

/* An operand is scaled below 2^-this, where it adds little to the norm. */
#define OPERAND_BITS 4

static slong value_count(const hx_stack *stack)
{
    return stack->order * stack->columns * stack->parts;
}

static bool is_plain(const hx_stack *stack)
{
    return stack->function == hx_default_function && stack->parts == 1 &&
           stack->format == HAMEXP_BINARY64;
}

void hx_stack_worker_init(hx_stack_worker *worker, const hx_stack *stack, const hamexp_context *ctx)
{
    *worker = (hx_stack_worker){.stack = stack, .capacity = 1};
    if (stack->function->border)
        worker->border = stack->function->border(stack->index);
    worker->order = hx_bordered_order(worker->border, stack->order, stack->columns);
    const slong n = worker->order * stack->parts;
    const bool is_corner = stack->function == hx_default_function || worker->border.links > 0;
    if (!is_corner || !hx_may_square(n, ctx))
        return;
    const slong vectors = FLINT_MAX(PIECE_VALUES / (HX_MOST_LANES * n * n), 1);
    if (n <= HX_MOST_LANE_ORDER)
        worker->capacity = FLINT_MIN(vectors * HX_MOST_LANES, stack->count);
    worker->room = flint_malloc(hx_squaring_room(n));
    if (!is_plain(stack)) {
        worker->input = flint_malloc((size_t)(2 * worker->capacity * n * n) * sizeof(double));
        worker->output = worker->input + worker->capacity * n * n;
        worker->shifts = hx_array(worker->capacity, sizeof(int));
    }
}

void hx_stack_worker_clear(hx_stack_worker *worker)
{
    flint_free(worker->room);
    flint_free(worker->input);
    flint_free(worker->shifts);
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

/* Part 0 or 1 of an entry, of the matrix or the operand of one problem. */
static double matrix_part(const hx_stack *stack, slong index, slong i, slong j, slong part)
{
    const slong entry = (index * stack->order + i) * stack->order + j;
    return part < stack->parts ? get(stack, stack->matrices, entry * stack->parts + part) : 0;
}

static double operand_part(const hx_stack *stack, slong index, slong i, slong j, slong part)
{
    const slong entry = (index * stack->order + i) * stack->columns + j;
    if (!stack->operands)
        return i == j && part == 0;
    return part < stack->parts ? get(stack, stack->operands, entry * stack->parts + part) : 0;
}

static int choose_shift(const hx_stack_worker *worker, slong index)
{
    const hx_stack *stack = worker->stack;
    double largest = stack->operands ? 0 : 1;
    for (slong v = 0; v < value_count(stack) && stack->operands; v++) {
        const double size = fabs(get(stack, stack->operands, index * value_count(stack) + v));
        largest = size > largest ? size : largest;
    }
    if (stack->taus && !worker->border.is_mean)
        largest *= fabs(stack->taus[index]);
    return isnormal(largest) ? ilogb(largest) + OPERAND_BITS : 0;
}

/* x 2^shift, or NaN unless that is exact and keeps all the digits of a double. */
static double shifted(double x, int shift)
{
    if (x == 0 || shift == 0)
        return x;
    const double result = ldexp(x, shift);
    return fabs(result) > DBL_MIN && fabs(result) <= DBL_MAX ? result : NAN;
}

static double bordered_part(const hx_stack *stack, slong index, hx_border_entry entry, slong part,
                            int shift)
{
    if (entry.kind == HX_ENTRY_OF_F)
        return matrix_part(stack, index, entry.row, entry.column, part);
    if (entry.kind == HX_ENTRY_OF_W)
        return shifted(operand_part(stack, index, entry.row, entry.column, part), -shift);
    return entry.kind == HX_LINK && part == 0;
}

/* Of problem `index`, as the worker's kth. */
static void load_real_form(const hx_stack_worker *worker, slong k, slong index)
{
    const hx_stack *stack = worker->stack;
    const slong n = worker->order;
    double *form = worker->input + k * n * n * stack->parts * stack->parts;
    const int shift = worker->border.links > 0 ? choose_shift(worker, index) : 0;
    worker->shifts[k] = shift;
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            const hx_border_entry entry =
                hx_border_at(worker->border, stack->order, stack->columns, i, j);
            const double re = bordered_part(stack, index, entry, 0, shift);
            const double im = stack->parts == 2 ? bordered_part(stack, index, entry, 1, shift) : 0;
            hx_set_real_form(form, n, stack->parts, i, j, re, im);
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

static void store_real_form(const hx_stack_worker *worker, slong k, slong index)
{
    const hx_stack *stack = worker->stack;
    const slong n = worker->order;
    const double *form = worker->output + k * n * n * stack->parts * stack->parts;
    const bool is_single = stack->format == HAMEXP_BINARY32;
    slong place = index * value_count(stack);
    for (slong i = 0; i < stack->order; i++) {
        const slong end = (i + 1) * n * stack->parts;
        for (slong v = end - stack->columns * stack->parts; v < end; v++) {
            const double x =
                shifted(form[hx_real_form_place(n, stack->parts, v)], worker->shifts[k]);
            set_value(stack, place++, is_single ? narrow(x, stack->mode) : x);
        }
    }
}

bool hx_stack_try(const hx_stack_worker *worker, slong first, slong count)
{
    const hx_stack *stack = worker->stack;
    const slong n = worker->order * stack->parts;
    if (!worker->room) {
        for (slong k = 0; k < count * value_count(stack); k++)
            set_value(stack, first * value_count(stack) + k, NAN);
        return true;
    }
    hx_squaring_job job = {
        .order = n,
        .count = count,
        .matrices = worker->input,
        .matrix_stride = n * n,
        .taus = stack->taus ? stack->taus + first : NULL,
        .is_complex = stack->parts == 2,
        /* To divide the corner by tau^links is to leave tau out of the border. */
        .fixed_columns = worker->border.is_mean ? worker->order - stack->order : 0,
        .is_scaled = worker->border.links > 0,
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
        load_real_form(worker, k, first + k);
    hx_run_squaring(&job);
    for (slong k = 0; k < count; k++)
        store_real_form(worker, k, first + k);
    return true;
}

/* Problem `index` of an array of matrices with this shape. */
static hamexp_status get_matrix(hamexp_matrix *matrix, const hx_stack *stack, const void *array,
                                slong index, hamexp_context *ctx)
{
    const slong count = hx_order(matrix) * hx_columns(matrix) * stack->parts;
    matrix->is_complex = stack->parts == 2;
    for (slong v = 0; v < count; v++) {
        const slong i = v / stack->parts / hx_columns(matrix);
        const slong j = v / stack->parts % hx_columns(matrix);
        fmpq_mat_struct *part = v % stack->parts == 0 ? matrix->re : matrix->im;
        if (!hx_fmpq_set_double(fmpq_mat_entry(part, i, j), get(stack, array, index * count + v)))
            return hx_fail(ctx, HAMEXP_BAD_INPUT, "entry [%ld][%ld] is NaN or infinite", i, j);
    }
    return HAMEXP_OK;
}

static hamexp_status open_problem(hamexp_solver **solver, fmpq_t tau, const hx_stack *stack,
                                  slong index, hamexp_context *ctx)
{
    hamexp_matrix *matrix = hx_matrix_new(stack->order, stack->order);
    hamexp_matrix *operand = stack->operands ? hx_matrix_new(stack->order, stack->columns) : NULL;
    const hamexp_subject given = {
        .function = stack->function, .matrix = matrix, .operand = operand, .index = stack->index};
    hamexp_subject *subject = NULL;
    hamexp_status status = get_matrix(matrix, stack, stack->matrices, index, ctx);
    if (!status && operand && get_matrix(operand, stack, stack->operands, index, ctx))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT, "an entry of %s is NaN or infinite",
                         stack->function->operand->symbol);
    if (!status && !hx_fmpq_set_double(tau, stack->taus ? stack->taus[index] : 1))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT, "its tau is NaN or infinite");
    if (!status)
        status = hx_subject_new(&subject, &given, ctx);
    if (!status)
        status = hx_open(solver, subject, ctx);
    hamexp_subject_free(subject);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(operand);
    return status;
}

/* Replaces each NaN among the values of one matrix. */
static hamexp_status complete(const hx_stack *stack, slong index, hamexp_context *ctx)
{
    const slong count = value_count(stack), start = index * count;
    const hx_target target = hx_ieee_target(stack->format, stack->mode);
    bool *decided = hx_array(count, sizeof *decided);
    for (slong v = 0; v < count; v++)
        decided[v] = !isnan(get(stack, stack->values, start + v));
    hamexp_solver *solver = NULL;
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = open_problem(&solver, tau, stack, index, ctx);
    if (!status)
        status = hx_round(solver->row, solver, tau,
                          &(hx_request){.target = &target, .skip = decided}, ctx);
    const slong size = (slong)stack->format / 8;
    for (slong v = 0; v < count && !status; v++)
        if (!decided[v])
            hx_ieee_store((char *)stack->values + (start + v) * size, solver->row + v,
                          stack->format);
    if (status && status != HAMEXP_CANCELLED) {
        hx_locate(ctx, "matrix %ld", index);
        ctx->failed_count = index + 1;
    }
    fmpq_clear(tau);
    hamexp_solver_free(solver);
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
    if (status || !hx_stack_try(worker, first, count))
        return status;
    for (slong index = first; index < first + count && !status; index++)
        if (!is_complete(worker->stack, index))
            status = complete(worker->stack, index, ctx);
    return status;
}
