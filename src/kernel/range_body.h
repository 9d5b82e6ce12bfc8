/* Rounds a ball times a power of two, where that may leave the range of normal doubles.
 * kernel/pair_body.h says what to define first.  docs/kernels.md, lemma 12. */
#ifndef HX_KERNEL_RANGE_BODY_H
#define HX_KERNEL_RANGE_BODY_H

#include "core/rounding.h"
#include "kernel/ball_body.h"
#include "kernel/squaring.h"

#include <float.h>

/* Half of the least subnormal number is 2 to this. */
#define HALF_LEAST_BITS (DBL_MIN_EXP - DBL_MANT_DIG - 1)

/* A shift by more takes any double out of range. */
#define WIDEST_SHIFT 2200

STEP double round_lone_ball(hx_pair midpoint, double radius, mpfr_rnd_t mode)
{
    const ball x = {.midpoint = spread_pair(midpoint), .radius = all(radius)};
    return round_ball(&x, mode)[0];
}

static inline bool is_normal(double x)
{
    return fabs(x) > DBL_MIN && fabs(x) <= DBL_MAX;
}

static inline bool goes_away(int sign, mpfr_rnd_t mode)
{
    return mode != MPFR_RNDN && hx_directed_away(mode, sign);
}

/* For a ball of one sign, below the least normal number, which is `least` in its units.  Beside
 * that number, the doubles are as far apart as the subnormal ones. */
STEP double round_subnormal(hx_pair_ball x, double least, int shift, mpfr_rnd_t mode)
{
    const double offset = copysign(least, x.midpoint.high);
    const pair sum = plus(spread_pair(x.midpoint), (pair){all(offset), all(0)});
    const double radius = x.radius + 16 * HX_PAIR_ROUNDOFF * least;
    const double rounded = round_lone_ball((hx_pair){sum.high[0], sum.low[0]}, radius, mode);
    return copysign(ldexp(rounded - offset, shift), offset);
}

/* NaN if it is in doubt.  The radius is not 0.  `is_positive` tells a sign that it may not. */
ROUTINE double round_at_range(hx_pair_ball x, bool is_positive, mpfr_rnd_t mode)
{
    const int shift = (int)FLINT_MAX(FLINT_MIN(x.exponent, WIDEST_SHIFT), -WIDEST_SHIFT);
    const double size = (fabs(x.midpoint.high) + x.radius) * INFLATION;
    if (!is_positive && fabs(x.midpoint.high) <= 2 * x.radius)
        return NAN;
    const int sign = is_positive || x.midpoint.high > 0 ? 1 : -1;
    if (ilogb(size) + shift < HALF_LEAST_BITS)
        return copysign(goes_away(sign, mode) ? DBL_TRUE_MIN : 0, sign);
    if (x.midpoint.high * sign <= 2 * x.radius)
        return NAN;
    if (ilogb(size) + shift < DBL_MIN_EXP - 1)
        return round_subnormal(x, ldexp(1, DBL_MIN_EXP - 1 - shift), shift, mode);
    const double value = ldexp(round_lone_ball(x.midpoint, x.radius, mode), shift);
    if (isinf(value) && mode != MPFR_RNDN && !goes_away(sign, mode))
        return sign * DBL_MAX;
    return is_normal(value) || isinf(value) ? value : NAN;
}

#endif
