/* A fault so narrow that no draw meets it, at the top of a slope that leads to it. */
#include "support/support.h"

#include <math.h>

SUITE(climb);

typedef struct {
    size_t asked;
    size_t first_fault; /* the number of that problem, or 0 */
} tally;

/* The error over the tolerance: 2 at this F tau, and 1 where its entries are an octave off in all.
 */
static double height(const hamexp_trial *t)
{
    static const double peak[] = {0.2, 0.01, 0.05, 0.003};
    double octaves = 0;
    for (slong k = 0; k < COUNT(peak); k++)
        octaves += fabs(log2(fabs(t->matrix[k] * t->tau) / peak[k]));
    return 2 / (1 + octaves);
}

static hamexp_status code(hamexp_trial trials[], size_t count, void *data)
{
    const double tolerance = 100 * 0x1p-53;
    tally *seen = data;
    for (hamexp_trial *t = trials; t < trials + count; t++) {
        cr_assert_eq(hamexp_expm_doubles(t->values, t->matrix, 2, 1, &t->tau, MPFR_RNDN, NULL),
                     HAMEXP_OK);
        for (size_t v = 0; v < 4; v++)
            t->values[v] *= 1 + height(t) * tolerance;
        seen->asked++;
        if (seen->first_fault == 0 && height(t) > 1)
            seen->first_fault = seen->asked;
    }
    return HAMEXP_OK;
}

Test(climb, finds_what_no_draw_meets)
{
    enum { DRAWS = 10000 }; /* five in six of the tries */
    hamexp_options *options = test_options("tries 12000 order 2 class general seed 1");
    hamexp_findings *findings = NULL;
    tally seen = {0};
    cr_expect_eq(hamexp_hunt(&findings, code, &seen, options, NULL), HAMEXP_DIFFERENT);
    cr_expect_gt(seen.first_fault, DRAWS);
    hamexp_findings_free(findings);
    hamexp_options_free(options);
}
