/* Rounding and printing, against MPFR and the C library. */
#include "support/support.h"

#include "core/ieee.h"
#include "core/print.h"

#include <math.h>

SUITE(rounding);

static double mpfr_double(const fmpq_t x, mpfr_rnd_t mode, int *ternary)
{
    const mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_t y;
    mpfr_init2(y, 53);
    *ternary = fmpq_get_mpfr(y, x, mode);
    mpfr_set_emin(-1073);
    mpfr_set_emax(1024);
    *ternary = mpfr_subnormalize(y, mpfr_check_range(y, *ternary, mode), mode);
    const double result = mpfr_get_d(y, mode);
    mpfr_set_emin(emin);
    mpfr_set_emax(emax);
    mpfr_clear(y);
    return result;
}

Test(rounding, binary64_agrees_with_mpfr_at_ties_subnormals_and_overflow)
{
    static const slong centres[] = {-1130, -1076, -60, 970};
    fmpq_t x;
    hx_rounded rounded;
    fmpq_init(x);
    hx_rounded_init(&rounded);
    for (uint64_t round = 0; round < 20000; round++) {
        uint64_t seed = round;
        const slong high =
            hx_random(&seed, 0, 1) ? WORD(1) << 54 : hx_random(&seed, 0, WORD(1) << 47) << 7;
        fmpq_set_si(x, (high + hx_random(&seed, -4, 4)) * (round % 2 ? 1 : -1), round % 3 ? 1 : 3);
        hx_scale(x, 2, centres[hx_random(&seed, 0, 3)] + hx_random(&seed, -4, 4));
        const hx_target target =
            hx_ieee_target(HAMEXP_BINARY64, test_modes[hx_random(&seed, 0, 3)]);
        int ternary = 0;
        double got = 0;
        const double wanted = mpfr_double(x, target.mode, &ternary);
        hx_round_rational(&rounded, x, &target);
        hx_ieee_store(&got, &rounded, HAMEXP_BINARY64);
        if (got != wanted || signbit(got) != signbit(wanted) ||
            rounded.ternary != (ternary > 0) - (ternary < 0))
            cr_assert_fail("seed %lu: %a, expected %a", round, got, wanted);
        if (hx_is_double(x) != (ternary == 0))
            cr_assert_fail("seed %lu: wrongly taken for a double, or for none", round);
    }
    fmpq_clear(x);
    hx_rounded_clear(&rounded);
}

Test(rounding, decimals_agree_with_mpfr_and_hex_reads_back)
{
    fmpq_t x;
    mpfr_t y;
    hx_rounded rounded;
    hx_text text = {0};
    fmpq_init(x);
    mpfr_init2(y, 53);
    hx_rounded_init(&rounded);
    for (uint64_t round = 0; round < 5000; round++) {
        uint64_t seed = round;
        const int exponent =
            (int)(round % 2 ? hx_random(&seed, -8, 3) : hx_random(&seed, -1070, 1000));
        const double value = ldexp((double)(2 * hx_random(&seed, -5000, 5000) + 1), exponent);
        const hx_target target =
            hx_decimal_target(hx_random(&seed, 1, 12), test_modes[round / 2 % 4]);
        char wanted[64];
        mpfr_set_d(y, value, MPFR_RNDN);
        mpfr_snprintf(wanted, sizeof wanted, "%.*R*e", (int)target.digits - 1, target.mode, y);
        hx_fmpq_set_double(x, value);
        hx_round_rational(&rounded, x, &target);
        text.length = 0;
        hx_print_decimal(&text, &rounded);
        cr_assert_str_eq(hx_text_string(&text), wanted, "seed %lu: %s, expected %s", round,
                         text.data, wanted);
        text.length = 0;
        hx_rounded_set_double(&rounded, value);
        hx_print_hex(&text, &rounded);
        cr_assert_eq(strtod(hx_text_string(&text), NULL), value, "seed %lu: %s", round, text.data);
    }
    hx_text_clear(&text);
    fmpq_clear(x);
    mpfr_clear(y);
    hx_rounded_clear(&rounded);
}

Test(rounding, a_ball_across_a_boundary_decides_nothing)
{
    static const struct {
        const char *ball;
        mpfr_rnd_t mode;
        bool ternary;
        hx_decision verdict;
    } cases[] = {
        {"1.25 +/- 1e-30", MPFR_RNDN, false, HX_UNDECIDED},
        {"1.25 +/- 1e-30", MPFR_RNDU, true, HX_DECIDED},
        {"1.2 +/- 1e-30", MPFR_RNDN, false, HX_DECIDED},
        {"1.2 +/- 1e-30", MPFR_RNDN, true, HX_UNDECIDED},
        {"1 +/- 1e-30", MPFR_RNDZ, false, HX_UNDECIDED},
        {"0 +/- 1e-3000", MPFR_RNDN, false, HX_UNDECIDED},
        {"1.23e1000000000000000", MPFR_RNDN, false, HX_DECIDED},
        {"9.99e1000000000000000", MPFR_RNDN, false, HX_OUT_OF_RANGE},
        {"1.23e-1000000000000001", MPFR_RNDN, false, HX_OUT_OF_RANGE},
    };
    arb_t x;
    hx_rounded rounded;
    arb_init(x);
    hx_rounded_init(&rounded);
    for (slong i = 0; i < COUNT(cases); i++) {
        const hx_target target = hx_decimal_target(2, cases[i].mode);
        cr_assert_eq(arb_set_str(x, cases[i].ball, 200), 0);
        cr_expect_eq(hx_round_ball(&rounded, x, &target, cases[i].ternary), cases[i].verdict,
                     "case %ld", i);
    }
    arb_clear(x);
    hx_rounded_clear(&rounded);
}

Test(rounding, exact_numbers_print_in_their_shortest_form)
{
    static const char *const cases[] = {"0",     "-1",       "100",        "0.125", "0.0001",
                                        "1e-05", "-1.5e+20", "123456.789", "-2/3",  "1e-1000"};
    fmpq_t x;
    fmpq_init(x);
    for (slong i = 0; i < COUNT(cases); i++) {
        hx_text text = {0};
        test_rational(x, cases[i]);
        hx_print_exact(&text, x);
        cr_expect_str_eq(hx_text_string(&text), cases[i]);
        hx_text_clear(&text);
    }
    fmpq_clear(x);
}
