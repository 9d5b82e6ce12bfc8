/* Decimal digits straight from fixed-point limbs.  docs/kernels.md, "Digits". */
#ifndef HX_CORE_DIGITS_H
#define HX_CORE_DIGITS_H

#include "core/rounding.h"

__extension__ typedef unsigned __int128 hx_double_limb;

/* For a function that is called with constant sizes, so that its loops unroll. */
#define HX_UNROLLED static inline __attribute__((always_inline))

/* +-(whole + fraction / 2^(64 size)) 10^exponent, to within 2^error_bits of the last limb's unit.
 */
typedef struct {
    mp_limb_t *limbs; /* the `size` of the fraction, low first, and then the whole part */
    slong size, exponent, error_bits;
    bool negative;
} hx_fixed_number;

/* Bytes that the text may take beyond its digits. */
#define HX_DIGITS_ROOM 32

/* Writes what hx_print_decimal would and returns its end; or NULL if the rounding is in doubt.
 * Destroys the limbs. */
char *hx_put_fixed(char *place, const hx_fixed_number *x, const hx_target *target);

/* A double to nearest at 17 digits; or NULL for a tie, a zero, or a size far from 1. */
char *hx_put_double(char *place, double x);

#endif
