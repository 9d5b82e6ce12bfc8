/* Measures and grades the rows that a code gives for one question. */
#ifndef HX_JUDGE_GAUGE_H
#define HX_JUDGE_GAUGE_H

#include "function/truth.h"
#include "judge/sum.h"

/* What a code was asked for, at any place. */
typedef struct {
    const hamexp_subject *subject;
    hamexp_form form;   /* for the symplectic defect, if the subject fits it */
    hamexp_ieee format; /* in which the code works */
    bool is_complex;    /* its results are, even if the subject is real */
} hx_question;

typedef struct {
    hx_truth own; /* of what the rows hold */
    hx_truth sum; /* of what they add up to, if their function has a sum */
    hx_power_sum powers;
    hamexp_form form;     /* of the defect, if one is measured */
    double unit_roundoff; /* of the format, unless the caller raises it */
    hx_printing printing; /* which the caller may set */

    /* The last row that was measured. */
    double *values; /* in the format */
    hx_errors errors;
    hx_comparison row; /* of the whole; or once it is graded, of the part that has its grade */
    int part;
} hx_gauge;

/* It copies what it needs, and must be cleared whatever the status; so may one that is all zero. */
hamexp_status hx_gauge_init(hx_gauge *gauge, const hx_question *question, hamexp_context *ctx);
void hx_gauge_clear(hx_gauge *gauge);

static inline const hamexp_subject *hx_gauge_subject(const hx_gauge *gauge)
{
    return gauge->own.solver->subject;
}

/* The layout of a row. */
static inline const hx_quantity *hx_gauge_quantity(const hx_gauge *gauge)
{
    return &gauge->row.quantity;
}

bool hx_gauge_is_single(const hx_gauge *gauge);

/* Rounds the values to the question's format, and compares them with the true ones. */
hamexp_status hx_gauge_measure(hx_gauge *gauge, const fmpq_t place, const double *row,
                               hamexp_context *ctx);

/* These two are for the row that was last measured; see hx_grading and hx_inquiry.  A function
 * without a condition number in norm has 0. */
hamexp_status hx_gauge_grade(hx_grading *grading, hx_gauge *gauge, bool in_full,
                             hamexp_context *ctx);
hamexp_status hx_gauge_condition(double *condition, double enough, void *gauge,
                                 hamexp_context *ctx);

/* Makes gauge->row that of the whole or the part with the greatest error. */
void hx_gauge_take_furthest_part(hx_gauge *gauge);

#endif
