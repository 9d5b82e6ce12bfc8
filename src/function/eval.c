/* The public forms of a result.  Each is rounded by its function, and only converted here. */
#include "core/guard.h"
#include "core/ieee.h"
#include "core/print.h"
#include "function/fast.h"
#include "kernel/arguments.h"

#include <math.h>

/* One evaluation, from its start to the release of its results. */
typedef struct {
    hx_guard guard;
    slong count;
    hx_target *targets;
    hx_rounded *values;
} call;

static void begin(call *c, const hamexp_solver *solver)
{
    hx_enter(&c->guard);
    c->count = solver->quantity.count;
    c->targets = hx_array(c->count, sizeof(hx_target));
    c->values = hx_rounded_vec_init(c->count);
}

/* With no `target`, those of the call serve, one for each value. */
static hamexp_status solve(call *c, hamexp_solver *solver, mpq_srcptr tau, const hx_target *target,
                           const int ternary[], hamexp_context *ctx)
{
    if (mpz_sgn(mpq_denref(tau)) == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "tau has the denominator 0");
    fmpq_t t;
    fmpq_init(t);
    fmpq_set_mpq(t, tau);
    fmpq_canonicalise(t);
    const hx_request request = {
        .target = target, .targets = target ? NULL : c->targets, .ternary = ternary != NULL};
    const hamexp_status status = hx_round(c->values, solver, t, &request, ctx);
    fmpq_clear(t);
    return status;
}

static hamexp_status finish(call *c, int ternary[], hamexp_status status)
{
    for (slong i = 0; i < c->count && ternary && !status; i++)
        ternary[i] = c->values[i].ternary;
    hx_rounded_vec_clear(c->values, c->count);
    flint_free(c->targets);
    return hx_leave(&c->guard, status);
}

static hx_target float_target(const call *c, mpfr_srcptr x, mpfr_rnd_t rnd)
{
    return (hx_target){2, mpfr_get_prec(x), c->guard.emin, c->guard.emax, false, rnd};
}

hamexp_status hamexp_eval_fr(mpfr_t values[], int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                             mpfr_rnd_t rnd, hamexp_context *ctx)
{
    if (!values || !solver || !tau || !hx_is_mode(rnd))
        return hx_misuse(ctx, __func__);
    call c;
    begin(&c, solver);
    for (slong i = 0; i < c.count; i++)
        c.targets[i] = float_target(&c, values[i], rnd);
    const hamexp_status status = solve(&c, solver, tau, NULL, ternary, ctx);
    for (slong i = 0; i < c.count && !status; i++)
        hx_rounded_get_mpfr(values[i], c.values + i);
    return finish(&c, ternary, status);
}

hamexp_status hamexp_eval_mpc(mpc_t values[], int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                              mpc_rnd_t rnd, hamexp_context *ctx)
{
    if (!values || !solver || !tau || !hx_is_mode(MPC_RND_RE(rnd)) || !hx_is_mode(MPC_RND_IM(rnd)))
        return hx_misuse(ctx, __func__);
    const bool is_complex = hx_quantity_is_complex(&solver->quantity);
    const slong width = solver->quantity.parts;
    call c;
    begin(&c, solver);
    for (slong i = 0; i < c.count / width; i++) {
        c.targets[width * i] = float_target(&c, mpc_realref(values[i]), MPC_RND_RE(rnd));
        if (is_complex)
            c.targets[2 * i + 1] = float_target(&c, mpc_imagref(values[i]), MPC_RND_IM(rnd));
    }
    const hamexp_status status = solve(&c, solver, tau, NULL, ternary, ctx);
    for (slong i = 0; i < c.count / width && !status; i++) {
        const hx_rounded *re = c.values + width * i;
        int im_ternary = 0;
        hx_rounded_get_mpfr(mpc_realref(values[i]), re);
        mpfr_set_zero(mpc_imagref(values[i]), 1);
        if (is_complex) {
            hx_rounded_get_mpfr(mpc_imagref(values[i]), re + 1);
            im_ternary = re[1].ternary;
        }
        if (ternary)
            ternary[i] = MPC_INEX(re->ternary, im_ternary);
    }
    return finish(&c, NULL, status);
}

hamexp_status hamexp_eval_decimal(char *values[], int ternary[], hamexp_solver *solver,
                                  mpq_srcptr tau, size_t digits, mpfr_rnd_t rnd,
                                  hamexp_context *ctx)
{
    for (size_t i = 0; values && i < hamexp_solver_count(solver); i++)
        values[i] = NULL;
    if (!values || !solver || !tau || !hx_is_mode(rnd))
        return hx_misuse(ctx, __func__);
    call c;
    begin(&c, solver);
    const hx_target target = hx_decimal_target((slong)digits, rnd);
    hamexp_status status = hx_require_digits(ctx, digits);
    if (!status)
        status = solve(&c, solver, tau, &target, ternary, ctx);
    for (slong i = 0; i < c.count && !status; i++) {
        hx_text text = {0};
        hx_print_decimal(&text, c.values + i);
        values[i] = hx_text_release(&text);
    }
    return finish(&c, ternary, status);
}

hamexp_status hamexp_eval_ieee(void *values, int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                               hamexp_ieee format, mpfr_rnd_t rnd, hamexp_context *ctx)
{
    if (!values || !solver || !tau || !hx_is_mode(rnd) ||
        (format != HAMEXP_BINARY32 && format != HAMEXP_BINARY64 && format != HAMEXP_BINARY128))
        return hx_misuse(ctx, __func__);
    call c;
    begin(&c, solver);
    const hx_target target = hx_ieee_target(format, rnd);
    const hamexp_status status = solve(&c, solver, tau, &target, ternary, ctx);
    for (slong i = 0; i < c.count && !status; i++)
        hx_ieee_store((char *)values + i * (format / 8), c.values + i, format);
    return finish(&c, ternary, status);
}

hamexp_status hamexp_eval_doubles(double *values, hamexp_solver *solver, const double *taus,
                                  size_t count, mpfr_rnd_t rnd, hamexp_context *ctx)
{
    if (!solver || !hx_is_mode(rnd) || (count > 0 && (!values || !taus)))
        return hx_misuse(ctx, __func__);
    if (hx_overlap(values, count * hamexp_solver_count(solver) * sizeof *values, taus,
                   count * sizeof *taus))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    hamexp_status status = HAMEXP_OK;
    for (size_t k = 0; k < count && !status; k++)
        if (!isfinite(taus[k]))
            status = hx_fail(ctx, HAMEXP_BAD_INPUT, "taus[%zu] is NaN or infinite", k);
    /* In pieces, so that the search for undecided values finds the rows in the cache. */
    const slong width = solver->quantity.count, piece = 256;
    for (slong first = 0, done = 0; first < (slong)count && !status; first += piece) {
        hx_kernel_job job = {taus + first, NULL, FLINT_MIN(piece, (slong)count - first), NULL,
                             width};
        job.values = values + first * width;
        hx_expect(solver, (slong)count - first);
        status = hx_solve_doubles(&done, solver, &job, NULL, rnd, ctx);
    }
    hx_expect(solver, 0);
    return hx_leave(&guard, status);
}
