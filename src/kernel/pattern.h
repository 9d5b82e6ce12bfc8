/* What the places and signs of the entries of A = F tau say of exp(A).  A step leads from i to j
 * where A_ij is not 0. */
#ifndef HX_KERNEL_PATTERN_H
#define HX_KERNEL_PATTERN_H

#include "kernel/squaring.h"

typedef struct {
    slong words;     /* in a row of bits */
    uint64_t *walks; /* bit j of row i: a walk of two steps or more leads there; NULL if all do */
    slong depth;     /* the most steps that are needed to get anywhere */
    bool is_metzler; /* no entry off the diagonal is negative, so exp(A) has none */
} hx_pattern_of_steps;

/* For a matrix of the job, whose numbers are finite. */
void hx_find_steps(hx_pattern_of_steps *p, const hx_squaring_job *job, const double *f, double tau);
void hx_clear_steps(hx_pattern_of_steps *p);

static inline bool hx_has_walk(const hx_pattern_of_steps *p, slong i, slong j)
{
    return !p->walks || (p->walks[i * p->words + j / 64] >> j % 64 & 1) != 0;
}

#endif
