/* Faults of each kind are planted in a correctly rounded code, and must each be found once. */
#include "hunt/findings.h"
#include "support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

SUITE(hunt);

typedef bool region(const hamexp_trial *trial);

typedef struct {
    region *first, *second; /* where it is off by 1e-6; either may be NULL */
    region *throws;
    bool is_single;
} planted;

static double norm_of(const hamexp_trial *t)
{
    double norm = 0;
    for (size_t j = 0; j < t->order; j++) {
        double sum = 0;
        for (size_t i = 0; i < t->order; i++)
            sum += fabs(t->matrix[i * t->order + j] * t->tau);
        norm = fmax(norm, sum);
    }
    return norm;
}

static bool in_band(const hamexp_trial *t)
{
    return norm_of(t) > 0.045 && norm_of(t) < 0.0495;
}

static bool in_frobenius_band(const hamexp_trial *t)
{
    double square = 0;
    for (size_t k = 0; k < t->order * t->order; k++)
        square += pow(t->matrix[k] * t->tau, 2);
    return sqrt(square) > 40 && sqrt(square) < 44;
}

static bool at_large_negative_tau(const hamexp_trial *t)
{
    return t->tau < -1000;
}

static bool has_close_diagonal(const hamexp_trial *t)
{
    const size_t n = t->order;
    bool is_close = false;
    for (size_t i = 1; i < n; i++) {
        for (size_t j = 0; j < i; j++)
            if (t->matrix[i * n + j] != 0)
                return false;
        const double a = t->matrix[i * n + i], b = t->matrix[(i - 1) * n + i - 1];
        if (a != b && fabs(a - b) < 1e-12 * fabs(a) && t->matrix[(i - 1) * n + i] != 0)
            is_close = true;
    }
    return is_close;
}

/* Of a Hamiltonian 4x4, by the discriminant of its polynomial in z^2. */
static bool has_gap_in_two_decades(const hamexp_trial *t)
{
    hamexp_matrix *matrix = hx_matrix_new((slong)t->order, (slong)t->order);
    bool is_inside = false;
    mpq_t p[3];
    mpq_inits(p[0], p[1], p[2], NULL);
    hamexp_matrix_set_doubles(matrix, t->matrix, NULL);
    if (t->order == 4 && !hamexp_invariants(NULL, p, matrix, NULL) && mpq_sgn(p[1]) > 0) {
        mpq_mul(p[1], p[1], p[1]);
        mpq_div(p[2], p[2], p[1]);
        mpq_mul_2exp(p[2], p[2], 2);
        mpq_sub(p[2], p[0], p[2]);
        is_inside = mpq_get_d(p[2]) > 1e-16 && mpq_get_d(p[2]) < 1e-12;
    }
    mpq_clears(p[0], p[1], p[2], NULL);
    hamexp_matrix_free(matrix);
    return is_inside;
}

static bool everywhere(const hamexp_trial *t)
{
    return t->order > 0;
}

static hamexp_status code(hamexp_trial trials[], size_t count, void *data)
{
    planted *p = data;
    for (hamexp_trial *t = trials; t < trials + count; t++) {
        cr_assert_eq(
            hamexp_expm_doubles(t->values, t->matrix, t->order, 1, &t->tau, MPFR_RNDN, NULL),
            HAMEXP_OK);
        const bool is_off = (p->first && p->first(t)) || (p->second && p->second(t));
        for (size_t v = 0; v < t->order * t->order && is_off; v++)
            t->values[v] *= p->is_single ? 1.01 : 1 + 1e-6;
        if (p->throws && p->throws(t))
            snprintf(t->failure, sizeof t->failure, "it threw \"up\"\n");
    }
    return HAMEXP_OK;
}

/* Returns the report, for free(). */
static char *expect_findings(planted p, const char *words, size_t count, size_t most_order)
{
    hamexp_options *options = test_options(words);
    hamexp_findings *findings = NULL;
    cr_assert_eq(hamexp_hunt(&findings, code, &p, options, NULL),
                 count > 0 ? HAMEXP_DIFFERENT : HAMEXP_OK);
    char *report = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&report, &size);
    cr_assert_eq(hamexp_findings_write(stream, findings, options, NULL), HAMEXP_OK);
    fclose(stream);
    cr_expect_null(hamexp_findings_get(findings, count), "%s", report);
    for (size_t k = 0; k < count; k++) {
        const hamexp_finding *f = hamexp_findings_get(findings, k);
        cr_assert_not_null(f, "%s", report);
        const hamexp_trial again = {.order = f->order, .matrix = f->matrix, .tau = f->tau};
        cr_expect((p.first && p.first(&again)) || (p.second && p.second(&again)) ||
                      (p.throws && p.throws(&again)),
                  "%s", report);
        cr_expect(f->order <= most_order && f->grade == HAMEXP_WRONG, "%s", report);
    }
    hamexp_findings_free(findings);
    hamexp_options_free(options);
    return report;
}

Test(hunt, nothing_in_a_correctly_rounded_code)
{
    free(expect_findings((planted){0}, "tries 1500 require rounded", 0, 0));
    free(expect_findings((planted){0}, "tries 500 precision binary32", 0, 0));
}

Test(hunt, a_narrow_band_of_norms)
{
    char *report = expect_findings((planted){in_band}, "tries 2500", 1, 2);
    cr_expect_not_null(strstr(report, "tau = 1\n"), "%s", report);
    cr_expect_not_null(strstr(report, "from 0.04"), "%s", report);
    free(report);
}

Test(hunt, two_decades_of_gap)
{
    free(expect_findings((planted){has_gap_in_two_decades}, "tries 1500", 1, 4));
}

Test(hunt, close_diagonal_entries)
{
    free(expect_findings((planted){has_close_diagonal}, "tries 800 class general", 1, 2));
}

Test(hunt, large_negative_tau)
{
    free(expect_findings((planted){at_large_negative_tau}, "tries 800 class hamiltonian", 1, 2));
}

Test(hunt, two_faults_are_two_findings)
{
    free(expect_findings((planted){has_close_diagonal, at_large_negative_tau}, "tries 800", 2, 2));
}

Test(hunt, a_band_of_another_norm_hides_no_fault_of_structure)
{
    const planted p = {in_frobenius_band, has_close_diagonal};
    free(expect_findings(p, "tries 800 order 2 seed 5", 2, 2));
}

Test(hunt, a_fault_of_tau_hides_no_band)
{
    free(expect_findings((planted){in_band, at_large_negative_tau}, "tries 1000 order 2", 2, 2));
}

/* Just over the tolerance, for one matrix in 16 by the last bits of its entries. */
static hamexp_status fickle_code(hamexp_trial trials[], size_t count, void *data)
{
    const hamexp_status status = code(trials, count, data);
    for (hamexp_trial *t = trials; t < trials + count; t++) {
        uint64_t hash = 0;
        for (size_t k = 0; k < t->order * t->order; k++) {
            uint64_t bits = 0;
            memcpy(&bits, t->matrix + k, sizeof bits);
            hash = (hash ^ bits ^ (hash >> 32)) * UINT64_C(0x9e3779b97f4a7c15);
        }
        const bool is_off = hash >> 60 == 1 && norm_of(t) > 0.1 && norm_of(t) < 1;
        for (size_t v = 0; v < t->order * t->order && is_off; v++)
            t->values[v] *= 1 + 3e-14;
    }
    return status;
}

Test(hunt, a_marginal_fault_gets_short_numbers)
{
    hamexp_options *options = test_options("tries 400 order 2 unit-tau -");
    hamexp_findings *findings = NULL;
    cr_assert_eq(hamexp_hunt(&findings, fickle_code, &(planted){0}, options, NULL),
                 HAMEXP_DIFFERENT);
    const hamexp_finding *f = hamexp_findings_get(findings, 0);
    for (size_t k = 0; k < f->order * f->order; k++) {
        char text[32];
        snprintf(text, sizeof text, "%.4g", f->matrix[k]);
        cr_expect_eq(strtod(text, NULL), f->matrix[k], "%.17g", f->matrix[k]);
    }
    cr_expect_null(hamexp_findings_get(findings, 1));
    hamexp_findings_free(findings);
    hamexp_options_free(options);
}

Test(hunt, a_code_that_is_wrong_everywhere_has_one_fault)
{
    const planted p = {everywhere, .is_single = true};
    free(expect_findings(p, "tries 200 precision binary32 order 4,6 unit-tau -", 1, 4));
}

Test(hunt, a_failure_is_a_finding_and_a_seed_repeats_the_search)
{
    const planted p = {.throws = at_large_negative_tau};
    char *first = expect_findings(p, "tries 400 seed 7 json -", 1, 2);
    char *second = expect_findings(p, "tries 400 seed 7 json -", 1, 2);
    cr_expect_not_null(strstr(first, "it threw \\\"up\\\"\\n"), "%s", first);
    cr_expect_str_eq(first, second);
    free(first);
    free(second);
}

/* Four tolerances off where the tolerance is far above the root of the unit roundoff, which is all
 * that a grade needs to know of it; and thousands of them in a band of norms. */
static hamexp_status marginal_code(hamexp_trial trials[], size_t count, void *data)
{
    (void)data;
    planted none = {0};
    code(trials, count, &none);
    for (hamexp_trial *t = trials; t < trials + count; t++) {
        double error = norm_of(t) > 0.001 && norm_of(t) < 0.004 ? 1e-11 : 0;
        if (norm_of(t) > 1e4) {
            hamexp_matrix *matrix = hx_matrix_new((slong)t->order, (slong)t->order);
            hamexp_report *report = NULL;
            hamexp_matrix_set_doubles(matrix, t->matrix, NULL);
            hamexp_check_doubles(&report, matrix, HAMEXP_EXPONENTIAL, t->values, &t->tau, 1, NULL,
                                 NULL);
            const double tolerance = hamexp_report_figure(report, HAMEXP_FIGURE_TOLERANCE);
            error = tolerance > 1e-5 ? 4 * tolerance : 0;
            hamexp_report_free(report);
            hamexp_matrix_free(matrix);
        }
        for (size_t v = 0; v < t->order * t->order; v++)
            t->values[v] *= 1 + error;
    }
    return HAMEXP_OK;
}

Test(hunt, an_ill_conditioned_marginal_fault_is_one_and_comes_last)
{
    hamexp_options *options = test_options("tries 1500 order 2");
    hamexp_findings *findings = NULL;
    cr_assert_eq(hamexp_hunt(&findings, marginal_code, NULL, options, NULL), HAMEXP_DIFFERENT);
    const hamexp_finding *first = hamexp_findings_get(findings, 0);
    const hamexp_finding *last = hamexp_findings_get(findings, 1);
    cr_assert_not_null(last);
    cr_expect_gt(first->error / first->tolerance, 100);
    cr_expect_float_eq(last->error / last->tolerance, 4, 0.1);
    cr_expect_float_eq(findings->list[1].specimen.score, 4, 0.5); /* which steers the search */
    cr_expect_null(hamexp_findings_get(findings, 2));
    cr_expect(!hamexp_findings_is_marginal(findings, 0) &&
              hamexp_findings_is_marginal(findings, 1));
    hamexp_findings_free(findings);
    hamexp_options_free(options);
}
