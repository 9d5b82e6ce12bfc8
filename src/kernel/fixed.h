/* The fixed-point kernel: decimal digits of all values at one tau, with no allocation.
 * docs/kernels.md proves the bound. */
#ifndef HX_KERNEL_FIXED_H
#define HX_KERNEL_FIXED_H

#include "core/digits.h"
#include "kernel/stepper.h"

/* A rough choice of the limbs beyond which its quadratic arithmetic loses to the rounding loop. */
#define HX_FIXED_MAX_LIMBS 400

typedef struct {
    hx_clusters *clusters;
    hx_target target;
    slong order, count, size; /* size: the limbs of a number */

    /* By value.  Numbers are scaled by a power of ten and offset so that none is negative. */
    mp_limb_t *weights;     /* limb i of term t at i * order + t */
    mp_limb_t *corrections; /* size + 1 limbs: the share of the weights in undoing the offsets */
    slong *exponents, *error_bits;
    char **constants; /* the text of a value that tau does not change, or NULL */

    /* At the current tau. */
    hx_stepper stepper;
    arb_ptr balls;
    mp_limb_t *basis; /* limb i of term t at (size - 1 - i) * order + t */
    mp_limb_t *correction, *sum;
    slong exponent, basis_error_bits;
} hx_fixed;

/* That of the roots and weights behind numbers of this size.  The bits beyond the limbs are a
 * rough choice: they are for a large |A tau| and for the stepper, or else hx_fixed_start fails. */
static inline slong hx_fixed_precision(slong size)
{
    return FLINT_BITS * size + 112;
}

/* Its clusters are made for this tau, which is not 0, and for smaller ones. */
hamexp_status hx_fixed_new(hx_fixed **fixed, hx_solver *solver, const hx_target *target, slong size,
                           const fmpq_t tau, hamexp_context *ctx);
void hx_fixed_free(hx_fixed *fixed);

/* False if tau is out of reach, or its basis too wide or too large; |A tau| is about
 * 2^argument_bits. */
bool hx_fixed_start(hx_fixed *fixed, const fmpq_t tau, slong argument_bits);

/* As hx_put_fixed. */
char *hx_fixed_put(char *place, const hx_fixed *fixed, slong value);

#endif
