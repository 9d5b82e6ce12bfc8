/* Above order 24, the estimates for a grade come from the kernel: against those from balls. */
#include "support/support.h"

#include "function/truth.h"
#include "grade/condition.h"
#include "grade/errors.h"

#include <math.h>

SUITE(large);

enum { ORDER = 25 };

extern const hamexp_function hx_expm;

static void open_truth(hx_truth *truth, bool is_complex, slong scale)
{
    uint64_t seed = (uint64_t)scale;
    hamexp_matrix *a = hx_matrix_new(ORDER, ORDER);
    a->is_complex = is_complex;
    for (slong k = 0; k < (slong)ORDER * ORDER * (is_complex ? 2 : 1); k++)
        fmpq_set_si(fmpq_mat_entry(k / ORDER < ORDER ? a->re : a->im, k / ORDER % ORDER, k % ORDER),
                    hx_random(&seed, -scale, scale), 1000);
    const hamexp_subject subject = {.function = &hx_expm, .matrix = a};
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_set_si(tau, 7, 10);
    cr_assert_eq(hx_truth_init(truth, &subject, true, NULL), HAMEXP_OK);
    cr_assert_eq(hx_truth_find(truth, tau, NULL), HAMEXP_OK);
    fmpq_clear(tau);
    hamexp_matrix_free(a);
}

Test(large, a_probe_by_the_derivative_is_that_by_a_changed_matrix)
{
    for (int is_complex = 0; is_complex < 2; is_complex++) {
        hx_truth truth;
        open_truth(&truth, is_complex, 500);
        const slong count = truth.quantity.count;
        arb_ptr fast = _arb_vec_init(count), slow = _arb_vec_init(count);
        cr_assert_eq(hx_expm.probe(fast, &truth, 3, NULL), HAMEXP_OK);
        cr_assert_eq(hx_probe_entries(slow, &truth, 3, NULL), HAMEXP_OK);
        for (slong v = 0; v < count; v++)
            if (!(fabs(hx_to_double(fast + v) - hx_to_double(slow + v)) < 1e-7))
                cr_assert_fail("value %ld", v);
        cr_expect_gt(fabs(hx_to_double(slow)), 1e-3);
        _arb_vec_clear(fast, count);
        _arb_vec_clear(slow, count);
        hx_truth_clear(&truth);
    }
}

Test(large, a_probe_beyond_the_doubles_changes_the_matrix)
{
    hx_truth truth;
    open_truth(&truth, false, 1000000);
    const slong count = truth.quantity.count;
    arb_ptr changes = _arb_vec_init(count);
    cr_assert_eq(hx_expm.probe(changes, &truth, 0, NULL), HAMEXP_OK);
    cr_expect(arb_is_finite(changes) && arf_cmpabs_2exp_si(arb_midref(changes), 1024) > 0);
    _arb_vec_clear(changes, count);
    hx_truth_clear(&truth);
}

/* A forced route keeps the kernel out. */
Test(large, the_condition_number_is_that_from_balls)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_set_method(ctx, HAMEXP_DIRECT);
    hx_truth truth;
    double fast = 0, slow = 0;
    open_truth(&truth, false, 30);
    cr_assert_eq(hx_condition(&fast, truth.solver->balls, truth.place, INFINITY, NULL), HAMEXP_OK);
    cr_assert_eq(hx_condition(&slow, truth.solver->balls, truth.place, INFINITY, ctx), HAMEXP_OK,
                 "%s", ctx->message);
    cr_expect_float_eq(fast, slow, 1e-9 * slow);
    hx_truth_clear(&truth);
    hamexp_context_free(ctx);
}
