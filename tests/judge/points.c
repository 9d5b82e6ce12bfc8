/* The points of a plot, where there are more rows than points. */
#include "support/support.h"

SUITE(points);

Test(points, thinning_keeps_the_worst_of_its_neighbours)
{
    enum { ROWS = 8291, BAD = 4321, NEIGHBOURS = 4 }; /* just over twice the most points */
    static double taus[ROWS], values[ROWS];
    for (int k = 0; k < ROWS; k++) {
        taus[k] = k;
        values[k] = k == BAD ? 1.5 : 1;
    }
    hamexp_matrix *zero = test_matrix("0");
    hamexp_report *report = NULL;
    cr_assert_eq(
        hamexp_check_doubles(&report, zero, HAMEXP_EXPONENTIAL, values, taus, ROWS, NULL, NULL),
        HAMEXP_DIFFERENT);
    size_t count = 0;
    for (double tau, error; hamexp_report_point(&tau, &error, report, count); count++) {
        const bool is_bad = count == BAD / NEIGHBOURS;
        cr_assert_eq(tau, is_bad ? BAD : (double)(count * NEIGHBOURS));
        cr_assert_eq(error, is_bad ? 0.5 : 0);
        cr_assert_eq(hamexp_report_point_outcome(report, count),
                     is_bad ? HAMEXP_FAILED : HAMEXP_PASSED);
    }
    cr_expect_eq(count, ROWS / NEIGHBOURS + 1);
    hamexp_report_free(report);
    hamexp_matrix_free(zero);
}
