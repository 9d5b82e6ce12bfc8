/* Both kernels against the plain evaluator.  HAMEXP_TEST_VALUES sets how many values the
 * double-double kernel is tried on, and asks for a report of how often it falls back. */
#include "support/support.h"

#include "core/ieee.h"
#include "core/print.h"
#include "function/fast.h"
#include "kernel/variant.h"
#include "matrix/family.h"
#include "solver/state.h"

#include <fenv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

TestSuite(kernel, .fini = flint_cleanup_master);

enum { TAUS = 61 };

static const hamexp_context spectral = {.method = HAMEXP_SPECTRAL};

typedef struct {
    slong values, undecided[HX_VARIANTS];
    bool is_short_sighted; /* the kernel is made for smaller tau than it is given */
} counts;

static void compare_variants(counts *c, hamexp_solver *solver, const fmpq *taus, slong count,
                             mpfr_rnd_t mode, uint64_t seed)
{
    hamexp_context ctx = spectral;
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, mode);
    const slong width = solver->quantity.count;
    double high[TAUS], low[TAUS], *wanted = hx_array(2 * count * width, sizeof(double)),
                                  *got = wanted + count * width;
    hx_kernel *kernel = NULL;
    fmpq_t rest;
    fmpq_init(rest);
    for (slong k = 0; k < count; k++) {
        high[k] = hx_nearest_double(taus + k);
        hx_fmpq_set_double(rest, high[k]);
        fmpq_sub(rest, taus + k, rest);
        low[k] = hx_nearest_double(rest);
        if (hx_solve_row(solver, taus + k, &target, &ctx))
            cr_assert_fail("seed %lu: %s", seed, ctx.message);
        for (slong v = 0; v < width; v++)
            hx_ieee_store(wanted + k * width + v, solver->row + v, HAMEXP_BINARY64);
    }
    const hx_kernel_job job = {high, low, count, got, width};
    const double largest = hx_kernel_largest(&job) / (c->is_short_sighted ? 1000 : 1);
    cr_assert_eq(hx_kernel_new(&kernel, solver->balls, mode, largest, &ctx), HAMEXP_OK, "seed %lu",
                 seed);
    for (hx_variant variant = HX_PORTABLE; variant < HX_VARIANTS; variant++) {
        const hx_kernels *kernels = hx_kernel_variant(variant);
        hx_kernel_function *run = kernels ? kernels->spectral : NULL;
        /* Weights beyond the kernel's range leave all to the rounding loop. */
        c->undecided[variant] += kernel ? 0 : count * width;
        if (!run || !kernel)
            continue;
        const bool any = run(kernel, &job);
        for (slong i = 0; i < count * width; i++) {
            c->undecided[variant] += isnan(got[i]) != 0;
            const bool same = got[i] == wanted[i] && signbit(got[i]) == signbit(wanted[i]);
            const bool reported = isnan(got[i]) && any;
            if (!same && !reported)
                cr_assert_fail("seed %lu, variant %d, tau %a: %a, expected %a", seed, variant,
                               high[i / width], got[i], wanted[i]);
        }
    }
    c->values += count * width;
    hx_kernel_free(kernel);
    fmpq_clear(rest);
    flint_free(wanted);
}

static void compare_on(counts *c, const hamexp_matrix *matrix, hamexp_quantity quantity,
                       slong least, slong most, uint64_t round)
{
    uint64_t seed = round;
    hamexp_solver *solver = NULL;
    fmpq *taus = _fmpq_vec_init(TAUS);
    for (slong k = 0; k < TAUS; k++) {
        fmpq_set_si(taus + k, hx_random(&seed, WORD(1) << 52, WORD(1) << 53) * (k % 2 ? 1 : -1),
                    k % 3 ? 1 : 3);
        hx_scale(taus + k, 2, hx_random(&seed, least, most) - 53);
    }
    hamexp_solver_new(&solver, matrix, quantity, NULL);
    compare_variants(c, solver, taus, TAUS, (mpfr_rnd_t)hx_random(&seed, MPFR_RNDN, MPFR_RNDA),
                     round);
    hamexp_solver_free(solver);
    _fmpq_vec_clear(taus, TAUS);
}

static slong values_wanted(void)
{
    const char *text = getenv("HAMEXP_TEST_VALUES");
    return text ? strtol(text, NULL, 10) : 100000;
}

static double share(const counts *c, const char *what)
{
    slong most = 0;
    for (hx_variant variant = HX_PORTABLE; variant < HX_VARIANTS; variant++)
        most = FLINT_MAX(most, c->undecided[variant]);
    if (getenv("HAMEXP_TEST_VALUES"))
        fprintf(stderr, "%s: %ld of %ld values fell back, in the worst variant\n", what, most,
                c->values);
    return (double)most / (double)c->values;
}

Test(kernel, doubles_on_every_kind_of_spectrum)
{
    counts c = {0};
    for (uint64_t seed = 0; c.values < values_wanted(); seed++) {
        hamexp_matrix *matrix = test_random_matrix(seed);
        compare_on(&c, matrix, (hamexp_quantity)(seed % 2), seed % 4 < 2 ? -3 : -30,
                   seed % 4 < 2 ? 6 : 32, seed);
        hamexp_matrix_free(matrix);
    }
    cr_expect_lt(share(&c, "all kinds, tau from 2^-30 to 2^32"), 0.5);
}

Test(kernel, doubles_on_the_families_seldom_fall_back)
{
    static const struct {
        const char *name;
        hx_family family;
        hamexp_quantity quantity;
        slong gap, most_tau;
        double allowed;
    } cases[] = {
        {"stable M", HX_STABLE, HAMEXP_EXPONENTIAL, 0, 7, 1e-4},
        {"stable M, tau to 2^28", HX_STABLE, HAMEXP_EXPONENTIAL, 0, 28, 1e-3},
        {"near-degenerate M, 2^-40", HX_NEAR_DEGENERATE, HAMEXP_EXPONENTIAL, 40, 7, 0.01},
        {"near-degenerate x, 2^-20", HX_NEAR_DEGENERATE, HAMEXP_COEFFICIENTS, 20, 7, 0.01},
        {"near-degenerate x, 2^-40", HX_NEAR_DEGENERATE, HAMEXP_COEFFICIENTS, 40, 7, 0.001},
        {"triple x, 2^-48", HX_TRIPLE, HAMEXP_COEFFICIENTS, 48, 7, 0.001},
        {"near-singular M, 2^-40", HX_NEAR_SINGULAR, HAMEXP_EXPONENTIAL, 40, 7, 0.01},
        {"collision M, 2^-40", HX_COLLISION, HAMEXP_EXPONENTIAL, 40, 7, 0.01},
    };
    fmpq_t gap;
    fmpq_init(gap);
    for (slong i = 0; i < COUNT(cases); i++) {
        counts c = {0};
        fmpq_set_si(gap, 1, UWORD(1) << cases[i].gap);
        for (uint64_t seed = 0; c.values < values_wanted() / 20; seed++) {
            hamexp_matrix *matrix = NULL;
            hx_generate(&matrix, cases[i].family, 6, gap, seed, NULL);
            compare_on(&c, matrix, cases[i].quantity, 0, cases[i].most_tau, seed);
            hamexp_matrix_free(matrix);
        }
        cr_expect_leq(share(&c, cases[i].name), cases[i].allowed, "%s", cases[i].name);
    }
    fmpq_clear(gap);
}

/* From 4 to 3322, which is a gap of 1e-1000; evenly in the logarithm. */
static slong draw_gap_bits(uint64_t *seed)
{
    return lround(4 * pow(3322.0 / 4, (double)hx_random(seed, 0, 100) / 100));
}

Test(kernel, doubles_at_clusters)
{
    counts c = {0};
    for (uint64_t round = 0; c.values < values_wanted(); round++) {
        uint64_t seed = round;
        const slong gap_bits = draw_gap_bits(&seed);
        /* Up to 16 over the gap, if the kernel takes that. */
        const slong most = hx_random(&seed, 0, FLINT_MIN(gap_bits + 4, 28));
        hamexp_matrix *matrix = test_clustered(gap_bits, most < 8, round);
        c.is_short_sighted = round % 5 == 0;
        compare_on(&c, matrix, round % 8 ? HAMEXP_COEFFICIENTS : HAMEXP_EXPONENTIAL, most - 6, most,
                   round);
        hamexp_matrix_free(matrix);
    }
    cr_expect_lt(share(&c, "clusters, with gaps from 2^-4 to 1e-1000"), 0.1);
}

Test(kernel, a_kernel_is_made_anew_when_tau_outgrows_its_clusters)
{
    static const char *const squares[] = {"1", "1.00000001", "1.00000002"};
    hamexp_matrix *matrix = test_with_spectrum(squares, 3, 1);
    hamexp_solver *solver = NULL;
    hamexp_context ctx = spectral;
    double taus[TAUS], values[TAUS * 6];
    hamexp_solver_new(&solver, matrix, HAMEXP_COEFFICIENTS, NULL);
    for (int bits = 0; bits < 24; bits++) {
        for (int k = 0; k < TAUS; k++)
            taus[k] = ldexp(1 + k / (double)TAUS, bits);
        cr_assert_eq(hamexp_eval_doubles(values, solver, taus, TAUS, MPFR_RNDN, &ctx), HAMEXP_OK);
        cr_expect(bits > 0 || solver->kernel->root_count == 1);
    }
    cr_expect_eq(solver->kernel->root_count, 3);
    cr_expect_lt(solver->balls->taus_done, 20, "so many rows went to the rounding loop");
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
}

/* A solver whose first value at tau is `boundary` times 1 +- 2^-bits. */
static hamexp_solver *aim_at(const fmpq_t boundary, const fmpq_t tau, slong bits, uint64_t *seed)
{
    static const char *const matrices[] = {"0.3 1; -2 -0.3", "-0.25 3; -1 0", "1/3 1; 0 1/3"};
    hamexp_matrix *matrix = test_matrix(matrices[hx_random(seed, 0, 2)]),
                  *state = hx_matrix_new(2, 1);
    hamexp_solver *solver = NULL;
    const hx_target target = {2, 600, -10000, 10000, false, MPFR_RNDN};
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_one(fmpq_mat_entry(state->re, 0, 0));
    fmpq_one(fmpq_mat_entry(state->re, 1, 0));
    hamexp_solver_new_state(&solver, matrix, state, NULL);
    hx_solve_row(solver, tau, &target, NULL);
    fmpq_set_si(factor, hx_random(seed, 0, 1) ? 1 : -1, 1);
    hx_scale(factor, 2, -bits);
    fmpq_add_si(factor, factor, 1);
    fmpq_mul(factor, factor, boundary);
    hx_rounded_get_fmpq(fmpq_mat_entry(state->re, 0, 0), solver->row, 2);
    fmpq_div(fmpq_mat_entry(state->re, 0, 0), factor, fmpq_mat_entry(state->re, 0, 0));
    fmpq_set(fmpq_mat_entry(state->re, 1, 0), fmpq_mat_entry(state->re, 0, 0));
    hamexp_solver_free(solver);
    hamexp_solver_new_state(&solver, matrix, state, NULL);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(state);
    fmpq_clear(factor);
    return solver;
}

Test(kernel, doubles_built_to_lie_near_a_boundary)
{
    counts c = {0};
    fmpq *t = _fmpq_vec_init(2);
    for (uint64_t round = 0; round < (uint64_t)values_wanted() / 200; round++) {
        uint64_t seed = round;
        const mpfr_rnd_t mode = test_modes[round % 4];
        const slong mantissa =
            round % 16 < 4 ? WORD(1) << 52 : hx_random(&seed, WORD(1) << 52, WORD(1) << 53);
        fmpq_set_si(t, hx_random(&seed, 1, 30000), 1000);
        fmpq_set_si(t + 1, (2 * mantissa + (mode == MPFR_RNDN)) * (round % 3 ? 1 : -1), 1);
        hamexp_solver *solver = aim_at(t + 1, t, hx_random(&seed, 85, 115), &seed);
        compare_variants(&c, solver, t, 1, mode, round);
        hamexp_solver_free(solver);
    }
    const double undecided = share(&c, "half of them within 2^-85 to 2^-115 of a boundary");
    cr_expect(undecided > 0.2 && undecided < 0.45,
              "both sides of the bound must be tried, but %g fell back", undecided);
    _fmpq_vec_clear(t, 2);
}

/* A forced direct route uses neither kernel. */
static void expect_rounding_loop(const double *values, const hamexp_matrix *matrix, double tau,
                                 mpfr_rnd_t mode)
{
    hamexp_context ctx = {.method = HAMEXP_DIRECT};
    hamexp_solver *plain = NULL;
    double wanted[9];
    hamexp_solver_new(&plain, matrix, HAMEXP_EXPONENTIAL, NULL);
    cr_assert_eq(hamexp_eval_doubles(wanted, plain, &tau, 1, mode, &ctx), HAMEXP_OK);
    cr_assert(!plain->kernel && !plain->few);
    cr_expect_arr_eq(wanted, values, sizeof wanted, "tau %a", tau);
    hamexp_solver_free(plain);
}

Test(kernel, the_array_call_ignores_the_callers_rounding_mode_and_refuses_overlap)
{
    hamexp_matrix *matrix = test_matrix("0 1 0; -2 0 1; 0 0 0");
    hamexp_context forced = spectral;
    double taus[100], many[900], few[900];
    hamexp_solver *solver = NULL, *fresh = NULL;
    hamexp_solver_new(&solver, matrix, HAMEXP_EXPONENTIAL, NULL);
    for (int k = 0; k < 100; k++)
        taus[k] = k % 10 ? 0.7 * k : ldexp(k, 19 * (k - 50));
    for (int m = 0; m < 4; m++) {
        const mpfr_rnd_t mode = test_modes[m];
        hamexp_solver_new(&fresh, matrix, HAMEXP_EXPONENTIAL, NULL);
        fesetround(m % 2 ? FE_DOWNWARD : FE_UPWARD);
        cr_assert_eq(hamexp_eval_doubles(many, solver, taus, 100, mode, &forced), HAMEXP_OK);
        cr_assert_eq(hamexp_eval_doubles(few, fresh, taus, 100, mode, NULL), HAMEXP_OK);
        fesetround(FE_TONEAREST);
        cr_assert(solver->kernel && !solver->few, "the spectral kernel must serve");
        cr_assert(!fresh->kernel && hx_few_applies(fresh->few), "the squaring kernel must serve");
        hamexp_solver_free(fresh);
        cr_expect_arr_eq(few, many, sizeof many);
        for (slong k = 0; k < 100; k++)
            expect_rounding_loop(many + 9 * k, matrix, taus[k], mode);
    }
    cr_expect_eq(hamexp_eval_doubles(many, solver, many + 800, 100, MPFR_RNDN, NULL),
                 HAMEXP_MISUSE);
    cr_expect_eq(hamexp_eval_doubles(many, solver, many + 9, 1, MPFR_RNDN, NULL), HAMEXP_OK);
    hamexp_solver_free(solver);
    hamexp_matrix_free(matrix);
}

/* Returns the values that the kernel decided. */
static slong compare_digits(hamexp_solver *solver, const fmpq_t tau, const hx_target *target,
                            uint64_t seed)
{
    hamexp_context ctx = spectral;
    hx_text got = {0}, wanted = {0};
    hx_solver_expect(solver->balls, 1000);
    cr_assert_eq(hx_solve_decimals(&got, solver, tau, target, " ", &ctx), HAMEXP_OK);
    slong decided = 0;
    hx_solve_row(solver, tau, target, &ctx);
    for (slong v = 0; v < solver->quantity.count; v++) {
        decided += solver->decided[v];
        hx_text_char(&wanted, ' ');
        hx_print_decimal(&wanted, solver->row + v);
    }
    if (strcmp(hx_text_string(&got), hx_text_string(&wanted)) != 0)
        cr_assert_fail("seed %lu:\n%s, expected\n%s", seed, got.data, wanted.data);
    hx_text_clear(&got);
    hx_text_clear(&wanted);
    return decided;
}

Test(kernel, digits_on_every_kind_of_spectrum)
{
    slong decided = 0, values = 0;
    fmpq_t tau;
    fmpq_init(tau);
    for (uint64_t round = 0; values < values_wanted() / 2; round++) {
        uint64_t seed = round;
        hamexp_matrix *matrix = test_random_matrix(round);
        hamexp_solver *solver = NULL;
        const hx_target target =
            hx_decimal_target(hx_random(&seed, 1, round % 8 ? 70 : 700), test_modes[round / 2 % 4]);
        hamexp_solver_new(&solver, matrix, (hamexp_quantity)(round % 2), NULL);
        for (int k = 0; k < 55; k++, values += solver->quantity.count) {
            /* Scattered at first, and then equally spaced for more than one run of steps. */
            fmpq_set_si(tau, k < 15 ? hx_random(&seed, -9999, 9999) : WORD(311) * (k - 30), 700);
            hx_scale(tau, 10, k % 5 || k >= 15 ? 0 : hx_random(&seed, -6, 6));
            decided += compare_digits(solver, tau, &target, round);
        }
        hamexp_solver_free(solver);
        hamexp_matrix_free(matrix);
    }
    cr_expect_gt(decided, values * 2 / 3);
    fmpq_clear(tau);
}

Test(kernel, digits_at_clusters)
{
    slong decided = 0, values = 0, merged = 0;
    fmpq_t tau;
    fmpq_init(tau);
    for (uint64_t round = 0; values < values_wanted() / 4; round++) {
        uint64_t seed = round;
        const slong gap_bits = draw_gap_bits(&seed);
        /* One round in four rises to 16 over the gap. */
        const slong most = round % 4 ? 6 : gap_bits + 4;
        hamexp_matrix *matrix = test_clustered(gap_bits, most < 8, round);
        hamexp_solver *solver = NULL;
        const hx_target target = hx_decimal_target(
            hx_random(&seed, 1, 60), (mpfr_rnd_t)hx_random(&seed, MPFR_RNDN, MPFR_RNDA));
        hamexp_solver_new(&solver, matrix, round % 7 ? HAMEXP_COEFFICIENTS : HAMEXP_EXPONENTIAL,
                          NULL);
        for (slong k = 1; k <= TAUS; k++) {
            fmpq_set_si(tau, round % 3 ? k : -k, TAUS);
            hx_scale(tau, 2, round % 4 ? most : most * k / TAUS);
            decided += compare_digits(solver, tau, &target, round);
            values += solver->quantity.count;
            merged += solver->fixed->clusters->are_merged ? solver->quantity.count : 0;
        }
        hamexp_solver_free(solver);
        hamexp_matrix_free(matrix);
    }
    if (getenv("HAMEXP_TEST_VALUES"))
        fprintf(stderr,
                "digits at clusters: of %ld values, %ld had merged roots and %ld fell back\n",
                values, merged, values - decided);
    cr_expect_gt(merged, values / 5);
    cr_expect_gt(decided, values * 4 / 5);
    fmpq_clear(tau);
}

Test(kernel, digits_at_a_deep_cluster_take_few_limbs)
{
    const hx_target target = hx_decimal_target(50, MPFR_RNDN);
    fmpq_t tau;
    fmpq_init(tau);
    for (uint64_t round = 0; round < 8; round++) {
        hamexp_matrix *matrix = test_clustered(1000, false, round);
        hamexp_solver *solver = NULL;
        slong decided = 0;
        hamexp_solver_new(&solver, matrix, HAMEXP_COEFFICIENTS, NULL);
        for (slong k = 1; k <= 40; k++) {
            fmpq_set_si(tau, k, 3);
            decided = compare_digits(solver, tau, &target, round);
        }
        cr_expect_eq(decided, 6, "seed %lu", round);
        cr_expect_leq(solver->fixed->size, 5, "seed %lu", round);
        hamexp_solver_free(solver);
        hamexp_matrix_free(matrix);
    }
    fmpq_clear(tau);
}

/* -1 if the mantissa is 99...9, 1 if it is 10...0, and else 0. */
static int side_of_power(const hx_rounded *x)
{
    char *digits = fmpz_get_str(NULL, 10, x->mantissa);
    int side = 0;
    if (strspn(digits, "9") == strlen(digits))
        side = -1;
    else if (digits[0] == '1' && strspn(digits + 1, "0") == strlen(digits + 1))
        side = 1;
    flint_free(digits);
    return side;
}

/* tests/core/digits.c tries the same places with intervals as wide as the last digit. */
Test(kernel, digits_built_to_lie_near_a_boundary_or_a_power_of_ten)
{
    /* From 10^(digits + 2), where the last place is 100 below and 1000 above. */
    static const slong offsets[] = {0, 0, -50, -50, -100, -150, 500, 1000};
    const slong rounds = values_wanted() / 100;
    slong below = 0, above = 0;
    fmpq_t tau, boundary;
    fmpq_init(tau);
    fmpq_init(boundary);
    for (uint64_t round = 0; round < (uint64_t)rounds; round++) {
        uint64_t seed = round;
        const slong digits = hx_random(&seed, 1, 40);
        const hx_target target = hx_decimal_target(digits, test_modes[round % 4]);
        fmpq_set_si(tau, hx_random(&seed, 1, 30000), 1000);
        /* A third of the rounds are at twice the power, where the places are equal. */
        fmpq_set_si(boundary, round % 3 ? 1 : 2, 1);
        hx_scale(boundary, 10, digits + 2);
        fmpq_add_si(boundary, boundary, offsets[hx_random(&seed, 0, COUNT(offsets) - 1)]);
        hx_scale(boundary, 10, hx_random(&seed, -60, 20));
        const slong bits = hx_target_bits(&target) + hx_random(&seed, 0, 100);
        hamexp_solver *solver = aim_at(boundary, tau, bits, &seed);
        compare_digits(solver, tau, &target, round);
        cr_assert_not_null(solver->fixed);
        below += side_of_power(solver->row) < 0;
        above += side_of_power(solver->row) > 0;
        hamexp_solver_free(solver);
    }
    cr_expect_gt(below, rounds / 10);
    cr_expect_gt(above, rounds / 10);
    fmpq_clear(tau);
    fmpq_clear(boundary);
}

Test(kernel, seventeen_digits_of_a_double_are_printfs)
{
    slong decided = 0;
    for (uint64_t round = 0; round < 50000; round++) {
        uint64_t seed = round;
        const double x = ldexp((double)hx_random(&seed, -(WORD(1) << (round % 53)), WORD(1) << 20),
                               (int)hx_random(&seed, -250, 30));
        char got[17 + HX_DIGITS_ROOM], wanted[32];
        char *end = hx_put_double(got, x);
        snprintf(wanted, sizeof wanted, "%.16e", x);
        if (!end)
            continue;
        *end = '\0';
        decided++;
        if (strcmp(got, wanted) != 0)
            cr_assert_fail("%s, expected %s", got, wanted);
    }
    cr_expect_gt(decided, 25000);
}
