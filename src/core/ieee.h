/* Between exact numbers and the bits of the IEEE formats.  No floating-point operation is used,
 * so no rounding mode or flush-to-zero setting can interfere. */
#ifndef HX_CORE_IEEE_H
#define HX_CORE_IEEE_H

#include "core/rounding.h"

#include <string.h>

/* A normal double is +-(HX_DOUBLE_HIDDEN_BIT + fraction) 2^(exponent - HX_DOUBLE_BIAS). */
#define HX_DOUBLE_FRACTION_BITS 52
#define HX_DOUBLE_HIDDEN_BIT (UINT64_C(1) << HX_DOUBLE_FRACTION_BITS)
#define HX_DOUBLE_BIAS (1023 + HX_DOUBLE_FRACTION_BITS)
#define HX_DOUBLE_NOT_FINITE 0x7ff /* the exponent of infinity and NaN: all ones */

typedef struct {
    bool negative;
    slong exponent; /* as stored: 0 for zero and subnormal numbers */
    uint64_t fraction;
} hx_double_fields;

static inline hx_double_fields hx_fields_of(double x)
{
    uint64_t word;
    memcpy(&word, &x, sizeof word);
    return (hx_double_fields){.negative = word >> 63,
                              .exponent =
                                  (slong)(word >> HX_DOUBLE_FRACTION_BITS) & HX_DOUBLE_NOT_FINITE,
                              .fraction = word & (HX_DOUBLE_HIDDEN_BIT - 1)};
}

/* Stores a number that was rounded to the format, in the machine's byte order. */
void hx_ieee_store(void *bytes, const hx_rounded *x, hamexp_ieee format);

/* A double as a number of the binary64 target; false for NaN. */
bool hx_rounded_set_double(hx_rounded *out, double x);

/* False for NaN and infinity. */
bool hx_fmpq_set_double(fmpq_t out, double x);

/* To nearest, with overflow to infinity. */
double hx_nearest_double(const fmpq_t x);

/* To a target, or to nearest in a format.  False, and no change, if that overflows. */
bool hx_round_in_place(fmpq_t x, const hx_target *target);
bool hx_round_to_ieee(fmpq_t x, hamexp_ieee format);

/* What x reads back as, once it is printed with so many digits. */
double hx_double_to_digits(double x, slong digits);

/* Whether a double holds x exactly. */
bool hx_is_double(const fmpq_t x);

#endif
