#include "judge/verdict.h"

#include "core/ieee.h"
#include "judge/slips.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Several for each pixel across a plot.  It must be even, as the points are thinned in pairs. */
#define PLOT_POINTS 4096

hamexp_report *hx_report_new(const hx_demand *demand)
{
    hamexp_report *report = hx_array(1, sizeof *report);
    report->demand = *demand;
    report->rows_per_point = 1;
    report->max_defect = NAN;
    report->first = -1;
    report->is_located = true;
    fmpq_init(report->worst_place);
    hx_printed_init(&report->printed);
    hx_printed_init(&report->printed_alone);
    hx_printed_init(&report->printed_short);
    return report;
}

hamexp_status hx_report_start(hamexp_report *report, const hx_question *question,
                              hamexp_context *ctx)
{
    const hamexp_subject *subject = question->subject;
    if (!subject->function->probe)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "results of %s cannot be judged",
                       subject->function->name);
    report->point_room = subject->lattice ? subject->lattice->row_count : PLOT_POINTS;
    report->points = flint_malloc((size_t)report->point_room * sizeof(hx_point));
    const hamexp_status status = hx_gauge_init(&report->gauge, question, ctx);
    report->worst_values = hx_array(hx_gauge_quantity(&report->gauge)->count, sizeof(double));
    return status;
}

void hamexp_report_free(hamexp_report *report)
{
    if (!report)
        return;
    hx_gauge_clear(&report->gauge);
    fmpq_clear(report->worst_place);
    flint_free(report->points);
    flint_free(report->faults);
    flint_free(report->worst_values);
    hx_text_clear(&report->first_name);
    hx_text_clear(&report->layout);
    hx_text_clear(&report->layout_slip);
    hx_text_clear(&report->mismatch);
    hx_text_clear(&report->diagnosis);
    flint_free(report);
}

/* Of two that are equally bad, the first. */
static const hx_point *worse_point(const hx_point *a, const hx_point *b)
{
    if (a->standing != b->standing)
        return b->standing > a->standing ? b : a;
    return b->error > a->error ? b : a;
}

static void count_row(hamexp_report *r, const hx_point *point)
{
    if (r->rows == r->point_room * r->rows_per_point) {
        for (slong i = 0; i < r->point_room / 2; i++)
            r->points[i] = *worse_point(r->points + 2 * i, r->points + 2 * i + 1);
        r->rows_per_point *= 2;
    }
    hx_point *kept = r->points + r->rows / r->rows_per_point;
    const bool is_first = r->rows % r->rows_per_point == 0;
    *kept = is_first ? *point : *worse_point(kept, point);
    r->grades[point->grade]++;
    if (point->standing == HX_PASSES)
        r->passed++;
    if (point->standing >= HX_FALLS_SHORT && r->first < 0)
        r->first = r->rows;
    r->rows++;
}

/* Between two rows of one standing the error decides; in ulps, if those alone are limited. */
static bool is_worse_row(const hamexp_report *r, const hx_errors *e, hx_standing standing)
{
    if (r->rows == 0 || standing != r->standing)
        return standing >= r->standing;
    if (r->demand.ulp_limit >= 0 && r->demand.error_limit < 0)
        return e->ulp > r->worst.ulp;
    return e->error > r->worst.error;
}

static void keep_worst(hamexp_report *r, const hx_grading *grading, hx_standing standing)
{
    const hx_gauge *gauge = &r->gauge;
    memcpy(r->worst_values, gauge->values, (size_t)gauge->row.quantity.count * sizeof(double));
    fmpq_set(r->worst_place, gauge->own.place);
    r->standing = standing;
    r->worst = gauge->row.errors;
    r->grading = *grading;
    r->worst_row = r->rows;
}

static void keep_lost(hamexp_report *r, const hx_grading *grading)
{
    const hx_comparison *c = &r->gauge.row;
    slong value = grading->lost_entry * c->quantity.parts;
    if (hx_quantity_is_complex(&c->quantity) &&
        arf_cmpabs(arb_midref(c->differences + value + 1), arb_midref(c->differences + value)) > 0)
        value++;
    r->lost = (hx_lost){.loss = grading->loss,
                        .row = r->rows,
                        .value = value,
                        .tau = hx_nearest_double(r->gauge.own.place),
                        .got = r->gauge.values[value],
                        .truth = hx_to_double(c->truth + value)};
}

/* In a wrong row, the value that is furthest off; in a normwise one, that which has lost most. */
static slong value_to_blame(const hx_comparison *c, const hx_grading *grading)
{
    if (grading->grade == HAMEXP_NORMWISE)
        return grading->lost_entry * c->quantity.parts;
    if (grading->grade < HAMEXP_NORMWISE || c->errors.non_finite)
        return c->errors.value;
    return grading->furthest_entry * c->quantity.parts;
}

static void note_printing(hamexp_report *r, const hx_grading *grading)
{
    const hx_gauge *gauge = &r->gauge;
    /* The tolerance of a sum says nothing of the errors in its terms. */
    const double tolerance = hx_report_function(r)->sum ? 0 : grading->tolerance;
    if (grading->grade != HAMEXP_WRONG) {
        hx_printed_add(&r->printed_short, &gauge->row, gauge->values, 0);
        return;
    }
    hx_printed_add(&r->printed, &gauge->row, gauge->values, tolerance);
    hx_printed_add(&r->printed_alone, &gauge->row, gauge->values, 0);
}

hamexp_status hx_judge_point(hx_point *point, hx_grading *grading, hx_gauge *gauge,
                             const hx_demand *demand, const fmpq_t place, const double *row,
                             hamexp_context *ctx)
{
    hamexp_status status = hx_poll(ctx);
    if (!status)
        status = hx_gauge_measure(gauge, place, row, ctx);
    if (!status)
        status = hx_gauge_grade(grading, gauge, false, ctx);
    if (status)
        return status;
    if (demand->error_limit >= 0)
        hx_gauge_take_furthest_part(gauge);
    const hx_errors *graded = &gauge->row.errors;
    const slong value = value_to_blame(&gauge->row, grading);
    hx_errors limited = *graded;
    limited.ulp = gauge->errors.ulp; /* that limit holds for the values outside the part too */
    *point = (hx_point){.label = hx_nearest_double(hx_label(hx_gauge_subject(gauge), place)),
                        .grade = grading->grade,
                        .standing = hx_standing_of(&limited, grading, demand),
                        .error = graded->error,
                        .ulp = graded->ulp,
                        .tolerance = grading->tolerance,
                        .value = value,
                        .got = row[value],
                        .truth = hx_to_double(gauge->row.truth + value)};
    return HAMEXP_OK;
}

static void record(hamexp_report *r, hx_point point, const hx_grading *grading)
{
    const hx_errors *graded = &r->gauge.row.errors, *whole = &r->gauge.errors;
    if (is_worse_row(r, graded, point.standing))
        keep_worst(r, grading, point.standing);
    if (grading->grade == HAMEXP_NORMWISE && grading->loss > r->lost.loss)
        keep_lost(r, grading);
    if (point.standing >= HX_FALLS_SHORT && hx_is_along_tau(r))
        note_printing(r, grading);
    r->max_error = fmax(r->max_error, graded->error);
    r->false_zeros += whole->false_zeros;
    r->max_ulp = fmax(r->max_ulp, whole->ulp);
    r->max_zero_ulp = fmax(r->max_zero_ulp, whole->zero_ulp);
    r->max_defect = fmax(r->max_defect, whole->defect);
    count_row(r, &point);
}

hamexp_status hx_report_add(hamexp_report *report, const fmpq_t place, const double *row,
                            hamexp_context *ctx)
{
    hx_point point;
    hx_grading grading;
    const hamexp_status status =
        hx_judge_point(&point, &grading, &report->gauge, &report->demand, place, row, ctx);
    if (!status)
        record(report, point, &grading);
    return status;
}

static hamexp_status examine_worst(hamexp_report *r, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    if (r->worst_row != r->rows - 1)
        status = hx_gauge_measure(&r->gauge, r->worst_place, r->worst_values, ctx);
    if (!status)
        status = hx_gauge_grade(&r->grading, &r->gauge, true, ctx);
    if (!status && r->standing >= HX_FALLS_SHORT && r->grading.grade == HAMEXP_WRONG)
        status = hx_find_slips(r, ctx);
    return status;
}

hamexp_status hx_report_finish(hamexp_report *report, hamexp_context *ctx)
{
    hamexp_report *r = report;
    /* The first rows of any line are easy, so there one inconclusive row withholds a pass. */
    const slong enough = hx_is_along_tau(r) ? 1 : r->rows;
    if (r->standing >= HX_FALLS_SHORT || r->mismatch.length > 0)
        r->outcome = HAMEXP_FAILED;
    else
        r->outcome = r->passed >= enough ? HAMEXP_PASSED : HAMEXP_UNDECIDED;
    return hx_is_along_tau(r) ? examine_worst(r, ctx) : HAMEXP_OK;
}

int hx_full_digits(const hamexp_report *report)
{
    return hx_gauge_is_single(&report->gauge) ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG;
}

hamexp_grade hx_worst_grade(const hamexp_report *report, hamexp_grade limit)
{
    hamexp_grade grade = limit;
    while (grade > HAMEXP_ROUNDED && report->grades[grade] == 0)
        grade--;
    return grade;
}

hamexp_grade hamexp_report_grade(const hamexp_report *report)
{
    return report ? hx_worst_grade(report, HAMEXP_WRONG) : HAMEXP_WRONG;
}
