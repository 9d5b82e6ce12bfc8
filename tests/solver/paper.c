/* The solver against each closed form of the paper, on dense matrices and by both routes. */
#include "support/support.h"

SUITE(paper);

#define P REFERENCE_BITS
#define TAU "7/10"

/* The symbols of the formulas, as complex balls, so that a frequency may be imaginary. */
typedef struct {
    slong n;
    acb_ptr all, tau, u, w, c, s, x;
} symbols;

static symbols begin(const char *const u[], slong n)
{
    symbols v = {.n = n, .all = _acb_vec_init(6 * n + 1)};
    v.u = v.all, v.w = v.u + n, v.c = v.w + n, v.s = v.c + n, v.x = v.s + n, v.tau = v.x + 2 * n;
    fmpq_t q;
    fmpq_init(q);
    test_rational(q, TAU);
    acb_set_fmpq(v.tau, q, P);
    for (slong k = 0; k < n; k++) {
        test_rational(q, u[k]);
        acb_set_fmpq(v.u + k, q, P);
        acb_sqrt(v.w + k, v.u + k, P);
        acb_mul(v.c + k, v.w + k, v.tau, P);
        acb_sin_cos(v.s + k, v.c + k, v.c + k, P);
    }
    fmpq_clear(q);
    return v;
}

static void compare(symbols *v, const char *const u[], const char *what)
{
    hamexp_matrix *matrix = test_with_spectrum(u, v->n, 5);
    for (hamexp_method method = HAMEXP_SPECTRAL; method <= HAMEXP_DIRECT; method++) {
        arb_ptr x = test_enclose(matrix, HAMEXP_COEFFICIENTS, TAU, method);
        for (slong k = 0; k < 2 * v->n; k++)
            test_expect_same(x + k, acb_realref(v->x + k), what, k);
        _arb_vec_clear(x, 2 * v->n);
    }
    hamexp_matrix_free(matrix);
    _acb_vec_clear(v->all, 6 * v->n + 1);
}

/* x += weight * f / w^power. */
static void add_term(acb_t x, const acb_t weight, const acb_t f, const acb_t w, slong power)
{
    acb_t term;
    acb_init(term);
    acb_pow_si(term, w, -power, P);
    acb_mul(term, term, f, P);
    acb_addmul(x, term, weight, P);
    acb_clear(term);
}

/* x_k = tau^k / k! for k below count. */
static void monomials(symbols *v, slong count)
{
    acb_one(v->x);
    for (slong k = 1; k < count; k++) {
        acb_mul(v->x + k, v->x + k - 1, v->tau, P);
        acb_div_si(v->x + k, v->x + k, k, P);
    }
}

/* c = cos - 1 and s = sin - w tau, as the singular cases have them. */
static void subtract_start(symbols *v, slong k)
{
    acb_sub_ui(v->c + k, v->c + k, 1, P);
    acb_submul(v->s + k, v->w + k, v->tau, P);
}

/* C_k, the product of 1 / (u_j - u_k) over the first `count` of the other j. */
static void gap_weight(acb_t out, const symbols *v, slong k, slong count)
{
    acb_t gap;
    acb_init(gap);
    acb_one(out);
    for (slong j = 0; j < count; j++) {
        acb_sub(gap, v->u + j, v->u + k, P);
        if (j != k)
            acb_div(out, out, gap, P);
    }
    acb_clear(gap);
}

static acb_ptr elementary_sums(const symbols *v)
{
    acb_ptr p = _acb_vec_init(v->n + 1);
    acb_one(p);
    for (slong k = 0; k < v->n; k++)
        for (slong j = k + 1; j > 0; j--)
            acb_addmul(p + j, p + j - 1, v->u + k, P);
    return p;
}

Test(paper, distinct_4x4)
{
    static const char *const cases[][2] = {
        {"4", "1"}, {"2", "-3"}, {"1", "1.00000000000000000001"}};
    for (slong i = 0; i < COUNT(cases); i++) {
        symbols v = begin(cases[i], 2);
        acb_t weight;
        acb_init(weight);
        for (slong k = 0; k < 2; k++) {
            gap_weight(weight, &v, k, 2);
            add_term(v.x + 2, weight, v.c + k, v.w + k, 0);
            add_term(v.x + 3, weight, v.s + k, v.w + k, 1);
            acb_mul(weight, weight, v.u + 1 - k, P);
            add_term(v.x, weight, v.c + k, v.w + k, 0);
            add_term(v.x + 1, weight, v.s + k, v.w + k, 1);
        }
        acb_clear(weight);
        compare(&v, cases[i], "distinct 4x4");
    }
}

Test(paper, degenerate_4x4_collapses)
{
    const char *const u[] = {"3", "3"};
    symbols v = begin(u, 2);
    hamexp_matrix *matrix = test_with_spectrum(u, 2, 5);
    arb_ptr m = test_enclose(matrix, HAMEXP_EXPONENTIAL, TAU, HAMEXP_SPECTRAL);
    for (slong k = 0; k < 16; k++) {
        acb_set_fmpq(v.x + 1, fmpq_mat_entry(matrix->re, k / 4, k % 4), P);
        acb_mul_si(v.x, v.c, k / 4 == k % 4, P);
        add_term(v.x, v.x + 1, v.s, v.w, 1);
        test_expect_same(m + k, acb_realref(v.x), "degenerate 4x4", k);
    }
    _arb_vec_clear(m, 16);
    _acb_vec_clear(v.all, 13);
    hamexp_matrix_free(matrix);
}

Test(paper, singular_4x4)
{
    const char *const both[] = {"0", "0"}, *const one[] = {"5", "0"};
    symbols v = begin(both, 2);
    monomials(&v, 4);
    compare(&v, both, "nilpotent 4x4");

    v = begin(one, 2);
    monomials(&v, 2);
    subtract_start(&v, 0);
    add_term(v.x + 2, v.x, v.c, v.w, 2);
    add_term(v.x + 3, v.x, v.s, v.w, 3);
    _acb_vec_neg(v.x + 2, v.x + 2, 2);
    compare(&v, one, "singular 4x4");
}

Test(paper, distinct_6x6)
{
    const char *const u[] = {"1", "5/2", "7"};
    symbols v = begin(u, 3);
    acb_ptr p = elementary_sums(&v), t = _acb_vec_init(3);
    acb_ptr weight = t, factor = t + 1, product = t + 2;
    for (slong k = 0; k < 3; k++) {
        gap_weight(weight, &v, k, 3);
        acb_set(factor, p + 3);
        for (slong j = 0; j < 3; j++) { /* p_3, then -(p_3 - p_2 u), then p_3 - p_2 u + p_1 u^2 */
            acb_mul(product, weight, factor, P);
            add_term(v.x + 2 * j, product, v.c + k, v.w + k, 2 * j + 2);
            add_term(v.x + 2 * j + 1, product, v.s + k, v.w + k, 2 * j + 3);
            acb_pow_si(product, v.u + k, j + 1, P);
            acb_submul(factor, product, p + 2 - j, P);
            acb_neg(factor, factor);
        }
    }
    _acb_vec_clear(p, 4);
    _acb_vec_clear(t, 3);
    compare(&v, u, "distinct 6x6");
}

Test(paper, singular_6x6_with_one_zero_pair)
{
    const char *const u[] = {"2", "7", "0"};
    symbols v = begin(u, 3);
    acb_t weight;
    acb_init(weight);
    monomials(&v, 2);
    for (slong k = 0; k < 2; k++) {
        subtract_start(&v, k);
        gap_weight(weight, &v, k, 2);
        acb_neg(weight, weight);
        add_term(v.x + 4, weight, v.c + k, v.w + k, 2);
        add_term(v.x + 5, weight, v.s + k, v.w + k, 3);
        acb_mul(weight, weight, v.u + 1 - k, P);
        add_term(v.x + 2, weight, v.c + k, v.w + k, 2);
        add_term(v.x + 3, weight, v.s + k, v.w + k, 3);
    }
    acb_clear(weight);
    compare(&v, u, "6x6, one zero pair");
}

Test(paper, singular_6x6_with_two_zero_pairs)
{
    const char *const u[] = {"3", "0", "0"};
    symbols v = begin(u, 3);
    monomials(&v, 4);
    subtract_start(&v, 0);
    add_term(v.x + 4, v.x, v.c, v.w, 4);
    add_term(v.x + 4, v.x, v.x + 2, v.w, 2);
    add_term(v.x + 5, v.x, v.s, v.w, 5);
    add_term(v.x + 5, v.x, v.x + 3, v.w, 2);
    compare(&v, u, "6x6, two zero pairs");
}

Test(paper, general_form_as_corrected)
{
    const char *const u[] = {"4", "1", "-1/2", "9", "6/5"};
    for (slong n = 1; n <= 5; n++) {
        symbols v = begin(u, n);
        acb_ptr p = elementary_sums(&v), t = _acb_vec_init(2);
        acb_ptr last = t, weight = t + 1;
        for (slong k = 0; k < n; k++) {
            gap_weight(last, &v, k, n);
            acb_set(weight, last);
            for (slong j = 1; j <= n; j++) { /* x_(2n-2j-1) = x''_(2n-2j+1) + p_j x_(2n-1) */
                add_term(v.x + 2 * (n - j) + 1, weight, v.s + k, v.w + k, 1);
                add_term(v.x + 2 * (n - j), weight, v.c + k, v.w + k, 0);
                acb_mul(weight, weight, v.u + k, P);
                acb_neg(weight, weight);
                acb_addmul(weight, p + j, last, P);
            }
        }
        _acb_vec_clear(p, n + 1);
        _acb_vec_clear(t, 2);
        compare(&v, u, "general form");
    }
}
