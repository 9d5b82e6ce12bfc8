/* The parts that every report has, whatever its rows are along. */
#ifndef HX_JUDGE_FIGURES_H
#define HX_JUDGE_FIGURES_H

#include "core/json.h"
#include "judge/verdict.h"

/* The digits of a figure in JSON; of one that rests on the condition number, which has no more
 * (grade/condition.h); of a double that must read back as itself; and of one that is read by eye.
 */
#define HX_FIGURE_DIGITS 10
#define HX_CONDITION_DIGITS 8
#define HX_DOUBLE_DIGITS 17
#define HX_ROUGH_DIGITS 3

void hx_print_grades(hx_text *text, const hamexp_report *r);
void hx_print_grades_json(hx_json *json, const hamexp_report *r);
void hx_print_errors_json(hx_json *json, const hamexp_report *r);

#endif
