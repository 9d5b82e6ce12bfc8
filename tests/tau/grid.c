/* Grids far too long to go through. */
#include "support/support.h"
#include "tau/grid_syntax.h"

SUITE(tau_grid);

static void expect_point(const char *text, slong count, slong index, const char *value)
{
    hx_tau_grid grid;
    fmpq_t tau, wanted;
    hx_tau_grid_init(&grid);
    fmpq_init(tau);
    fmpq_init(wanted);
    test_rational(wanted, value);
    cr_assert_eq(hx_parse_tau_grid(&grid, hx_span_of(text), 0, NULL), HAMEXP_OK);
    cr_expect_eq(grid.count, count);
    cr_assert_eq(hx_tau_grid_point(tau, &grid, index, NULL), HAMEXP_OK);
    cr_expect(fmpq_equal(tau, wanted), "point %ld of %s", index, text);
    hx_tau_grid_clear(&grid);
    fmpq_clear(tau);
    fmpq_clear(wanted);
}

Test(tau_grid, any_of_a_billion_points_comes_at_once)
{
    expect_point("1:10^9:step=1", HX_MAX_TAUS, HX_MAX_TAUS - 1, "1e9");
    /* 10^9 - 1 is a multiple of 3, and the cube root of 2 is 1.259921049894873164... */
    expect_point("1:2:log=10^9", HX_MAX_TAUS, 333333333, "1.25992104989487");
    expect_point("10^-99999:10^99999:log=10^9", HX_MAX_TAUS, 333333333, "1e-33333");
    /* Every inner point is a tie. */
    expect_point("1.000000000000015:1.000000000000015:log=10^9", HX_MAX_TAUS, 2,
                 "1.00000000000002");
}
