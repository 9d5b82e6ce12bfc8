/* Each family has the spectrum that it promises. */
#include "matrix/family.h"
#include "support/support.h"

SUITE(family);

Test(family, the_polynomial_is_the_product_over_the_squared_frequencies)
{
    /* At order 8, with G = 1/4. */
    static const struct {
        hx_family family;
        const char *u[4];
    } cases[] = {
        {HX_NEAR_DEGENERATE, {"1", "5/4", "2", "3"}},
        {HX_NEAR_SINGULAR, {"1/4", "1", "2", "3"}},
        {HX_COLLISION, {"1/4", "9/4", "5", "6"}},
        {HX_TRIPLE, {"1", "5/4", "3/2", "2"}},
        {HX_STABLE, {"1", "5/4", "3/2", "7/4"}},
        {HX_HYPERBOLIC, {"-1", "-5/4", "-3/2", "-7/4"}},
        {HX_NONNORMAL, {"1", "2", "3", "4"}},
    };
    fmpq_t gap, u;
    fmpq_poly_t got, expected, factor;
    fmpq_init(gap);
    fmpq_init(u);
    fmpq_poly_init(got);
    fmpq_poly_init(expected);
    fmpq_poly_init(factor);
    fmpq_set_si(gap, 1, 4);
    fmpq_poly_set_coeff_si(factor, 2, 1);
    for (slong i = 0; i < COUNT(cases); i++) {
        hamexp_matrix *matrix = NULL;
        cr_assert_eq(hx_generate(&matrix, cases[i].family, 8, gap, (uint64_t)i, NULL), HAMEXP_OK);
        fmpq_mat_charpoly(got, matrix->re);
        fmpq_poly_one(expected);
        for (slong k = 0; k < 4; k++) {
            test_rational(u, cases[i].u[k]);
            fmpq_poly_set_coeff_fmpq(factor, 0, u);
            fmpq_poly_mul(expected, expected, factor);
        }
        cr_expect(fmpq_poly_equal(got, expected), "%s", hx_family_name(cases[i].family));
        hamexp_matrix_free(matrix);
    }
    fmpq_clear(gap);
    fmpq_clear(u);
    fmpq_poly_clear(got);
    fmpq_poly_clear(expected);
    fmpq_poly_clear(factor);
}
