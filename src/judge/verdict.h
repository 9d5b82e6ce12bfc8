/* From the grade of each row to a verdict on a code. */
#ifndef HX_JUDGE_VERDICT_H
#define HX_JUDGE_VERDICT_H

#include "core/text.h"
#include "grade/printed.h"
#include "judge/gauge.h"

#include <math.h>

/* The entry of a normwise row that has lost most. */
typedef struct {
    double loss; /* as in hx_grading; 0 if there is no such row */
    slong row, value;
    double tau, got, truth;
} hx_lost;

/* An element whose own step misses. */
typedef struct {
    slong row;
    hx_point step;
} hx_fault;

struct hamexp_report {
    hx_gauge gauge;
    hx_demand demand;
    hamexp_outcome outcome;
    slong rows, false_zeros;
    slong grades[HX_GRADES]; /* the rows of each */
    slong passed;            /* rows */
    double max_ulp, max_error, max_defect, max_zero_ulp;

    /* The row with the greatest error, of those with the worst standing. */
    hx_standing standing;
    hx_errors worst;
    hx_grading grading;
    slong worst_row;
    fmpq_t worst_place;
    double *worst_values;

    /* Along the elements. */
    slong first;      /* the row that fails first, and then the one to blame; or -1 */
    bool is_located;  /* false if no step is to blame for that failure */
    hx_point blamed;  /* the figures that show its fault: of that row, or else of its step */
    hx_fault *faults; /* the worst first */
    slong fault_count;
    unsigned conventions; /* as bits: those in which the rows would pass */
    bool is_of_file;      /* the rows are the lattice's own claims */
    hx_text first_name;
    slong digits;   /* with which the values were printed, if those lose something; or 0 */
    slong decimals; /* to which they were then rounded, or 0 */

    /* Along tau. */
    hx_lost lost;
    hx_printed printed;        /* of the failing rows that are wrong */
    hx_printed printed_alone;  /* the same rows, if printing were the only source of errors */
    hx_printed printed_short;  /* and of the other failing rows */
    bool transposed, reversed; /* slips that would explain the worst row; both if either would */
    bool both_slips;           /* or else the two together would */
    double meant_tau;          /* or else this tau would, which prints as its own; or 0 */

    bool tau_may_be_short; /* for whoever supplies the rows to set: tau came to us as text */

    /* For that one to fill too; each is empty or a sentence, but the first a phrase.
     */
    hx_text layout;      /* how they were taken, where two layouts fit */
    hx_text layout_slip; /* that they are right in the other one */
    hx_text mismatch;    /* how they differ from the tau that were asked for */

    hx_text diagnosis;

    hx_point *points; /* one for each element; of very many tau, the worst of some neighbours */
    slong point_room, rows_per_point;
};

/* A report that is still to be started. */
hamexp_report *hx_report_new(const hx_demand *demand);

/* HAMEXP_BAD_INPUT for a function whose results cannot be judged. */
hamexp_status hx_report_start(hamexp_report *report, const hx_question *question,
                              hamexp_context *ctx);

/* Measures and judges the values for one place.  Elements must come in their order. */
hamexp_status hx_report_add(hamexp_report *report, const fmpq_t place, const double *row,
                            hamexp_context *ctx);

/* The same, but only into a point. */
hamexp_status hx_judge_point(hx_point *point, hx_grading *grading, hx_gauge *gauge,
                             const hx_demand *demand, const fmpq_t place, const double *row,
                             hamexp_context *ctx);

/* Finds the outcome; and along tau, the conditions of the worst row and its slips. */
hamexp_status hx_report_finish(hamexp_report *report, hamexp_context *ctx);

static inline const hamexp_function *hx_report_function(const hamexp_report *report)
{
    return hx_gauge_subject(&report->gauge)->function;
}

/* Of the format, or of the printing if that is coarser. */
static inline double hx_table_roundoff(const hamexp_report *report)
{
    return fmax(report->gauge.unit_roundoff, report->gauge.printing.roundoff);
}

static inline bool hx_is_along_tau(const hamexp_report *report)
{
    return hx_report_function(report)->axis == HX_ALONG_TAU;
}

/* The digits with which every number of the code's format reads back. */
int hx_full_digits(const hamexp_report *report);

/* The worst grade of any row, apart from those worse than the limit. */
hamexp_grade hx_worst_grade(const hamexp_report *report, hamexp_grade limit);

#endif
