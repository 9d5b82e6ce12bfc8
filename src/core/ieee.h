/* Between exact numbers and the bits of the IEEE formats.  No floating-point operation is used,
 * so no rounding mode or flush-to-zero setting can interfere. */
#ifndef HX_CORE_IEEE_H
#define HX_CORE_IEEE_H

#include "core/rounding.h"

/* Stores a number that was rounded to the format, in the machine's byte order. */
void hx_ieee_store(void *bytes, const hx_rounded *x, hamexp_ieee format);

/* A double as a number of the binary64 target; false for NaN. */
bool hx_rounded_set_double(hx_rounded *out, double x);

/* False for NaN and infinity. */
bool hx_fmpq_set_double(fmpq_t out, double x);

/* To nearest, with overflow to infinity. */
double hx_nearest_double(const fmpq_t x);

bool hx_is_double(const fmpq_t x);

#endif
