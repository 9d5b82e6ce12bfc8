#include "support/support.h"

#include <math.h>
#include <string.h>

SUITE(invariants);

#define MOST_PAIRS 13

static const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};

/* The power sums and the elementary symmetric functions of u[0 ... n-1], from their definitions. */
static void symmetric_functions(mpq_t t[], mpq_t p[], const char *const u[], slong n)
{
    mpq_t x, term;
    mpq_inits(x, term, NULL);
    mpq_set_ui(p[0], 1, 1);
    for (slong i = 0; i < n; i++) {
        mpq_set_str(x, u[i], 10);
        mpq_set_ui(term, 1, 1);
        for (slong k = 0; k <= n; k++) {
            mpq_add(t[k], t[k], term);
            mpq_mul(term, term, x);
        }
        for (slong k = n; k > 0; k--) {
            mpq_mul(term, p[k - 1], x);
            mpq_add(p[k], p[k], term);
        }
    }
    mpq_clears(x, term, NULL);
}

/* Each value has a precision of its own, the first being `prec`. */
static void expect_rounded(const char *const u[], slong n, mpfr_prec_t prec)
{
    hamexp_matrix *matrix = test_with_spectrum(u, n, 1);
    const slong count = 2 * (n + 1);
    mpq_t exact[2 * (MOST_PAIRS + 1)];
    mpfr_t found[2 * (MOST_PAIRS + 1)];
    for (slong k = 0; k < count; k++) {
        mpq_init(exact[k]);
        mpfr_init2(found[k], prec + k);
    }
    symmetric_functions(exact, exact + n + 1, u, n);
    for (slong m = 0; m < COUNT(modes); m++) {
        cr_assert_eq(hamexp_invariants_fr(found, found + n + 1, matrix, modes[m], NULL), HAMEXP_OK);
        for (slong k = 0; k < count; k++) {
            mpfr_t wanted;
            mpfr_init2(wanted, prec + k);
            mpfr_set_q(wanted, exact[k], modes[m]);
            cr_expect(mpfr_equal_p(found[k], wanted) &&
                          !mpfr_signbit(found[k]) == !mpfr_signbit(wanted),
                      "n = %ld, value %ld, mode %ld, %ld bits", n, k, m, prec + k);
            mpfr_clear(wanted);
        }
    }
    for (slong k = 0; k < count; k++) {
        mpq_clear(exact[k]);
        mpfr_clear(found[k]);
    }
    hamexp_matrix_free(matrix);
}

Test(invariants, are_the_symmetric_functions_rounded_once_in_every_mode)
{
    const char *const cancelling[] = {"1/3", "-1/3", "1/1000000000000000000000000000007", "0"};
    const char *const tie[] = {"2", "3"}; /* t_1 = 101 and t_2 = 1101 in binary */
    const char *const many[MOST_PAIRS] = {"1/3", "2",  "-5/7", "4", "5",  "6", "7",
                                          "8",   "-9", "1/3",  "0", "12", "13"};
    for (mpfr_prec_t prec = 1; prec <= 4; prec++)
        expect_rounded(tie, COUNT(tie), prec);
    expect_rounded(cancelling, COUNT(cancelling), 2);
    expect_rounded(cancelling, COUNT(cancelling), 3000);
    expect_rounded(many, COUNT(many), 53);
}

Test(invariants, respect_the_callers_exponent_range_and_flags)
{
    const struct {
        const char *matrix;
        mpfr_rnd_t mode;
        double wanted; /* of t_1, with 4 bits between 2^-5 and 2^4 */
    } cases[] = {{"0 1; -100 0", MPFR_RNDN, INFINITY},
                 {"0 1; -100 0", MPFR_RNDZ, 15},
                 {"0 1; 100 0", MPFR_RNDU, -15},
                 {"0 1; -1/1000 0", MPFR_RNDN, 0},
                 {"0 1; -1/1000 0", MPFR_RNDA, 1.0 / 32},
                 {"0 1; -1/64 0", MPFR_RNDN, 0},
                 /* Just above half the least number, and equal to that half in 4 bits. */
                 {"0 1; -1000/63999 0", MPFR_RNDN, 1.0 / 32}};
    const mpfr_exp_t emin = mpfr_get_emin(), emax = mpfr_get_emax();
    mpfr_t t[2];
    mpfr_inits2(4, t[0], t[1], (mpfr_ptr)NULL);
    for (slong c = 0; c < COUNT(cases); c++) {
        hamexp_matrix *matrix = test_matrix(cases[c].matrix);
        mpfr_set_emin(-4);
        mpfr_set_emax(4);
        mpfr_clear_flags();
        cr_expect_eq(hamexp_invariants_fr(t, NULL, matrix, cases[c].mode, NULL), HAMEXP_OK);
        cr_expect(mpfr_get_emin() == -4 && mpfr_get_emax() == 4 && mpfr_flags_save() == 0);
        mpfr_set_emin(emin);
        mpfr_set_emax(emax);
        cr_expect(mpfr_get_d(t[1], MPFR_RNDN) == cases[c].wanted, "case %ld", c);
        hamexp_matrix_free(matrix);
    }
    mpfr_clears(t[0], t[1], (mpfr_ptr)NULL);
}

Test(invariants, need_an_even_polynomial_but_no_form)
{
    mpfr_t p[3];
    mpfr_inits2(53, p[0], p[1], p[2], (mpfr_ptr)NULL);
    hamexp_matrix *even = test_matrix("1 7 7 7; 0 2 7 7; 0 0 -1 7; 0 0 0 -2");
    hamexp_matrix *odd = test_matrix("1 0; 0 2");
    cr_assert_eq(hamexp_invariants_fr(NULL, p, even, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_expect(mpfr_cmp_si(p[1], -5) == 0 && mpfr_cmp_si(p[2], 4) == 0);
    cr_expect_eq(hamexp_invariants_fr(NULL, p, odd, MPFR_RNDN, NULL), HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_invariants_fr(NULL, p, even, MPFR_RNDF, NULL), HAMEXP_MISUSE);
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_cancel(ctx);
    cr_expect_eq(hamexp_invariants_fr(NULL, p, even, MPFR_RNDN, ctx), HAMEXP_CANCELLED);
    hamexp_context_free(ctx);
    hamexp_matrix_free(even);
    hamexp_matrix_free(odd);
    mpfr_clears(p[0], p[1], p[2], (mpfr_ptr)NULL);
}

Test(invariants, need_a_real_matrix_and_not_only_a_real_polynomial)
{
    hamexp_matrix *complex_matrix = test_matrix("0 1i; 1i 0");
    hamexp_context ctx = {0};
    cr_expect_eq(hamexp_invariants(NULL, NULL, complex_matrix, &ctx), HAMEXP_BAD_INPUT);
    cr_expect_not_null(strstr(hamexp_context_message(&ctx), "real matrix"));
    cr_expect_eq(hamexp_invariants_fr(NULL, NULL, complex_matrix, MPFR_RNDN, NULL),
                 HAMEXP_BAD_INPUT);
    hamexp_matrix_free(complex_matrix);
}
