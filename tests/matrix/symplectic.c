#include "support/support.h"

#include <math.h>

SUITE(symplectic);

Test(symplectic, a_hessian_gives_each_form)
{
    static const char *const wanted[] = {"2 5 6 7; -1 -2 -3 -4; 4 7 9 10; -3 -6 -8 -9",
                                         "2 5 6 7; -1 -2 -3 -4; -4 -7 -9 -10; 3 6 8 9",
                                         "3 6 8 9; 4 7 9 10; -1 -2 -3 -4; -2 -5 -6 -7"};
    for (hamexp_form form = HAMEXP_INTERLEAVED; form <= HAMEXP_BLOCK; form++) {
        hamexp_matrix *matrix = test_matrix("1 2 3 4; 2 5 6 7; 3 6 8 9; 4 7 9 10");
        hamexp_matrix *f = test_matrix(wanted[form - 1]);
        cr_assert_eq(hamexp_matrix_from_hessian(matrix, form, NULL), HAMEXP_OK);
        cr_expect(fmpq_mat_equal(matrix->re, f->re));
        cr_expect_eq(hamexp_matrix_form(matrix), form);
        cr_expect_eq(hamexp_matrix_from_hessian(matrix, form, NULL), HAMEXP_BAD_INPUT);
        hamexp_matrix_free(matrix);
        hamexp_matrix_free(f);
    }
}

Test(symplectic, projection_removes_the_trace_of_a_2x2)
{
    hamexp_matrix *matrix = test_matrix("4 2; 3 -1"), *nearest = test_matrix("2.5 2; 3 -2.5");
    mpq_t distance2;
    mpq_init(distance2);
    cr_expect_eq(hamexp_matrix_form(matrix), HAMEXP_NO_FORM);
    cr_assert_eq(hamexp_matrix_project(matrix, distance2, HAMEXP_INTERLEAVED, NULL), HAMEXP_OK);
    cr_expect(fmpq_mat_equal(matrix->re, nearest->re));
    cr_expect_eq(mpq_cmp_si(distance2, 9, 2), 0);
    mpq_clear(distance2);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(nearest);
}

Test(symplectic, each_setter_is_exact_and_refuses_what_is_no_number)
{
    hamexp_matrix *matrix = NULL, *wanted = test_matrix("0x1.999999999999ap-4 1/10; -2/3 0.5+2i");
    mpq_t q;
    mpc_t z;
    mpq_init(q);
    mpc_init2(z, 10);
    mpq_set_si(q, -2, 3);
    mpc_set_d_d(z, 0.5, 2, MPC_RNDNN);
    cr_expect_eq(hamexp_matrix_new(&matrix, 501, 501, NULL), HAMEXP_LIMIT);
    cr_expect_eq(hamexp_matrix_new_operand(&matrix, 2, 501, NULL), HAMEXP_LIMIT);
    cr_expect_eq(hamexp_matrix_new(&matrix, 2, 3, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_matrix_new(&matrix, 2, 0, NULL), HAMEXP_MISUSE);
    cr_assert_eq(hamexp_matrix_new(&matrix, 2, 2, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_set_d(matrix, 0, 0, 0.1, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_set_str(matrix, 0, 1, "0.1", NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_set_q(matrix, 1, 0, q, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_matrix_set_fr(matrix, 1, 1, mpc_imagref(z), NULL), HAMEXP_OK);
    cr_expect_not(hamexp_matrix_is_complex(matrix));
    cr_expect_eq(hamexp_matrix_set_mpc(matrix, 1, 1, z, NULL), HAMEXP_OK);

    mpc_set_nan(z);
    cr_expect_eq(hamexp_matrix_set_mpc(matrix, 0, 0, z, NULL), HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_matrix_set_doubles(matrix, (double[]){1, 2, 3, INFINITY}, NULL),
                 HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_matrix_set_str(matrix, 0, 0, "2*pi", NULL), HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_matrix_set_d(matrix, 2, 0, 1, NULL), HAMEXP_MISUSE);
    cr_expect(hamexp_matrix_is_complex(matrix));
    cr_expect(fmpq_mat_equal(matrix->re, wanted->re) && fmpq_mat_equal(matrix->im, wanted->im));
    mpq_clear(q);
    mpc_clear(z);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(wanted);
}
