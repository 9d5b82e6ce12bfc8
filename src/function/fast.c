#include "function/fast.h"

#include "core/ieee.h"
#include "core/print.h"
#include "kernel/variant.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Fewer tau do not repay setting up a kernel.  This is rough, and affects only the time. */
#define FEWEST_TAUS 16

/* The same where the squaring kernel applies, and what a row costs that it leaves to the rounding
 * loop; both in the time that it takes for one tau.  With AVX-512, for a dense matrix of order 6,
 * that was 1.2 us, the setting up 0.9 ms, and such a row 0.11 ms (each the least of 30 calls).  The
 * setting up was worth 2400 tau at order 2, and 400 at order 12. */
#define FEWEST_AFTER_SQUARING 1000
#define MISSED_ROW_COST 100

/* Into solver->row, the values that a kernel has not decided. */
static hamexp_status solve_rest(hamexp_solver *solver, const fmpq_t tau, const hx_target *target,
                                hamexp_context *ctx)
{
    const hx_request request = {.target = target, .skip = solver->decided};
    return hx_round(solver->row, solver, tau, &request, ctx);
}

static bool kernel_pays(const hamexp_solver *solver, slong fewest, slong bits,
                        const hamexp_context *ctx)
{
    return solver->balls && !solver->no_kernel &&
           hx_expansion_pays(solver->balls, fewest, bits + HX_GUARD_BITS, ctx);
}

/* A kernel that meets a limit is done without, since the rounding loop may need less.  So the only
 * failure that counts is a cancellation. */
static hamexp_status after_setup(hamexp_solver *solver, hamexp_status status, bool succeeded)
{
    if (status == HAMEXP_CANCELLED)
        return status;
    solver->no_kernel = !succeeded;
    return HAMEXP_OK;
}

static hamexp_status prepare_kernel(hamexp_solver *solver, const hx_kernel_job *job, slong fewest,
                                    mpfr_rnd_t mode, hamexp_context *ctx)
{
    const hx_kernel *old = solver->kernel;
    if (old && old->mode == mode && (isinf(old->reach) || hx_kernel_largest(job) <= old->reach))
        return HAMEXP_OK;
    hx_kernel_free(solver->kernel);
    solver->kernel = NULL;
    if (!kernel_pays(solver, fewest, DBL_MANT_DIG, ctx))
        return HAMEXP_OK;
    const hamexp_status status =
        hx_kernel_new(&solver->kernel, solver->balls, mode, hx_kernel_largest(job), ctx);
    return after_setup(solver, status, solver->kernel != NULL);
}

/* Replaces each NaN in row k of a job. */
static hamexp_status complete_row(hamexp_solver *solver, const hx_kernel_job *job, slong k,
                                  const fmpq *exact, mpfr_rnd_t mode, hamexp_context *ctx)
{
    const slong count = solver->quantity.count;
    double *row = job->values + k * job->stride;
    bool is_complete = true;
    for (slong v = 0; v < count; v++) {
        solver->decided[v] = !isnan(row[v]);
        is_complete = is_complete && solver->decided[v];
    }
    if (is_complete)
        return HAMEXP_OK;
    solver->few_cost += MISSED_ROW_COST;
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, mode);
    fmpq_t tau;
    fmpq_init(tau);
    if (exact)
        fmpq_set(tau, exact + k);
    else
        hx_fmpq_set_double(tau, job->high[k]);
    const hamexp_status status = solve_rest(solver, tau, &target, ctx);
    for (slong v = 0; v < count && !status; v++)
        if (!solver->decided[v])
            hx_ieee_store(row + v, solver->row + v, HAMEXP_BINARY64);
    fmpq_clear(tau);
    return status;
}

static void mark_undecided(const hx_kernel_job *job, slong count)
{
    for (slong k = 0; k < job->count; k++)
        for (slong v = 0; v < count; v++)
            job->values[k * job->stride + v] = NAN;
}

static bool squaring_applies(hamexp_solver *solver, const fmpq *exact, const hamexp_context *ctx)
{
    if (exact || !solver->balls || (ctx && ctx->method != HAMEXP_AUTO))
        return false;
    if (!solver->few)
        solver->few = hx_few_new(solver->balls, ctx);
    return hx_few_applies(solver->few);
}

/* Leaves NaN for each value that is undecided, and sets whether there is any.  The squaring kernel
 * serves until its work would have paid for the spectral one. */
static hamexp_status run_kernel(bool *some_undecided, hamexp_solver *solver,
                                const hx_kernel_job *job, const fmpq *exact, mpfr_rnd_t mode,
                                hamexp_context *ctx)
{
    const bool may_square = squaring_applies(solver, exact, ctx);
    slong fewest = FEWEST_TAUS;
    if (may_square) {
        fewest = FEWEST_AFTER_SQUARING - solver->few_cost;
        if (fewest <= 0 && !solver->kernel) /* as many again may come */
            hx_solver_expect(solver->balls, solver->few_cost);
    }
    const hamexp_status status = prepare_kernel(solver, job, fewest, mode, ctx);
    if (status)
        return status;
    *some_undecided = true;
    if (solver->kernel && (!ctx || ctx->method <= HAMEXP_SPECTRAL)) {
        *some_undecided = hx_best_kernels()->spectral(solver->kernel, job);
    } else if (may_square) {
        *some_undecided = hx_few_run(solver->few, job, mode);
        solver->few_cost += FLINT_MAX(job->count, HX_MOST_LANES);
    } else {
        mark_undecided(job, solver->quantity.count);
    }
    return HAMEXP_OK;
}

hamexp_status hx_solve_doubles(slong *done, hamexp_solver *solver, const hx_kernel_job *job,
                               const fmpq *exact, mpfr_rnd_t mode, hamexp_context *ctx)
{
    bool some_undecided = false;
    hamexp_status status = hx_poll(ctx);
    if (!status)
        status = run_kernel(&some_undecided, solver, job, exact, mode, ctx);
    *done = 0;
    if (status)
        return status;
    for (slong k = 0; k < job->count && some_undecided; k++) {
        status = complete_row(solver, job, k, exact, mode, ctx);
        if (status) {
            *done = k;
            return status;
        }
    }
    *done = job->count;
    return HAMEXP_OK;
}

/* Whether more than one row in sixteen has gone to the rounding loop, beyond the first three. */
static bool misses_often(const hamexp_solver *solver)
{
    return 16 * (solver->missed_rows - 3) > solver->fixed_rows;
}

static slong limbs_for(slong bits)
{
    return (bits + FLINT_BITS - 1) / FLINT_BITS;
}

/* After many misses: the limbs that the rounding loop has needed.  It does not merge clusters, and
 * so says little of a kernel that does; that one doubles its spare limbs instead.  The margins are
 * rough, and affect only the time. */
static slong size_after_misses(const hamexp_solver *solver, slong bits)
{
    const hx_fixed *old = solver->fixed;
    const slong lost = hx_expansion_lost_bits(solver->balls) + 16;
    if (!old->clusters->are_merged)
        return limbs_for(bits + lost);
    const slong spare = old->size - limbs_for(bits);
    return FLINT_MIN(old->size + FLINT_MAX(spare, 1), limbs_for(bits + 2 * lost));
}

/* The size of the kernel that should now be made, or 0. */
static slong next_size(hamexp_solver *solver, const fmpq_t tau, slong bits,
                       const hamexp_context *ctx)
{
    const hx_fixed *old = solver->fixed;
    if (!old)
        return kernel_pays(solver, FEWEST_TAUS, bits, ctx) ? limbs_for(bits) : 0;
    if (!hx_clusters_reach(old->clusters, tau))
        return old->size;
    if (!misses_often(solver))
        return 0;
    solver->missed_rows = 0;
    solver->fixed_rows = 0;
    const slong size = size_after_misses(solver, bits);
    return size > old->size ? size : 0;
}

static hamexp_status prepare_fixed(hamexp_solver *solver, const fmpq_t tau, const hx_target *target,
                                   hamexp_context *ctx)
{
    const slong size = next_size(solver, tau, hx_target_bits(target) + HX_GUARD_BITS, ctx);
    if (size == 0 || size > HX_FIXED_MAX_LIMBS)
        return HAMEXP_OK;
    hx_fixed_free(solver->fixed);
    const hamexp_status status =
        hx_fixed_new(&solver->fixed, solver->balls, target, size, tau, ctx);
    return after_setup(solver, status, status == HAMEXP_OK);
}

/* Separators are so short that a call of the C library would cost more. */
static char *put_separator(char *place, const char *separator)
{
    while (*separator)
        *place++ = *separator++;
    return place;
}

static bool start_fixed(const hamexp_solver *solver, const fmpq_t tau)
{
    if (!solver->fixed || fmpq_is_zero(tau))
        return false;
    return hx_fixed_start(solver->fixed, tau, (slong)fmax(hx_solver_size(solver->balls, tau), 0));
}

/* Writes the row, with a NUL in the place of each value that is undecided.  False if one is. */
static bool put_decided(hx_text *text, hamexp_solver *solver, const fmpq_t tau,
                        const char *separator)
{
    const slong count = solver->quantity.count;
    const bool started = start_fixed(solver, tau);
    const size_t value_room = started ? (size_t)solver->fixed->target.digits + HX_DIGITS_ROOM : 1;
    char *place = hx_text_reserve(text, (size_t)count * (strlen(separator) + value_room));
    bool is_complete = true;
    for (slong v = 0; v < count; v++) {
        place = put_separator(place, separator);
        char *end = started ? hx_fixed_put(place, solver->fixed, v) : NULL;
        solver->decided[v] = end != NULL;
        if (end) {
            place = end;
        } else {
            *place++ = '\0';
            is_complete = false;
        }
    }
    text->length = (size_t)(place - text->data);
    return is_complete;
}

/* Puts the values of solver->row in the place of the NULs from `start` on. */
static void fill_gaps(hx_text *text, size_t start, const hamexp_solver *solver)
{
    hx_text draft = {0};
    hx_text_append(&draft, text->data + start, text->length - start);
    text->length = start;
    const char *piece = hx_text_string(&draft);
    for (slong v = 0; v < solver->quantity.count; v++) {
        if (solver->decided[v])
            continue;
        hx_text_put(text, piece);
        hx_print_decimal(text, solver->row + v);
        piece += strlen(piece) + 1;
    }
    hx_text_put(text, piece);
    hx_text_clear(&draft);
}

hamexp_status hx_solve_decimals(hx_text *text, hamexp_solver *solver, const fmpq_t tau,
                                const hx_target *target, const char *separator, hamexp_context *ctx)
{
    hamexp_status status = hx_poll(ctx);
    if (!status && !fmpq_is_zero(tau))
        status = prepare_fixed(solver, tau, target, ctx);
    if (status)
        return status;
    const size_t start = text->length;
    solver->fixed_rows++;
    if (put_decided(text, solver, tau, separator))
        return HAMEXP_OK;
    solver->missed_rows++;
    status = solve_rest(solver, tau, target, ctx);
    if (status)
        text->length = start;
    else
        fill_gaps(text, start, solver);
    return status;
}
