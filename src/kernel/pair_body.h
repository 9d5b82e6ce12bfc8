/* Double-double arithmetic on vectors, for the kernels that are compiled once for each instruction
 * set.  Before including this file, define
 *   LANES        doubles in a vector
 *   TARGET       the attribute that enables the instructions
 *   REGISTER     an asm constraint for a vector
 *   FUSED(a,b,c) a b + c rounded once, if the processor has that
 * The comments give the lemmas of docs/kernels.md; u is 2^-53. */
#ifndef HX_KERNEL_PAIR_BODY_H
#define HX_KERNEL_PAIR_BODY_H

#include "kernel/pair.h"

#include <math.h>

#define STEP static inline __attribute__((always_inline)) TARGET
#define ROUTINE static TARGET

typedef double vector __attribute__((vector_size(8 * LANES)));
typedef int64_t integers __attribute__((vector_size(8 * LANES)));

typedef struct {
    vector high, low;
} pair;

/* Hides a result from the compiler, so that no option can fuse or reorder the operations. */
STEP vector opaque(vector x)
{
    __asm__("" : REGISTER(x));
    return x;
}

STEP vector add(vector a, vector b)
{
    return opaque(a + b);
}

STEP vector sub(vector a, vector b)
{
    return opaque(a - b);
}

STEP vector mul(vector a, vector b)
{
    return opaque(a * b);
}

/* x in every lane. */
STEP vector all(double x)
{
    return x - (vector){0};
}

STEP vector magnitude(vector x)
{
    return (vector)((integers)x & INT64_MAX);
}

/* By lane, a where the mask is set and else b.  A comparison of vectors gives such a mask. */
STEP vector choose(integers mask, vector a, vector b)
{
    return (vector)((mask & (integers)a) | (~mask & (integers)b));
}

STEP vector larger(vector a, vector b)
{
    return choose(a > b, a, b);
}

STEP bool any_lane(integers mask)
{
    int64_t bits = 0;
    for (int lane = 0; lane < LANES; lane++)
        bits |= mask[lane];
    return bits != 0;
}

#ifdef FUSED
/* The bounds allow for one rounding here or two. */
STEP vector mul_add(vector a, vector b, vector c)
{
    return opaque(FUSED(a, b, c));
}

STEP pair two_product(vector a, vector b)
{
    const vector product = mul(a, b);
    return (pair){product, opaque(FUSED(a, b, -product))};
}
#else
STEP vector mul_add(vector a, vector b, vector c)
{
    return add(mul(a, b), c);
}

/* Veltkamp's split into two parts of 26 bits, whose products are exact. */
STEP pair halves(vector x)
{
    const vector spread = mul(x, all(0x1p27 + 1));
    const vector high = sub(spread, sub(spread, x));
    return (pair){high, sub(x, high)};
}

/* Dekker's product, which is exact unless it underflows. */
STEP pair two_product(vector a, vector b)
{
    const pair x = halves(a);
    const pair y = halves(b);
    const vector product = mul(a, b);
    vector rest = sub(mul(x.high, y.high), product);
    rest = mul_add(x.high, y.low, rest);
    rest = mul_add(x.low, y.high, rest);
    rest = mul_add(x.low, y.low, rest);
    return (pair){product, rest};
}
#endif

/* Exact if |a| >= |b|. */
STEP pair fast_two_sum(vector a, vector b)
{
    const vector sum = add(a, b);
    return (pair){sum, sub(b, sub(sum, a))};
}

/* Knuth's sum, which is always exact. */
STEP pair two_sum(vector a, vector b)
{
    const vector sum = add(a, b);
    const vector taken = sub(sum, a);
    return (pair){sum, add(sub(a, sub(sum, taken)), sub(b, taken))};
}

STEP pair spread_pair(hx_pair x)
{
    return (pair){all(x.high), all(x.low)};
}

/* Lemma 1: within 9 u^2 |a b|. */
STEP pair times(pair a, pair b)
{
    const pair product = two_product(a.high, b.high);
    const vector cross = mul_add(a.high, b.low, mul_add(a.low, b.high, product.low));
    return fast_two_sum(product.high, cross);
}

/* Lemma 1: within 4 u^2 (|a| + |b|). */
STEP pair plus(pair a, pair b)
{
    const pair sum = two_sum(a.high, b.high);
    return two_sum(sum.high, add(sum.low, add(a.low, b.low)));
}

/* The lanes that a directed mode takes away from 0. */
STEP integers rounds_away(integers negative, mpfr_rnd_t mode)
{
    const integers none = {0};
    if (mode == MPFR_RNDA)
        return ~none;
    if (mode == MPFR_RNDZ)
        return none;
    return mode == MPFR_RNDD ? negative : ~negative;
}

/* Lemma 4.  NaN where the rounding of x +- error is in doubt. */
STEP vector round_pair(pair x, vector error, mpfr_rnd_t mode)
{
    if (mode == MPFR_RNDN) {
        const vector lower = add(x.high, sub(x.low, error));
        const vector upper = add(x.high, add(x.low, error));
        return choose(lower == upper, upper, all(NAN));
    }
    const integers negative = x.high < all(0);
    const integers beyond = (x.low < all(0)) == negative; /* x is farther from 0 than x.high */
    const integers away = rounds_away(negative, mode);
    const integers grows = away & beyond;
    const integers shrinks = ~away & ~beyond;
    /* A lane of a mask is -1 or 0, and neighbouring doubles differ by 1 as integers. */
    const integers bits = (integers)x.high - grows + shrinks;
    return choose(magnitude(x.low) > error, (vector)bits, all(NAN));
}

#endif
