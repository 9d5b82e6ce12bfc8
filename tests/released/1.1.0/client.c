/* A program written for hamexp 1.1.0, which calls each function that this release added.  It is
 * compiled against the headers of that release, and must run unchanged on every later library.
 * It writes into the current folder. */
#include <hamexp.h>

#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)
#define SUCCEEDS(call) REQUIRE((call) == HAMEXP_OK)

/* The doubles nearest to cos 1 and sin 1. */
#define COS_1 0x1.14a280fb5068cp-1
#define SIN_1 0x1.aed548f090ceep-1

/* exp(F tau) = cos(tau) + F sin(tau) */
static const double rotation[4] = {0, 1, -1, 0};

/* At gamma = 2 a drift of length L has R12 = R34 = L and R56 = L / 3.  So the first row is right,
 * and the second, whose RE12 should be 4.5, is wrong. */
static const char twiss[] =
    "@ GAMMA 2\n"
    "NAME,KEYWORD,L,RE11,RE12,RE13,RE14,RE15,RE16,RE21,RE22,RE23,RE24,RE25,RE26,"
    "RE31,RE32,RE33,RE34,RE35,RE36,RE41,RE42,RE43,RE44,RE45,RE46,"
    "RE51,RE52,RE53,RE54,RE55,RE56,RE61,RE62,RE63,RE64,RE65,RE66\n"
    "D1,DRIFT,3,1,3,0,0,0,0,0,1,0,0,0,0,0,0,1,3,0,0,0,0,0,1,0,0,0,0,0,0,1,1,0,0,0,0,0,1\n"
    "D2,DRIFT,1.5,1,5.5,0,0,0,0,0,1,0,0,0,0,0,0,1,4.5,0,0,0,0,0,1,0,0,0,0,0,0,1,1.5,0,0,0,0,0,1\n";

static hamexp_context *ctx;
static size_t allocations;

static void require(int holds, const char *what, int line)
{
    if (holds)
        return;
    fprintf(stderr, "client.c:%d: %s fails; the last message was '%s'\n", line, what,
            ctx ? hamexp_context_message(ctx) : "");
    exit(1);
}

static void *allocate(size_t size)
{
    void *block = malloc(size);
    REQUIRE(block != NULL);
    allocations++;
    return block;
}

static FILE *create(const char *path)
{
    FILE *file = fopen(path, "w+");
    REQUIRE(file != NULL);
    return file;
}

/* Whether the file has these words near its start.  Closes it. */
static int wrote(FILE *file, const char *words)
{
    char text[4096] = "";
    REQUIRE(fseek(file, 0, SEEK_SET) == 0);
    REQUIRE(fread(text, 1, sizeof text - 1, file) > 0);
    fclose(file);
    return strstr(text, words) != NULL;
}

/* From names and values in turn, up to a name that is NULL. */
static hamexp_options *options_of(const char *const *words)
{
    hamexp_options *options = hamexp_options_new();
    for (; *words; words += 2)
        SUCCEEDS(hamexp_options_set(options, words[0], words[1], ctx));
    return options;
}

static hamexp_matrix *matrix_of(size_t columns, const double *values)
{
    hamexp_matrix *matrix = NULL;
    SUCCEEDS(hamexp_matrix_new(&matrix, 2, columns, ctx));
    SUCCEEDS(hamexp_matrix_set_doubles(matrix, values, ctx));
    return matrix;
}

static void use_matrices(const hamexp_matrix *f)
{
    hamexp_matrix *a = matrix_of(2, rotation);
    mpq_t re, im;
    mpq_inits(re, im, NULL);
    mpq_set_si(im, 1, 1);
    SUCCEEDS(hamexp_matrix_set_complex_doubles(a, (const double[]){1, 2, 0, 0, 0, 0, 0, 0}, ctx));
    SUCCEEDS(hamexp_matrix_scale(a, re, im, ctx));
    SUCCEEDS(hamexp_matrix_get_q(re, im, a, 0, 0, ctx));
    REQUIRE(mpq_cmp_si(re, -2, 1) == 0 && mpq_cmp_si(im, 1, 1) == 0);
    mpq_clears(re, im, NULL);
    hamexp_matrix_free(a);

    mpfr_t t[2], p[2];
    mpfr_inits2(53, t[0], t[1], p[0], p[1], (mpfr_ptr)NULL);
    SUCCEEDS(hamexp_invariants_fr(t, p, f, MPFR_RNDN, ctx));
    REQUIRE(mpfr_cmp_si(t[1], 1) == 0 && mpfr_cmp_si(p[1], 1) == 0);
    mpfr_clears(t[0], t[1], p[0], p[1], (mpfr_ptr)NULL);
}

static void use_stacks(void)
{
    double m[8];
    float single[4];
    SUCCEEDS(hamexp_expm_doubles(m, (const double[]){0, 1, -1, 0, 0, 1, 0, 0}, 2, 2,
                                 (const double[]){1, 3}, MPFR_RNDN, ctx));
    REQUIRE(m[0] == COS_1 && m[2] == -SIN_1 && m[4] == 1 && m[5] == 3);
    SUCCEEDS(hamexp_expm_complex_doubles(m, (const double[]){0, 1}, 1, 1, NULL, MPFR_RNDN, ctx));
    REQUIRE(m[0] == COS_1 && m[1] == SIN_1);
    SUCCEEDS(hamexp_expm_floats(single, (const float[]){0, 1, -1, 0}, 2, 1, NULL, MPFR_RNDN, ctx));
    REQUIRE(single[0] == (float)COS_1 && single[2] == (float)-SIN_1);
    SUCCEEDS(hamexp_expm_complex_floats(single, (const float[]){0, 1}, 1, 1, NULL, MPFR_RNDN, ctx));
    REQUIRE(single[0] == (float)COS_1 && single[1] == (float)SIN_1);
}

static void use_analysis_numbers(const hamexp_analysis *analysis)
{
    mpq_t q;
    mpfr_t x;
    char *text = NULL;
    double gap = 0;
    mpq_init(q);
    mpfr_init2(x, 53);
    REQUIRE(hamexp_analysis_count(analysis, HAMEXP_ANALYSIS_CHARPOLY) == 3);
    SUCCEEDS(hamexp_analysis_get_q(q, analysis, HAMEXP_ANALYSIS_CHARPOLY, 0, ctx));
    SUCCEEDS(hamexp_analysis_get_str(&text, analysis, HAMEXP_ANALYSIS_P, 1, ctx));
    SUCCEEDS(hamexp_analysis_get_d(&gap, analysis, HAMEXP_ANALYSIS_MIN_GAP, 0, ctx));
    SUCCEEDS(hamexp_analysis_get_fr(x, analysis, HAMEXP_ANALYSIS_FREQUENCY, 0, ctx));
    REQUIRE(mpq_cmp_si(q, 1, 1) == 0 && strcmp(text, "1") == 0);
    REQUIRE(gap == 2 && mpfr_cmp_si(x, 1) == 0);
    hamexp_free_string(text);
    mpfr_clear(x);
    mpq_clear(q);
}

static void use_analysis(const hamexp_matrix *f)
{
    hamexp_analysis *analysis = NULL;
    hamexp_context_cancel(ctx);
    REQUIRE(hamexp_analysis_new(&analysis, f, HAMEXP_NO_FORM, 20, ctx) == HAMEXP_CANCELLED);
    hamexp_context_resume(ctx);
    SUCCEEDS(hamexp_analysis_new(&analysis, f, HAMEXP_NO_FORM, 20, ctx));
    REQUIRE(hamexp_analysis_order(analysis) == 2 && hamexp_analysis_zero_pairs(analysis) == 0);
    REQUIRE(hamexp_analysis_form(analysis) == HAMEXP_INTERLEAVED);
    REQUIRE(hamexp_analysis_fits(analysis, HAMEXP_BLOCK));
    REQUIRE(hamexp_analysis_defect(NULL, NULL, analysis) == HAMEXP_NO_FORM);
    REQUIRE(!hamexp_analysis_is_degenerate(analysis));
    REQUIRE(hamexp_analysis_is_diagonalizable(analysis));
    REQUIRE(hamexp_analysis_is_stable(analysis) && hamexp_analysis_is_stable_backward(analysis));
    REQUIRE(strcmp(hamexp_analysis_kind(analysis, 0), "elliptic") == 0);
    REQUIRE(hamexp_analysis_multiplicity(analysis, 0) == 1);
    REQUIRE(hamexp_analysis_jordan_block(analysis, 0, 0) == 1);
    REQUIRE(hamexp_analysis_krein_count(analysis, 0, 1) == 1);
    use_analysis_numbers(analysis);
    hamexp_analysis_free(analysis);

    /* As a map, F is a quarter of a turn. */
    FILE *file = create("out.txt");
    SUCCEEDS(hamexp_write_map_analysis(file, f, NULL, ctx));
    REQUIRE(wrote(file, "2.50000"));
}

static void use_table(const hamexp_matrix *f)
{
    hamexp_options *options = options_of((const char *[]){"tau", "1/2,3", NULL});
    hamexp_table *table = NULL;
    double taus[2];
    FILE *file = create("table.txt");
    SUCCEEDS(hamexp_write_table(file, f, HAMEXP_EXPONENTIAL, options, ctx));
    fclose(file);
    REQUIRE(!hamexp_is_line_table("table.txt"));
    SUCCEEDS(hamexp_table_open(&table, "table.txt", ctx));
    REQUIRE(hamexp_matrix_order(hamexp_table_matrix(table)) == 2 && !hamexp_table_state(table));
    REQUIRE(hamexp_table_quantity(table) == HAMEXP_EXPONENTIAL);
    REQUIRE(hamexp_table_tau_count(table) == 2);
    SUCCEEDS(hamexp_table_get_taus(taus, table, ctx));
    REQUIRE(taus[0] == 0.5 && taus[1] == 3);
    hamexp_table_free(table);
    hamexp_options_free(options);
}

/* The row for tau = 0 is right.  That for tau = 1 has -0.8125 for -sin 1. */
static void use_report(const hamexp_matrix *f)
{
    const double taus[2] = {0, 1}, values[8] = {1, 0, 0, 1, COS_1, SIN_1, -0.8125, COS_1};
    hamexp_report *report = NULL;
    size_t index = 0, row = 0;
    double value = 0, expected = 0, tolerance = 0;
    REQUIRE(hamexp_check_doubles(&report, f, HAMEXP_EXPONENTIAL, values, taus, 2, NULL, ctx) ==
            HAMEXP_DIFFERENT);
    REQUIRE(hamexp_report_outcome(report) == HAMEXP_FAILED);
    REQUIRE(strcmp(hamexp_grade_name(hamexp_report_grade(report)), "wrong") == 0);
    REQUIRE(hamexp_report_count(report, HAMEXP_ROUNDED) == 1);
    REQUIRE(hamexp_report_count(report, HAMEXP_WRONG) == 1);
    REQUIRE(hamexp_report_point_outcome(report, 0) == HAMEXP_PASSED);
    REQUIRE(hamexp_report_point_outcome(report, 1) == HAMEXP_FAILED);
    REQUIRE(hamexp_report_entry(&index, &row, &value, &expected, report));
    REQUIRE(index == 2 && row == 1 && value == -0.8125 && expected == -SIN_1);

    /* 100 u, since the condition number is below 1. */
    SUCCEEDS(hamexp_report_tolerance(&tolerance, report, 0.5, ctx));
    REQUIRE(tolerance > 99 * 0x1p-53 && tolerance < 101 * 0x1p-53);
    hamexp_report_free(report);
}

static void use_other_checks(const hamexp_matrix *f)
{
    static const char row[] = "1 0.54030230586813977 0.8414709848078965\n";
    const double tau = 1, psi[2] = {COS_1, -SIN_1};
    hamexp_matrix *state = matrix_of(1, (const double[]){1, 0});
    hamexp_report *report = NULL;
    SUCCEEDS(hamexp_check_state_doubles(&report, f, state, psi, &tau, 1, NULL, ctx));
    REQUIRE(hamexp_report_grade(report) == HAMEXP_ROUNDED);
    hamexp_report_free(report);
    hamexp_matrix_free(state);

    SUCCEEDS(hamexp_check_bytes(&report, f, HAMEXP_COEFFICIENTS, row, strlen(row), "row", &tau, 1,
                                NULL, ctx));
    REQUIRE(hamexp_report_grade(report) == HAMEXP_ROUNDED);
    hamexp_report_free(report);
}

static hamexp_status right_code(hamexp_trial trials[], size_t count, void *data)
{
    hamexp_status status = HAMEXP_OK;
    *(size_t *)data += count;
    for (size_t k = 0; k < count && status == HAMEXP_OK; k++)
        status = hamexp_expm_doubles(trials[k].values, trials[k].matrix, trials[k].order, 1,
                                     &trials[k].tau, MPFR_RNDN, NULL);
    return status;
}

/* Prints the unit matrix, whatever it is asked. */
static hamexp_status idle_code(hamexp_trial trials[], size_t count, void *data)
{
    static const char row[] = "1 1 0 0 1\n";
    (void)data;
    for (size_t k = 0; k < count; k++) {
        REQUIRE(trials[k].order == 2 && trials[k].tau == 1);
        REQUIRE(trials[k].failure[0] == '\0' && !trials[k].timed_out);
        SUCCEEDS(hamexp_trial_read(&trials[k], row, strlen(row), "row", NULL));
        REQUIRE(trials[k].values[0] == 1 && trials[k].values[1] == 0);
    }
    return HAMEXP_OK;
}

static hamexp_status failing_code(hamexp_trial trials[], size_t count, void *data)
{
    for (size_t k = 0; k < count; k++)
        snprintf(trials[k].failure, HAMEXP_FAILURE_SIZE, "%s", (const char *)data);
    return HAMEXP_OK;
}

/* Its figures must be those that the check gives the unit matrix. */
static void use_finding(const hamexp_finding *finding)
{
    const double unit[4] = {1, 0, 0, 1};
    REQUIRE(finding != NULL && finding->order == 2 && finding->tau == 1);
    REQUIRE(finding->grade == HAMEXP_WRONG && finding->error > finding->tolerance);
    REQUIRE(finding->condition > 0 && finding->count > 0 && *finding->diagnosis != '\0');
    REQUIRE(finding->least_norm > 0 && finding->least_norm <= finding->most_norm);

    hamexp_matrix *matrix = matrix_of(2, finding->matrix);
    hamexp_report *report = NULL;
    REQUIRE(hamexp_check_doubles(&report, matrix, HAMEXP_EXPONENTIAL, unit, &finding->tau, 1, NULL,
                                 ctx) == HAMEXP_DIFFERENT);
    const double ratio = finding->error / hamexp_report_figure(report, HAMEXP_FIGURE_MAX_ERROR);
    REQUIRE(ratio > 0.999 && ratio < 1.001);
    hamexp_report_free(report);
    hamexp_matrix_free(matrix);
}

static void use_hunt(void)
{
    hamexp_options *options = options_of(
        (const char *[]){"order", "2", "tries", "40", "seed", "3", "unit-tau", NULL, NULL});
    hamexp_findings *findings = NULL;
    size_t trials = 0;
    SUCCEEDS(hamexp_hunt(&findings, right_code, &trials, options, ctx));
    REQUIRE(hamexp_findings_tried(findings) == 40 && trials == 40);
    REQUIRE(hamexp_findings_get(findings, 0) == NULL);
    hamexp_findings_free(findings);

    REQUIRE(hamexp_hunt(&findings, idle_code, NULL, options, ctx) == HAMEXP_DIFFERENT);
    REQUIRE(hamexp_findings_tried(findings) == 40);
    use_finding(hamexp_findings_get(findings, 0));
    hamexp_findings_free(findings);

    char cause[] = "out of paper";
    FILE *file = create("out.txt");
    REQUIRE(hamexp_hunt(&findings, failing_code, cause, options, ctx) == HAMEXP_DIFFERENT);
    SUCCEEDS(hamexp_findings_write(file, findings, NULL, ctx));
    REQUIRE(wrote(file, cause));
    hamexp_findings_free(findings);
    hamexp_options_free(options);
}

static void use_elements(const hamexp_lattice *lattice)
{
    mpq_t s;
    mpq_init(s);
    REQUIRE(hamexp_lattice_count(lattice) == 2);
    REQUIRE(strcmp(hamexp_lattice_name(lattice, 1), "D2") == 0 && !hamexp_lattice_name(lattice, 2));
    SUCCEEDS(hamexp_lattice_position(s, lattice, 0, ctx));
    REQUIRE(mpq_cmp_si(s, 3, 1) == 0);
    SUCCEEDS(hamexp_lattice_position(s, lattice, 1, ctx));
    REQUIRE(mpq_cmp_si(s, 9, 2) == 0);
    REQUIRE(hamexp_lattice_position(s, lattice, 2, ctx) == HAMEXP_MISUSE);
    mpq_clear(s);
}

static void use_line(const hamexp_lattice *lattice)
{
    enum { R12 = 1, R56 = 29 };
    double m[2 * HAMEXP_MAP_SIZE];
    SUCCEEDS(hamexp_line_doubles(m, lattice, HAMEXP_FROM_START, MPFR_RNDN, ctx));
    REQUIRE(m[R12] == 3 && m[R56] == 1 && m[HAMEXP_MAP_SIZE + R12] == 4.5);
    SUCCEEDS(hamexp_line_doubles(m, lattice, HAMEXP_EACH, MPFR_RNDN, ctx));
    REQUIRE(m[HAMEXP_MAP_SIZE + R12] == 1.5 && m[HAMEXP_MAP_SIZE + R56] == 0.5);

    /* Three bits hold 4 and 5, but not 4.5. */
    mpfr_t x[HAMEXP_MAP_SIZE];
    for (int k = 0; k < HAMEXP_MAP_SIZE; k++)
        mpfr_init2(x[k], 3);
    SUCCEEDS(hamexp_line_fr(x, lattice, HAMEXP_END, MPFR_RNDU, ctx));
    REQUIRE(mpfr_cmp_si(x[R12], 5) == 0 && mpfr_cmp_d(x[R56], 1.5) == 0);
    for (int k = 0; k < HAMEXP_MAP_SIZE; k++)
        mpfr_clear(x[k]);
}

static void use_line_table(const hamexp_lattice *lattice)
{
    hamexp_options *options = options_of((const char *[]){"digits", "3", "end", NULL, NULL});
    hamexp_table *table = NULL;
    FILE *file = create("line.txt");
    SUCCEEDS(hamexp_write_line(file, lattice, options, ctx));
    REQUIRE(wrote(file, "\n1.00e+00 4.50e+00 0 0 0 0\n"));
    REQUIRE(hamexp_is_line_table("line.txt"));
    REQUIRE(hamexp_table_open(&table, "line.txt", ctx) == HAMEXP_BAD_INPUT);
    SUCCEEDS(hamexp_table_verify("line.txt", ctx));
    SUCCEEDS(hamexp_line_is_current("line.txt", lattice, options, ctx));
    REQUIRE(hamexp_line_is_current("line.txt", lattice, NULL, ctx) == HAMEXP_DIFFERENT);
    hamexp_options_free(options);
}

static void use_line_report(const hamexp_lattice *lattice)
{
    hamexp_line_report *report = NULL;
    hamexp_line_point point;
    REQUIRE(hamexp_line_check(&report, lattice, NULL, ctx) == HAMEXP_DIFFERENT);
    REQUIRE(hamexp_line_report_outcome(report) == HAMEXP_FAILED);
    REQUIRE(strcmp(hamexp_line_report_first_failure(report), "D2") == 0);
    REQUIRE(hamexp_line_report_point(&point, report, 0) && point.s == 3 && point.error == 0);
    REQUIRE(point.grade == HAMEXP_ROUNDED && point.outcome == HAMEXP_PASSED);
    REQUIRE(hamexp_line_report_point(&point, report, 1) && point.s == 4.5);
    REQUIRE(point.error > 0.1 && point.error > point.tolerance);
    REQUIRE(point.grade == HAMEXP_WRONG && point.outcome == HAMEXP_FAILED);
    REQUIRE(!hamexp_line_report_point(&point, report, 2));
    FILE *file = create("out.txt");
    SUCCEEDS(hamexp_line_report_write(file, report, NULL, ctx));
    REQUIRE(wrote(file, "RE12 = 5.5 for 4.5"));
    hamexp_line_report_free(report);
}

static void use_lattices(void)
{
    hamexp_lattice *lattice = NULL;
    FILE *file = create("twiss.csv");
    fputs(twiss, file);
    fclose(file);
    SUCCEEDS(hamexp_lattice_read(&lattice, "twiss.csv", NULL, ctx));
    use_elements(lattice);
    use_line(lattice);
    use_line_table(lattice);
    use_line_report(lattice);
    hamexp_lattice_free(lattice);

    /* Without its last row the table is right. */
    const size_t size = (size_t)(strstr(twiss, "D2") - twiss);
    hamexp_line_report *report = NULL;
    SUCCEEDS(hamexp_lattice_parse(&lattice, twiss, size, "twiss", NULL, ctx));
    SUCCEEDS(hamexp_line_check(&report, lattice, NULL, ctx));
    REQUIRE(hamexp_line_report_outcome(report) == HAMEXP_PASSED);
    REQUIRE(hamexp_line_report_first_failure(report) == NULL);
    hamexp_line_report_free(report);
    hamexp_lattice_free(lattice);
}

int main(void)
{
    hamexp_set_memory_functions(allocate, calloc, realloc, free);
    ctx = hamexp_context_new();
    hamexp_context_set_threads(ctx, 1);
    hamexp_matrix *f = matrix_of(2, rotation);

    use_matrices(f);
    use_stacks();
    use_analysis(f);
    use_table(f);
    use_report(f);
    use_other_checks(f);
    use_hunt();
    use_lattices();
    REQUIRE(allocations > 0);

    hamexp_matrix_free(f);
    hamexp_context_free(ctx);
    hamexp_free_cache();
    return 0;
}
