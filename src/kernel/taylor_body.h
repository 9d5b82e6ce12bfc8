/* The series that both kernels of kernel/squaring.h sum.  docs/kernels.md, "The series". */
#ifndef HX_KERNEL_TAYLOR_BODY_H
#define HX_KERNEL_TAYLOR_BODY_H

#include "kernel/ball_body.h"

/* The series is taken in blocks of this many terms, by Paterson and Stockmeyer's rule. */
#define BLOCK 4
#define DEGREE (BLOCK * BLOCK - 1)

/* The scaled matrix has a norm below 2^-3, so that the terms left out are below 2^-92. */
#define SCALED_BITS 3

/* Each squaring costs a bit or more, so beyond this norm no computed entry could be decided. */
#define MOST_NORM 0x1p45

/* A product of doubles from this size up is exactly a pair. */
#define LEAST_EXACT 0x1p-900

/* 15! / k!, which are all doubles; and 1 / 15! as a pair, which is within u^2 of it. */
static const double taylor_factors[DEGREE + 1] = {
    1307674368000, 1307674368000, 653837184000, 217945728000,
    54486432000,   10897286400,   1816214400,   259459200,
    32432400,      3603600,       360360,       32760,
    2730,          210,           15,           1};
static const hx_pair inverse_factorial = {0x1.ae7f3e733b81fp-41, 0x1.1d8656b0ee8cbp-97};

STEP ball over_factorial(const ball *x, double least_radius)
{
    const ball inverse =
        make_ball(spread_pair(inverse_factorial), all(inverse_factorial.high * HX_PAIR_ROUNDOFF));
    ball_sum sum = {.size = all(0), .spread = all(0)};
    weigh_term(&sum, &inverse, x);
    start_adding(&sum);
    add_term(&sum, &inverse, x);
    return finish_sum(&sum, all(rounding_bound(1)), least_radius);
}

#endif
