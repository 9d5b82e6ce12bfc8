/* The two forms in which a finished report is printed. */
#ifndef HX_JUDGE_REPORT_H
#define HX_JUDGE_REPORT_H

#include "judge/verdict.h"

void hx_print_report(hx_text *text, const hamexp_report *report);
void hx_print_report_json(hx_text *text, const hamexp_report *report);

#endif
