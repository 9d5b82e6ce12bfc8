/* The exact test: which parts of a value vanish, and what its rational part is.
 * docs/method.md, lemma 1. */
#ifndef HX_SOLVER_EXACT_H
#define HX_SOLVER_EXACT_H

#include "solver/residue.h"
#include "solver/system.h"

/* What holds of one value at every tau. */
typedef struct {
    slong *terms;               /* by factor: w_j is 0 from j = terms on, and w_(terms-1) is not */
    fmpq_poly_t polynomial;     /* the part of the factor z, in powers of tau */
    bool is_polynomial;         /* there is no other part */
    fmpq_poly_t numerator;      /* u, kept while it may be needed for `weights` */
    fmpq_poly_struct **weights; /* by factor; made when first needed */
} hx_parts;

/* The cache of all this for one system. */
typedef struct {
    hx_system *system;
    hx_parts **parts; /* by value */
    hx_pole **poles;  /* by factor */
} hx_exact;

void hx_exact_init(hx_exact *exact, hx_system *system);
void hx_exact_clear(hx_exact *exact);

hamexp_status hx_exact_parts(const hx_parts **parts, hx_exact *exact, slong value,
                             hamexp_context *ctx);

/* After hx_exact_parts, for a factor other than z at which the value has two terms or more. */
const fmpq_poly_struct *hx_exact_weights(hx_exact *exact, slong value, slong f);

/* One value at one tau other than 0. */
typedef struct {
    fmpq_t rational;
    slong *terms;     /* by factor, as in hx_parts; but 0 for z and for a part that vanishes here */
    bool is_rational; /* if not, the value is transcendental */
} hx_split;

hamexp_status hx_exact_split(hx_split **split, hx_exact *exact, slong value, const fmpq_t tau,
                             hamexp_context *ctx);
void hx_split_free(hx_split *split);

#endif
