/* Roots that square roots can express, and polynomials evaluated at them.
 *
 * The factor has degree 1, or is even of degree 2 or 4 about the mean c of its roots.  Then
 * y = (z - c)^2 is mean + sign sqrt(radicand), and every polynomial is A(y) + (z - c) B(y). */
#ifndef HX_FORMULA_RADICAL_H
#define HX_FORMULA_RADICAL_H

#include "formula/expression.h"

typedef struct {
    fmpq_t centre, mean, radicand;
    int sign, side; /* side is the sign of the real part of z - c */
    hx_expr offset; /* that real part */
    hx_expr re, im; /* of z.  The caller may put a symbol in the place of any of these three. */
} hx_radical;

bool hx_has_radicals(const fmpz_poly_t factor);

/* For the root that `value` encloses.  False if the ball is too wide to tell which that is.
 * Must be cleared either way. */
bool hx_radical_init(hx_radical *root, hx_pool *pool, const fmpz_poly_t factor, const acb_t value,
                     slong prec);
void hx_radical_clear(hx_radical *root);

/* The real and the imaginary part of w(z), for w of lower degree than the factor. */
void hx_radical_evaluate(hx_expr parts[2], hx_pool *pool, const hx_radical *root,
                         const fmpq_poly_t w);

#endif
