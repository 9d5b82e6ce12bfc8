/* The classes of generators that a search or a suite can be kept to. */
#ifndef HX_MATRIX_CLASS_H
#define HX_MATRIX_CLASS_H

#include "matrix/matrix.h"

/* For complex matrices, the first and the third both mean -i times a Hermitian one. */
typedef enum {
    HX_CLASS_UNSET,
    HX_CLASS_HAMILTONIAN, /* in some form */
    HX_CLASS_GENERAL,     /* any other */
    HX_CLASS_SKEW,
    HX_CLASS_RIGID /* [W v; 0 0], with W skew */
} hx_matrix_class;

/* Whether a square matrix is of the class, exactly.  For one that `is_map`: whether it is the
 * exponential of such a one, but for the rounding of its entries to doubles. */
bool hx_is_of_class(const hamexp_matrix *matrix, hx_matrix_class matrix_class, bool is_map);

#endif
