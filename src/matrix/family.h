/* Test matrices with a known spectrum.  Datasets depend on every entry, so a family never changes.
 */
#ifndef HX_MATRIX_FAMILY_H
#define HX_MATRIX_FAMILY_H

#include "matrix/matrix.h"

typedef enum {
    HX_NEAR_DEGENERATE = 1,
    HX_NEAR_SINGULAR,
    HX_COLLISION,
    HX_TRIPLE,
    HX_STABLE,
    HX_HYPERBOLIC,
    HX_NONNORMAL
} hx_family;

/* In the order of the enumeration, and then NULL. */
extern const char *const hx_family_names[];
const char *hx_family_name(hx_family family);

/* The gap is NULL for the family's default.  HAMEXP_BAD_INPUT if the family does not allow the
 * order or the gap; HAMEXP_LIMIT for memory; HAMEXP_CANCELLED.  After those *matrix is NULL. */
hamexp_status hx_generate(hamexp_matrix **matrix, hx_family family, slong order, const fmpq_t gap,
                          uint64_t seed, hamexp_context *ctx);

#endif
