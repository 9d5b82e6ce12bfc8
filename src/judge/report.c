#include "judge/report.h"

#include "core/ieee.h"
#include "core/json.h"
#include "core/print.h"

#include <math.h>

/* The digits of a figure in JSON; of one that rests on the condition number, which has no more
 * (grade/condition.h); and of a double that must read back as itself. */
#define FIGURE_DIGITS 10
#define CONDITION_DIGITS 8
#define DOUBLE_DIGITS 17

/* Lines up the second line of "worst" with its first key. */
#define WORST_INDENT 12

/* These are only estimates, or are read by eye. */
#define ENTRY_CONDITION_DIGITS 2
#define ROUGH_DIGITS 3

static void print_grades_json(hx_json *json, const hamexp_report *r)
{
    hx_json_string(json, "diagnosis", hamexp_report_diagnosis(r));
    hx_json_string(json, "grade", hx_grade_names[hamexp_report_grade(r)]);
    hx_json_object(json, "grades", HX_JSON_INLINE);
    for (int grade = 0; grade < HX_GRADES; grade++)
        hx_json_integer(json, hx_grade_names[grade], r->grades[grade]);
    hx_json_end(json);
    hx_json_string(json, "precision", hx_gauge_is_single(&r->gauge) ? "binary32" : "binary64");
}

static void print_errors_json(hx_json *json, const hamexp_report *r)
{
    hx_json_double(json, "max_ulp", r->max_ulp, FIGURE_DIGITS);
    hx_json_double(json, "max_error", r->max_error, FIGURE_DIGITS);
    hx_json_double(json, "symplectic_defect", r->max_defect, FIGURE_DIGITS);
    if (hx_is_along_tau(r)) {
        hx_json_double(json, "condition", r->grading.condition, CONDITION_DIGITS);
    } else {
        hx_json_double(json, "condition", r->grading.entry_condition, ROUGH_DIGITS);
        hx_json_double(json, "entry_condition", r->grading.entry_condition, ROUGH_DIGITS);
    }
    hx_json_integer(json, "false_zeros", r->false_zeros);
    hx_json_double(json, "max_zero_ulp", r->max_zero_ulp, FIGURE_DIGITS);
}

static void print_worst_json(hx_json *json, const hamexp_report *r)
{
    hx_json_object(json, "worst", HX_JSON_INLINE);
    hx_json_integer(json, "row", r->worst_row + 1);
    hx_json_double(json, "tau", hx_nearest_double(r->worst_place), DOUBLE_DIGITS);
    hx_json_double(json, "error", r->worst.error, FIGURE_DIGITS);
    hx_json_double(json, "default_tolerance", r->grading.tolerance, CONDITION_DIGITS);
    hx_json_wrap(json, WORST_INDENT);
    hx_json_string(json, "entry", hx_claim_name(r, r->worst.value).text);
    hx_json_double(json, "ulp", r->worst.ulp, FIGURE_DIGITS);
    hx_json_double(json, "value", r->worst_values[r->worst.value], DOUBLE_DIGITS);
    hx_json_double(json, "expected", r->worst.truth, DOUBLE_DIGITS);
    hx_json_end(json);
}

static void print_lost_json(hx_json *json, const hamexp_report *r)
{
    if (r->lost.loss == 0) {
        hx_json_null(json, "lost");
        return;
    }
    hx_json_object(json, "lost", HX_JSON_INLINE);
    hx_json_integer(json, "row", r->lost.row + 1);
    hx_json_double(json, "tau", r->lost.tau, DOUBLE_DIGITS);
    hx_json_string(json, "entry", hx_claim_name(r, r->lost.value).text);
    hx_json_double(json, "value", r->lost.got, DOUBLE_DIGITS);
    hx_json_double(json, "expected", r->lost.truth, DOUBLE_DIGITS);
    hx_json_end(json);
}

static void print_taus_json(hx_json *json, const hamexp_report *r)
{
    print_errors_json(json, r);
    print_worst_json(json, r);
    hx_json_array(json, "slips", HX_JSON_INLINE);
    if (r->transposed || r->both_slips)
        hx_json_string(json, NULL, "transposed");
    if (r->reversed || r->both_slips)
        hx_json_string(json, NULL, "sign of tau");
    if (r->layout_slip.length > 0)
        hx_json_string(json, NULL, "layout");
    hx_json_end(json);
    print_grades_json(json, r);
    hx_json_double(json, "entry_condition", r->grading.entry_condition, ENTRY_CONDITION_DIGITS);
    print_lost_json(json, r);
    hx_json_string(json, "layout", r->layout.length > 0 ? r->layout.data : NULL);
}

static void print_element_json(hx_json *json, const char *key, const hamexp_report *r, slong row)
{
    if (row < 0) {
        hx_json_null(json, key);
        return;
    }
    const hx_point *point = r->points + row;
    hx_json_object(json, key, HX_JSON_LINES);
    hx_json_integer(json, "row", row + 1);
    hx_json_double(json, "s", point->label, DOUBLE_DIGITS);
    hx_json_string(json, "grade", hx_grade_names[point->grade]);
    hx_json_double(json, "error", point->error, FIGURE_DIGITS);
    hx_json_double(json, "default_tolerance", point->tolerance, ROUGH_DIGITS);
    hx_json_string(json, "entry", hx_claim_name(r, point->value).text);
    hx_json_double(json, "ulp", point->ulp, FIGURE_DIGITS);
    hx_json_double(json, "value", point->got, DOUBLE_DIGITS);
    hx_json_double(json, "expected", point->truth, DOUBLE_DIGITS);
    hx_json_end(json);
}

static void print_elements_json(hx_json *json, const hamexp_report *r)
{
    hx_json_string(json, "first_failure", hamexp_report_first_failure(r));
    print_errors_json(json, r);
    print_element_json(json, "first", r, r->first);
    print_element_json(json, "worst", r, r->worst_row);
    print_grades_json(json, r);
    hx_json_double(json, "digits", r->digits > 0 ? (double)r->digits : NAN, FIGURE_DIGITS);
    hx_json_double(json, "unit_roundoff", hx_table_roundoff(r), FIGURE_DIGITS);
}

void hx_print_report_json(hx_text *text, const hamexp_report *report)
{
    hx_json json = {.text = text};
    hx_json_object(&json, NULL, HX_JSON_LINES);
    hx_json_boolean(&json, "pass", report->outcome == HAMEXP_PASSED);
    hx_json_string(&json, "kind", hx_report_function(report)->name);
    hx_json_integer(&json, "rows", report->rows);
    if (hx_is_along_tau(report))
        print_taus_json(&json, report);
    else
        print_elements_json(&json, report);
    hx_json_end(&json);
}

static void print_grades(hx_text *text, const hamexp_report *r)
{
    const hamexp_grade worst = hamexp_report_grade(r);
    /* A grade that has no say is not held against results that pass. */
    if (!r->demand.by_grade && r->outcome == HAMEXP_PASSED && worst > HAMEXP_NORMWISE)
        return;
    hx_text_printf(text, "\nGrade              %s", hx_grade_names[worst]);
    if (hx_is_along_tau(r) && r->grades[worst] == r->rows)
        return;
    const char *before = " (rows: ";
    for (int grade = 0; grade < HX_GRADES; grade++) {
        if (r->grades[grade] == 0)
            continue;
        hx_text_printf(text, "%s%ld %s", before, r->grades[grade], hx_grade_names[grade]);
        before = ", ";
    }
    hx_text_char(text, ')');
}

static void print_worst(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "\nWorst row          %ld, at tau = %s", r->worst_row + 1,
                   hx_brief_of(r->worst_place, DOUBLE_DIGITS).text);
    hx_print_figure(text, "\n  error            ", r->worst.error, ROUGH_DIGITS);
    hx_print_figure(text, ", where a stable code may have ", r->grading.tolerance, ROUGH_DIGITS);
    hx_print_figure(text, "\n  condition        ", r->grading.condition, 4);
    if (!isnan(r->grading.entry_condition))
        hx_print_figure(text, " in norm; in the entries about ", r->grading.entry_condition,
                        ENTRY_CONDITION_DIGITS);
    hx_text_put(text, "\n  entry            ");
    hx_print_claim(text, r, r->worst.value, r->worst_values[r->worst.value], r->worst.truth);
    hx_print_figure(text, ", off by ", r->worst.ulp, ROUGH_DIGITS);
    hx_text_put(text, " ulp");
}

static void print_taus(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "of %s", hx_report_function(r)->words);
    if (hx_gauge_is_single(&r->gauge))
        hx_text_put(text, ", in single precision");
    if (r->layout.length > 0)
        hx_text_printf(text, "\nLayout             %s", r->layout.data);
    print_grades(text, r);
    hx_print_figure(text, "\nLargest error      ", r->max_error, ROUGH_DIGITS);
    hx_print_figure(text, " in norm, ", r->max_ulp, ROUGH_DIGITS);
    hx_text_put(text, " ulp in one value");
    if (r->false_zeros > 0) {
        hx_text_printf(text, "\nFalse zeros        %ld values should be 0", r->false_zeros);
        hx_print_figure(text, ", and are up to ", r->max_zero_ulp, ROUGH_DIGITS);
        hx_text_put(text, " ulp of their row's largest");
    }
    if (r->gauge.form)
        hx_print_figure(text, "\nSymplectic defect  ", r->max_defect, ROUGH_DIGITS);
    if (r->lost.loss > 0) {
        hx_text_put(text, "\nLost most          ");
        hx_print_claim(text, r, r->lost.value, r->lost.got, r->lost.truth);
        hx_text_printf(text, ", in row %ld", r->lost.row + 1);
    }
    print_worst(text, r);
}

static void print_element(hx_text *text, const char *title, const hamexp_report *r, slong row)
{
    const hx_point *point = r->points + row;
    hx_text_printf(text, "\n%-19s", title);
    hx_lattice_describe(text, hx_gauge_subject(&r->gauge)->lattice, row);
    hx_print_figure(text, ", at s = ", point->label, FIGURE_DIGITS);
    hx_print_figure(text, "\n  error            ", point->error, ROUGH_DIGITS);
    if (point->grade >= HAMEXP_NORMWISE)
        hx_print_figure(text, ", where a stable code may have ", point->tolerance, ROUGH_DIGITS);
    hx_text_put(text, "\n  entry            ");
    hx_print_claim(text, r, point->value, point->got, point->truth);
}

static void print_elements(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "read as %s", hx_report_function(r)->words);
    if (r->digits > 0) {
        hx_text_printf(text, "\nDigits             %ld, so it is judged with the unit roundoff",
                       r->digits);
        hx_print_figure(text, " ", hx_table_roundoff(r), ROUGH_DIGITS);
        if (r->decimals > 0)
            hx_text_printf(text, ", and to %ld decimals", r->decimals);
        hx_text_put(text, "; print 17 for a sharper verdict");
    }
    print_grades(text, r);
    hx_print_figure(text, "\nLargest error      ", r->max_error, ROUGH_DIGITS);
    hx_print_figure(text, " in norm\nSymplectic defect  ", r->max_defect, ROUGH_DIGITS);
    if (r->first >= 0) {
        const bool fails = r->points[r->first].standing >= HX_FALLS_SHORT;
        print_element(text, fails ? "First failure" : "Error arises at", r, r->first);
    }
    if (r->worst_row != r->first)
        print_element(text, "Worst row", r, r->worst_row);
}

void hx_print_report(hx_text *text, const hamexp_report *report)
{
    static const char *const outcomes[] = {
        [HAMEXP_PASSED] = "PASS", [HAMEXP_FAILED] = "FAIL", [HAMEXP_UNDECIDED] = "INCONCLUSIVE"};
    hx_text_printf(text, "%s  %s\n\nRows               %ld, ", outcomes[report->outcome],
                   hamexp_report_diagnosis(report), report->rows);
    if (hx_is_along_tau(report))
        print_taus(text, report);
    else
        print_elements(text, report);
    hx_text_char(text, '\n');
}
