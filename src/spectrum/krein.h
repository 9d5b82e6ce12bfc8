/* Krein signatures: the signs of the energy H on the modes of one frequency. */
#ifndef HX_SPECTRUM_KREIN_H
#define HX_SPECTRUM_KREIN_H

#include "matrix/matrix.h"
#include "spectrum/spectrum.h"

static inline bool hx_root_is_elliptic(const hx_root *root)
{
    return !hx_root_is_real(root) && arb_is_zero(acb_realref(root->value));
}

/* For each elliptic root of a real matrix that is Hamiltonian in this form, how many of the
 * `multiplicity` signs are positive; the others are negative.  -1 for the other roots. */
hamexp_status hx_krein(slong *positive, const hamexp_matrix *matrix, hamexp_form form,
                       const fmpq_poly_t polynomial, hx_spectrum *spectrum, slong max_bits,
                       hamexp_context *ctx);

/* The same count for one root of any real matrix of even order, such as a map; -1 if this precision
 * leaves it in doubt.  The rows of the square `span`, which was 0, become the columns of q(F), for
 * the polynomial q without the root.  `gram` becomes -i v* J w, for all those rows v and w. */
slong hx_krein_of_root(acb_mat_t span, acb_mat_t gram, const hamexp_matrix *matrix,
                       hamexp_form form, const fmpq_poly_t polynomial, const hx_root *root,
                       slong prec);

#endif
