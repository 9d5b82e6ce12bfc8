/* Each grade, and the words for it, on results with a planted fault. */
#include "support/support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

SUITE(grade);

#define ROTATION "0 1; -1 0"
#define CHAIN "-0x1p-28 0 0; 0x1p-28 -0x1p51 0; 0 0x1p51 0"
#define BESIDE_ROTATION "0 1e17 0; -1e17 0 0; 0 0 1"
#define DECAY "-1 0; 0 -50"
#define STIFF "-2 0 0; 0 -2e8 0; 0 0 -2e16"
#define STIFFER "-2 0 0 0; 0 -20 0 0; 0 0 -200 0; 0 0 0 -2e20"
#define MOST_VALUES 18

typedef enum { NONE, TIMES, BECOMES, ALL_ZERO, PRINTED, DECIMALS, SINGLE } fault;

typedef struct {
    const char *matrix;
    double tau;
    fault fault;
    int place;
    double amount;
    const char *options;
    hamexp_grade grade;
    hamexp_outcome outcome;
    const char *words, *absent;
} example;

static void plant(double *values, size_t count, const example *e)
{
    if (e->fault == TIMES)
        values[e->place] *= e->amount;
    if (e->fault == BECOMES)
        values[e->place] = e->amount;
    for (size_t v = 0; v < count; v++) {
        char text[64];
        snprintf(text, sizeof text, e->fault == PRINTED ? "%.*g" : "%.*f", e->place, values[v]);
        if (e->fault == PRINTED || e->fault == DECIMALS)
            values[v] = strtod(text, NULL);
        if (e->fault == ALL_ZERO)
            values[v] = 0;
        if (e->fault == SINGLE)
            values[v] = (float)values[v];
    }
}

static void expect_example(const example *e, hamexp_quantity quantity, slong index)
{
    hamexp_matrix *matrix = test_matrix(e->matrix);
    hamexp_options *options = test_options(e->options);
    hamexp_solver *solver = NULL;
    hamexp_report *report = NULL;
    double values[MOST_VALUES];
    cr_assert_eq(hamexp_solver_new(&solver, matrix, quantity, NULL), HAMEXP_OK);
    cr_assert_eq(hamexp_eval_doubles(values, solver, &e->tau, 1, MPFR_RNDN, NULL), HAMEXP_OK);
    plant(values, hamexp_solver_count(solver), e);
    const hamexp_status status =
        hamexp_check_doubles(&report, matrix, quantity, values, &e->tau, 1, options, NULL);
    cr_assert_eq(status, e->outcome == HAMEXP_FAILED ? HAMEXP_DIFFERENT : HAMEXP_OK, "%ld", index);
    const char *sentence = hamexp_report_diagnosis(report);
    cr_expect_eq(hamexp_report_grade(report), e->grade, "%ld: %s", index, sentence);
    cr_expect_eq(hamexp_report_count(report, e->grade), 1);
    cr_expect_eq(hamexp_report_outcome(report), e->outcome, "%ld: %s", index, sentence);
    cr_expect(strstr(sentence, e->words) && !(e->absent && strstr(sentence, e->absent)), "%ld: %s",
              index, sentence);
    hamexp_report_free(report);
    hamexp_solver_free(solver);
    hamexp_options_free(options);
    hamexp_matrix_free(matrix);
}

#define PASS HAMEXP_PASSED
#define FAIL HAMEXP_FAILED

Test(grade, of_matrices)
{
    static const example cases[] = {
        {ROTATION, 1, NONE, 0, 0, "require rounded", HAMEXP_ROUNDED, PASS, "correctly rounded"},
        {ROTATION, 1, TIMES, 0, 1 + 0x1p-50, "", HAMEXP_ENTRYWISE, PASS, "Every value"},
        {ROTATION, 1, TIMES, 0, 1 + 0x1p-50, "require rounded", HAMEXP_ENTRYWISE, FAIL, "required"},
        {ROTATION, 1, TIMES, 0, 1 + 1e-12, "", HAMEXP_WRONG, FAIL, "unstable"},
        {ROTATION, 1, TIMES, 0, 1 + 1e-12, "max-error 1e-9", HAMEXP_WRONG, PASS, "meet",
         "unstable"},
        {ROTATION, 1, TIMES, 0, 1 + 1e-12, "max-error 1e-9 require normwise", HAMEXP_WRONG, FAIL,
         "unstable"},
        {ROTATION, 1, TIMES, 0, 1 + 0x1p-50, "max-ulp 1", HAMEXP_ENTRYWISE, FAIL, "miss", "wrong"},
        {ROTATION, 38, TIMES, 0, 1 + 1e-13, "", HAMEXP_ENTRYWISE, PASS, "Every", "ill-cond"},
        {ROTATION, 1e7, TIMES, 0, 1 + 1e-9, "", HAMEXP_ENTRYWISE, PASS, "ill-conditioned"},
        {ROTATION, 1e17, TIMES, 0, -1, "", HAMEXP_INCONCLUSIVE, HAMEXP_UNDECIDED, "No digit"},
        {ROTATION, 1e17, ALL_ZERO, 0, 0, "require rounded", HAMEXP_INCONCLUSIVE, FAIL, "miss"},
        {ROTATION, 1e17, TIMES, 0, -1, "require entrywise", HAMEXP_INCONCLUSIVE, HAMEXP_UNDECIDED,
         "No digit"},
        {BESIDE_ROTATION, 1, ALL_ZERO, 0, 0, "", HAMEXP_INCONCLUSIVE, HAMEXP_UNDECIDED, "No digit"},
        {BESIDE_ROTATION, 1, ALL_ZERO, 0, 0, "require entrywise", HAMEXP_INCONCLUSIVE, FAIL,
         "miss"},
        {ROTATION, 1e17, BECOMES, 0, NAN, "", HAMEXP_WRONG, FAIL, "NaN"},
        {ROTATION, 1, PRINTED, 6, 0, "", HAMEXP_WRONG, FAIL, "right to the 6 digits", "unstable"},
        {ROTATION, 0.0123, DECIMALS, 6, 0, "", HAMEXP_WRONG, FAIL, "after the point"},
        {ROTATION, 1, BECOMES, 0, 0.5404, "", HAMEXP_WRONG, FAIL, "unstable"},
        {ROTATION, 1, SINGLE, 0, 0, "", HAMEXP_WRONG, FAIL, "--precision binary32"},
        {ROTATION, 1, SINGLE, 0, 0, "precision binary32", HAMEXP_ROUNDED, PASS, "rounded"},
        {ROTATION, 1, TIMES, 1, 1.001, "precision binary32", HAMEXP_WRONG, FAIL, "unstable"},
        {CHAIN, 1, ALL_ZERO, 0, 0, "", HAMEXP_WRONG, FAIL, "entries of the matrix"},
        {CHAIN, 1, BECOMES, 3, -1e-17, "", HAMEXP_NORMWISE, PASS, "M_2_1"},
        {CHAIN, 1, BECOMES, 3, -1e-17, "require entrywise", HAMEXP_NORMWISE, FAIL, "M_2_1"},
        {CHAIN, 1, BECOMES, 1, 1e-30, "", HAMEXP_NORMWISE, PASS, "M_1_2 should be 0"},
        {DECAY, 1, TIMES, 3, -1, "", HAMEXP_NORMWISE, PASS, "M_2_2 has the wrong sign"},
        {DECAY, 1, TIMES, 3, 2, "", HAMEXP_NORMWISE, PASS, "M_2_2 has no right digit"},
        {DECAY, 1, TIMES, 3, 0, "", HAMEXP_NORMWISE, PASS, "M_2_2 has no right digit"},
        {DECAY, 1, TIMES, 3, 1.001, "", HAMEXP_NORMWISE, PASS, "M_2_2 has lost digits"},
        {"0 1i; 1i 0", 1, BECOMES, 1, 1e-16, "", HAMEXP_ENTRYWISE, PASS, "Every value"},
        {"0 1i; 1i 0", 1, BECOMES, 1, 1e-9, "", HAMEXP_WRONG, FAIL, "unstable"},
        /* Overflow and underflow, right and wrong. */
        {"1 0; 0 -1", 800, NONE, 0, 0, "", HAMEXP_ROUNDED, PASS, "rounded"},
        {"1 0; 0 -1", 100, NONE, 0, 0, "precision binary32", HAMEXP_ROUNDED, PASS, "rounded"},
        {"1 0; 0 -1", 800, BECOMES, 0, 1e308, "", HAMEXP_WRONG, FAIL, "unstable"},
        {"1 0; 0 -1", 700, BECOMES, 0, INFINITY, "", HAMEXP_WRONG, FAIL, "infinity"},
        /* Few digits that are not right, at either end of the range. */
        {"1", 700, BECOMES, 0, 5.5e303, "", HAMEXP_WRONG, FAIL, "unstable"},
        {"1", 700, PRINTED, 4, 0, "", HAMEXP_WRONG, FAIL, "right to the 4 digits"},
        {"1", -700, BECOMES, 0, 9.9596e-305, "", HAMEXP_WRONG, FAIL, "unstable"},
        {"1", -800, BECOMES, 0, 4.0906e-317, "", HAMEXP_WRONG, FAIL, "unstable"},
        /* A tie, 3 (1 + 2^-52), of which only the even neighbour is rounded. */
        {"0 3; 0 0", 1 + 0x1p-52, NONE, 0, 0, "", HAMEXP_ROUNDED, PASS, "rounded"},
        {"0 3; 0 0", 1 + 0x1p-52, BECOMES, 1, 3 + 0x1p-51, "", HAMEXP_ENTRYWISE, PASS, "Every"},
    };
    for (slong i = 0; i < COUNT(cases); i++)
        expect_example(cases + i, HAMEXP_EXPONENTIAL, i);
}

Test(grade, of_coefficients)
{
    static const example cases[] = {
        {ROTATION, 1, NONE, 0, 0, "", HAMEXP_ROUNDED, PASS, "rounded"},
        {ROTATION, 100, TIMES, 1, 1 + 1e-13, "", HAMEXP_ENTRYWISE, PASS, "Every value"},
        {ROTATION, 1e-9, TIMES, 1, 1 + 1e-7, "", HAMEXP_NORMWISE, PASS, "x_1"},
        {ROTATION, 1, TIMES, 1, 1 + 1e-9, "", HAMEXP_WRONG, FAIL, "unstable"},
        {STIFF, 1, TIMES, 1, 1 + 1e-15, "", HAMEXP_ENTRYWISE, PASS, "Every value"},
        {STIFF, 1, ALL_ZERO, 0, 0, "", HAMEXP_WRONG, FAIL, "The x_k are wrong"},
        {STIFF, 1, TIMES, 1, 1.001, "", HAMEXP_WRONG, FAIL, "wrong"},
        {STIFFER, 1, TIMES, 1, 1 + 1e-10, "", HAMEXP_INCONCLUSIVE, HAMEXP_UNDECIDED, "sum of x_k"},
        {"800 0; 0 -1", 1, NONE, 0, 0, "", HAMEXP_ROUNDED, PASS, "rounded"},
    };
    for (slong i = 0; i < COUNT(cases); i++)
        expect_example(cases + i, HAMEXP_COEFFICIENTS, i);
}

static hamexp_grade grade_state(const char *state_text, double first, double second)
{
    const double tau = 20, values[] = {first, second};
    hamexp_matrix *matrix = test_matrix("0 1; 1 0"), *state = hx_matrix_new(2, 1);
    hamexp_report *report = NULL;
    fmpq_one(fmpq_mat_entry(state->re, 0, 0));
    test_rational(fmpq_mat_entry(state->re, 1, 0), state_text);
    hamexp_check_state_doubles(&report, matrix, state, values, &tau, 1, NULL, NULL);
    cr_assert_not_null(report);
    const hamexp_grade grade = hamexp_report_grade(report);
    hamexp_report_free(report);
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(state);
    return grade;
}

/* An ulp in (1, -1) wakes the growing mode, and that excuses what it cannot for (1, 1). */
Test(grade, of_states)
{
    cr_expect_leq(grade_state("1", exp(20), exp(20)), HAMEXP_ENTRYWISE);
    cr_expect_eq(grade_state("1", exp(20), 1.001 * exp(20)), HAMEXP_WRONG);
    cr_expect_eq(grade_state("-1", exp(-20), -1.001 * exp(-20)), HAMEXP_ENTRYWISE);
    cr_expect_eq(grade_state("-1", 1e-7, 1e-7), HAMEXP_INCONCLUSIVE);
    cr_expect_eq(grade_state("-1", 1, 1), HAMEXP_WRONG);
}
