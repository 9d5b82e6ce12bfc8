/* The report on a lattice, after its count of rows. */
#ifndef HX_JUDGE_ELEMENTS_H
#define HX_JUDGE_ELEMENTS_H

#include "core/json.h"
#include "judge/verdict.h"

void hx_print_elements(hx_text *text, const hamexp_report *r);
void hx_print_elements_json(hx_json *json, const hamexp_report *r);

#endif
