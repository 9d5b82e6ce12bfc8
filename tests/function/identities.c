/* The functions beside exp, held against identities and exact values. */
#include "support/support.h"

#include "function/truth.h"
#include "grade/grade.h"

#include <math.h>

SUITE(functions);

enum { PREC = 400, ROUNDS = 40 };

/* With eighths from -1 to 1, of which a third are 0. */
static hamexp_matrix *draw(slong rows, slong columns, bool is_complex, uint64_t *seed)
{
    hamexp_matrix *matrix = hx_matrix_new(rows, columns);
    matrix->is_complex = is_complex;
    for (slong k = 0; k < rows * columns * (is_complex ? 2 : 1); k++) {
        fmpq_mat_struct *part = k < rows * columns ? matrix->re : matrix->im;
        if (hx_random(seed, 0, 2) > 0)
            fmpq_set_si(fmpq_mat_entry(part, k / columns % rows, k % columns),
                        hx_random(seed, -8, 8), 8);
    }
    return matrix;
}

static void init_balls(acb_mat_t out, const hamexp_matrix *matrix)
{
    acb_mat_init(out, hx_order(matrix), hx_columns(matrix));
    hx_matrix_enclose(out, matrix, PREC);
}

/* Balls around the rounded values. */
static void init_values(acb_mat_t out, const char *name, hamexp_subject subject, const fmpq_t tau)
{
    const hx_target target = {2, TEST_BITS, -100000, 100000, false, MPFR_RNDN};
    hamexp_solver *solver = NULL;
    hamexp_context ctx = {0};
    fmpq_t x;
    fmpq_init(x);
    subject.function = hamexp_function_find(name);
    cr_assert_eq(hx_open(&solver, &subject, &ctx), HAMEXP_OK, "%s", ctx.message);
    cr_assert_eq(hx_solve_row(solver, tau, &target, &ctx), HAMEXP_OK, "%s", ctx.message);
    acb_mat_init(out, solver->quantity.order, solver->quantity.columns);
    for (slong v = 0; v < solver->quantity.count; v++) {
        const hx_place at = hx_value_place(&solver->quantity, v);
        arb_ptr ball = acb_realref(acb_mat_entry(out, at.row, at.column)) + at.part;
        hx_rounded_get_fmpq(x, solver->row + v, 2);
        arb_set_fmpq(ball, x, PREC);
        arf_get_mag(arb_radref(ball), arb_midref(ball));
        mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), -TEST_BITS);
    }
    hamexp_solver_free(solver);
    fmpq_clear(x);
}

static void expect_same(const acb_mat_t a, const acb_mat_t b, uint64_t seed)
{
    cr_expect(acb_mat_overlaps(a, b), "seed %lu", seed);
    for (slong k = 0; k < acb_mat_nrows(a) * acb_mat_ncols(a); k++) {
        acb_srcptr x = acb_mat_entry(a, k / acb_mat_ncols(a), k % acb_mat_ncols(a));
        acb_srcptr y = acb_mat_entry(b, k / acb_mat_ncols(a), k % acb_mat_ncols(a));
        cr_expect(mag_cmp_2exp_si(arb_radref(acb_realref(x)), -TEST_BITS / 2) < 0 &&
                      mag_cmp_2exp_si(arb_radref(acb_realref(y)), -TEST_BITS / 2) < 0,
                  "seed %lu", seed);
    }
}

typedef struct {
    uint64_t seed;
    hamexp_subject subject;
    fmpq_t tau;
    arb_t t;
    acb_mat_t f, w, m; /* m = exp(f tau), by Arb */
} sample;

static void for_each_sample(void (*check)(const sample *), bool is_square)
{
    for (uint64_t round = 0; round < ROUNDS; round++) {
        uint64_t seed = round;
        const slong n = hx_random(&seed, 1, 4);
        hamexp_matrix *f = draw(n, n, round % 4 == 1, &seed);
        hamexp_matrix *w = draw(n, is_square ? n : hx_random(&seed, 1, 5), round % 3 == 1, &seed);
        sample s = {.seed = round,
                    .subject = {.matrix = f, .operand = w, .index = hx_random(&seed, 1, 5)}};
        fmpq_init(s.tau);
        arb_init(s.t);
        fmpq_set_si(s.tau, 2 * hx_random(&seed, -10, 10) + 1, 6);
        arb_set_fmpq(s.t, s.tau, PREC);
        init_balls(s.f, f);
        init_balls(s.w, w);
        acb_mat_init(s.m, n, n);
        acb_mat_scalar_mul_arb(s.m, s.f, s.t, PREC);
        acb_mat_exp(s.m, s.m, PREC);
        check(&s);
        acb_mat_clear(s.f);
        acb_mat_clear(s.w);
        acb_mat_clear(s.m);
        fmpq_clear(s.tau);
        arb_clear(s.t);
        hamexp_matrix_free(f);
        hamexp_matrix_free(w);
    }
}

static void check_derivative(const sample *s)
{
    acb_mat_t got, wanted;
    init_values(got, "frechet",
                (hamexp_subject){.matrix = s->subject.matrix, .operand = s->subject.matrix},
                s->tau);
    init_balls(wanted, s->subject.matrix);
    acb_mat_mul(wanted, wanted, s->m, PREC);
    acb_mat_scalar_mul_arb(wanted, wanted, s->t, PREC);
    expect_same(got, wanted, s->seed);
    acb_mat_clear(got);

    /* F L - L F = E M - M E, for any E. */
    acb_mat_t other;
    init_values(got, "frechet", s->subject, s->tau);
    init_balls(other, s->subject.matrix);
    acb_mat_mul(other, got, s->f, PREC);
    acb_mat_mul(got, s->f, got, PREC);
    acb_mat_sub(got, got, other, PREC);
    acb_mat_mul(wanted, s->m, s->w, PREC);
    acb_mat_mul(other, s->w, s->m, PREC);
    acb_mat_sub(wanted, wanted, other, PREC);
    expect_same(got, wanted, s->seed);
    acb_mat_clear(got);
    acb_mat_clear(wanted);
    acb_mat_clear(other);
}

Test(functions, the_derivative_along_f_is_tau_f_m)
{
    for_each_sample(check_derivative, true);
}

static void check_gramian(const sample *s)
{
    acb_mat_t g, left, right;
    init_values(g, "gramian", s->subject, s->tau);
    init_balls(left, s->subject.matrix);
    init_balls(right, s->subject.matrix);
    acb_mat_conjugate_transpose(right, s->f);
    acb_mat_mul(right, g, right, PREC);
    acb_mat_mul(left, s->f, g, PREC);
    acb_mat_add(left, left, right, PREC);
    acb_mat_add(left, left, s->w, PREC);
    acb_mat_conjugate_transpose(right, s->m);
    acb_mat_mul(right, s->w, right, PREC);
    acb_mat_mul(right, s->m, right, PREC);
    expect_same(left, right, s->seed);
    acb_mat_clear(g);
    acb_mat_clear(left);
    acb_mat_clear(right);
}

Test(functions, the_gramian_solves_lyapunovs_equation)
{
    for_each_sample(check_gramian, true);
}

/* phi_(k-1)(z) = z phi_k(z) + 1 / (k-1)!, down to exp; and the integral is tau phi_1. */
static void check_phi(const sample *s)
{
    hamexp_subject first = s->subject;
    acb_mat_t got, term, wanted;
    init_values(got, "phi", s->subject, s->tau);
    init_balls(term, s->subject.operand);
    init_balls(wanted, s->subject.operand);
    for (slong k = s->subject.index - 1; k >= 0; k--) {
        acb_mat_mul(got, s->f, got, PREC);
        acb_mat_scalar_mul_arb(got, got, s->t, PREC);
        acb_mat_scalar_div_si(term, s->w, lround(tgamma((double)k + 1)), PREC);
        acb_mat_add(got, got, term, PREC);
    }
    acb_mat_mul(wanted, s->m, s->w, PREC);
    expect_same(got, wanted, s->seed);
    acb_mat_clear(got);
    acb_mat_clear(term);

    first.index = 1;
    init_values(got, "integral", s->subject, s->tau);
    init_values(term, "phi", first, s->tau);
    acb_mat_scalar_mul_arb(term, term, s->t, PREC);
    expect_same(got, term, s->seed);
    acb_mat_clear(got);
    acb_mat_clear(term);
    acb_mat_clear(wanted);
}

Test(functions, phi_obeys_its_recurrence)
{
    for_each_sample(check_phi, false);
}

static void expect_logarithm(const hamexp_matrix *map, const fmpq_t tau, uint64_t seed)
{
    acb_mat_t got, wanted;
    arb_t t;
    arb_init(t);
    arb_set_fmpq(t, tau, PREC);
    init_values(got, "logm", (hamexp_subject){.matrix = map}, tau);
    init_balls(wanted, map);
    acb_mat_scalar_mul_arb(got, got, t, PREC);
    acb_mat_exp(got, got, PREC);
    expect_same(got, wanted, seed);
    acb_mat_clear(got);
    acb_mat_clear(wanted);
    arb_clear(t);
}

/* Every kind of spectrum is moved to the right of 0, and has its Jordan blocks there. */
static void check_logarithm(const sample *s)
{
    hamexp_matrix *maps[] = {hx_matrix_copy(s->subject.matrix), test_random_matrix(s->seed)};
    for (int k = 0; k < 2; k++) {
        for (slong i = 0; i < hx_order(maps[k]); i++)
            fmpq_add_si(fmpq_mat_entry(maps[k]->re, i, i), fmpq_mat_entry(maps[k]->re, i, i),
                        k == 0 ? 5 : 2);
        expect_logarithm(maps[k], s->tau, s->seed);
        hamexp_matrix_free(maps[k]);
    }
}

Test(functions, exp_undoes_the_logarithm)
{
    for_each_sample(check_logarithm, true);
}

/* ---- The estimates for a grade ---- */

static void init_exact(acb_mat_t out, const char *name, const sample *s, const hamexp_matrix *f,
                       const hamexp_matrix *w)
{
    const bool has_operand = hamexp_function_find(name)->operand != NULL;
    init_values(
        out, name,
        (hamexp_subject){.matrix = f, .operand = has_operand ? w : NULL, .index = s->subject.index},
        s->tau);
}

/* The derivative of each real value by one real entry, to some 25 digits. */
static void differentiate(double *out, const char *name, const sample *s, hamexp_matrix *f,
                          hamexp_matrix *w, fmpq *entry)
{
    enum { STEP_BITS = 90 };
    acb_mat_t before, after;
    fmpq_t step;
    fmpq_init(step);
    fmpq_one(step);
    fmpq_div_2exp(step, step, STEP_BITS);
    init_exact(before, name, s, f, w);
    fmpq_add(entry, entry, step);
    init_exact(after, name, s, f, w);
    fmpq_sub(entry, entry, step);
    acb_mat_sub(after, after, before, PREC);
    const slong columns = acb_mat_ncols(after);
    for (slong v = 0; v < acb_mat_nrows(after) * columns; v++)
        out[v] = ldexp(hx_to_double(acb_realref(acb_mat_entry(after, v / columns, v % columns))),
                       STEP_BITS);
    acb_mat_clear(before);
    acb_mat_clear(after);
    fmpq_clear(step);
}

/* By the power method on J^T J, whose rows here are the derivatives. */
static double spectral_norm(const double *jacobian, slong inputs, slong count)
{
    double *x = hx_array(inputs + count, sizeof *x);
    double *y = x + inputs;
    double square = 1;
    for (slong k = 0; k < inputs; k++)
        x[k] = sin((double)k + 1);
    for (int step = 0; step < 500 && square > 0; step++) {
        for (slong v = 0; v < count; v++) {
            y[v] = 0;
            for (slong k = 0; k < inputs; k++)
                y[v] += jacobian[k * count + v] * x[k] / square;
        }
        square = 0;
        for (slong k = 0; k < inputs; k++) {
            x[k] = 0;
            for (slong v = 0; v < count; v++)
                x[k] += jacobian[k * count + v] * y[v];
            square = hypot(square, x[k]);
        }
    }
    flint_free(x);
    return sqrt(square);
}

/* Adds to each K^2 the part of one input, and returns |J| |input|. */
static double add_input(double *squares, slong count, const char *name, const sample *s,
                        hamexp_matrix *f, hamexp_matrix *w, hamexp_matrix *input)
{
    const slong entries = hx_order(input) * hx_columns(input);
    double *jacobian = hx_array(entries * count, sizeof *jacobian);
    double norm = 0;
    for (slong k = 0; k < entries; k++) {
        fmpq *entry = fmpq_mat_entry(input->re, k / hx_columns(input), k % hx_columns(input));
        differentiate(jacobian + k * count, name, s, f, w, entry);
        norm = hypot(norm, fmpq_get_d(entry));
        for (slong v = 0; v < count; v++)
            squares[v] += pow(jacobian[k * count + v] * fmpq_get_d(entry), 2);
    }
    norm *= spectral_norm(jacobian, entries, count);
    flint_free(jacobian);
    return norm;
}

static void expect_probes(hx_truth *truth, const double *squares, const char *name, uint64_t seed)
{
    const slong count = truth->quantity.count;
    arb_ptr changes = _arb_vec_init(count);
    double *found = hx_array(count, sizeof *found);
    for (slong index = 0; index < HX_PROBES; index++) {
        cr_assert_eq(hx_truth_function(truth)->probe(changes, truth, index, NULL), HAMEXP_OK);
        for (slong v = 0; v < count; v++)
            found[v] += pow(hx_to_double(changes + v), 2) / HX_PROBES;
    }
    for (slong v = 0; v < count; v++)
        cr_expect(found[v] <= 25 * squares[v] && squares[v] <= 25 * found[v],
                  "%s, seed %lu: K is %g, not %g", name, seed, sqrt(found[v]), sqrt(squares[v]));
    _arb_vec_clear(changes, count);
    flint_free(found);
}

static void expect_estimates(const char *name, slong n, uint64_t round)
{
    uint64_t seed = round;
    const hamexp_function *function = hamexp_function_find(name);
    const bool is_square = !function->operand || function->operand->shape == HX_AS_MATRIX;
    hamexp_matrix *f = draw(n, n, false, &seed);
    hamexp_matrix *w = draw(n, is_square ? n : 2, false, &seed);
    fmpq_set_si(fmpq_mat_entry(f->re, 0, n - 1), round % 2 ? 40 : 1,
                1); /* far from normal, or not */
    fmpq_one(fmpq_mat_entry(w->re, 0, 0));
    for (slong i = 0; i < n && function->is_inverse; i++)
        fmpq_set_si(fmpq_mat_entry(f->re, i, i), 9, 1);
    sample s = {.subject = {.function = function,
                            .matrix = f,
                            .operand = function->operand ? w : NULL,
                            .index = 2}};
    fmpq_init(s.tau);
    fmpq_set_si(s.tau, 3, 2);
    hx_truth truth;
    cr_assert_eq(hx_truth_init(&truth, &s.subject, false, NULL), HAMEXP_OK);
    cr_assert_eq(hx_truth_find(&truth, s.tau, NULL), HAMEXP_OK);
    const slong count = truth.quantity.count;
    double *squares = hx_array(count, sizeof *squares);
    double exact = add_input(squares, count, name, &s, f, w, f);
    if (function->operand)
        exact = hypot(exact, add_input(squares, count, name, &s, f, w, w));
    double estimate = 0;
    mag_t one; /* in place of the norm of the values, which divides both */
    mag_init(one);
    mag_one(one);
    cr_assert_eq(function->condition(&estimate, &truth, one, INFINITY, NULL), HAMEXP_OK);
    const double slack = n <= 4 ? 1.02 : 2.5;
    cr_expect(estimate < slack * exact && exact < slack * estimate, "%s, seed %lu: %g, not %g",
              name, round, estimate, exact);
    expect_probes(&truth, squares, name, round);
    hx_truth_clear(&truth);
    mag_clear(one);
    flint_free(squares);
    fmpq_clear(s.tau);
    hamexp_matrix_free(f);
    hamexp_matrix_free(w);
}

Test(functions, the_estimates_of_kappa_and_k_are_near_the_derivatives)
{
    static const char *const names[] = {"frechet", "phi", "integral", "gramian", "logm"};
    static const slong orders[] = {2, 2, 3, 4, 5, 6};
    for (slong k = 0; k < COUNT(names); k++)
        for (slong round = 0; round < COUNT(orders); round++)
            expect_estimates(names[k], orders[round], (uint64_t)round);
}
