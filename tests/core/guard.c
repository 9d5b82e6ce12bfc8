/* A caller that flushes subnormal numbers to 0. */
#include "support/support.h"

#ifdef __SSE2__
#include <xmmintrin.h>

#define FLUSHING 0x8040U /* the bits of MXCSR that flush subnormal results and operands */

SUITE(guard);

/* exp(F tau) = 1 + F tau for this F, exactly. */
Test(guard, no_way_in_or_out_loses_a_subnormal)
{
    const double tiny = 0x1p-1060, one = 1;
    const double entries[] = {0, tiny, 0, 0}, wanted[] = {1, tiny, 0, 1}, flushed[] = {1, 0, 0, 1};
    double back[4], values[4];
    hamexp_matrix *matrix = test_matrix("0 0; 0 0");
    hamexp_options *options = test_options("require rounded");
    hamexp_solver *solver = NULL;
    hamexp_report *right = NULL, *wrong = NULL;
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | FLUSHING);
    hamexp_matrix_set_doubles(matrix, entries, NULL);
    hamexp_matrix_get_doubles(back, matrix, NULL);
    const double parsed = hamexp_parse_double("0x1p-1060");
    hamexp_solver_new(&solver, matrix, HAMEXP_EXPONENTIAL, NULL);
    hamexp_eval_doubles(values, solver, &one, 1, MPFR_RNDN, NULL);
    hamexp_check_doubles(&right, matrix, HAMEXP_EXPONENTIAL, wanted, &one, 1, options, NULL);
    hamexp_check_doubles(&wrong, matrix, HAMEXP_EXPONENTIAL, flushed, &one, 1, options, NULL);
    const unsigned after = _mm_getcsr();
    _mm_setcsr(before);
    cr_expect_eq(after & FLUSHING, FLUSHING);
    cr_expect(back[1] == tiny && parsed == tiny && values[1] == tiny);
    cr_expect_eq(hamexp_report_outcome(right), HAMEXP_PASSED);
    cr_expect(wrong && hamexp_report_outcome(wrong) == HAMEXP_FAILED);
    hamexp_report_free(right);
    hamexp_report_free(wrong);
    hamexp_solver_free(solver);
    hamexp_options_free(options);
    hamexp_matrix_free(matrix);
}

Test(guard, the_caller_can_borrow_the_librarys_arithmetic)
{
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | FLUSHING);
    hamexp_arithmetic *found = hamexp_arithmetic_reset();
    const unsigned within = _mm_getcsr();
    hamexp_arithmetic_restore(found);
    const unsigned after = _mm_getcsr();
    _mm_setcsr(before);
    cr_expect_eq(within & FLUSHING, 0);
    cr_expect_eq(after & FLUSHING, FLUSHING);
}
#endif
