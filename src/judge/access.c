/* What a caller can ask of a report. */
#include "core/guard.h"
#include "core/ieee.h"
#include "judge/verdict.h"

#include <math.h>

hamexp_outcome hamexp_report_outcome(const hamexp_report *report)
{
    return report ? report->outcome : HAMEXP_FAILED;
}

size_t hamexp_report_count(const hamexp_report *report, hamexp_grade grade)
{
    return report && (unsigned)grade < HX_GRADES ? (size_t)report->grades[grade] : 0;
}

const char *hamexp_report_diagnosis(const hamexp_report *report)
{
    return report ? report->diagnosis.data : "";
}

const char *hamexp_report_first_failure(const hamexp_report *report)
{
    return report && report->first_name.length > 0 ? report->first_name.data : NULL;
}

int hamexp_report_fault(size_t *element, double *error, const hamexp_report *report, size_t index)
{
    if (!element || !error || !report || index >= (size_t)report->fault_count)
        return 0;
    *element = (size_t)report->faults[index].row;
    *error = report->faults[index].step.error;
    return 1;
}

double hamexp_report_figure(const hamexp_report *report, hamexp_figure figure)
{
    const hamexp_report *r = report;
    if (!r)
        return NAN;
    switch (figure) {
    case HAMEXP_FIGURE_MAX_ULP:
        return r->max_ulp;
    case HAMEXP_FIGURE_MAX_ERROR:
        return r->max_error;
    case HAMEXP_FIGURE_SYMPLECTIC_DEFECT:
        return r->max_defect;
    case HAMEXP_FIGURE_CONDITION:
        return r->grading.condition;
    case HAMEXP_FIGURE_WORST_TAU:
        return hx_nearest_double(hx_label(hx_gauge_subject(&r->gauge), r->worst_place));
    case HAMEXP_FIGURE_WORST_ERROR:
        return r->worst.error;
    case HAMEXP_FIGURE_TOLERANCE:
        return r->grading.tolerance;
    case HAMEXP_FIGURE_ENTRY_CONDITION:
        return r->grading.entry_condition;
    }
    return NAN;
}

int hamexp_report_entry(size_t *index, size_t *row, double *value, double *expected,
                        const hamexp_report *report)
{
    if (!index || !row || !value || !expected || !report)
        return 0;
    const hx_lost worst = {.row = report->worst_row,
                           .value = report->worst.value,
                           .got = report->worst_values[report->worst.value],
                           .truth = report->worst.truth};
    const hx_lost *entry = hamexp_report_grade(report) == HAMEXP_NORMWISE ? &report->lost : &worst;
    *index = (size_t)entry->value;
    *row = (size_t)entry->row;
    *value = entry->got;
    *expected = entry->truth;
    return 1;
}

static const hx_point *point_of(const hamexp_report *report, size_t index)
{
    if (!report || index > (size_t)((report->rows - 1) / report->rows_per_point))
        return NULL;
    return report->points + index;
}

int hamexp_report_point(double *tau, double *error, const hamexp_report *report, size_t index)
{
    const hx_point *point = point_of(report, index);
    if (!tau || !error || !point)
        return 0;
    *tau = point->label;
    *error = point->error;
    return 1;
}

hamexp_outcome hamexp_report_point_outcome(const hamexp_report *report, size_t index)
{
    const hx_point *point = point_of(report, index);
    if (!point || point->standing >= HX_FALLS_SHORT)
        return HAMEXP_FAILED;
    return point->standing == HX_PASSES ? HAMEXP_PASSED : HAMEXP_UNDECIDED;
}

double hamexp_report_point_tolerance(const hamexp_report *report, size_t index)
{
    const hx_point *point = point_of(report, index);
    return point && point->grade == HAMEXP_WRONG ? point->tolerance : NAN;
}

/* The tolerance does not depend on the row, so any row serves. */
static hamexp_status find_tolerance(double *tolerance, hamexp_report *r, const fmpq_t tau,
                                    hamexp_context *ctx)
{
    hx_grading grading = {0};
    hamexp_status status = hx_gauge_measure(&r->gauge, tau, r->worst_values, ctx);
    r->gauge.row.errors.rounded = true; /* and so no probe is spent on grading it */
    r->gauge.row.errors.term_error = 0;
    r->gauge.row.errors.overflow_error = 0;
    if (!status)
        status = hx_gauge_grade(&grading, &r->gauge, true, ctx);
    *tolerance = grading.tolerance;
    return status;
}

hamexp_status hamexp_report_tolerance(double *tolerance, hamexp_report *report, double tau,
                                      hamexp_context *ctx)
{
    hx_guard guard;
    hx_enter(&guard);
    if (!tolerance || !report || !hx_is_along_tau(report) || !isfinite(tau))
        return hx_leave(&guard, hx_misuse(ctx, __func__));
    hamexp_status status = HAMEXP_OK;
    *tolerance = NAN;
    if (report->demand.by_grade) {
        fmpq_t exact;
        fmpq_init(exact);
        hx_fmpq_set_double(exact, tau);
        status = find_tolerance(tolerance, report, exact, ctx);
        fmpq_clear(exact);
    }
    if (report->demand.error_limit >= 0)
        *tolerance = fmin(*tolerance, report->demand.error_limit);
    return hx_leave(&guard, status);
}
