/* The loops that build a formula stop when they are cancelled.  tests/program/ checks the formulas
 * themselves, by running them. */
#include "support/support.h"

#include "formula/modes.h"

SUITE(formula_cancel);

Test(formula_cancel, a_pattern_stops_before_its_first_coefficient)
{
    hamexp_context ctx = {0};
    hx_formula formula;
    hx_formula_init(&formula, 20);
    formula.frequency_count = 1;
    formula.multiplicities[0] = 2;
    hamexp_context_cancel(&ctx);
    cr_expect_eq(hx_formula_of_pattern(&formula, &ctx), HAMEXP_CANCELLED);
    cr_expect_null(formula.x[0]);
    hamexp_context_resume(&ctx);
    cr_expect_eq(hx_formula_of_pattern(&formula, &ctx), HAMEXP_OK);
    cr_expect_not_null(formula.x[3]);
    hx_formula_clear(&formula);
}

Test(formula_cancel, the_sum_over_modes_stops_once_the_roots_are_known)
{
    enum { PREC = 200, MAX_BITS = 10000 };
    hamexp_context ctx = {0};
    hamexp_matrix *matrix = test_matrix("0 1; -2 0");
    hx_solver *solver = NULL;
    hx_formula formula;
    hx_modes modes;
    hx_formula_init(&formula, 20);
    const hx_exponential wanted = {.a = matrix, .is_companion = true, .naming = &hx_names_of_x};
    cr_assert_eq(hx_solver_new(&solver, &wanted, &ctx), HAMEXP_OK);
    cr_assert_eq(hx_expand_coefficients(solver, PREC, MAX_BITS, &ctx), HAMEXP_OK);
    const hx_expansion *expansion = hx_solver_expansion(solver);
    cr_assert(hx_modes_init(&modes, &formula, expansion));
    cr_expect_eq(hx_modes_sum(formula.x, &modes, expansion, &ctx), HAMEXP_OK);
    hamexp_context_cancel(&ctx);
    cr_expect_eq(hx_modes_sum(formula.x, &modes, expansion, &ctx), HAMEXP_CANCELLED);
    hx_modes_clear(&modes);
    hx_formula_clear(&formula);
    hx_solver_free(solver);
    hamexp_matrix_free(matrix);
}
