/* The two forms of the report of `analyze`. */
#ifndef HX_IO_ANALYSIS_REPORT_H
#define HX_IO_ANALYSIS_REPORT_H

#include "core/print.h"
#include "matrix/symplectic.h"
#include "spectrum/analysis.h"

void hx_print_analysis_text(hx_text *text, const hx_analysis *analysis, slong digits);
void hx_print_analysis_json(hx_text *text, const hx_analysis *analysis, slong digits);

#endif
