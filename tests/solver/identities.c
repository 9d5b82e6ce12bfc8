/* Seeded random spectra: the two routes against each other, and identities that any must obey. */
#include "support/support.h"

#include "matrix/charpoly.h"

#include <stdlib.h>

SUITE(identities);

#define P REFERENCE_BITS

Test(identities, the_routes_print_the_same_bytes)
{
    static const char *const options[] = {
        "tau 0.7,-3,1e-20,40 digits 30", "tau 1,1e-9 digits 5 round up",
        "tau 0:2:4 output-as binary64 round zero", "tau -1/3 output-as binary128 round down"};
    hamexp_context *ctx = hamexp_context_new();
    for (uint64_t seed = 0; seed < 80; seed++) {
        hamexp_matrix *matrix = test_random_matrix(seed);
        if (seed % 5 == 0 && hx_order(matrix) <= 6)
            hamexp_matrix_set_str(matrix, 0, 1, "1+0.5i", ctx);
        char *tables[2];
        for (int route = 0; route < 2; route++) {
            hamexp_context_set_method(ctx, route ? HAMEXP_DIRECT : HAMEXP_SPECTRAL);
            tables[route] =
                test_table(NULL, matrix, (hamexp_quantity)(seed % 2), options[seed / 2 % 4], ctx);
        }
        cr_expect_str_eq(tables[0], tables[1], "seed %lu", seed);
        free(tables[0]);
        free(tables[1]);
        hamexp_matrix_free(matrix);
    }
    hamexp_context_free(ctx);
}

static void exponential(arb_mat_t m, const hamexp_matrix *matrix, const char *tau)
{
    const slong n = hx_order(matrix);
    arb_ptr values = test_enclose(matrix, HAMEXP_EXPONENTIAL, tau, HAMEXP_SPECTRAL);
    arb_mat_init(m, n, n);
    for (slong k = 0; k < n * n; k++)
        arb_set(arb_mat_entry(m, k / n, k % n), values + k);
    _arb_vec_clear(values, n * n);
}

static bool is_tight_zero(const arb_t x)
{
    return arb_contains_zero(x) && mag_cmp_2exp_si(arb_radref(x), 50 - TEST_BITS) < 0;
}

/* Destroys a. */
static void expect_equal(arb_mat_t a, const arb_mat_t b, const char *what, uint64_t seed)
{
    const slong n = arb_mat_nrows(a);
    arb_mat_sub(a, a, b, P);
    for (slong k = 0; k < n * n; k++)
        if (!is_tight_zero(arb_mat_entry(a, k / n, k % n)))
            cr_assert_fail("%s, seed %lu, entry %ld", what, seed, k);
}

Test(identities, the_flow_is_a_symplectic_group)
{
    for (uint64_t seed = 100; seed < 130; seed++) {
        hamexp_matrix *matrix = test_random_matrix(seed);
        const slong n = hx_order(matrix);
        arb_mat_t a, b, sum, unit;
        exponential(a, matrix, "0.3");
        exponential(b, matrix, "-5/4");
        exponential(sum, matrix, "-0.95");
        arb_mat_mul(b, a, b, P);
        expect_equal(b, sum, "M(a) M(b) = M(a + b)", seed);

        arb_mat_init(unit, n, n);
        for (slong i = 0; i < n; i++)
            arb_set_si(arb_mat_entry(unit, i, i ^ 1), i % 2 ? -1 : 1);
        arb_mat_transpose(b, a);
        arb_mat_mul(b, b, unit, P);
        arb_mat_mul(b, b, a, P);
        expect_equal(b, unit, "M^T J M = J", seed);
        arb_mat_clear(a);
        arb_mat_clear(b);
        arb_mat_clear(sum);
        arb_mat_clear(unit);
        hamexp_matrix_free(matrix);
    }
}

Test(identities, coefficients_have_parity_and_sum_to_the_exponential)
{
    for (uint64_t seed = 200; seed < 230; seed++) {
        hamexp_matrix *matrix = test_random_matrix(seed);
        const slong n = hx_order(matrix);
        arb_ptr x = test_enclose(matrix, HAMEXP_COEFFICIENTS, "1.5", HAMEXP_SPECTRAL);
        arb_ptr mirror = test_enclose(matrix, HAMEXP_COEFFICIENTS, "-1.5", HAMEXP_SPECTRAL);
        arb_mat_t f, power, sum, m;
        arb_mat_init(f, n, n);
        arb_mat_init(power, n, n);
        arb_mat_init(sum, n, n);
        arb_mat_set_fmpq_mat(f, matrix->re, P);
        arb_mat_one(power);
        for (slong k = 0; k < n; k++) {
            if (k % 2)
                arb_neg(mirror + k, mirror + k);
            cr_expect(arb_equal(x + k, mirror + k), "parity, seed %lu, x_%ld", seed, k);
            arb_mat_scalar_addmul_arb(sum, power, x + k, P);
            arb_mat_mul(power, power, f, P);
        }
        exponential(m, matrix, "1.5");
        expect_equal(sum, m, "sum x_k F^k = M", seed);
        arb_mat_clear(f);
        arb_mat_clear(power);
        arb_mat_clear(sum);
        arb_mat_clear(m);
        _arb_vec_clear(x, n);
        _arb_vec_clear(mirror, n);
        hamexp_matrix_free(matrix);
    }
}

/* A central difference over 2e-20 is off by some 1e-40. */
Test(identities, coefficients_obey_the_companion_equation)
{
    for (uint64_t seed = 300; seed < 320; seed++) {
        hamexp_matrix *matrix = test_random_matrix(seed);
        const slong n = hx_order(matrix);
        arb_ptr x = test_enclose(matrix, HAMEXP_COEFFICIENTS, "1", HAMEXP_SPECTRAL);
        arb_ptr after =
            test_enclose(matrix, HAMEXP_COEFFICIENTS, "1.00000000000000000001", HAMEXP_SPECTRAL);
        arb_ptr before =
            test_enclose(matrix, HAMEXP_COEFFICIENTS, "0.99999999999999999999", HAMEXP_SPECTRAL);
        fmpq_poly_t p, unused;
        arb_t residual, a;
        fmpq_poly_init(p);
        fmpq_poly_init(unused);
        arb_init(residual);
        arb_init(a);
        hx_charpoly(p, unused, matrix, HX_FASTEST, NULL);
        for (slong k = 0; k < n; k++) {
            arb_set_str(a, "5e19", P);
            arb_sub(residual, after + k, before + k, P);
            arb_mul(residual, residual, a, P);
            arb_fmpz_div_fmpz(a, fmpq_poly_numref(p) + k, fmpq_poly_denref(p), P);
            arb_addmul(residual, a, x + n - 1, P);
            if (k > 0)
                arb_sub(residual, residual, x + k - 1, P);
            arb_set_str(a, "0 +/- 1e-35", P);
            cr_expect(arb_contains(a, residual), "seed %lu, x_%ld", seed, k);
        }
        fmpq_poly_clear(p);
        fmpq_poly_clear(unused);
        arb_clear(residual);
        arb_clear(a);
        _arb_vec_clear(x, n);
        _arb_vec_clear(after, n);
        _arb_vec_clear(before, n);
        hamexp_matrix_free(matrix);
    }
}
