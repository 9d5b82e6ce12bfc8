/* The rounding loop.  docs/method.md shows why it ends. */
#include "solver/solver.h"

#include "core/print.h"
#include "solver/direct.h"
#include "solver/route.h"

/* A value lands this close to a rounding boundary, and needs a second try, once in 2^GUARD_BITS. */
#define GUARD_BITS WORD(24)

typedef struct {
    hamexp_solver *solver;
    const hx_request *request;
    hamexp_context *ctx;
    hx_rounded *out;

    slong *pending;
    slong pending_count;
    arb_ptr balls;     /* by value; with a split, the spectral route leaves out the rational part */
    hx_split **splits; /* by value, once the exact test has run */

    hamexp_method route;
    bool may_yield; /* to the spectral route, as soon as that is cheaper */
    slong prec, max_bits;
    double size; /* log2 of the size of A tau */
    slong target_bits, argument_bits;
    slong lost_bits; /* the most that a decided value lost */
    bool out_of_range;
} loop;

static const hx_target *target_of(const loop *l, slong value)
{
    return l->request->targets + (l->request->one_target ? 0 : value);
}

static hamexp_status enclose_spectral(loop *l)
{
    hx_spectral *spectral = &l->solver->spectral;
    const hx_system *system = spectral->system;
    /* Room to spare, so that a slightly harder tau finds the weights still good. */
    const slong prec = l->prec <= spectral->unit_prec ? l->prec : l->prec + l->prec / 16 + 32;
    hamexp_status status = hx_spectral_prepare(spectral, prec, l->max_bits, l->ctx);
    if (status)
        return status;
    arb_ptr basis = _arb_vec_init(system->order);
    hx_spectral_basis(basis, system->spectrum, l->request->tau, l->prec);
    for (slong i = 0; i < l->pending_count && !status; i++) {
        const slong value = l->pending[i];
        if (spectral->weight_prec[value] < l->prec)
            status = hx_spectral_weigh(spectral, value, FLINT_MIN(spectral->unit_prec, 2 * l->prec),
                                       l->ctx);
        if (!status)
            hx_spectral_sum(l->balls + value, spectral, value, basis,
                            l->splits[value] ? l->splits[value]->terms : NULL, l->prec);
    }
    _arb_vec_clear(basis, system->order);
    return status;
}

static hamexp_status out_of_range(const loop *l, slong value)
{
    return hx_fail(l->ctx, HAMEXP_LIMIT,
                   "at tau = %s, the decimal exponent of %s is beyond the limit of +-10^15; "
                   "--output-as binary64 overflows or underflows instead",
                   hx_brief_of(l->request->tau, 20).text,
                   hx_value_name(&l->solver->system, value).text);
}

/* Rounds what the balls decide, and keeps the rest pending. */
static hamexp_status round_pending(loop *l)
{
    hamexp_status status = HAMEXP_OK;
    slong kept = 0;
    for (slong i = 0; i < l->pending_count; i++) {
        const slong value = l->pending[i];
        const hx_split *split = l->route == HAMEXP_SPECTRAL ? l->splits[value] : NULL;
        arb_srcptr ball = l->balls + value;
        const hx_verdict verdict =
            split ? hx_round_sum(l->out + value, split->rational, ball, target_of(l, value),
                                 l->request->ternary, l->prec)
                  : hx_round_ball(l->out + value, ball, target_of(l, value), l->request->ternary);
        if (verdict == HX_OUT_OF_RANGE && !status)
            status = out_of_range(l, value);
        if (verdict != HX_DECIDED)
            l->pending[kept++] = value;
        else
            l->lost_bits = FLINT_MAX(l->lost_bits, l->prec - l->argument_bits -
                                                       FLINT_MAX(arb_rel_accuracy_bits(ball), 0));
    }
    l->pending_count = kept;
    l->out_of_range = status != HAMEXP_OK;
    return status;
}

/* Rounds the pending values that are rational, and splits the others.  With `known_only`, only
 * those that an earlier tau showed to be polynomials.  Counts the new splits in `fresh`. */
static hamexp_status test_pending(loop *l, bool known_only, slong *fresh)
{
    hx_exact *exact = &l->solver->exact;
    hamexp_status status = HAMEXP_OK;
    slong kept = 0;
    for (slong i = 0; i < l->pending_count; i++) {
        const slong value = l->pending[i];
        const bool known = exact->parts[value] && exact->parts[value]->is_polynomial;
        if (!status && !l->splits[value] && (known || !known_only)) {
            status = hx_exact_split(l->splits + value, exact, value, l->request->tau, l->ctx);
            *fresh += !status && !l->splits[value]->is_rational;
        }
        if (l->splits[value] && l->splits[value]->is_rational)
            hx_round_rational(l->out + value, l->splits[value]->rational, target_of(l, value));
        else
            l->pending[kept++] = value;
    }
    l->pending_count = kept;
    return status;
}

static slong first_precision(const loop *l)
{
    const slong wanted =
        l->target_bits + l->argument_bits + GUARD_BITS + l->solver->lost_bits[l->route];
    return FLINT_MIN(wanted + 8, l->max_bits);
}

static slong next_precision(const loop *l)
{
    /* Weights far above 1 mean a cluster, whose terms cancel by about that much. */
    const slong cancelled = l->route == HAMEXP_SPECTRAL ? l->solver->spectral.weight_size : 0;
    const slong wanted = l->target_bits + l->argument_bits + 2 * GUARD_BITS + cancelled;
    return FLINT_MIN(FLINT_MAX(2 * l->prec, wanted), l->max_bits);
}

static hx_work work_at(const loop *l, slong prec)
{
    return (hx_work){prec, l->size, l->pending_count};
}

static hamexp_status undecided(const loop *l)
{
    char what[256];
    snprintf(what, sizeof what, "decide %s at tau = %s%s",
             hx_value_name(&l->solver->system, l->pending[0]).text,
             hx_brief_of(l->request->tau, 20).text,
             l->route == HAMEXP_DIRECT ? " by the direct route" : "");
    return hx_precision_limit(l->ctx, l->max_bits, what);
}

/* Raises the precision until nothing is pending, or until `ceiling` has been tried. */
static hamexp_status run_route(loop *l, slong ceiling)
{
    l->lost_bits = 0;
    for (l->prec = first_precision(l);;) {
        hamexp_status status =
            l->route == HAMEXP_SPECTRAL
                ? enclose_spectral(l)
                : hx_direct_enclose(l->balls, &l->solver->system, l->request->tau, l->prec, l->ctx);
        if (!status)
            status = round_pending(l);
        slong fresh = 0;
        const hx_work next = work_at(l, next_precision(l));
        const bool last = l->prec >= ceiling || (l->may_yield && hx_spectral_pays(l->solver, next));
        if (!status && (last || l->route == HAMEXP_SPECTRAL || hx_exact_test_pays(l->solver, next)))
            status = test_pending(l, false, &fresh);
        if (status)
            return status;
        if (l->pending_count == 0)
            break;
        /* Dropping the parts that are 0 may be all that was missing. */
        if (fresh > 0 && l->route == HAMEXP_SPECTRAL)
            continue;
        if (last)
            return undecided(l);
        l->prec = next.prec;
    }
    l->solver->lost_bits[l->route] = l->lost_bits;
    return HAMEXP_OK;
}

static hamexp_status run_routes(loop *l)
{
    const hx_system *system = &l->solver->system;
    const fmpq *tau = l->request->tau;
    l->size = system->scale + (double)hx_magnitude(tau);
    l->argument_bits = l->size > 0 ? (slong)l->size : 0;
    l->max_bits = hx_max_bits(l->ctx, 4 * l->target_bits +
                                          4 * system->order * (system->length + hx_length(tau)));
    if (l->target_bits > l->max_bits)
        return hx_precision_limit(l->ctx, l->max_bits, "give that many digits");

    slong fresh = 0;
    hamexp_status status = test_pending(l, true, &fresh);
    if (status || l->pending_count == 0)
        return status;
    l->route = hx_choose_route(l->solver,
                               work_at(l, l->target_bits + l->argument_bits + GUARD_BITS), l->ctx);
    const bool forced = l->ctx && l->ctx->method == HAMEXP_DIRECT;
    if (l->route == HAMEXP_SPECTRAL || forced)
        return run_route(l, l->max_bits);

    /* The direct route cannot split a value into parts, so it gets only so far. */
    const slong ceiling = 8 * (l->target_bits + l->argument_bits) + 32 * system->order + 8192;
    l->may_yield = !(l->ctx && l->ctx->cross_check);
    status = run_route(l, FLINT_MIN(ceiling, l->max_bits));
    l->may_yield = false;
    if (status != HAMEXP_LIMIT || l->out_of_range)
        return status;
    l->solver->handed_over += l->pending_count;
    l->route = HAMEXP_SPECTRAL;
    return run_route(l, l->max_bits);
}

hamexp_status hx_solve(hx_rounded *out, hamexp_solver *solver, const hx_request *request,
                       hamexp_context *ctx)
{
    const hx_system *system = &solver->system;
    loop l = {.solver = solver,
              .request = request,
              .ctx = ctx,
              .out = out,
              .pending = hx_array(system->count, sizeof(slong)),
              .balls = _arb_vec_init(system->count),
              .splits = hx_array(system->count, sizeof(hx_split *))};
    for (slong i = 0; i < system->count; i++) {
        const slong value = system->by_column[i];
        if (request->skip && request->skip[value])
            continue;
        if (fmpq_is_zero(request->tau)) {
            const fmpq *start = fmpq_mat_entry(system->v->re, hx_system_row(system, value),
                                               hx_system_column(system, value));
            hx_round_rational(out + value, start, target_of(&l, value));
        } else {
            l.pending[l.pending_count++] = value;
            l.target_bits = FLINT_MAX(l.target_bits, hx_target_bits(target_of(&l, value)));
        }
    }
    const hamexp_status status = l.pending_count > 0 ? run_routes(&l) : HAMEXP_OK;
    solver->taus_ahead -= solver->taus_ahead > 0;
    solver->taus_done++;
    for (slong value = 0; value < system->count; value++)
        hx_split_free(l.splits[value]);
    flint_free(l.splits);
    flint_free(l.pending);
    _arb_vec_clear(l.balls, system->count);
    return status;
}
