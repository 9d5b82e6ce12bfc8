#include "judge/array.h"

#include "core/ieee.h"
#include "judge/faults.h"

#include <math.h>

static void get_place(fmpq_t place, const hx_array_of_rows *rows, slong k)
{
    hx_fmpq_set_double(place, rows->taus ? rows->taus[k] : (double)k);
}

/* Of the first row from the true values.  It is not relative, since those may be so large that
 * anything is within 100% of them. */
static hamexp_status find_distance(double *distance, const hx_question *question,
                                   const hx_array_of_rows *rows, hamexp_context *ctx)
{
    hx_gauge gauge;
    fmpq_t place;
    arb_t norm;
    fmpq_init(place);
    arb_init(norm);
    get_place(place, rows, 0);
    hamexp_status status = hx_gauge_init(&gauge, question, ctx);
    if (!status)
        status = hx_gauge_measure(&gauge, place, rows->values, ctx);
    hx_values_norm(norm, gauge.row.differences, gauge.row.quantity.count);
    *distance = hx_to_double(norm);
    hx_gauge_clear(&gauge);
    fmpq_clear(place);
    arb_clear(norm);
    return status;
}

/* For the reading that the first row is nearer to. */
static hamexp_status start(hamexp_report *report, const hx_question *question,
                           const hx_array_of_rows *rows, hamexp_context *ctx)
{
    const hamexp_function *other_reading = question->subject->function->other_reading;
    if (!other_reading || question->subject->lattice->derivative.is_on)
        return hx_report_start(report, question, ctx);
    const hamexp_subject subject = hx_subject_as(question->subject, other_reading);
    hx_question other = *question;
    other.subject = &subject;
    double distance = 0, other_distance = 0;
    hamexp_status status = find_distance(&distance, question, rows, ctx);
    if (status)
        return status;
    status = find_distance(&other_distance, &other, rows, ctx);
    if (status == HAMEXP_LIMIT) /* as for a ring with a MATRIX that has no inverse */
        other_distance = INFINITY;
    else if (status)
        return status;
    return hx_report_start(report, other_distance < distance ? &other : question, ctx);
}

/* Short numbers show that they were printed with few digits only if a true value needs more. */
static hamexp_status settle_digits(hamexp_report *r, const hx_array_of_rows *rows,
                                   hamexp_context *ctx)
{
    hx_truth *truth = &r->gauge.own;
    if (rows->digits == 0 || rows->digits >= hx_full_digits(r))
        return HAMEXP_OK;
    hamexp_status status = HAMEXP_OK;
    bool all_fit = true;
    fmpq_t place;
    fmpq_init(place);
    for (slong k = 0; k < rows->count && all_fit && !status; k++) {
        get_place(place, rows, k);
        status = hx_truth_find(truth, place, ctx);
        for (slong v = 0; v < truth->quantity.count && !status; v++) {
            const double value = hx_to_double(truth->values + v);
            all_fit = all_fit && hx_double_to_digits(value, rows->digits) == value;
        }
    }
    fmpq_clear(place);
    if (!all_fit) {
        r->digits = rows->digits;
        r->decimals = rows->decimals;
        r->gauge.printing.roundoff = 5 * pow(10, (double)-rows->digits);
        if (rows->decimals > 0)
            r->gauge.printing.last_place = pow(10, (double)-rows->decimals);
    }
    return status;
}

static hamexp_status add_rows(hamexp_report *report, const hx_array_of_rows *rows,
                              hamexp_context *ctx)
{
    const slong width = hx_gauge_quantity(&report->gauge)->count;
    hamexp_status status = HAMEXP_OK;
    fmpq_t place;
    fmpq_init(place);
    for (slong k = 0; k < rows->count && !status; k++) {
        get_place(place, rows, k);
        status = hx_report_add(report, place, rows->values + k * width, ctx);
        if (!rows->taus)
            hx_progress(ctx, k + 1, rows->count);
        else if (status) /* an element is named by the failure itself */
            hx_locate(ctx, "row %ld", k + 1);
    }
    fmpq_clear(place);
    return status;
}

hamexp_status hx_judge_array(hamexp_report *report, const hx_question *question,
                             const hx_array_of_rows *rows, hamexp_context *ctx)
{
    hamexp_status status = start(report, question, rows, ctx);
    if (status)
        return status;
    const hamexp_lattice *lattice = question->subject->lattice;
    report->is_of_file = lattice && rows->values == lattice->claims.values;
    /* An orbit changes each element's matrix by about its own size. */
    if (report->is_of_file)
        report->gauge.unit_roundoff = fmax(report->gauge.unit_roundoff, lattice->claims.orbit);
    status = settle_digits(report, rows, ctx);
    if (!status)
        status = add_rows(report, rows, ctx);
    if (!status && report->first >= 0 && lattice)
        status = hx_find_faults(report, rows->values, ctx);
    return status ? status : hx_report_finish(report, ctx);
}
