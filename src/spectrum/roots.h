/* Certified roots of a squarefree integer polynomial with a nonzero constant term.
 * docs/method.md, "Roots", has the proofs. */
#ifndef HX_SPECTRUM_ROOTS_H
#define HX_SPECTRUM_ROOTS_H

#include "core/backend.h"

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

/* Sets count, values, homes and loss.  False if max_bits do not suffice. */
bool hx_roots_isolate(hx_roots *roots, slong max_bits);

/* Narrows each value to a relative accuracy of `bits`, isolating first if that is still to do.
 * A root keeps its index.  False if max_bits do not suffice. */
bool hx_roots_refine(hx_roots *roots, slong bits, slong max_bits);

#endif
