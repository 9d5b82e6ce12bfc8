/* The values at one tau, as a problem for the rounding loop.  docs/method.md shows why it ends. */
#include "solver/basis.h"
#include "solver/direct.h"
#include "solver/route.h"

typedef struct {
    hx_solver *solver;
    const fmpq *tau;
    fmpq_t divisor; /* of each value: tau to the system's power */
    hx_problem problem;
    hx_split **splits; /* by value, once the exact test has run */

    hamexp_method route;
    slong ceiling;  /* the highest precision that this route may try */
    bool may_yield; /* to the spectral route, as soon as that is cheaper */

    slong max_bits;
    double size;         /* log2 of the size of A tau */
    slong argument_bits; /* that exp loses to an argument of that size */
} evaluation;

static const struct {
    const char *activity, *blame;
} routes[] = {[HAMEXP_SPECTRAL] = {"summing over the eigenvalues", ""},
              [HAMEXP_DIRECT] = {"scaling and squaring", " by the direct route"},
              [HAMEXP_SERIES] = {"summing the series", " by the series route"}};

static hamexp_status enclose_spectral(hx_loop *loop, const evaluation *e, hamexp_context *ctx)
{
    hx_spectral *spectral = &e->solver->spectral;
    const hx_system *system = spectral->system;
    /* New weights get a little to spare, so that a slightly harder tau finds them still good. */
    slong prec = loop->prec;
    if (prec > spectral->unit_prec)
        prec += prec / 16 + 32;
    hamexp_status status = hx_spectral_prepare(spectral, prec, e->max_bits, ctx);
    if (status)
        return status;
    const slong weight_prec = FLINT_MIN(spectral->unit_prec, 2 * loop->prec);
    arb_ptr basis = _arb_vec_init(system->order);
    hx_basis(basis, system->spectrum, e->tau, loop->prec);
    for (slong i = 0; i < loop->pending_count; i++) {
        const slong value = loop->pending[i];
        const hx_split *split = e->splits[value];
        if (spectral->weight_prec[value] < loop->prec)
            status = hx_spectral_weigh(spectral, value, weight_prec, ctx);
        if (status)
            break;
        const slong *terms = split ? split->terms : NULL;
        hx_spectral_sum(loop->balls + value, spectral, value, basis, terms, loop->prec);
        loop->rationals[value] = split ? split->rational : NULL;
    }
    _arb_vec_clear(basis, system->order);
    return status;
}

/* The direct route stands in for a series that meets a limit. */
static hamexp_status enclose_by_route(hx_loop *loop, const evaluation *e, hamexp_context *ctx)
{
    hx_solver *solver = e->solver;
    if (e->route == HAMEXP_SPECTRAL)
        return enclose_spectral(loop, e, ctx);
    if (e->route == HAMEXP_SERIES) {
        const hamexp_status status =
            hx_series_enclose(loop, &solver->series, e->tau, e->max_bits,
                              solver->taus_ahead + solver->taus_done > 1, ctx);
        if (status != HAMEXP_LIMIT || (ctx && ctx->method == HAMEXP_SERIES))
            return status;
    }
    return hx_direct_enclose(loop->balls, &solver->system, e->tau, loop->prec, ctx);
}

static hamexp_status enclose(hx_loop *loop, void *data, hamexp_context *ctx)
{
    const evaluation *e = data;
    const hx_system *system = &e->solver->system;
    hx_begin(ctx, routes[e->route].activity, loop->prec);
    const hamexp_status status = enclose_by_route(loop, e, ctx);
    hx_end(ctx);
    for (slong i = 0; i < loop->pending_count && system->tau_power > 0; i++) {
        arb_ptr ball = loop->balls + loop->pending[i];
        arb_mul_fmpz(ball, ball, fmpq_denref(e->divisor), loop->prec);
        arb_div_fmpz(ball, ball, fmpq_numref(e->divisor), loop->prec);
    }
    return status;
}

static void describe(hx_text *where, hx_text *which, slong value, const void *data)
{
    const evaluation *e = data;
    hx_describe_value(where, which, &e->solver->system.quantity, value, e->tau);
}

typedef enum {
    KNOWN_POLYNOMIALS, /* only the values that an earlier tau showed to be that: it costs little */
    ALL_VALUES
} test_scope;

/* The exact test.  Settles the pending values that are rational, and splits the others into their
 * parts.  Sets *sharpened if some value was split for the first time and stays pending. */
static hamexp_status test_pending(bool *sharpened, hx_loop *loop, const evaluation *e,
                                  test_scope scope, hamexp_context *ctx)
{
    hx_exact *exact = &e->solver->exact;
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < loop->pending_count; i++) {
        const slong value = loop->pending[i];
        const bool is_polynomial = exact->parts[value] && exact->parts[value]->is_polynomial;
        if (e->splits[value] || (scope == KNOWN_POLYNOMIALS && !is_polynomial))
            continue;
        status = hx_exact_split(e->splits + value, exact, value, e->tau, ctx);
        if (status)
            break;
        fmpq_div(e->splits[value]->rational, e->splits[value]->rational, e->divisor);
        if (e->splits[value]->is_rational)
            hx_loop_settle(loop, value, e->splits[value]->rational);
        else
            *sharpened = true;
    }
    hx_loop_tidy(loop);
    return status;
}

/* Settles the pending values that are 0 at every tau.  A search that meets a limit is left to the
 * exact test. */
static hamexp_status settle_zeros(hx_loop *loop, hx_solver *solver, hamexp_context *ctx)
{
    hx_system *system = &solver->system;
    if (!hx_is_large(system))
        return HAMEXP_OK;
    hamexp_status status = HAMEXP_OK;
    hx_begin(ctx, "proving which values are 0", 0);
    for (slong i = 0, run = 0; i < loop->pending_count && !status; i += run) {
        run = hx_system_run(system, loop->pending + i, loop->pending_count - i);
        status = hx_find_zeros(solver->vanishing, system, loop->pending + i, run, ctx);
    }
    hx_end(ctx);
    fmpq_t zero;
    fmpq_init(zero);
    for (slong i = 0; i < loop->pending_count; i++)
        if (solver->vanishing[loop->pending[i]] == HX_ALWAYS_ZERO)
            hx_loop_settle(loop, loop->pending[i], zero);
    hx_loop_tidy(loop);
    fmpq_clear(zero);
    return status == HAMEXP_CANCELLED ? status : HAMEXP_OK;
}

/* Without any loss, this decides all but one value in 2^HX_GUARD_BITS. */
static slong least_precision(const hx_loop *loop, const evaluation *e)
{
    return loop->target_bits + e->argument_bits + HX_GUARD_BITS;
}

static slong next_precision(const hx_loop *loop, const evaluation *e)
{
    slong wanted = least_precision(loop, e) + HX_GUARD_BITS;
    /* Weights far above 1 mean a cluster, whose terms cancel by about that much. */
    if (e->route == HAMEXP_SPECTRAL)
        wanted += e->solver->spectral.weight_size;
    return FLINT_MIN(FLINT_MAX(2 * loop->prec, wanted), e->max_bits);
}

static hamexp_status advance(hx_loop *loop, void *data, hamexp_context *ctx)
{
    evaluation *e = data;
    const bool is_spectral = e->route == HAMEXP_SPECTRAL;
    hamexp_status status = is_spectral ? HAMEXP_OK : settle_zeros(loop, e->solver, ctx);
    if (status || loop->pending_count == 0)
        return status;
    const hx_work next = {next_precision(loop, e), e->size, loop->pending_count};
    const bool yields = e->may_yield && hx_spectral_pays(e->solver, next);
    const bool was_last = loop->prec >= e->ceiling || yields;
    bool sharpened = false;
    if (was_last || is_spectral || hx_exact_test_pays(e->solver, next)) {
        status = test_pending(&sharpened, loop, e, ALL_VALUES, ctx);
        if (status || loop->pending_count == 0)
            return status;
    }
    /* Dropping the parts that are 0 may be all that was missing: try this precision again. */
    if (sharpened && is_spectral)
        return HAMEXP_OK;
    if (was_last)
        return hx_loop_give_up(loop, &e->problem, e->max_bits, routes[e->route].blame, ctx);
    if (!is_spectral)
        e->route = hx_rented_route(e->solver, next, ctx);
    loop->prec = next.prec;
    return HAMEXP_OK;
}

static hamexp_status run_route(hx_loop *loop, evaluation *e, hamexp_method route, slong ceiling,
                               hamexp_context *ctx)
{
    enum { DRIFT_BITS = 8 }; /* by which the loss may differ from that of the last tau */
    slong *lost_bits = e->solver->lost_bits + route;
    const slong prec = least_precision(loop, e) + *lost_bits + DRIFT_BITS;
    e->route = route;
    e->ceiling = FLINT_MIN(ceiling, e->max_bits);
    const hamexp_status status = hx_loop_run(loop, &e->problem, FLINT_MIN(prec, e->max_bits), ctx);
    if (!status)
        *lost_bits = FLINT_MAX(loop->lost_bits - e->argument_bits, 0);
    return status;
}

/* A rented route cannot split a value into parts, so it gets only so far: three doublings, and
 * an allowance for what squaring loses.  The figures are rough, and affect only the time. */
static hamexp_status run_rented_then_spectral(hx_loop *loop, evaluation *e, hamexp_method route,
                                              hamexp_context *ctx)
{
    const slong ceiling =
        8 * (loop->target_bits + e->argument_bits) + 32 * e->solver->system.order + 8192;
    e->may_yield = !(ctx && ctx->cross_check);
    const hamexp_status status = run_route(loop, e, route, ceiling, ctx);
    e->may_yield = false;
    if (status != HAMEXP_LIMIT || loop->out_of_range)
        return status;
    e->solver->handed_over += loop->pending_count;
    return run_route(loop, e, HAMEXP_SPECTRAL, e->max_bits, ctx);
}

static hamexp_status run_routes(hx_loop *loop, evaluation *e, hamexp_context *ctx)
{
    const hx_system *system = &e->solver->system;
    const slong input_bits = system->order * (system->length + hx_length(e->tau));
    e->size = hx_solver_size(e->solver, e->tau);
    e->argument_bits = e->size > 0 ? (slong)e->size : 0;
    e->max_bits = hx_max_bits(ctx, HX_ALLOWANCE_FACTOR * (loop->target_bits + input_bits));
    if (loop->target_bits > e->max_bits)
        return hx_precision_limit(ctx, e->max_bits, "give that many digits");

    bool sharpened = false;
    hamexp_status status = test_pending(&sharpened, loop, e, KNOWN_POLYNOMIALS, ctx);
    hx_work work = {least_precision(loop, e), e->size, loop->pending_count};
    /* What a kernel has left is mostly zeros, and the series is slow to give up on one. */
    const bool suspects_zeros =
        loop->pending_count < loop->count || hx_rented_route(e->solver, work, ctx) == HAMEXP_SERIES;
    if (!status && suspects_zeros && !e->solver->spectral.units)
        status = settle_zeros(loop, e->solver, ctx);
    if (status || loop->pending_count == 0)
        return status;
    work.values = loop->pending_count;
    const hamexp_method route = hx_choose_route(e->solver, work, ctx);
    if (route == HAMEXP_SPECTRAL || (ctx && ctx->method == route))
        return run_route(loop, e, route, e->max_bits, ctx);
    return run_rented_then_spectral(loop, e, route, ctx);
}

/* (A^k V) / k!, where k is the power of tau that divides. */
static hamexp_status find_limit(fmpq_t limit, hx_system *system, slong value, hamexp_context *ctx)
{
    const slong k = system->tau_power;
    const slong row = hx_system_row(system, value);
    const slong column = hx_system_column(system, value);
    if (k == 0) {
        fmpq_set(limit, fmpq_mat_entry(system->v->re, row, column));
        return HAMEXP_OK;
    }
    const hx_moments *moments = NULL;
    const hamexp_status status = hx_system_moments(&moments, system, column, ctx);
    if (status)
        return status;
    fmpz_set(fmpq_numref(limit), fmpz_mat_entry(moments->numerators, k, row));
    fmpz_fac_ui(fmpq_denref(limit), (ulong)k);
    fmpz_mul(fmpq_denref(limit), fmpq_denref(limit), moments->denominators + k);
    fmpq_canonicalise(limit);
    return HAMEXP_OK;
}

static hamexp_status settle_at_zero(hx_loop *loop, hx_system *system, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    fmpq_t limit;
    fmpq_init(limit);
    for (slong i = 0; i < loop->pending_count && !status; i++) {
        status = find_limit(limit, system, loop->pending[i], ctx);
        hx_loop_settle(loop, loop->pending[i], limit);
    }
    hx_loop_tidy(loop);
    fmpq_clear(limit);
    return status;
}

hamexp_status hx_solve(hx_rounded *out, hx_solver *solver, const fmpq_t tau,
                       const hx_request *request, hamexp_context *ctx)
{
    const slong count = solver->system.quantity.count;
    evaluation e = {.solver = solver, .tau = tau, .splits = hx_array(count, sizeof(hx_split *))};
    e.problem = (hx_problem){enclose, advance, describe, &e};
    hx_loop loop;
    hx_loop_init(&loop, out, count, solver->system.by_column, request);
    fmpq_init(e.divisor);
    fmpq_pow_si(e.divisor, tau, solver->system.tau_power);
    hamexp_status status = hx_poll(ctx);
    if (!status && fmpq_is_zero(tau))
        status = settle_at_zero(&loop, &solver->system, ctx);
    hx_begin(ctx, "choosing a route", 0);
    if (!status && loop.pending_count > 0)
        status = run_routes(&loop, &e, ctx);
    hx_end(ctx);
    if (solver->taus_ahead > 0)
        solver->taus_ahead--;
    solver->taus_done++;
    hx_loop_clear(&loop);
    fmpq_clear(e.divisor);
    for (slong value = 0; value < count; value++)
        hx_split_free(e.splits[value]);
    flint_free(e.splits);
    return status;
}
