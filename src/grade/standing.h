/* What a grade means for a code, given what is demanded of it. */
#ifndef HX_GRADE_STANDING_H
#define HX_GRADE_STANDING_H

#include "grade/grade.h"

/* What a row must meet. */
typedef struct {
    double ulp_limit, error_limit; /* negative if not given */
    bool by_grade;                 /* false if those alone decide */
    hamexp_grade required;
} hx_demand;

/* From best to worst. */
typedef enum {
    HX_PASSES,
    HX_UNDECIDED_ROW, /* inconclusive */
    HX_FALLS_SHORT,   /* of a limit, or of the grade required */
    HX_IS_WRONG
} hx_standing;

hx_standing hx_standing_of(const hx_errors *errors, const hx_grading *grading,
                           const hx_demand *demand);

/* What was found in one row. */
typedef struct {
    double label; /* its tau, or its s */
    hamexp_grade grade;
    hx_standing standing;
    double error, ulp;
    double tolerance;  /* only as large as it took to settle the grade */
    slong value;       /* the one most to blame */
    double got, truth; /* of that value */
} hx_point;

#endif
