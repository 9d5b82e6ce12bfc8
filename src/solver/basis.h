/* The functions of tau of which every value is a linear combination.
 *
 * There are as many terms as roots.  A real root a gives tau^j/j! exp(a tau) for j below its
 * multiplicity; a pair a +- ib gives that times cos(b tau) and times sin(b tau), side by side. */
#ifndef HX_SOLVER_BASIS_H
#define HX_SOLVER_BASIS_H

#include "spectrum/spectrum.h"

/* The terms that a root gives for each j. */
static inline slong hx_root_width(const hx_root *root)
{
    return hx_root_is_real(root) ? 1 : 2;
}

static inline slong hx_term_count(const hx_root *root)
{
    return hx_root_width(root) * root->multiplicity;
}

/* exp(root tau). */
void hx_root_wave(acb_t out, const hx_root *root, const arb_t tau, slong prec);

/* Writes the terms of one root from its wave, and returns their end. */
arb_ptr hx_root_terms(arb_ptr basis, const hx_root *root, const acb_t wave, const fmpq_t tau,
                      slong prec);

void hx_basis(arb_ptr basis, const hx_spectrum *spectrum, const fmpq_t tau, slong prec);

#endif
