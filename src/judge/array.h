/* Judges a code's results that are all in memory. */
#ifndef HX_JUDGE_ARRAY_H
#define HX_JUDGE_ARRAY_H

#include "judge/verdict.h"

typedef struct {
    const double *values; /* row after row */
    const double *taus;   /* NULL for the elements of a lattice, in their order */
    slong count;
    slong digits;   /* the most that a value was printed with; 0 if they were never printed */
    slong decimals; /* to which every value was rounded, or 0 */
} hx_array_of_rows;

/* Starts, fills and finishes a new report. */
hamexp_status hx_judge_array(hamexp_report *report, const hx_question *question,
                             const hx_array_of_rows *rows, hamexp_context *ctx);

#endif
