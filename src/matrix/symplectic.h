/* The three symplectic forms.  Row i of J has its one entry, hx_form_sign, at hx_form_partner. */
#ifndef HX_MATRIX_SYMPLECTIC_H
#define HX_MATRIX_SYMPLECTIC_H

#include "matrix/matrix.h"

/* False for HAMEXP_NO_FORM, and for a constant that is unknown. */
static inline bool hx_is_form(hamexp_form form)
{
    return form >= HAMEXP_INTERLEAVED && form <= HAMEXP_BLOCK;
}

slong hx_form_partner(hamexp_form form, slong order, slong i);
int hx_form_sign(hamexp_form form, slong order, slong i);

/* The part of F_ij that is not Hamiltonian in this form, for an even order. */
void hx_form_excess(fmpq_t out, const fmpq_mat_t f, hamexp_form form, slong i, slong j);

/* "interleaved", "flipped", "block"; NULL for no form. */
extern const char *const hx_form_names[]; /* from HAMEXP_INTERLEAVED on; it ends with NULL */
const char *hx_form_name(hamexp_form form);

/* Whether a square matrix is exactly Hamiltonian in this form. */
bool hx_fits_form(const hamexp_matrix *matrix, hamexp_form form);

/* The digits of a distance that may be printed. */
#define HX_DEFECT_DIGITS 25

/* How far a matrix of even order is from being Hamiltonian in one form. */
typedef struct {
    hamexp_form form;
    arb_t distance;                  /* Frobenius */
    slong row, column;               /* the entry that is farthest off */
    slong mirror_row, mirror_column; /* the entry that it should equal ... */
    int mirror_sign;                 /* ... times this sign */
} hx_defect;

/* With HAMEXP_NO_FORM, the form that is nearest. */
void hx_defect_init(hx_defect *defect, const hamexp_matrix *matrix, hamexp_form form);
void hx_defect_clear(hx_defect *defect);

#endif
