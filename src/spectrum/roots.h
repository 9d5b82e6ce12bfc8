/* Certified roots of a squarefree integer polynomial with a nonzero constant term.
 * docs/method.md, "Roots", has the proofs. */
#ifndef HX_SPECTRUM_ROOTS_H
#define HX_SPECTRUM_ROOTS_H

#include "core/context.h"

#include <math.h>

/* The real roots, whose imaginary part is exactly 0, and those above the real axis. */
typedef struct {
    fmpz_poly_t polynomial, derivative;
    slong count;
    acb_ptr values;
    acb_ptr homes; /* each holds its own root and no other, with room to spare */
    slong loss;    /* bits that an evaluation near a root may lose */
} hx_roots;

void hx_roots_init(hx_roots *roots, const fmpz_poly_t polynomial);
void hx_roots_clear(hx_roots *roots);

/* Sets count, values, homes and loss, for a degree above 1.  The order of the roots is arbitrary.
 * HAMEXP_LIMIT if max_bits do not suffice. */
hamexp_status hx_roots_isolate(hx_roots *roots, slong max_bits, hamexp_context *ctx);

/* Narrows each value to a relative accuracy of `bits`.  Above degree 1 the roots must have been
 * isolated, and each keeps its index.  HAMEXP_LIMIT if max_bits do not suffice. */
hamexp_status hx_roots_refine(hx_roots *roots, slong bits, slong max_bits, hamexp_context *ctx);

static inline hamexp_status hx_roots_inseparable(hamexp_context *ctx, slong max_bits)
{
    return hx_precision_limit(ctx, max_bits, "separate the eigenvalues");
}

/* Roughly log2 of the largest |z| in the ball, and -INFINITY for an exact 0. */
static inline double hx_log2_size(const acb_t z)
{
    if (acb_is_zero(z))
        return -INFINITY;
    mag_t size;
    mag_init(size);
    acb_get_mag(size, z);
    const double result = mag_get_d_log2_approx(size);
    mag_clear(size);
    return result;
}

#endif
