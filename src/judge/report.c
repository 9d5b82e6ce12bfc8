#include "judge/report.h"

#include "core/ieee.h"
#include "core/print.h"
#include "judge/elements.h"
#include "judge/figures.h"

#include <math.h>

/* Lines up the second line of "worst" with its first key. */
#define WORST_INDENT 12

/* It is only an estimate. */
#define ENTRY_CONDITION_DIGITS 2

static void print_worst_json(hx_json *json, const hamexp_report *r)
{
    hx_json_object(json, "worst", HX_JSON_INLINE);
    hx_json_integer(json, "row", r->worst_row + 1);
    hx_json_double(json, "tau", hx_nearest_double(r->worst_place), HX_DOUBLE_DIGITS);
    hx_json_double(json, "error", r->worst.error, HX_FIGURE_DIGITS);
    hx_json_double(json, "default_tolerance", r->grading.tolerance, HX_CONDITION_DIGITS);
    hx_json_wrap(json, WORST_INDENT);
    hx_json_string(json, "entry", hx_claim_name(r, r->worst.value).text);
    hx_json_double(json, "ulp", r->worst.ulp, HX_FIGURE_DIGITS);
    hx_json_double(json, "value", r->worst_values[r->worst.value], HX_DOUBLE_DIGITS);
    hx_json_double(json, "expected", r->worst.truth, HX_DOUBLE_DIGITS);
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
    hx_json_double(json, "tau", r->lost.tau, HX_DOUBLE_DIGITS);
    hx_json_string(json, "entry", hx_claim_name(r, r->lost.value).text);
    hx_json_double(json, "value", r->lost.got, HX_DOUBLE_DIGITS);
    hx_json_double(json, "expected", r->lost.truth, HX_DOUBLE_DIGITS);
    hx_json_end(json);
}

static void print_taus_json(hx_json *json, const hamexp_report *r)
{
    hx_print_errors_json(json, r);
    print_worst_json(json, r);
    hx_json_array(json, "slips", HX_JSON_INLINE);
    if (r->transposed || r->both_slips)
        hx_json_string(json, NULL, "transposed");
    if (r->reversed || r->both_slips)
        hx_json_string(json, NULL, "sign of tau");
    if (r->layout_slip.length > 0)
        hx_json_string(json, NULL, "layout");
    hx_json_end(json);
    hx_print_grades_json(json, r);
    hx_json_double(json, "entry_condition", r->grading.entry_condition, ENTRY_CONDITION_DIGITS);
    print_lost_json(json, r);
    hx_json_string(json, "layout", r->layout.length > 0 ? r->layout.data : NULL);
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
        hx_print_elements_json(&json, report);
    hx_json_end(&json);
}

static void print_worst(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "\nWorst row          %ld, at tau = %s", r->worst_row + 1,
                   hx_brief_of(r->worst_place, HX_DOUBLE_DIGITS).text);
    hx_print_figure(text, "\n  error            ", r->worst.error, HX_ROUGH_DIGITS);
    hx_print_figure(text, ", where a stable code may have ", r->grading.tolerance, HX_ROUGH_DIGITS);
    hx_print_figure(text, "\n  condition        ", r->grading.condition, 4);
    if (!isnan(r->grading.entry_condition))
        hx_print_figure(text, " in norm; in the entries about ", r->grading.entry_condition,
                        ENTRY_CONDITION_DIGITS);
    hx_text_put(text, "\n  entry            ");
    hx_print_claim(text, r, r->worst.value, r->worst_values[r->worst.value], r->worst.truth);
    hx_print_figure(text, ", off by ", r->worst.ulp, HX_ROUGH_DIGITS);
    hx_text_put(text, " ulp");
}

static void print_taus(hx_text *text, const hamexp_report *r)
{
    hx_text_printf(text, "of %s", hx_report_function(r)->words);
    if (hx_gauge_is_single(&r->gauge))
        hx_text_put(text, ", in single precision");
    if (r->layout.length > 0)
        hx_text_printf(text, "\nLayout             %s", r->layout.data);
    hx_print_grades(text, r);
    hx_print_figure(text, "\nLargest error      ", r->max_error, HX_ROUGH_DIGITS);
    hx_print_figure(text, " in norm, ", r->max_ulp, HX_ROUGH_DIGITS);
    hx_text_put(text, " ulp in one value");
    if (r->false_zeros > 0) {
        hx_text_printf(text, "\nFalse zeros        %ld values should be 0", r->false_zeros);
        hx_print_figure(text, ", and are up to ", r->max_zero_ulp, HX_ROUGH_DIGITS);
        hx_text_put(text, " ulp of their row's largest");
    }
    if (r->gauge.form)
        hx_print_figure(text, "\nSymplectic defect  ", r->max_defect, HX_ROUGH_DIGITS);
    if (r->lost.loss > 0) {
        hx_text_put(text, "\nLost most          ");
        hx_print_claim(text, r, r->lost.value, r->lost.got, r->lost.truth);
        hx_text_printf(text, ", in row %ld", r->lost.row + 1);
    }
    print_worst(text, r);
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
        hx_print_elements(text, report);
    hx_text_char(text, '\n');
}
