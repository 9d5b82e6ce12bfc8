/* The spectral route: a value is a dot product of weights, which do not depend on tau, with a
 * basis of functions, which does not depend on the value.
 *
 * The basis has `order` terms.  A real root a gives tau^j/j! exp(a tau) for j below its
 * multiplicity; a pair a +- ib gives that times cos(b tau) and times sin(b tau), side by side. */
#ifndef HX_SOLVER_SPECTRAL_H
#define HX_SOLVER_SPECTRAL_H

#include "solver/system.h"

typedef struct {
    hx_system *system;
    arb_ptr units; /* row k holds the weights of x_k */
    slong unit_prec;
    arb_ptr *weights; /* by value; made when first needed */
    slong *weight_prec;
    slong weight_size; /* log2 of the largest weight so far, if positive */
    double bytes;      /* that the weights take */
} hx_spectral;

static inline slong hx_root_width(const hx_root *root)
{
    return hx_root_is_real(root) ? 1 : 2;
}

void hx_spectral_init(hx_spectral *spectral, hx_system *system);
void hx_spectral_clear(hx_spectral *spectral);

/* Makes the roots, and the weights of x_k, good for a working precision of `prec`. */
hamexp_status hx_spectral_prepare(hx_spectral *spectral, slong prec, slong max_bits,
                                  hamexp_context *ctx);

/* Makes weights[value] good for `prec`, after hx_spectral_prepare. */
hamexp_status hx_spectral_weigh(hx_spectral *spectral, slong value, slong prec,
                                hamexp_context *ctx);

/* exp(root tau). */
void hx_root_wave(acb_t out, const hx_root *root, const arb_t tau, slong prec);

/* Writes the terms of one root from its wave, and returns their end. */
arb_ptr hx_root_terms(arb_ptr basis, const hx_root *root, const acb_t wave, const fmpq_t tau,
                      slong prec);

void hx_spectral_basis(arb_ptr basis, const hx_spectrum *spectrum, const fmpq_t tau, slong prec);

/* The value; or, given the number of terms to take from each factor, that part of it. */
void hx_spectral_sum(arb_t out, const hx_spectral *spectral, slong value, arb_srcptr basis,
                     const slong *terms, slong prec);

#endif
