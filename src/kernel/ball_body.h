/* Matrices of balls whose midpoints are pairs, on vectors.  kernel/pair_body.h says what to define
 * first.  The comments give the lemmas of docs/kernels.md. */
#ifndef HX_KERNEL_BALL_BODY_H
#define HX_KERNEL_BALL_BODY_H

#include "kernel/pair_body.h"

/* A computed radius is a sum of under 2^12 positive terms, whose roundings this covers. */
#define INFLATION (1 + 0x1p-40)

/* The true number lies within `radius` of the midpoint, and so is at most (1 + 3u) `size`. */
typedef struct {
    pair midpoint;
    vector radius, size;
} ball;

STEP ball make_ball(pair midpoint, vector radius)
{
    return (ball){midpoint, radius, add(magnitude(midpoint.high), radius)};
}

/* A sum of products of balls.  It takes two passes over the terms: the first finds how large the
 * sum can be, so that the second can add without comparing. */
typedef struct {
    vector size, spread; /* the sums of the sizes of the terms, and of their radii */
    vector offset, high, low;
} ball_sum;

STEP void weigh_term(ball_sum *sum, const ball *a, const ball *b)
{
    sum->size = mul_add(a->size, b->size, sum->size);
    sum->spread = mul_add(a->radius, b->size, mul_add(a->size, b->radius, sum->spread));
}

/* The same for an exact double times a ball. */
STEP void weigh_multiple(ball_sum *sum, double a, const ball *b)
{
    sum->size = mul_add(all(a), b->size, sum->size);
    sum->spread = mul_add(all(a), b->radius, sum->spread);
}

/* Lemma 3.  The running sum starts above every term, so that fast_two_sum is exact. */
STEP void start_adding(ball_sum *sum)
{
    sum->offset = mul(sum->size, all(4));
    sum->high = sum->offset;
    sum->low = all(0);
}

STEP void add_parts(ball_sum *sum, vector high, vector low)
{
    const pair total = fast_two_sum(sum->high, high);
    sum->high = total.high;
    sum->low = add(sum->low, add(total.low, low));
}

STEP void add_term(ball_sum *sum, const ball *a, const ball *b)
{
    const pair x = a->midpoint, y = b->midpoint;
    const pair product = two_product(x.high, y.high);
    add_parts(sum, product.high, mul_add(x.high, y.low, mul_add(x.low, y.high, product.low)));
}

STEP void add_multiple(ball_sum *sum, double a, const ball *b)
{
    const pair product = two_product(all(a), b->midpoint.high);
    add_parts(sum, product.high, mul_add(all(a), b->midpoint.low, product.low));
}

/* Lemma 6: the rounding errors of a sum of so many terms, relative to the sum of their sizes. */
static inline double rounding_bound(slong terms)
{
    return (double)(3 * terms * terms + 12 * terms + 16) * HX_PAIR_ROUNDOFF;
}

STEP ball finish_sum(const ball_sum *sum, vector rounding, double least_radius)
{
    const pair midpoint = two_sum(sub(sum->high, sum->offset), sum->low);
    const vector radius = mul_add(sum->size, rounding, sum->spread);
    return make_ball(midpoint, mul_add(radius, all(INFLATION), all(least_radius)));
}

/* Lemma 4 wants a radius with room for its own roundings. */
STEP vector round_ball(const ball *x, mpfr_rnd_t mode)
{
    const vector spare = mul(magnitude(x->midpoint.high), all(2 * HX_PAIR_ROUNDOFF));
    const vector error = mul_add(x->radius, all(INFLATION), spare);
    const integers is_exact = x->radius == all(0);
    const vector rounded = round_pair(x->midpoint, choose(is_exact, all(0), error), mode);
    return choose(is_exact & (x->midpoint.low == all(0)), x->midpoint.high, rounded);
}

#endif
