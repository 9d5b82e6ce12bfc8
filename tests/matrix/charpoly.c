#include "support/support.h"

#include "matrix/charpoly.h"
#include "matrix/floating.h"

SUITE(charpoly);

Test(charpoly, invariants_are_the_sums_and_products_of_the_squared_frequencies)
{
    hamexp_matrix *matrix = test_with_spectrum((const char *[]){"1/2", "2", "-3"}, 3, 1);
    const char *const wanted[] = {"3", "-1/2", "53/4", "-151/8", "1", "-1/2", "-13/2", "-3"};
    mpq_t both[8];
    for (int k = 0; k < 8; k++)
        mpq_init(both[k]);
    cr_assert_eq(hamexp_invariants(both, both + 4, matrix, NULL), HAMEXP_OK);
    for (int k = 0; k < 8; k++) {
        char text[32];
        cr_expect_str_eq(mpq_get_str(text, 10, both[k]), wanted[k]);
    }
    hamexp_matrix *other = test_matrix("1 0; 0 2");
    cr_expect_eq(hamexp_invariants(both, NULL, other, NULL), HAMEXP_BAD_INPUT);
    for (int k = 0; k < 8; k++)
        mpq_clear(both[k]);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(other);
}

Test(charpoly, both_algorithms_agree_on_hamiltonian_real_and_complex_matrices)
{
    fmpq_poly_t re, im;
    fmpq_poly_init(re);
    fmpq_poly_init(im);
    for (uint64_t round = 0; round < 90; round++) {
        uint64_t seed = round;
        const slong order = hx_random(&seed, 1, 9);
        hamexp_matrix *matrix = round % 3 ? hx_matrix_new(order, order) : test_random_matrix(seed);
        for (slong k = 0; k < order * order * (slong)(round % 3); k++) {
            fmpq *x = fmpq_mat_entry(k < order * order ? matrix->re : matrix->im, k / order % order,
                                     k % order);
            fmpq_set_si(x, hx_random(&seed, -999, 999), (ulong)hx_random(&seed, 1, 12));
        }
        cr_expect_eq(hx_charpoly(re, im, matrix, HX_BOTH, NULL), HAMEXP_OK, "seed %lu", round);
        cr_expect(fmpq_poly_degree(re) == hx_order(matrix) && fmpq_poly_is_monic(re), "seed %lu",
                  round);
        hamexp_matrix_free(matrix);
    }
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
}

Test(charpoly, a_complex_matrix_has_its_own_polynomial)
{
    hamexp_matrix *matrix = test_matrix("1i 5; 0 2");
    const int wanted[] = {0, -2, 1, 2, -1, 0}; /* (z - i)(z - 2) */
    mpq_t parts[6];
    for (int k = 0; k < 6; k++)
        mpq_init(parts[k]);
    cr_assert_eq(hamexp_charpoly(parts, parts + 3, matrix, NULL), HAMEXP_OK);
    for (int k = 0; k < 6; k++) {
        cr_expect_eq(mpq_cmp_si(parts[k], wanted[k], 1), 0, "part %d", k);
        mpq_clear(parts[k]);
    }
    hamexp_matrix_free(matrix);
}

Test(charpoly, a_stated_precision_rounds_and_says_so)
{
    hamexp_matrix *matrix = test_matrix("0 1025; -1025 0");
    for (mpfr_prec_t prec = 12; prec <= 24; prec += 12) {
        hx_floating f;
        mpc_ptr t = hx_mpc_vec_init(2, prec);
        hx_floating_init_rounded(&f, matrix, prec);
        cr_expect_eq(hx_traces(t, &f, 1, true, prec), prec == 12);
        cr_expect_eq(mpfr_get_si(mpc_realref(t + 1), MPFR_RNDN), prec == 12 ? 1050624 : 1050625);
        hx_floating_clear(&f);
        hx_mpc_vec_clear(t, 2);
    }
    hamexp_matrix_free(matrix);
}
