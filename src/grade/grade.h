/* The rule by which a row is graded.  docs/validate.md, "Grades", explains it. */
#ifndef HX_GRADE_GRADE_H
#define HX_GRADE_GRADE_H

#include "grade/errors.h"

#define HX_GRADES (HAMEXP_WRONG + 1)

/* Units of roundoff, which leave a sound code room for the rounding errors of its many steps. */
#define HX_ALLOWANCE 100

/* Printing rounds the rows on both sides of a step only once, so that the step needs no more than
 * this share of the allowance for printing that a row gets. */
#define HX_STEP_SHARE 0.1

/* The relative error beyond which no digit is right. */
#define HX_NO_DIGIT 0.1

/* K^2 is the mean of this many squared changes, each near a Gaussian of variance K^2.  So K comes
 * out below a tenth of itself about once in 10^7 entries, by the chi-squared law. */
#define HX_PROBES 8

/* What was lost in printing the input and the results; both 0 if nothing. */
typedef struct {
    double roundoff;   /* relative */
    double last_place; /* of numbers with a fixed count of decimals */
} hx_printing;

/* What the rule may ask of the problem.  Both questions are costly. */
typedef struct {
    /* The condition number in norm, from below; it may stop at `enough`.  If this is NULL, the
     * condition number in the entries serves. */
    hamexp_status (*condition)(double *condition, double enough, void *data, hamexp_context *ctx);

    /* How far each entry moves, and the whole in norm, when each number of the input changes by a
     * small fraction of itself: per unit of that fraction, for the draw `index` of hx_probe_factor.
     */
    hamexp_status (*probe)(mag_ptr changes, mag_t norm, slong index, void *data,
                           hamexp_context *ctx);

    void *data;
    double unit_roundoff;
    hx_printing printing;
} hx_inquiry;

/* Without `in_full`, the figures are only as large as it took to settle the grade. */
typedef struct {
    hamexp_grade grade;
    double condition;       /* in norm */
    double entry_condition; /* |K| / |M|; NaN if it was not needed */
    double tolerance;
    double norm_tolerance; /* the part that rests on `condition` alone */
    slong furthest_entry;  /* that which is off by most, beyond what printing explains */
    slong lost_entry; /* for a normwise or inconclusive row: the entry that has lost most ... */
    double loss;      /* ... and its error over what it is allowed */
} hx_grading;

hamexp_status hx_grade(hx_grading *grading, const hx_comparison *c, const hx_inquiry *inquiry,
                       bool in_full, hamexp_context *ctx);

/* The next weight w of a probe, near a Gaussian of variance 1; or its factor 1 + w 2^-depth.  Start
 * `state` from the probe's index. */
void hx_probe_weight(fmpq_t weight, uint64_t *state);
void hx_probe_factor(fmpq_t factor, slong depth, uint64_t *state);

/* "rounded", "entrywise", ...; the list ends with NULL. */
extern const char *const hx_grade_names[HX_GRADES + 1];

#endif
