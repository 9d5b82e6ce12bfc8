#include "judge/faults.h"

#include <stdlib.h>
#include <string.h>

static const double *row_of(const double *values, slong row)
{
    return values + row * HX_MAP_ENTRIES;
}

static bool fails(const hx_point *point)
{
    return point->standing >= HX_FALLS_SHORT;
}

/* A gauge like the report's, for another subject. */
static hamexp_status init_gauge(hx_gauge *gauge, const hamexp_report *r,
                                const hamexp_subject *subject, hamexp_context *ctx)
{
    const hx_question question = {.subject = subject,
                                  .format = hx_gauge_is_single(&r->gauge) ? HAMEXP_BINARY32
                                                                          : HAMEXP_BINARY64};
    const hamexp_status status = hx_gauge_init(gauge, &question, ctx);
    gauge->unit_roundoff = r->gauge.unit_roundoff;
    gauge->printing = r->gauge.printing;
    return status;
}

static hamexp_status judge_row(hx_point *point, hx_gauge *gauge, const hx_demand *demand,
                               const double *values, slong row, hamexp_context *ctx)
{
    hx_grading grading;
    fmpq_t place;
    fmpq_init(place);
    fmpq_set_si(place, row, 1);
    const hamexp_status status =
        hx_judge_point(point, &grading, gauge, demand, place, row_of(values, row), ctx);
    fmpq_clear(place);
    return status;
}

/* ---- Steps ---- */

/* None leads from a row that is not finite. */
static bool has_step(const hamexp_report *r, const double *values, slong row)
{
    const slong before = hx_row_before(hx_gauge_subject(&r->gauge), row);
    for (slong k = 0; k < HX_MAP_ENTRIES && before >= 0; k++)
        if (!isfinite(row_of(values, before)[k]))
            return false;
    return true;
}

/* It leads from a wrong row to a right one.  That is not a row which keeps half of the miss: where
 * all rows are near their tolerance, the faulty element's own may pass by chance. */
static bool undoes_an_error(const hamexp_report *r, const hx_point *step, slong row)
{
    const slong before = hx_row_before(hx_gauge_subject(&r->gauge), row);
    return before >= 0 && fails(r->points + before) && !fails(r->points + row) &&
           r->points[row].error < step->error / 2;
}

/* Codes invert a matrix as if it were symplectic.  If it is not, by a fault or by rounding, the
 * turn that they carry round the ring does not come back to itself.  Then the step from the last
 * row to the first misses though its element is right, by no more than about |R^T J R - J| for the
 * last row R.  That is the row which the report's gauge has measured last.  But the first element
 * has made the defect itself if the errors of the other steps are far too small for it. */
static bool is_seam(const hamexp_report *r, const hx_fault *fault, double other_errors,
                    const double *values)
{
    if (hx_row_before(hx_gauge_subject(&r->gauge), fault->row) < fault->row)
        return false;
    double square = 0;
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        square += pow(row_of(values, r->rows - 1)[k], 2);
    return fault->step.error <= fmin(r->gauge.errors.defect, HX_ALLOWANCE * other_errors) * square;
}

static hamexp_status judge_steps(hamexp_report *r, const double *values, hamexp_context *ctx)
{
    const hamexp_subject *rows = hx_gauge_subject(&r->gauge);
    hamexp_subject subject = hx_subject_as(rows, rows->function->step);
    subject.claims = values;
    /* A step starts from rounded numbers, so no code can round it correctly. */
    hx_demand demand = r->demand;
    demand.required = FLINT_MAX(demand.required, HAMEXP_ENTRYWISE);
    demand.ulp_limit = -1;
    hx_gauge gauge;
    hamexp_status status = init_gauge(&gauge, r, &subject, ctx);
    gauge.printing.roundoff *= HX_STEP_SHARE;
    double later_errors = 0;
    for (slong row = 0; row < r->rows && !status; row++) {
        hx_point step;
        if (!has_step(r, values, row))
            continue;
        status = judge_row(&step, &gauge, &demand, values, row, ctx);
        if (!status && row > 0)
            later_errors += step.error;
        if (!status && fails(&step) && !undoes_an_error(r, &step, row))
            r->faults[r->fault_count++] = (hx_fault){row, step};
        hx_progress(ctx, row + 1, r->rows);
    }
    if (r->fault_count > 0 && is_seam(r, r->faults, later_errors, values)) {
        r->fault_count--;
        memmove(r->faults, r->faults + 1, (size_t)r->fault_count * sizeof *r->faults);
    }
    hx_gauge_clear(&gauge);
    return status;
}

/* Of faults that are still in the order of their rows; or NULL.  In a line, none after the first
 * failure has caused it.  One that is far less than another may owe that to rounding, and one that
 * its own row tolerates may fail a later row or, in a ring, any other. */
static const hx_fault *find_culprit(const hamexp_report *r)
{
    const bool is_ring = hx_report_function(r)->view == HX_ONE_TURN;
    const hx_fault *greatest = NULL;
    slong count = 0;
    for (; count < r->fault_count && (is_ring || r->faults[count].row <= r->first); count++)
        if (!greatest || r->faults[count].step.error > greatest->step.error)
            greatest = r->faults + count;
    for (const hx_fault *f = r->faults; greatest && f < r->faults + count; f++)
        if (fails(r->points + f->row) && f->step.error >= greatest->step.error / HX_ALLOWANCE)
            return f;
    return greatest;
}

static void blame(hamexp_report *r)
{
    const hamexp_lattice *lattice = hx_gauge_subject(&r->gauge)->lattice;
    const hx_fault *culprit = find_culprit(r);
    r->is_located = culprit != NULL;
    if (culprit)
        r->first = culprit->row;
    r->blamed = culprit && !fails(r->points + r->first) ? culprit->step : r->points[r->first];
    hx_lattice_name(&r->first_name, lattice, r->first);
    hx_text_string(&r->first_name);
}

static int compare_faults(const void *left, const void *right)
{
    const hx_fault *a = left;
    const hx_fault *b = right;
    if (a->step.standing != b->step.standing)
        return a->step.standing > b->step.standing ? -1 : 1;
    if (a->step.error != b->step.error)
        return a->step.error > b->step.error ? -1 : 1;
    return a->row < b->row ? -1 : 1;
}

/* ---- Conventions ---- */

/* Whether the worst row is much nearer to this subject's values.  That costs no probe. */
static hamexp_status is_nearer(bool *nearer, const hamexp_report *r, const hamexp_subject *subject,
                               hamexp_context *ctx)
{
    hx_gauge gauge;
    hamexp_status status = init_gauge(&gauge, r, subject, ctx);
    if (!status)
        status = hx_gauge_measure(&gauge, r->worst_place, r->worst_values, ctx);
    *nearer = !status && gauge.errors.error < r->worst.error / 2;
    hx_gauge_clear(&gauge);
    return status;
}

static hamexp_status try_convention(hamexp_report *r, hx_convention convention,
                                    const double *values, hamexp_context *ctx)
{
    const hamexp_subject *given = hx_gauge_subject(&r->gauge);
    hamexp_subject subject = hx_subject_as(given, given->function);
    subject.convention = convention;
    if (hx_admit_subject(&subject, NULL))
        return HAMEXP_OK;
    bool passes = false;
    hx_gauge gauge = {0};
    hamexp_status status = is_nearer(&passes, r, &subject, ctx);
    if (passes)
        status = init_gauge(&gauge, r, &subject, ctx);
    for (slong row = 0; row < r->rows && passes && !status; row++) {
        hx_point point;
        status = judge_row(&point, &gauge, &r->demand, values, row, ctx);
        passes = !status && point.standing == HX_PASSES;
    }
    hx_gauge_clear(&gauge);
    if (passes && !status)
        r->conventions |= 1U << convention;
    /* A guess that cannot be measured merely explains nothing. */
    return status == HAMEXP_CANCELLED ? status : HAMEXP_OK;
}

hamexp_status hx_find_faults(hamexp_report *report, const double *values, hamexp_context *ctx)
{
    hamexp_report *r = report;
    const bool has_steps = hx_report_function(r)->step != NULL;
    r->faults = hx_array(r->rows, sizeof *r->faults);
    for (slong row = 0; row < r->rows && !has_steps; row++)
        if (fails(r->points + row))
            r->faults[r->fault_count++] = (hx_fault){row, r->points[row]};
    hamexp_status status = has_steps ? judge_steps(r, values, ctx) : HAMEXP_OK;
    if (status)
        return status;
    blame(r);
    qsort(r->faults, (size_t)r->fault_count, sizeof *r->faults, compare_faults);
    for (hx_convention other = HX_MADX; other < HX_CONVENTIONS && !status; other++)
        status = try_convention(r, other, values, ctx);
    return status;
}
