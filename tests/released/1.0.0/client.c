/* A program written for hamexp 1.0.0, which calls each of its functions.  It is compiled against
 * the headers of that release, and must run unchanged on every later library.  Its matrix is F = [0
 * 1; -1 0], so that exp(F tau) = cos(tau) + F sin(tau).  It writes into the current folder. */
#include <hamexp.h>

#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) require(condition, #condition, __LINE__)
#define SUCCEEDS(call) REQUIRE((call) == HAMEXP_OK)

/* The doubles nearest to cos 1 and sin 1. */
#define COS_1 0x1.14a280fb5068cp-1
#define SIN_1 0x1.aed548f090ceep-1

static hamexp_context *ctx;

static void require(int holds, const char *what, int line)
{
    if (holds)
        return;
    fprintf(stderr, "client.c:%d: %s fails; the last message was '%s'\n", line, what,
            ctx ? hamexp_context_message(ctx) : "");
    exit(1);
}

static void count_note(const char *note, void *count)
{
    REQUIRE(*note != '\0');
    *(int *)count += 1;
}

static void keep_progress(uint64_t done, uint64_t total, void *finished)
{
    *(int *)finished = done == total;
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

static int entry_is(const hamexp_matrix *matrix, size_t i, size_t j, long real, long imaginary)
{
    mpq_t re, im;
    mpq_inits(re, im, NULL);
    SUCCEEDS(hamexp_matrix_get_q(re, im, matrix, i, j, ctx));
    const int equal = mpq_cmp_si(re, real, 1) == 0 && mpq_cmp_si(im, imaginary, 1) == 0;
    mpq_clears(re, im, NULL);
    return equal;
}

static void use_entries(void)
{
    hamexp_matrix *a = NULL;
    mpq_t q;
    mpc_t z;
    mpq_init(q);
    mpc_init2(z, 53);
    mpq_set_si(q, 2, 1);
    mpc_set_si_si(z, 3, 4, MPC_RNDNN);
    REQUIRE(hamexp_matrix_new(&a, 2, 3, ctx) == HAMEXP_MISUSE);
    SUCCEEDS(hamexp_matrix_new(&a, 2, 2, ctx));
    REQUIRE(hamexp_matrix_order(a) == 2);
    SUCCEEDS(hamexp_matrix_set_d(a, 0, 0, 1, ctx));
    SUCCEEDS(hamexp_matrix_set_q(a, 0, 1, q, ctx));
    SUCCEEDS(hamexp_matrix_set_fr(a, 1, 0, mpc_realref(z), ctx));
    SUCCEEDS(hamexp_matrix_set_str(a, 1, 1, "10/2", ctx));
    REQUIRE(hamexp_matrix_set_str(a, 1, 1, "five", ctx) == HAMEXP_BAD_INPUT);
    REQUIRE(strstr(hamexp_context_message(ctx), "five") != NULL);
    REQUIRE(hamexp_matrix_form(a) == HAMEXP_NO_FORM);

    /* [1 2; 3 5] loses half of its trace from each diagonal entry. */
    SUCCEEDS(hamexp_matrix_project(a, q, HAMEXP_INTERLEAVED, ctx));
    REQUIRE(mpq_cmp_si(q, 18, 1) == 0 && hamexp_matrix_form(a) == HAMEXP_INTERLEAVED);
    REQUIRE(entry_is(a, 0, 0, -2, 0) && entry_is(a, 0, 1, 2, 0) && entry_is(a, 1, 0, 3, 0));

    SUCCEEDS(hamexp_matrix_set_doubles(a, (const double[]){7, 0, 0, 1}, ctx));
    SUCCEEDS(hamexp_matrix_from_hessian(a, HAMEXP_FLIPPED, ctx));
    REQUIRE(entry_is(a, 1, 0, 7, 0) && !hamexp_matrix_is_complex(a));
    SUCCEEDS(hamexp_matrix_set_mpc(a, 0, 0, z, ctx));
    REQUIRE(entry_is(a, 0, 0, 3, 4) && hamexp_matrix_is_complex(a));
    hamexp_matrix_free(a);
    mpq_clear(q);
    mpc_clear(z);
}

static void use_invariants(const hamexp_matrix *f)
{
    mpq_t t[2], p[3];
    mpc_t z[2];
    mpq_inits(t[0], t[1], p[0], p[1], p[2], NULL);
    mpc_init2(z[0], 53);
    mpc_init2(z[1], 53);
    SUCCEEDS(hamexp_charpoly(p, NULL, f, ctx));
    REQUIRE(mpq_cmp_si(p[0], 1, 1) == 0 && mpq_sgn(p[1]) == 0 && mpq_cmp_si(p[2], 1, 1) == 0);
    SUCCEEDS(hamexp_invariants(t, p, f, ctx));
    REQUIRE(mpq_cmp_si(t[1], 1, 1) == 0 && mpq_cmp_si(p[1], 1, 1) == 0);
    SUCCEEDS(hamexp_eigenvalues(z, f, ctx));
    mpc_mul(z[1], z[0], z[1], MPC_RNDNN);
    REQUIRE(mpfr_zero_p(mpc_realref(z[0])) && mpc_cmp_si(z[1], 1) == 0);
    mpq_clears(t[0], t[1], p[0], p[1], p[2], NULL);
    mpc_clear(z[0]);
    mpc_clear(z[1]);
}

static void use_number_types(hamexp_solver *solver)
{
    mpq_t tau;
    mpfr_t x[2];
    mpc_t z[2];
    char *text[2];
    float singles[2];
    int ternary[2];
    mpq_init(tau);
    mpq_set_si(tau, 1, 1);
    for (int k = 0; k < 2; k++) {
        mpfr_init2(x[k], 53);
        mpc_init2(z[k], 53);
    }
    SUCCEEDS(hamexp_eval_fr(x, NULL, solver, tau, MPFR_RNDN, ctx));
    REQUIRE(mpfr_cmp_d(x[0], COS_1) == 0 && mpfr_cmp_d(x[1], SIN_1) == 0);
    SUCCEEDS(hamexp_eval_mpc(z, NULL, solver, tau, MPC_RNDNN, ctx));
    REQUIRE(mpfr_cmp_d(mpc_realref(z[1]), SIN_1) == 0 && mpfr_zero_p(mpc_imagref(z[1])));
    SUCCEEDS(hamexp_eval_decimal(text, ternary, solver, tau, 5, MPFR_RNDU, ctx));
    REQUIRE(strcmp(text[0], "5.4031e-01") == 0 && ternary[0] > 0);
    SUCCEEDS(hamexp_eval_ieee(singles, NULL, solver, tau, HAMEXP_BINARY32, MPFR_RNDN, ctx));
    REQUIRE(singles[0] == (float)COS_1 && singles[1] == (float)SIN_1);
    for (int k = 0; k < 2; k++) {
        mpfr_clear(x[k]);
        mpc_clear(z[k]);
        hamexp_free_string(text[k]);
    }
    mpq_clear(tau);
}

static void use_solvers(const hamexp_matrix *f)
{
    const double tau = 1;
    double psi[2];
    hamexp_solver *solver = NULL;
    hamexp_matrix *state = NULL;
    SUCCEEDS(hamexp_solver_new(&solver, f, HAMEXP_COEFFICIENTS, ctx));
    REQUIRE(hamexp_solver_count(solver) == 2);
    use_number_types(solver);
    hamexp_solver_free(solver);

    SUCCEEDS(hamexp_matrix_new(&state, 2, 1, ctx));
    SUCCEEDS(hamexp_matrix_set_d(state, 0, 0, 1, ctx));
    SUCCEEDS(hamexp_solver_new_state(&solver, f, state, ctx));
    SUCCEEDS(hamexp_eval_doubles(psi, solver, &tau, 1, MPFR_RNDN, ctx));
    REQUIRE(psi[0] == COS_1 && psi[1] == -SIN_1);
    hamexp_solver_free(solver);
    hamexp_matrix_free(state);
}

/* Leaves table.txt, and its matrix in matrix.txt. */
static void use_tables(const hamexp_matrix *f)
{
    hamexp_options *options = options_of((const char *[]){"digits", "5", NULL});
    hamexp_quantity quantity = HAMEXP_COEFFICIENTS;
    int finished = 0;
    FILE *file = create("table.txt");
    hamexp_context_set_max_memory(ctx, 1);
    REQUIRE(hamexp_write_table(file, f, HAMEXP_EXPONENTIAL, options, ctx) == HAMEXP_LIMIT);
    hamexp_context_set_max_memory(ctx, 0);
    fclose(file);

    file = create("table.txt");
    hamexp_context_set_progress_handler(ctx, keep_progress, &finished);
    SUCCEEDS(hamexp_write_table(file, f, HAMEXP_EXPONENTIAL, options, ctx));
    hamexp_context_set_progress_handler(ctx, NULL, NULL);
    REQUIRE(wrote(file, "\n1 5.4030e-01 8.4147e-01 -8.4147e-01 5.4030e-01\n") && finished);
    SUCCEEDS(hamexp_table_verify("table.txt", ctx));
    SUCCEEDS(hamexp_table_is_current("table.txt", f, HAMEXP_EXPONENTIAL, options, ctx));
    REQUIRE(hamexp_table_is_current("table.txt", f, HAMEXP_EXPONENTIAL, NULL, ctx) ==
            HAMEXP_DIFFERENT);

    FILE *taus = create("tau.txt");
    file = create("matrix.txt");
    SUCCEEDS(hamexp_table_export(file, taus, &quantity, "table.txt", ctx));
    REQUIRE(wrote(file, "-1") && wrote(taus, "1") && quantity == HAMEXP_EXPONENTIAL);
    REQUIRE(hamexp_is_table("table.txt") && !hamexp_is_table("matrix.txt"));
    hamexp_matrix *again = NULL;
    SUCCEEDS(hamexp_matrix_read(&again, "matrix.txt", NULL, ctx));
    REQUIRE(entry_is(again, 1, 0, -1, 0));
    hamexp_matrix_free(again);
    hamexp_options_free(options);
}

/* The five digits of table.txt are too few for a code in doubles. */
static void use_check(void)
{
    hamexp_options *options = options_of((const char *[]){"json", NULL, NULL});
    hamexp_report *report = NULL;
    double tau = 0, error = 0;
    REQUIRE(hamexp_check(&report, "matrix.txt", "table.txt", NULL, ctx) == HAMEXP_DIFFERENT);
    REQUIRE(*hamexp_report_diagnosis(report) != '\0');
    REQUIRE(hamexp_report_point(&tau, &error, report, 0) && tau == 1);
    REQUIRE(error > 2.5e-6 && error < 2.6e-6);
    REQUIRE(hamexp_report_figure(report, HAMEXP_FIGURE_MAX_ERROR) == error);
    REQUIRE(hamexp_report_figure(report, HAMEXP_FIGURE_WORST_TAU) == 1);
    FILE *file = create("out.txt");
    SUCCEEDS(hamexp_report_write(file, report, options, ctx));
    REQUIRE(wrote(file, "\"pass\": false"));
    hamexp_report_free(report);
    hamexp_options_free(options);
}

static void use_reports(const hamexp_matrix *f)
{
    hamexp_options *options = options_of((const char *[]){"json", NULL, NULL});
    FILE *file = create("out.txt");
    SUCCEEDS(hamexp_write_analysis(file, f, options, ctx));
    REQUIRE(wrote(file, "\"stable\": true"));
    file = create("out.txt");
    SUCCEEDS(hamexp_write_study(file, f, options, ctx));
    REQUIRE(wrote(file, "\"bits\": 53"));
    file = create("out.txt");
    SUCCEEDS(hamexp_write_formula(file, f, NULL, ctx));
    REQUIRE(wrote(file, "x_0(tau) = cos("));
    hamexp_options_free(options);

    options = options_of((const char *[]){"pattern", "1", "family", "stable", "order", "2", NULL});
    file = create("out.txt");
    SUCCEEDS(hamexp_write_pattern(file, options, ctx));
    REQUIRE(wrote(file, "x_0(tau) = cos(w1*tau)"));
    file = create("out.txt");
    SUCCEEDS(hamexp_write_generated(file, options, ctx));
    REQUIRE(wrote(file, "stable"));
    hamexp_options_free(options);
}

int main(void)
{
    static const char text[] = "A rotation\n0 1\n-1 0\n";
    REQUIRE(strtol(hamexp_version(), NULL, 10) == HAMEXP_VERSION_MAJOR);
    ctx = hamexp_context_new();
    hamexp_context_set_threads(ctx, 1);
    hamexp_context_set_max_bits(ctx, 10000);

    hamexp_matrix *f = NULL;
    int notes = 0;
    hamexp_context_set_note_handler(ctx, count_note, &notes);
    SUCCEEDS(hamexp_matrix_parse(&f, text, strlen(text), "text", NULL, ctx));
    hamexp_context_set_note_handler(ctx, NULL, NULL);
    REQUIRE(notes == 1); /* for the title */

    use_entries();
    use_invariants(f);
    use_solvers(f);
    use_tables(f);
    use_check();
    use_reports(f);
    hamexp_context_set_method(ctx, HAMEXP_DIRECT);
    use_solvers(f);

    hamexp_matrix_free(f);
    hamexp_context_free(ctx);
    hamexp_free_cache();
    return 0;
}
