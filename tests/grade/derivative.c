/* The derivative behind the condition number. */
#include "support/support.h"

#include "grade/derivative.h"
#include "kernel/variant.h"

SUITE(derivative);

enum { ORDER = 25 };

/* A fault on the kernel's side would otherwise show only in the time. */
Test(derivative, a_mild_matrix_needs_no_balls)
{
    uint64_t seed = 0;
    arb_mat_t a;
    arb_mat_init(a, ORDER, ORDER);
    for (slong k = 0; k < (slong)ORDER * ORDER; k++)
        arb_set_d(arb_mat_entry(a, k / ORDER, k % ORDER), (double)hx_random(&seed, -99, 99) / 999);
    hx_exp_derivative d;
    cr_assert_eq(hx_derivative_init(&d, a, 2, 128, NULL), HAMEXP_OK);
    hx_derivative_apply(a, &d);
    cr_expect_neq(d.has_balls, hx_may_square((slong)2 * ORDER, NULL));
    hx_derivative_clear(&d);
    arb_mat_clear(a);
}
