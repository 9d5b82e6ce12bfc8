#include "judge/gauge.h"

#include "core/ieee.h"

#include <float.h>
#include <math.h>

/* The number of the part that is all of a row. */
#define WHOLE 0

/* That in which norms are taken. */
static hx_truth *measured(hx_gauge *gauge)
{
    return gauge->sum.solver ? &gauge->sum : &gauge->own;
}

hamexp_status hx_gauge_init(hx_gauge *gauge, const hx_question *question, hamexp_context *ctx)
{
    const hamexp_subject *subject = question->subject;
    const hamexp_function *sum = subject->function->sum;
    *gauge = (hx_gauge){0};
    hamexp_status status = hx_truth_init(&gauge->own, subject, question->is_complex, ctx);
    hx_comparison_init(&gauge->row, &gauge->own.quantity, question->format);
    gauge->values = hx_array(gauge->own.quantity.count, sizeof *gauge->values);
    gauge->unit_roundoff = ldexp(1, -(int)gauge->row.format.digits);
    if (!status && sum) {
        const hamexp_subject whole = hx_subject_as(subject, sum);
        status = hx_truth_init(&gauge->sum, &whole, question->is_complex, ctx);
    }
    if (!status && sum)
        status = hx_power_sum_init(&gauge->powers, subject->matrix, ctx);
    if (!status && hx_truth_function(measured(gauge))->has_defect)
        gauge->form = hx_subject_form(subject, question->form);
    return status;
}

void hx_gauge_clear(hx_gauge *gauge)
{
    if (!gauge->values)
        return;
    hx_truth_clear(&gauge->own);
    hx_truth_clear(&gauge->sum);
    hx_power_sum_clear(&gauge->powers);
    hx_comparison_clear(&gauge->row);
    flint_free(gauge->values);
}

bool hx_gauge_is_single(const hx_gauge *gauge)
{
    return gauge->row.format.digits == FLT_MANT_DIG;
}

static bool is_in_part(const hx_gauge *gauge, slong value)
{
    return gauge->part == WHOLE ||
           hx_truth_function(&gauge->own)->is_in_part(hx_gauge_subject(gauge), value, gauge->part);
}

/* With zeros outside the part. */
static void compare_part(hx_gauge *gauge, int part)
{
    hx_comparison *c = &gauge->row;
    const slong count = c->quantity.count;
    double *values = hx_array(count, sizeof *values);
    gauge->part = part;
    _arb_vec_zero(c->truth, count);
    for (slong v = 0; v < count; v++) {
        if (!is_in_part(gauge, v))
            continue;
        arb_set(c->truth + v, gauge->own.values + v);
        values[v] = gauge->values[v];
    }
    hx_compare_values(c, values);
    flint_free(values);
}

/* A value half an ulp off is the rounded one only if rounding the true value itself says so. */
static hamexp_status settle_tie(hx_gauge *gauge, hamexp_context *ctx)
{
    hx_comparison *c = &gauge->row;
    hamexp_solver *solver = gauge->own.solver;
    const slong stride = c->quantity.parts / solver->quantity.parts;
    fmpq_t wanted, given;
    fmpq_init(wanted);
    fmpq_init(given);
    const hamexp_status status = hx_solve_row(solver, gauge->own.place, &c->format, ctx);
    for (slong v = 0; v < solver->quantity.count && !status && c->errors.rounded; v++) {
        const hx_rounded *value = solver->row + v;
        if (!hx_fmpq_set_double(given, gauge->values[stride * v])) {
            c->errors.rounded = value->infinite;
            continue;
        }
        hx_rounded_get_fmpq(wanted, value, 2);
        c->errors.rounded = !value->infinite && fmpq_equal(wanted, given);
    }
    fmpq_clear(wanted);
    fmpq_clear(given);
    return status;
}

static void measure_defect(hx_gauge *gauge, arb_srcptr truth, arb_srcptr differences)
{
    if (gauge->form)
        gauge->row.errors.defect =
            hx_symplectic_defect(&gauge->row, truth, differences, gauge->form);
}

/* Of the terms that do not overflow, in their own norm. */
static double error_of_terms(const hx_gauge *gauge)
{
    const hx_comparison *c = &gauge->row;
    const slong count = c->quantity.count;
    arb_ptr terms = _arb_vec_init(count);
    mag_t size, error;
    mag_init(size);
    mag_init(error);
    for (slong v = 0; v < count; v++)
        if (!hx_overflows(c, v))
            arb_set(terms + v, c->truth + v);
    hx_power_sum_weight(size, &gauge->powers, terms, c->quantity.parts);
    hx_power_sum_weight(error, &gauge->powers, c->differences, c->quantity.parts);
    const double ratio = mag_is_zero(error) ? 0 : hx_mag_ratio(error, size);
    _arb_vec_clear(terms, count);
    mag_clear(size);
    mag_clear(error);
    return ratio;
}

/* The norm, the error and the defect become those of the sum. */
static hamexp_status measure_sum(hx_gauge *gauge, hamexp_context *ctx)
{
    hx_comparison *c = &gauge->row;
    const hamexp_status status = hx_truth_find(&gauge->sum, gauge->own.place, ctx);
    if (status)
        return status;
    const slong count = gauge->sum.quantity.count;
    arb_ptr differences = _arb_vec_init(count);
    mag_t weight;
    mag_init(weight);
    hx_power_sum_evaluate(differences, &gauge->powers, c->differences, c->quantity.parts);
    hx_compare_norms(c, gauge->sum.values, differences, count);
    measure_defect(gauge, gauge->sum.values, differences);
    hx_power_sum_weight(weight, &gauge->powers, c->truth, c->quantity.parts);
    c->errors.cancellation = hx_mag_ratio(weight, c->norm);
    c->errors.term_error = error_of_terms(gauge);
    if (c->errors.overflows > 0) /* beside which the other terms do not show in the sum */
        c->errors.error = fmax(c->errors.error, c->errors.term_error);
    mag_clear(weight);
    _arb_vec_clear(differences, count);
    return HAMEXP_OK;
}

hamexp_status hx_gauge_measure(hx_gauge *gauge, const fmpq_t place, const double *row,
                               hamexp_context *ctx)
{
    hx_comparison *c = &gauge->row;
    for (slong v = 0; v < c->quantity.count; v++)
        gauge->values[v] = hx_gauge_is_single(gauge) ? (double)(float)row[v] : row[v];
    hamexp_status status = hx_truth_find(&gauge->own, place, ctx);
    if (status)
        return status;
    compare_part(gauge, WHOLE);
    if (c->near_tie)
        status = settle_tie(gauge, ctx);
    if (!status && gauge->sum.solver)
        status = measure_sum(gauge, ctx);
    else
        measure_defect(gauge, c->truth, c->differences);
    gauge->errors = c->errors;
    return status;
}

hamexp_status hx_gauge_condition(double *condition, double enough, void *gauge, hamexp_context *ctx)
{
    hx_gauge *g = gauge;
    const hamexp_function *function = hx_truth_function(measured(g));
    *condition = 0;
    if (!function->condition)
        return HAMEXP_OK;
    return function->condition(condition, measured(g), g->row.norm, enough, ctx);
}

static hamexp_status probe(mag_ptr changes, mag_t norm, slong index, void *data,
                           hamexp_context *ctx)
{
    hx_gauge *gauge = data;
    const hx_quantity *q = hx_gauge_quantity(gauge);
    const slong count = measured(gauge)->quantity.count; /* a sum has no fewer than its terms */
    arb_ptr moved = _arb_vec_init(count);
    arb_t size;
    arb_init(size);
    hamexp_status status = hx_truth_function(&gauge->own)->probe(moved, &gauge->own, index, ctx);
    for (slong v = 0; v < q->count; v++)
        if (!is_in_part(gauge, v) || hx_is_right_infinity(&gauge->row, v))
            arb_zero(moved + v);
    for (slong entry = 0; entry < q->count / q->parts; entry++)
        hx_entry_size(changes + entry, moved, entry, q->parts);
    for (slong v = 0; v < q->count; v++)
        if (hx_overflows(&gauge->row, v))
            arb_zero(moved + v);
    if (!status && gauge->sum.solver)
        status = hx_truth_function(&gauge->sum)->probe(moved, &gauge->sum, index, ctx);
    hx_values_norm(size, moved, count);
    arb_get_mag(norm, size);
    arb_clear(size);
    _arb_vec_clear(moved, count);
    return status;
}

/* A row that only its norm excuses has the grade of its worst part.  Some of the large entries'
 * rounding errors leak into a part, so it has more room. */
static hamexp_status grade_parts(hx_grading *grading, hx_gauge *gauge, hx_inquiry inquiry,
                                 hamexp_context *ctx)
{
    const int part_count = hx_truth_function(&gauge->own)->part_count;
    inquiry.unit_roundoff *= HX_ALLOWANCE;
    hamexp_status status = HAMEXP_OK;
    int worst = WHOLE;
    for (int part = 1; part <= part_count && grading->grade != HAMEXP_WRONG && !status; part++) {
        hx_grading of_part;
        compare_part(gauge, part);
        status = hx_grade(&of_part, &gauge->row, &inquiry, false, ctx);
        if (of_part.grade > grading->grade) {
            *grading = of_part;
            worst = part;
        }
    }
    if (gauge->part != worst)
        compare_part(gauge, worst);
    return status;
}

hamexp_status hx_gauge_grade(hx_grading *grading, hx_gauge *gauge, bool in_full,
                             hamexp_context *ctx)
{
    hx_inquiry inquiry = {.probe = probe,
                          .data = gauge,
                          .unit_roundoff = gauge->unit_roundoff,
                          .printing = gauge->printing};
    if (hx_truth_function(measured(gauge))->condition)
        inquiry.condition = hx_gauge_condition;
    const hamexp_status status = hx_grade(grading, &gauge->row, &inquiry, in_full, ctx);
    if (status || grading->grade < HAMEXP_NORMWISE)
        return status;
    return grade_parts(grading, gauge, inquiry, ctx);
}

void hx_gauge_take_furthest_part(hx_gauge *gauge)
{
    const int part_count = hx_truth_function(&gauge->own)->part_count;
    int furthest = gauge->part;
    double error = gauge->row.errors.error;
    for (int part = WHOLE; part <= part_count && part_count > 0; part++) {
        compare_part(gauge, part);
        if (gauge->row.errors.error > error) {
            error = gauge->row.errors.error;
            furthest = part;
        }
    }
    if (gauge->part != furthest)
        compare_part(gauge, furthest);
}
