/* Pairs the rows of a code's results with their tau, and adds each to a report. */
#ifndef HX_RESULTS_ROWS_H
#define HX_RESULTS_ROWS_H

#include "judge/verdict.h"
#include "read/source.h"
#include "results/task.h"

/* Fills and finishes a new report from the rest of a source.  After a failure, *is_ours tells
 * whether it lay in our own work on the task, so that no other results would have escaped it. */
hamexp_status hx_judge_rows(hamexp_report *report, bool *is_ours, const hx_task *task,
                            hx_source *source);

/* Reads the rest of a source as a row of values for each tau of the task, and judges nothing. */
hamexp_status hx_read_records(double *values, const hx_task *task, hx_source *source);

#endif
