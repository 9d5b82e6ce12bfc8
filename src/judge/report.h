/* A finished report in words. */
#ifndef HX_JUDGE_REPORT_H
#define HX_JUDGE_REPORT_H

#include "judge/verdict.h"

/* diagnosis.c.  Sets report->diagnosis, once the report is finished. */
void hx_diagnose(hamexp_report *report);

/* "M_1_2 = 1.5 for 1.4", and the name in that. */
void hx_print_claim(hx_text *text, const hamexp_report *report, slong value, double got,
                    double truth);
hx_name hx_claim_name(const hamexp_report *report, slong value);

/* report.c.  The two forms in which a finished report is printed. */
void hx_print_report(hx_text *text, const hamexp_report *report);
void hx_print_report_json(hx_text *text, const hamexp_report *report);

#endif
