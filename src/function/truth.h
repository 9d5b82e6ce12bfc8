/* The true values that a code is held against, and how they move with the input. */
#ifndef HX_FUNCTION_TRUTH_H
#define HX_FUNCTION_TRUTH_H

#include "function/solver.h"

struct hx_truth {
    hamexp_solver *solver;
    hx_quantity quantity; /* the solver's, or else with imaginary parts added */

    /* The last that were found: rounded to nearest at HX_TRUE_BITS, as exact balls. */
    fmpq_t place;
    arb_ptr values;

    /* For hx_probe_entries: subjects whose entries are changed by fractions of the size 2^-depth.
     */
    hamexp_solver *changed[HX_PROBES];
    slong depth;
    arb_ptr base; /* the values at the precision that goes with that depth, if has_base */
    bool has_base;

    /* Unless this is 0, a rough condition number will do if so many times it is not yet enough. */
    double patience;
};

/* With `is_complex`, real values are given imaginary parts.  It must be cleared whatever the
 * status; so may one that is all zero. */
hamexp_status hx_truth_init(hx_truth *truth, const hamexp_subject *subject, bool is_complex,
                            hamexp_context *ctx);
void hx_truth_clear(hx_truth *truth);

static inline const hamexp_function *hx_truth_function(const hx_truth *truth)
{
    return truth->solver->subject->function;
}

hamexp_status hx_truth_find(hx_truth *truth, const fmpq_t place, hamexp_context *ctx);

/* The probe of any function of a matrix: each entry of that and of the operand changes by a small,
 * seeded fraction. */
hamexp_status hx_probe_entries(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx);

/* Alters a copy of the subject by steps of the relative size 2^-depth. */
typedef void hx_alteration(hamexp_subject *changed, slong depth, void *data);

/* How the values then move, times 2^depth. */
hamexp_status hx_truth_change(arb_ptr changes, hx_truth *truth, hx_alteration *alter, void *data,
                              hamexp_context *ctx);

/* condition.c.  The `condition` of any function of a matrix. */
hamexp_status hx_condition_by_changes(double *condition, hx_truth *truth, const mag_t norm,
                                      double enough, hamexp_context *ctx);

#endif
