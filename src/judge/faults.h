/* Why the rows of a lattice have failed.  docs/method.md, "Judging a line". */
#ifndef HX_JUDGE_FAULTS_H
#define HX_JUDGE_FAULTS_H

#include "judge/verdict.h"

/* For a report with a failing row, and all those rows: sets its faults, the element to blame, and
 * the conventions that would pass. */
hamexp_status hx_find_faults(hamexp_report *report, const double *values, hamexp_context *ctx);

#endif
