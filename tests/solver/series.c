/* The series route against the direct one, and the proof of zeros against the exact test.
 * HAMEXP_TEST_VALUES sets how many values are tried. */
#include "support/support.h"

#include "solver/direct.h"
#include "solver/route.h"

#include <stdlib.h>
#include <string.h>

SUITE(series);

typedef enum { POSITIVE, SIGNED, COMPLEX, CHAIN, KINDS } kind;

static hamexp_matrix *draw_matrix(kind k, slong n, slong columns, uint64_t *seed)
{
    hamexp_matrix *a = hx_matrix_new(n, columns);
    a->is_complex = k == COMPLEX;
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < columns; j++) {
            if (k == CHAIN ? i != j + 1 && i != j : hx_random(seed, 0, n) > 3)
                continue;
            const bool is_imaginary = k == COMPLEX && hx_random(seed, 0, 1);
            fmpq_set_si(fmpq_mat_entry(is_imaginary ? a->im : a->re, i, j),
                        hx_random(seed, k == POSITIVE ? 1 : -30, 30),
                        (ulong)hx_random(seed, 7, 10));
        }
    }
    return a;
}

static hx_solver *new_solver(const hamexp_matrix *a, const hamexp_matrix *v)
{
    hx_solver *solver = NULL;
    const hx_exponential wanted = {.a = a, .v = v, .naming = &hx_names_of_m};
    cr_assert_eq(hx_solver_new(&solver, &wanted, NULL), HAMEXP_OK);
    return solver;
}

/* At so few bits the tail often outweighs every rounding. */
static slong check_balls(hx_solver *solver, hamexp_context *ctx, uint64_t *seed)
{
    const slong count = solver->system.quantity.count;
    const hx_target target = {2, 1, -1000, 1000, false, MPFR_RNDN};
    const hx_request request = {.target = &target};
    arb_ptr truths = _arb_vec_init(count);
    hx_loop loop;
    fmpq_t tau;
    hx_loop_init(&loop, NULL, count, solver->system.by_column, &request);
    fmpq_init(tau);
    fmpq_set_si(tau, 2 * hx_random(seed, -20, 40) + 1, (ulong)hx_random(seed, 10, 60));
    loop.prec = hx_random(seed, 4, 60);
    const bool keeps = hx_random(seed, 0, 2) > 0;
    cr_assert_eq(hx_series_enclose(&loop, &solver->series, tau, 10000, keeps, ctx), HAMEXP_OK);
    cr_assert_eq(hx_direct_enclose(truths, &solver->system, tau, 600, NULL), HAMEXP_OK);
    for (slong v = 0; v < count; v++)
        if (!arb_is_finite(loop.balls + v) || !arb_overlaps(loop.balls + v, truths + v))
            cr_assert_fail("value %ld at %ld bits", v, loop.prec);
    fmpq_clear(tau);
    hx_loop_clear(&loop);
    _arb_vec_clear(truths, count);
    return count;
}

/* The terms that are kept do not always reach to the end. */
Test(series, each_ball_holds_its_value_at_tau_after_tau)
{
    const char *asked = getenv("HAMEXP_TEST_VALUES");
    const slong wanted = asked ? strtol(asked, NULL, 10) : 10000;
    hamexp_context *ctx = hamexp_context_new();
    uint64_t seed = 0;
    for (slong tried = 0, round = 0; tried < wanted; round++) {
        const slong n = hx_random(&seed, 1, 12);
        hamexp_matrix *a = draw_matrix((kind)(round % KINDS), n, n, &seed);
        hamexp_matrix *v = round % 3 ? draw_matrix((kind)(round % KINDS), n, 1, &seed) : NULL;
        hx_solver *solver = new_solver(a, v);
        hamexp_context_set_max_memory(ctx, round % 5 == 0 ? 40000 * (uint64_t)n : 0);
        for (int turn = 0; turn < 4; turn++)
            tried += check_balls(solver, ctx, &seed);
        hx_solver_free(solver);
        hamexp_matrix_free(a);
        hamexp_matrix_free(v);
    }
    hamexp_context_free(ctx);
}

Test(series, the_kept_terms_stay_within_the_memory_as_the_precision_grows)
{
    enum { MEMORY = 100000 };
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_set_max_memory(ctx, MEMORY);
    hamexp_matrix *a = test_matrix("1/3");
    hx_solver *solver = new_solver(a, NULL);
    const hx_request request = {.target = &(hx_target){2, 1, -1000, 1000, false, MPFR_RNDN}};
    hx_loop loop;
    fmpq_t tau;
    hx_loop_init(&loop, NULL, 1, NULL, &request);
    fmpq_init(tau);
    fmpq_set_si(tau, 100, 1);
    for (loop.prec = 64; loop.prec < 10000; loop.prec *= 2) {
        cr_assert_eq(hx_series_enclose(&loop, &solver->series, tau, 20000, true, ctx), HAMEXP_OK);
        cr_expect_leq(hx_ball_bytes(solver->series.capacity, solver->series.prec), MEMORY);
    }
    fmpq_clear(tau);
    hx_loop_clear(&loop);
    hx_solver_free(solver);
    hamexp_matrix_free(a);
    hamexp_context_free(ctx);
}

Test(series, tables_are_those_of_the_other_routes)
{
    static const char *const options[] = {"tau 0.5,-3,1e-9 digits 30 round up",
                                          "tau 0:2:3 output-as binary64",
                                          "tau 1/3 digits 200 round zero"};
    hamexp_context *ctx = hamexp_context_new();
    uint64_t seed = 1;
    for (slong round = 0; round < 12; round++) {
        hamexp_matrix *a = draw_matrix((kind)(round % KINDS), 13, 13, &seed);
        char *tables[HAMEXP_SERIES + 1];
        for (hamexp_method method = HAMEXP_AUTO; method <= HAMEXP_SERIES; method++) {
            hamexp_context_set_method(ctx, method);
            tables[method] = test_table(NULL, a, HAMEXP_EXPONENTIAL, options[round % 3], ctx);
            cr_expect(strcmp(tables[method], tables[0]) == 0, "round %ld, method %d", round,
                      method);
        }
        for (hamexp_method method = HAMEXP_AUTO; method <= HAMEXP_SERIES; method++)
            free(tables[method]);
        hamexp_matrix_free(a);
    }
    hamexp_context_free(ctx);
}

Test(series, it_is_chosen_for_a_state_and_not_at_a_large_norm)
{
    uint64_t seed = 2;
    hamexp_matrix *a = draw_matrix(CHAIN, 100, 100, &seed), *v = draw_matrix(CHAIN, 100, 1, &seed);
    hx_solver *solver = new_solver(a, v);
    const double size = solver->system.scale;
    cr_expect_eq(hx_choose_route(solver, (hx_work){80, size, 100}, NULL), HAMEXP_SERIES);
    cr_expect_neq(hx_choose_route(solver, (hx_work){80, size + 20, 100}, NULL), HAMEXP_SERIES);
    hx_solver_free(solver);
    hamexp_matrix_free(a);
    hamexp_matrix_free(v);
}

/* Returns how many values are 0 at every tau.  It frees the matrices. */
static slong count_zeros(hamexp_matrix *a, hamexp_matrix *v)
{
    hx_solver *solver = new_solver(a, v);
    hx_system *system = &solver->system;
    const slong count = system->quantity.count;
    slong zeros = 0;
    for (slong i = 0, run = 0; i < count; i += run) {
        run = hx_system_run(system, system->by_column + i, count - i);
        cr_assert_eq(hx_find_zeros(solver->vanishing, system, system->by_column + i, run, NULL),
                     HAMEXP_OK);
    }
    for (slong value = 0; value < count; value++) {
        const hx_parts *parts = NULL;
        cr_assert_eq(hx_exact_parts(&parts, &solver->exact, value, NULL), HAMEXP_OK);
        const bool is_zero = parts->is_polynomial && fmpq_poly_is_zero(parts->polynomial);
        cr_assert_eq(solver->vanishing[value], is_zero ? HX_ALWAYS_ZERO : HX_SOMETIMES_NONZERO);
        zeros += is_zero;
    }
    hx_solver_free(solver);
    hamexp_matrix_free(a);
    hamexp_matrix_free(v);
    return zeros;
}

/* Entries of 0 and +-1 often cancel. */
Test(series, zeros_are_those_of_the_exact_test)
{
    uint64_t seed = 3;
    slong zeros = 0;
    for (slong round = 0; round < 300; round++) {
        const slong n = hx_random(&seed, 2, 7);
        hamexp_matrix *a = hx_matrix_new(n, n), *v = hx_matrix_new(n, 2);
        for (slong k = 0; k < n * n; k++)
            fmpq_set_si(fmpq_mat_entry(a->re, k / n, k % n), hx_random(&seed, -5, 5) / 4, 1);
        for (slong k = 0; k < 2 * n; k++)
            fmpq_set_si(fmpq_mat_entry(v->re, k / 2, k % 2), hx_random(&seed, -1, 1), 1);
        zeros += count_zeros(a, v);
    }
    cr_expect_gt(zeros, 100);
}

#define SCREEN "4611686018427387847"

Test(series, a_multiple_of_the_screening_prime_is_no_zero)
{
    hamexp_matrix *chain = test_matrix("0 0 0; 1 0 0; 0 " SCREEN " 0");
    cr_expect_eq(count_zeros(chain, NULL), 3);
    /* Two paths that cancel only modulo the prime: through A, and then through the state. */
    hamexp_matrix *paths = test_matrix("0 0 0 0; 1 0 0 0; 4611686018427387848 0 0 0; 0 1 -1 0");
    cr_expect_eq(count_zeros(paths, NULL), 7);
    hamexp_matrix *state = hx_matrix_new(2, 1);
    test_rational(fmpq_mat_entry(state->re, 1, 0), SCREEN);
    cr_expect_eq(count_zeros(test_matrix("1 0; 0 2"), state), 1);
}
