#include "support/support.h"

#include <math.h>

SUITE(matrix_entries);

static void expect_entry(const hamexp_matrix *matrix, size_t i, size_t j, const char *wanted)
{
    mpq_t re, im;
    mpq_inits(re, im, NULL);
    cr_assert_eq(hamexp_matrix_get_q(re, im, matrix, i, j, NULL), HAMEXP_OK);
    char found[100];
    gmp_snprintf(found, sizeof found, "%Qd, %Qd", re, im);
    cr_expect_str_eq(found, wanted);
    mpq_clears(re, im, NULL);
}

Test(matrix_entries, come_back_exactly_and_only_from_within_the_shape)
{
    hamexp_matrix *column = NULL;
    cr_assert_eq(hamexp_matrix_new(&column, 3, 1, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_order(column), 3);
    cr_expect_eq(hamexp_matrix_order(NULL), 0);
    cr_assert_eq(hamexp_matrix_set_d(column, 0, 0, 0.1, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_matrix_set_str(column, 2, 0, "0.1-2i", NULL), HAMEXP_OK);
    expect_entry(column, 0, 0, "3602879701896397/36028797018963968, 0");
    expect_entry(column, 1, 0, "0, 0");
    expect_entry(column, 2, 0, "1/10, -2");
    mpq_t re;
    mpq_init(re);
    cr_expect_eq(hamexp_matrix_get_q(re, NULL, column, 2, 0, NULL), HAMEXP_OK);
    cr_expect_eq(mpq_cmp_si(re, 1, 10), 0);
    cr_expect_eq(hamexp_matrix_get_q(re, NULL, column, 3, 0, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_matrix_get_q(re, NULL, column, 0, 1, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_matrix_get_q(NULL, re, column, 0, 0, NULL), HAMEXP_MISUSE);
    mpq_clear(re);
    hamexp_matrix_free(column);
}

Test(matrix_entries, complex_doubles_are_interleaved_by_rows_and_all_or_nothing)
{
    hamexp_matrix *matrix = test_matrix("9 9; 9 9");
    double values[] = {1, 2, 3, -0.5, 5, 6, 7, NAN};
    hamexp_context *ctx = hamexp_context_new();
    cr_expect_eq(hamexp_matrix_set_complex_doubles(matrix, values, ctx), HAMEXP_BAD_INPUT);
    cr_expect_str_eq(ctx->message, "entry [1][1] is NaN or infinite");
    cr_expect_not(hamexp_matrix_is_complex(matrix));
    expect_entry(matrix, 0, 0, "9, 0");
    cr_expect_eq(hamexp_matrix_set_complex_doubles(matrix, NULL, NULL), HAMEXP_MISUSE);

    values[7] = 8;
    cr_assert_eq(hamexp_matrix_set_complex_doubles(matrix, values, NULL), HAMEXP_OK);
    cr_expect(hamexp_matrix_is_complex(matrix));
    expect_entry(matrix, 0, 0, "1, 2");
    expect_entry(matrix, 0, 1, "3, -1/2");
    expect_entry(matrix, 1, 0, "5, 6");
    expect_entry(matrix, 1, 1, "7, 8");

    cr_assert_eq(hamexp_matrix_set_doubles(matrix, values, NULL), HAMEXP_OK);
    cr_expect_not(hamexp_matrix_is_complex(matrix));
    expect_entry(matrix, 1, 0, "3, 0");
    hamexp_context_free(ctx);
    hamexp_matrix_free(matrix);
}

Test(matrix_entries, the_origin_is_copied_and_lasts_until_an_entry_is_set)
{
    hamexp_matrix *matrix = test_matrix("2 0.1; 0.1 3");
    cr_assert_eq(hamexp_matrix_from_hessian(matrix, HAMEXP_FLIPPED, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_matrix_project(matrix, NULL, HAMEXP_BLOCK, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_set_d(matrix, 0, 0, INFINITY, NULL), HAMEXP_BAD_INPUT);

    enum { SETTERS = 6 };
    hamexp_matrix *copies[SETTERS];
    for (slong k = 0; k < SETTERS; k++) {
        copies[k] = hx_matrix_copy(matrix);
        cr_expect_eq(copies[k]->from_hessian, HAMEXP_FLIPPED);
        cr_expect_eq(copies[k]->projected, HAMEXP_BLOCK);
    }
    const double values[8] = {0};
    mpq_t zero;
    mpq_init(zero);
    hamexp_matrix_set_d(copies[0], 0, 0, 1, NULL);
    hamexp_matrix_set_q(copies[1], 0, 0, zero, NULL);
    hamexp_matrix_set_str(copies[2], 0, 0, "1", NULL);
    hamexp_matrix_set_doubles(copies[3], values, NULL);
    hamexp_matrix_set_complex_doubles(copies[4], values, NULL);
    hx_matrix_round(copies[5], HAMEXP_BINARY64, NULL);
    for (slong k = 0; k < SETTERS; k++) {
        cr_expect(!copies[k]->from_hessian && !copies[k]->projected, "setter %ld", k);
        hamexp_matrix_free(copies[k]);
    }
    mpq_clear(zero);
    hamexp_matrix_free(matrix);
}

Test(matrix_entries, come_back_as_the_nearest_doubles)
{
    hamexp_matrix *matrix = test_matrix("0.1 -1e400; 1/3 4e-324"), *column = NULL;
    const double wanted[] = {0.1, -INFINITY, 0x1.5555555555555p-2, 0x1p-1074};
    double found[4], pair[2];
    cr_assert_eq(hamexp_matrix_get_doubles(found, matrix, NULL), HAMEXP_OK);
    cr_expect_arr_eq(found, wanted, sizeof wanted);
    cr_assert_eq(hamexp_matrix_new(&column, 2, 1, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_matrix_set_doubles(column, wanted + 2, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_matrix_get_doubles(pair, column, NULL), HAMEXP_OK);
    cr_expect_arr_eq(pair, wanted + 2, sizeof pair);
    cr_assert_eq(hamexp_matrix_set_str(matrix, 0, 0, "1i", NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_get_doubles(found, matrix, NULL), HAMEXP_MISUSE);
    hamexp_matrix_free(column);
    hamexp_matrix_free(matrix);
}
