#include "judge/figures.h"

void hx_print_grades_json(hx_json *json, const hamexp_report *r)
{
    hx_json_string(json, "diagnosis", hamexp_report_diagnosis(r));
    hx_json_string(json, "grade", hx_grade_names[hamexp_report_grade(r)]);
    hx_json_object(json, "grades", HX_JSON_INLINE);
    for (int grade = 0; grade < HX_GRADES; grade++)
        hx_json_integer(json, hx_grade_names[grade], r->grades[grade]);
    hx_json_end(json);
    hx_json_string(json, "precision", hx_gauge_is_single(&r->gauge) ? "binary32" : "binary64");
}

void hx_print_errors_json(hx_json *json, const hamexp_report *r)
{
    hx_json_double(json, "max_ulp", r->max_ulp, HX_FIGURE_DIGITS);
    hx_json_double(json, "max_error", r->max_error, HX_FIGURE_DIGITS);
    hx_json_double(json, "symplectic_defect", r->max_defect, HX_FIGURE_DIGITS);
    if (hx_is_along_tau(r)) {
        hx_json_double(json, "condition", r->grading.condition, HX_CONDITION_DIGITS);
    } else {
        hx_json_double(json, "condition", r->grading.entry_condition, HX_ROUGH_DIGITS);
        hx_json_double(json, "entry_condition", r->grading.entry_condition, HX_ROUGH_DIGITS);
    }
    hx_json_integer(json, "false_zeros", r->false_zeros);
    hx_json_double(json, "max_zero_ulp", r->max_zero_ulp, HX_FIGURE_DIGITS);
}

void hx_print_grades(hx_text *text, const hamexp_report *r)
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
