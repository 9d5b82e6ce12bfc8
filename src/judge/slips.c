#include "judge/slips.h"

#include "core/ieee.h"

#include <string.h>

/* Undoing a slip must shrink the error by this factor, or make the row pass: a rough choice, which
 * affects only the diagnosis of a row that has failed. */
#define SLIP_GAIN 1e-4

/* The secant method gains about as many digits in each step as in the two before it. */
#define SECANT_STEPS 6

/* Whether the row that was last measured is right, or far nearer to it than the worst row. */
static bool is_explained(const hamexp_report *r)
{
    const double size = fmin(r->worst.error, 1), error = r->gauge.errors.error;
    const double tolerance = r->grading.tolerance;
    const bool passes_clearly = error <= tolerance && 10 * tolerance < size;
    return error < SLIP_GAIN * size || passes_clearly;
}

/* A guess that cannot be measured within the limits merely explains nothing. */
static hamexp_status unless_limit(hamexp_status status)
{
    return status == HAMEXP_CANCELLED ? status : HAMEXP_OK;
}

static void undo_transposing(double *row, const hamexp_report *r)
{
    const hx_quantity *quantity = hx_gauge_quantity(&r->gauge);
    for (slong v = 0; v < quantity->count; v++) {
        const hx_place place = hx_value_place(quantity, v);
        const hx_place mirror = {place.column, place.row, place.part};
        row[v] = r->worst_values[hx_value_at(quantity, mirror)];
    }
}

/* Whether the worst row is right, or far nearer to it, once the slips are undone. */
static hamexp_status try_slips(bool *explains, hamexp_report *r, unsigned slips,
                               hamexp_context *ctx)
{
    const hx_quantity *quantity = hx_gauge_quantity(&r->gauge);
    if ((slips & ~hx_gauge_subject(&r->gauge)->function->slips) != 0)
        return HAMEXP_OK;
    double *row = hx_array(quantity->count, sizeof *row);
    if (slips & HX_TRANSPOSED)
        undo_transposing(row, r);
    else
        memcpy(row, r->worst_values, (size_t)quantity->count * sizeof *row);
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_mul_si(tau, r->worst_place, slips & HX_REVERSED ? -1 : 1);
    const hamexp_status status = hx_gauge_measure(&r->gauge, tau, row, ctx);
    fmpq_clear(tau);
    flint_free(row);
    *explains = status == HAMEXP_OK && is_explained(r);
    return unless_limit(status);
}

static hamexp_status measure_at(double tau, hamexp_report *r, hamexp_context *ctx)
{
    fmpq_t exact;
    fmpq_init(exact);
    hx_fmpq_set_double(exact, tau);
    const hamexp_status status = hx_gauge_measure(&r->gauge, exact, r->worst_values, ctx);
    fmpq_clear(exact);
    return status;
}

/* The multiple of (now - before) that is nearest to `now`; it spoils `before`. */
static double overshoot(arb_ptr before, arb_srcptr now, slong count)
{
    arb_t product, square;
    arb_init(product);
    arb_init(square);
    _arb_vec_sub(before, now, before, count, HX_MEASURE_BITS);
    arb_approx_dot(product, NULL, 0, before, 1, now, 1, count, HX_MEASURE_BITS);
    arb_approx_dot(square, NULL, 0, before, 1, before, 1, count, HX_MEASURE_BITS);
    arb_div(product, product, square, HX_MEASURE_BITS);
    const double result = hx_to_double(product);
    arb_clear(product);
    arb_clear(square);
    return result;
}

/* Looks among the tau that print as the worst row's for one that suits its values. */
static hamexp_status find_meant_tau(hamexp_report *r, hamexp_context *ctx)
{
    const hx_comparison *c = &r->gauge.row;
    const double given = hx_nearest_double(r->worst_place);
    const double reach = hx_half_last_place(given, &c->format);
    if (reach == 0 || r->worst.non_finite)
        return HAMEXP_OK;
    arb_ptr before = _arb_vec_init(c->quantity.count);
    double tau = given, step = reach / 2;
    hamexp_status status = measure_at(tau, r, ctx);
    for (int k = 0; k < SECANT_STEPS && !status && fabs(tau + step - given) <= reach; k++) {
        _arb_vec_set(before, c->differences, c->quantity.count);
        tau += step;
        status = measure_at(tau, r, ctx);
        if (!status && is_explained(r))
            r->meant_tau = tau;
        step *= -overshoot(before, c->differences, c->quantity.count);
    }
    _arb_vec_clear(before, c->quantity.count);
    return unless_limit(status);
}

hamexp_status hx_find_slips(hamexp_report *report, hamexp_context *ctx)
{
    hamexp_report *r = report;
    hamexp_status status = try_slips(&r->transposed, r, HX_TRANSPOSED, ctx);
    if (!status)
        status = try_slips(&r->reversed, r, HX_REVERSED, ctx);
    if (!status && !r->transposed && !r->reversed)
        status = try_slips(&r->both_slips, r, HX_TRANSPOSED | HX_REVERSED, ctx);
    if (!status && r->tau_may_be_short)
        status = find_meant_tau(r, ctx);
    return status;
}
