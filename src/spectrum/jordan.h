/* Jordan structure and the minimal polynomial, by exact ranks. */
#ifndef HX_SPECTRUM_JORDAN_H
#define HX_SPECTRUM_JORDAN_H

#include "matrix/matrix.h"
#include "spectrum/spectrum.h"

typedef struct {
    slong factor_count;
    slong **blocks; /* by factor: the sizes at each of its roots, falling, and then a 0 */
    fmpq_poly_t minimal;
} hx_jordan;

/* For a real matrix and the factors of its polynomial.  Must be cleared whatever the status. */
hamexp_status hx_jordan_init(hx_jordan *jordan, const hamexp_matrix *matrix,
                             const hx_spectrum *spectrum, hamexp_context *ctx);
void hx_jordan_clear(hx_jordan *jordan);

#endif
