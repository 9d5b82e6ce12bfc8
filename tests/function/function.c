/* The public way to a function, and a row that the library does not have. */
#include "beam/lattices.h"
#include "function/truth.h"

#include <math.h>
#include <stdlib.h>

SUITE(function);

/* The integral of exp(F s) from 0 to tau is the upper right block of exp([F 1; 0 0] tau). */
static hamexp_status open_integral(hamexp_solver *solver, hamexp_context *ctx)
{
    const hamexp_matrix *f = solver->subject->matrix;
    const slong n = hx_order(f);
    hamexp_matrix *a = hx_matrix_new(2 * n, 2 * n), *v = hx_matrix_new(2 * n, n);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++)
            hx_matrix_set(a, i, j, fmpq_mat_entry(f->re, i, j),
                          f->is_complex ? fmpq_mat_entry(f->im, i, j) : NULL);
        fmpq_one(fmpq_mat_entry(a->re, i, n + i));
        fmpq_one(fmpq_mat_entry(v->re, n + i, i));
    }
    const hamexp_status status =
        hx_open_exponential(solver, (hx_exponential){.a = a, .v = v, .rows = n}, ctx);
    hamexp_matrix_free(a);
    hamexp_matrix_free(v);
    return status;
}

static const hamexp_function integral = {.name = "integral",
                                         .words = "the integral",
                                         .formula = "the integral",
                                         .naming = &(const hx_naming){"I", "_", 2, 1},
                                         .open = open_integral,
                                         .round = hx_round_exponential,
                                         .probe = hx_probe_entries};

static hamexp_subject *subject_of(const hamexp_function *function, const char *rows)
{
    hamexp_matrix *matrix = test_matrix(rows);
    hamexp_subject *subject = NULL;
    cr_assert_eq(hamexp_subject_new(&subject, function, matrix, NULL, NULL), HAMEXP_OK);
    hamexp_matrix_free(matrix);
    return subject;
}

static double sine(double x)
{
    MPFR_DECL_INIT(y, 53);
    mpfr_set_d(y, x, MPFR_RNDN);
    mpfr_sin(y, y, MPFR_RNDN);
    return mpfr_get_d(y, MPFR_RNDN);
}

/* Both have sin(tau) as their first value.  So many tau are enough for the kernel. */
Test(function, a_block_of_an_exponential_is_rounded_by_every_route)
{
    enum { TAUS = 2000, MOST_VALUES = 4 };
    static const char *const matrices[] = {"0 1; -1 0", "1i"};
    static double taus[TAUS], values[TAUS * MOST_VALUES];
    for (int k = 0; k < TAUS; k++)
        taus[k] = k / 128.0;
    for (slong m = 0; m < COUNT(matrices); m++) {
        hamexp_subject *subject = subject_of(&integral, matrices[m]);
        for (hamexp_method method = HAMEXP_AUTO; method <= HAMEXP_DIRECT; method++) {
            hamexp_context ctx = {.method = method};
            hamexp_solver *solver = NULL;
            cr_assert_eq(hamexp_solver_open(&solver, subject, &ctx), HAMEXP_OK);
            cr_assert_eq(hamexp_eval_doubles(values, solver, taus, TAUS, MPFR_RNDN, &ctx),
                         HAMEXP_OK);
            cr_expect_eq(solver->kernel != NULL, method != HAMEXP_DIRECT);
            for (size_t k = 0; k < TAUS; k++)
                cr_assert_eq(values[k * hamexp_solver_count(solver)], sine(taus[k]));
            hamexp_solver_free(solver);
        }
        hamexp_subject_free(subject);
    }
}

Test(function, a_new_row_has_tables)
{
    hamexp_subject *subject = subject_of(&integral, "0 1; 0 0");
    hamexp_options *options = test_options("tau 3 digits 2 format csv");
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    cr_assert_eq(hamexp_subject_write(stream, subject, options, NULL), HAMEXP_OK);
    fclose(stream);
    cr_expect_str_eq(text, "tau,I_1_1,I_1_2,I_2_1,I_2_2\n3,3.0e+00,4.5e+00,0,3.0e+00\n");
    free(text);
    hamexp_options_free(options);
    hamexp_subject_free(subject);
}

Test(function, a_new_row_is_judged)
{
    static const char *const results[] = {"3 4.5\n0 3\n", "3 4.5001\n0 3\n"};
    const double tau = 3;
    hamexp_subject *subject = subject_of(&integral, "0 1; 0 0");
    for (slong k = 0; k < COUNT(results); k++) {
        hamexp_report *report = NULL;
        hamexp_subject_check_bytes(&report, subject, results[k], strlen(results[k]), "r", &tau, 1,
                                   NULL, NULL);
        cr_assert_not_null(report);
        cr_expect_eq(hamexp_report_grade(report), k == 0 ? HAMEXP_ROUNDED : HAMEXP_WRONG);
        hamexp_report_free(report);
    }
    hamexp_subject_free(subject);
}

/* Correctly rounded, but for a negative tau if *data is set. */
static hamexp_status answer(hamexp_case *const problems[], size_t count, void *data)
{
    const bool *is_faulty = data;
    for (size_t k = 0; k < count; k++) {
        size_t shape[2];
        const double *tau = hamexp_case_input(shape, problems[k], HAMEXP_INPUT_TAUS);
        hamexp_solver *solver = NULL;
        cr_assert_eq(hamexp_solver_open(&solver, hamexp_case_subject(problems[k]), NULL),
                     HAMEXP_OK);
        cr_assert_eq(hamexp_eval_doubles(hamexp_case_values(problems[k]), solver, tau, shape[0],
                                         MPFR_RNDN, NULL),
                     HAMEXP_OK);
        if (*is_faulty && *tau < 0)
            hamexp_case_fail(problems[k], "it goes forward only", 0);
        hamexp_solver_free(solver);
    }
    return HAMEXP_OK;
}

Test(function, a_row_is_searched)
{
    enum { FUNCTIONS = 2 };
    const hamexp_function *const functions[FUNCTIONS] = {&integral, hamexp_function_find("table")};
    hamexp_options *options = test_options("tries 200 order 2");
    for (slong k = 0; k / 2 < FUNCTIONS; k++) {
        bool is_faulty = k % 2 != 0;
        hamexp_findings *findings = NULL;
        cr_assert_eq(
            hamexp_function_hunt(&findings, functions[k / 2], answer, &is_faulty, options, NULL),
            is_faulty ? HAMEXP_DIFFERENT : HAMEXP_OK);
        cr_expect_eq(hamexp_findings_tried(findings), 200);
        if (is_faulty) {
            size_t shape[2];
            double norms[2];
            const hamexp_case *first = hamexp_findings_case(findings, 0);
            cr_expect_eq(*hamexp_case_input(shape, first, HAMEXP_INPUT_TAUS), -1);
            cr_expect_str_eq(hamexp_report_diagnosis(hamexp_findings_report(findings, 0)),
                             "The code gave no result: it goes forward only");
            cr_expect_gt(hamexp_findings_spread(norms, findings, 0), 10);
        }
        hamexp_findings_free(findings);
    }
    hamexp_options_free(options);
}

Test(function, each_is_found_by_its_name)
{
    size_t count = 0;
    for (; hamexp_function_get(count); count++) {
        const hamexp_function *function = hamexp_function_get(count);
        cr_expect_eq(hamexp_function_find(hamexp_function_text(function, HAMEXP_TEXT_NAME)),
                     function);
        cr_expect_not_null(
            hamexp_function_find(hamexp_function_text(function, HAMEXP_TEXT_COMMAND)));
    }
    cr_expect_geq(count, 6);
    cr_expect_null(hamexp_function_find("exp"));
    cr_expect_null(hamexp_function_find(NULL));
}

Test(function, a_subject_must_suit_its_function)
{
    hamexp_matrix *matrix = test_matrix("1 2; 3 4");
    hamexp_lattice *lattice = test_lattice("KEYWORD,L\nDRIFT,1");
    const hamexp_function *expm = hamexp_function_find("expm"),
                          *state = hamexp_function_find("state");
    hamexp_subject *s = NULL;
    cr_expect_eq(hamexp_subject_new(&s, expm, matrix, matrix, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_subject_new(&s, state, matrix, NULL, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_subject_new(&s, state, matrix, matrix, NULL), HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_subject_new(&s, hamexp_function_find("line"), matrix, NULL, NULL),
                 HAMEXP_MISUSE);
    cr_expect_eq(hamexp_subject_new_lattice(&s, expm, lattice, NULL), HAMEXP_MISUSE);
    cr_expect_null(s);
    hamexp_matrix_free(matrix);
    hamexp_lattice_free(lattice);
}

static hamexp_subject *line_of(const char *function, const char *csv)
{
    hamexp_lattice *lattice = test_lattice(csv);
    hamexp_subject *subject = NULL;
    cr_assert_eq(
        hamexp_subject_new_lattice(&subject, hamexp_function_find(function), lattice, NULL),
        HAMEXP_OK);
    hamexp_lattice_free(lattice);
    return subject;
}

Test(function, the_elements_of_a_line_come_in_any_order)
{
    static const double places[] = {2, 0, 1, 2, 1, 0}, lengths[] = {1, 3, 7};
    static const double no_places[] = {3, -1, 0.5};
    double values[COUNT(places) * HAMEXP_MAP_SIZE];
    hamexp_subject *subject = line_of("line", "KEYWORD,L\nDRIFT,1\nDRIFT,2\nDRIFT,4");
    hamexp_solver *solver = NULL;
    cr_assert_eq(hamexp_solver_open(&solver, subject, NULL), HAMEXP_OK);
    hamexp_subject_free(subject);
    cr_assert_eq(hamexp_eval_doubles(values, solver, places, COUNT(places), MPFR_RNDN, NULL),
                 HAMEXP_OK);
    for (slong k = 0; k < COUNT(places); k++)
        cr_expect_eq(values[k * HAMEXP_MAP_SIZE + R(1, 2)], lengths[(int)places[k]]);
    for (slong k = 0; k < COUNT(no_places); k++)
        cr_expect_eq(hamexp_eval_doubles(values, solver, no_places + k, 1, MPFR_RNDN, NULL),
                     HAMEXP_MISUSE);
    hamexp_solver_free(solver);
}

static hamexp_grade grade_of(const hamexp_subject *subject, const double *values)
{
    hamexp_report *report = NULL;
    hamexp_subject_check(&report, subject, values, NULL, 1, NULL, NULL);
    cr_assert_not_null(report);
    const hamexp_grade grade = hamexp_report_grade(report);
    hamexp_report_free(report);
    return grade;
}

/* L = 1 + 2^-53 + 2^-160, which the judge's 120 bits take for the midpoint of two doubles. */
Test(function, only_one_side_of_a_near_tie_in_a_line_is_rounded)
{
    hamexp_subject *subject =
        line_of("line", "KEYWORD,L\nDRIFT,0x1.0000000000000800000000000000000000000001p0");
    double values[HAMEXP_MAP_SIZE];
    cr_assert_eq(hamexp_line_doubles(values, subject->lattice, HAMEXP_END, MPFR_RNDN, NULL),
                 HAMEXP_OK);
    cr_assert_eq(values[R(1, 2)], nextafter(1, 2));
    cr_expect_eq(grade_of(subject, values), HAMEXP_ROUNDED);
    values[R(1, 2)] = 1;
    cr_expect_eq(grade_of(subject, values), HAMEXP_ENTRYWISE);
    hamexp_subject_free(subject);
}

Test(function, what_cannot_be_judged_or_searched_is_refused)
{
    const double values[HAMEXP_MAP_SIZE] = {0};
    hamexp_subject *subject = line_of("line-end", "KEYWORD,L\nDRIFT,1");
    hamexp_report *report = NULL;
    hamexp_findings *findings = NULL;
    cr_expect_eq(hamexp_subject_check(&report, subject, values, NULL, 1, NULL, NULL),
                 HAMEXP_BAD_INPUT);
    cr_expect_eq(hamexp_function_hunt(&findings, subject->function, answer, NULL, NULL, NULL),
                 HAMEXP_BAD_INPUT);
    hamexp_subject_free(subject);
}

/* So near to rest the longitudinal entries are huge, and only the transverse part is wrong. */
Test(function, a_limit_in_ulp_holds_outside_the_worst_part_too)
{
    static const char csv[] = "KEYWORD,L,ANGLE\nSBEND,1,1";
    hamexp_options *options = test_options("gamma 1.0000000001 max-ulp 1e6");
    hamexp_lattice *lattice = NULL;
    hamexp_subject *subject = NULL;
    double values[HAMEXP_MAP_SIZE];
    cr_assert_eq(hamexp_lattice_parse(&lattice, csv, strlen(csv), "test", options, NULL),
                 HAMEXP_OK);
    cr_assert_eq(hamexp_subject_new_lattice(&subject, hamexp_function_find("line"), lattice, NULL),
                 HAMEXP_OK);
    cr_assert_eq(hamexp_line_doubles(values, lattice, HAMEXP_END, MPFR_RNDN, NULL), HAMEXP_OK);
    values[R(1, 1)] += 2e-11;
    for (int misses = 0; misses <= 1; misses++) {
        hamexp_report *report = NULL;
        values[R(5, 5)] = 1 + misses * 1e-9;
        cr_expect_eq(hamexp_subject_check(&report, subject, values, NULL, 1, options, NULL),
                     misses ? HAMEXP_DIFFERENT : HAMEXP_OK);
        cr_expect_eq(hamexp_report_grade(report), HAMEXP_WRONG);
        hamexp_report_free(report);
    }
    hamexp_subject_free(subject);
    hamexp_lattice_free(lattice);
    hamexp_options_free(options);
}

/* The error is some 1000 u of the transverse part, and a small fraction of u of the whole. */
Test(function, a_part_has_more_room_than_the_whole)
{
    static const char csv[] = "KEYWORD,L,ANGLE\nSBEND,1,1";
    hamexp_options *options = test_options("gamma 1.0000000001");
    hamexp_lattice *lattice = NULL;
    double values[HAMEXP_MAP_SIZE];
    cr_assert_eq(hamexp_lattice_parse(&lattice, csv, strlen(csv), "test", options, NULL),
                 HAMEXP_OK);
    cr_assert_eq(hamexp_line_doubles(values, lattice, HAMEXP_END, MPFR_RNDN, NULL), HAMEXP_OK);
    const hamexp_subject subject = {.function = hamexp_function_find("line"), .lattice = lattice};
    values[R(1, 1)] += 3e-13;
    cr_expect_eq(grade_of(&subject, values), HAMEXP_NORMWISE);
    hamexp_lattice_free(lattice);
    hamexp_options_free(options);
}

/* Real values, given as pairs.  R12 = 3 (1 + 2^-52) is a tie, which goes to the even neighbour. */
Test(function, a_tie_is_settled_in_complex_results_of_a_real_matrix)
{
    static const char *const results[] = {"1+0i 0x1.8000000000002p1+0i\n0+0i 1+0i\n",
                                          "1+0i 0x1.8000000000001p1+0i\n0+0i 1+0i\n"};
    const double tau = 0x1.0000000000001p0;
    hamexp_subject *subject = subject_of(hamexp_function_find("expm"), "0 3; 0 0");
    for (slong k = 0; k < COUNT(results); k++) {
        hamexp_report *report = NULL;
        hamexp_subject_check_bytes(&report, subject, results[k], strlen(results[k]), "r", &tau, 1,
                                   NULL, NULL);
        cr_assert_not_null(report);
        cr_expect_eq(hamexp_report_grade(report), k == 0 ? HAMEXP_ROUNDED : HAMEXP_ENTRYWISE);
        hamexp_report_free(report);
    }
    hamexp_subject_free(subject);
}

/* Wrong in the first batch, and never again. */
static hamexp_status answer_wrongly_once(hamexp_case *const problems[], size_t count, void *data)
{
    bool *has_erred = data, is_faulty = false;
    const hamexp_status status = answer(problems, count, &is_faulty);
    if (!*has_erred)
        hamexp_case_values(problems[0])[0] = NAN;
    *has_erred = true;
    return status;
}

Test(function, a_failure_that_does_not_repeat_is_a_finding)
{
    hamexp_options *options = test_options("tries 40 order 2");
    hamexp_findings *findings = NULL;
    bool has_erred = false;
    cr_assert_eq(hamexp_function_hunt(&findings, hamexp_function_find("expm"), answer_wrongly_once,
                                      &has_erred, options, NULL),
                 HAMEXP_DIFFERENT);
    const hamexp_report *report = hamexp_findings_report(findings, 0);
    cr_expect_eq(hamexp_report_outcome(report), HAMEXP_FAILED);
    cr_expect_eq(hamexp_report_grade(report), HAMEXP_WRONG);
    cr_expect_not_null(strstr(hamexp_report_diagnosis(report), "once, but not again"));
    hamexp_findings_free(findings);
    hamexp_options_free(options);
}
