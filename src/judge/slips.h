/* Mistakes in the use of a sound code that would explain its worst row.  They affect no verdict. */
#ifndef HX_JUDGE_SLIPS_H
#define HX_JUDGE_SLIPS_H

#include "judge/verdict.h"

/* For a report along tau whose worst row is wrong, and has been graded in full. */
hamexp_status hx_find_slips(hamexp_report *report, hamexp_context *ctx);

#endif
