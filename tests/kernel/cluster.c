/* Lemma 9.  With a plan that asks for only a few bits, the rest of a cluster's series is far above
 * all rounding errors, and the merged sum must still enclose the true value.  kernel.c holds the
 * kernels themselves against the rounding loop. */
#include "support/support.h"

#include "function/fast.h"
#include "kernel/variant.h"

#include <math.h>
#include <stdlib.h>

SUITE(cluster);

enum { PREC = 400 };

/* The largest error over its radius, among the values where the rest of the series shows. */
static double compare_at(hamexp_solver *solver, const hx_clusters *clusters, const fmpq_t tau,
                         uint64_t seed)
{
    const hx_target target = {2, PREC, -100000, 100000, false, MPFR_RNDN};
    arb_ptr basis = _arb_vec_init(clusters->order);
    arb_ptr weights = _arb_vec_init(clusters->order);
    double sharpness = 0;
    hx_stepper stepper;
    fmpq_t truth;
    arb_t sum, error;
    fmpq_init(truth);
    arb_init(sum);
    arb_init(error);
    hx_stepper_init(&stepper, clusters);
    hx_stepper_basis(basis, &stepper, tau, PREC / 2);
    cr_assert_eq(hx_solve_row(solver, tau, &target, NULL), HAMEXP_OK, "seed %lu", seed);
    for (slong v = 0; v < solver->quantity.count; v++) {
        hx_clusters_weigh(weights, clusters, v);
        arb_dot(sum, NULL, 0, weights, 1, basis, 1, clusters->order, PREC / 2);
        hx_rounded_get_fmpq(truth, solver->row + v, 2);
        if (!arb_contains_fmpq(sum, truth))
            cr_assert_fail("seed %lu, value %ld", seed, v);
        arb_set_fmpq(error, truth, PREC);
        arb_sub_arf(error, error, arb_midref(sum), PREC);
        if (arb_rel_accuracy_bits(sum) < PREC / 8 && mag_cmp_2exp_si(arb_radref(sum), -50) > 0)
            sharpness = fmax(sharpness, fabs(arf_get_d(arb_midref(error), ARF_RND_NEAR)) /
                                            mag_get_d(arb_radref(sum)));
    }
    hx_stepper_clear(&stepper);
    fmpq_clear(truth);
    arb_clear(sum);
    arb_clear(error);
    _arb_vec_clear(basis, clusters->order);
    _arb_vec_clear(weights, clusters->order);
    return sharpness;
}

Test(cluster, the_merged_sum_encloses_the_value_at_the_end_of_its_reach)
{
    enum { ROUNDS = 300 };
    slong merged = 0;
    double sharpness = 0;
    fmpq_t tau;
    fmpq_init(tau);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        /* A rate times such a tau would leave the range of the target, so these only turn. */
        hamexp_matrix *matrix = test_clustered(hx_random(&seed, 36, 44), false, round);
        hamexp_solver *solver = NULL;
        hx_clusters *clusters = NULL;
        hamexp_solver_new(&solver, matrix, (hamexp_quantity)(round % 2), NULL);
        fmpq_one(tau);
        const hx_cluster_plan plan = {.tau = tau,
                                      .prec = PREC,
                                      .accuracy = hx_random(&seed, -3, 60),
                                      .most_extra = 8,
                                      .most_terms = HX_CLUSTER_MAX_TERMS,
                                      .most_order = 100};
        cr_assert_eq(hx_clusters_new(&clusters, solver->balls, &plan, NULL), HAMEXP_OK);
        if (clusters->are_merged) {
            merged++;
            fmpq_set_si(tau, round % 3 ? 1 : -1, 1);
            hx_scale(tau, 2, clusters->reach_bits);
            cr_expect(!hx_clusters_reach(clusters, tau));
            sharpness = fmax(sharpness, compare_at(solver, clusters, tau, round));
        }
        hx_clusters_free(clusters);
        hamexp_solver_free(solver);
        hamexp_matrix_free(matrix);
    }
    if (getenv("HAMEXP_TEST_VALUES"))
        fprintf(stderr, "clusters: the largest error was %g of its radius\n", sharpness);
    cr_expect_gt(merged, ROUNDS / 3);
    cr_expect_gt(sharpness, 0.02, "the bound is of no use if it is far too wide");
    fmpq_clear(tau);
}

Test(cluster, roots_whose_terms_do_not_cancel_are_left_alone)
{
    static const char *const squares[] = {"1", "1.000000000001", "3"};
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    for (hamexp_quantity quantity = 0; quantity < 2; quantity++) {
        hamexp_solver *solver = NULL;
        hx_kernel *kernel = NULL;
        hamexp_solver_new(&solver, matrix, quantity, NULL);
        hx_kernel_new(&kernel, solver->balls, MPFR_RNDN, 100, NULL);
        cr_expect_eq(kernel->root_count, quantity == HAMEXP_EXPONENTIAL ? 3 : 2);
        hx_kernel_free(kernel);
        hamexp_solver_free(solver);
    }
    hamexp_matrix_free(matrix);
}

Test(cluster, a_limit_that_forbids_merging_leaves_a_kernel)
{
    static const char *const squares[] = {"1", "1.000000000001", "3"};
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    hamexp_context ctx = {.max_bits = 330}; /* just above the precision of the kernel's weights */
    hamexp_solver *solver = NULL;
    hx_kernel *kernel = NULL;
    hamexp_solver_new(&solver, matrix, HAMEXP_COEFFICIENTS, NULL);
    cr_assert_eq(hx_kernel_new(&kernel, solver->balls, MPFR_RNDN, 100, &ctx), HAMEXP_OK);
    cr_expect_eq(kernel->root_count, 3);
    hx_kernel_free(kernel);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
}

Test(cluster, a_tiny_tau_does_not_raise_the_precision_without_end)
{
    static const char *const squares[] = {"1", "2", "3"};
    const hx_target target = hx_decimal_target(40, MPFR_RNDN);
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    hamexp_solver *solver = NULL;
    hx_fixed *fixed = NULL;
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_one(tau);
    hx_scale(tau, 2, -10000);
    hamexp_solver_new(&solver, matrix, HAMEXP_EXPONENTIAL, NULL);
    cr_assert_eq(hx_fixed_new(&fixed, solver->balls, &target, 3, tau, NULL), HAMEXP_OK);
    cr_expect_lt(fixed->clusters->expansion->spectrum->accuracy, 2000);
    hx_fixed_free(fixed);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
    fmpq_clear(tau);
}

/* Just beyond the reach the digits would still be right, so only the refusal can be tested. */
Test(cluster, no_double_is_decided_beyond_the_reach)
{
    static const char *const squares[] = {"1", "1.000000000001", "3"};
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    hamexp_solver *solver = NULL;
    hx_kernel *kernel = NULL;
    hamexp_solver_new(&solver, matrix, HAMEXP_COEFFICIENTS, NULL);
    hx_kernel_new(&kernel, solver->balls, MPFR_RNDN, 100, NULL);
    const double reach = kernel->reach;
    const double taus[] = {reach, -reach, 1.01 * reach, -1.01 * reach};
    double values[COUNT(taus) * 6];
    hx_best_kernels()->spectral(kernel, &(hx_kernel_job){taus, NULL, COUNT(taus), values, 6});
    for (slong i = 0; i < COUNT(values); i++)
        cr_expect_eq(isnan(values[i]) != 0, fabs(taus[i / 6]) > reach, "value %ld", i);
    hx_kernel_free(kernel);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
}

Test(cluster, digits_beyond_the_reach_take_a_new_kernel)
{
    static const char *const squares[] = {"1", "1.000000000000000000000000000001", "3"};
    const hx_target target = hx_decimal_target(30, MPFR_RNDN);
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    hamexp_context ctx = {.method = HAMEXP_SPECTRAL};
    hamexp_solver *solver = NULL;
    hx_text text = {0};
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_set_si(tau, -3, 2);
    hamexp_solver_new(&solver, matrix, HAMEXP_COEFFICIENTS, NULL);
    hx_expect(solver, 100);
    cr_assert_eq(hx_solve_decimals(&text, solver, tau, &target, " ", &ctx), HAMEXP_OK);
    cr_assert(solver->fixed->clusters->are_merged);
    cr_expect(hx_fixed_start(solver->fixed, tau, 0));
    hx_scale(tau, 2, solver->fixed->clusters->reach_bits);
    cr_expect(!hx_fixed_start(solver->fixed, tau, 0));
    cr_assert_eq(hx_solve_decimals(&text, solver, tau, &target, " ", &ctx), HAMEXP_OK);
    cr_expect(hx_clusters_reach(solver->fixed->clusters, tau));
    hx_text_clear(&text);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
    fmpq_clear(tau);
}
