/* Residues of exp(z tau) u(z) / p(z), exactly, in the field Q[z]/(f) of a factor f of p. */
#ifndef HX_SOLVER_RESIDUE_H
#define HX_SOLVER_RESIDUE_H

#include "core/backend.h"

fmpq_poly_struct *hx_poly_vec_init(slong count);
void hx_poly_vec_clear(fmpq_poly_struct *vector, slong count);

typedef struct {
    fmpq_poly_t factor;
    slong multiplicity;
    fmpq_poly_struct *inverse; /* the series of h^m / p(z + h), to m terms */
} hx_pole;

/* f is irreducible, and divides p exactly m times. */
void hx_pole_init(hx_pole *pole, const fmpq_poly_t p, const fmpz_poly_t f, slong m);
void hx_pole_clear(hx_pole *pole);

/* The w_j, j < m, such that the residue at each root z of f is exp(z tau) sum w_j(z) tau^j / j!. */
void hx_pole_weights(fmpq_poly_struct *w, const hx_pole *pole, const fmpq_poly_t u);

#endif
