/* The sentence that says what a verdict means. */
#ifndef HX_JUDGE_DIAGNOSIS_H
#define HX_JUDGE_DIAGNOSIS_H

#include "judge/verdict.h"

/* Sets report->diagnosis, once the report is finished. */
void hx_diagnose(hamexp_report *report);

/* "M_1_2 = 1.5 for 1.4", and the name in that. */
void hx_print_claim(hx_text *text, const hamexp_report *report, slong value, double got,
                    double truth);
hx_name hx_claim_name(const hamexp_report *report, slong value);

#endif
