/* The moments of a system, when they do not all fit. */
#include "support/support.h"

#include "solver/state.h"

SUITE(system);

static slong columns_kept(const hx_solver *solver)
{
    slong kept = 0;
    for (slong column = 0; column < solver->system.quantity.columns; column++)
        if (solver->system.moments[column])
            kept++;
    return kept;
}

Test(system, evicting_moments_changes_no_value)
{
    static const char *const squares[] = {"1", "2", "3", "5", "7", "11"};
    hamexp_matrix *matrix = test_with_spectrum(squares, COUNT(squares), 1);
    const slong order = hx_order(matrix), count = order * order;
    const hx_target target = hx_decimal_target(10, MPFR_RNDN);
    /* The second limit holds the weights, but a quarter of it not the moments of every column. */
    hamexp_context contexts[] = {{.method = HAMEXP_SPECTRAL},
                                 {.method = HAMEXP_SPECTRAL, .max_memory = 250000},
                                 {.method = HAMEXP_DIRECT}};
    const slong kept[] = {order, 1};
    hx_rounded *values = hx_rounded_vec_init(COUNT(contexts) * count);
    fmpq_t tau;
    fmpq_init(tau);
    fmpq_set_si(tau, 1, 3);
    for (slong i = 0; i < COUNT(contexts); i++) {
        hx_solver *solver = NULL;
        hx_rounded *row = values + i * count;
        cr_assert_eq(
            hx_solver_new(&solver, &(hx_exponential){.a = matrix, .naming = &hx_names_of_m}, NULL),
            HAMEXP_OK);
        cr_assert_eq(hx_solve(row, solver, tau, &(hx_request){.target = &target}, contexts + i),
                     HAMEXP_OK, "%s", contexts[i].message);
        if (i < COUNT(kept))
            cr_expect_eq(columns_kept(solver), kept[i], "context %ld: %ld", i,
                         columns_kept(solver));
        for (slong v = 0; v < count; v++)
            cr_expect(fmpz_equal(row[v].mantissa, values[v].mantissa) &&
                      row[v].exponent == values[v].exponent && row[v].sign == values[v].sign);
        hx_solver_free(solver);
    }
    fmpq_clear(tau);
    hx_rounded_vec_clear(values, COUNT(contexts) * count);
    hamexp_matrix_free(matrix);
}
