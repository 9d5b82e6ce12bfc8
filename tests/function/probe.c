/* The estimate of K against exact derivatives: exp([A E; 0 A]) has dM/dA applied to E top right. */
#include "support/support.h"

#include "function/truth.h"

#include <math.h>

SUITE(probe);

#define PREC 3000

typedef enum { DENSE, GRADED, STIFF_CHAIN, FAST, KINDS } kind;

static hamexp_matrix *draw_matrix(kind k, slong n, uint64_t *seed)
{
    hamexp_matrix *a = hx_matrix_new(n, n);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            fmpq *x = fmpq_mat_entry(a->re, i, j);
            fmpq_set_si(x, hx_random(seed, -64, 64), 32);
            if (k == GRADED)
                hx_scale(x, 2, 20 * (i - j));
            else if (k == STIFF_CHAIN)
                fmpq_zero(x);
            else if (k == FAST && j < i)
                fmpq_neg(x, fmpq_mat_entry(a->re, j, i));
            else if (k == FAST)
                fmpq_mul_si(x, x, j == i ? 0 : WORD(1) << 40);
        }
    }
    for (slong i = 0; i + 1 < n && k == STIFF_CHAIN; i++) {
        fmpq *rate = fmpq_mat_entry(a->re, i + 1, i);
        fmpq_one(rate);
        hx_scale(rate, 2, hx_random(seed, 0, 1) ? 50 - i : -10 - i);
        fmpq_neg(fmpq_mat_entry(a->re, i, i), rate);
    }
    return a;
}

/* Adds the square of A_kl dM/dA_kl times V, where V is 1 or the state, to each of `squares`. */
static void add_derivative(arb_ptr squares, const hamexp_matrix *a, const arb_mat_t v, slong k,
                           slong l)
{
    const slong n = hx_order(a), columns = arb_mat_ncols(v);
    arb_mat_t block;
    arb_t entry;
    arb_mat_init(block, 2 * n, 2 * n);
    arb_init(entry);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            arb_set_fmpq(arb_mat_entry(block, i, j), fmpq_mat_entry(a->re, i, j), PREC);
            arb_set(arb_mat_entry(block, n + i, n + j), arb_mat_entry(block, i, j));
        }
    }
    arb_set(arb_mat_entry(block, k, n + l), arb_mat_entry(block, k, l));
    arb_mat_exp(block, block, PREC);
    for (slong i = 0; i < n; i++) {
        for (slong c = 0; c < columns; c++) {
            arb_zero(entry);
            for (slong j = 0; j < n; j++)
                arb_addmul(entry, arb_mat_entry(block, i, n + j), arb_mat_entry(v, j, c), PREC);
            arb_addmul(squares + i * columns + c, entry, entry, PREC);
            /* With the first derivative, those by the entries of a state: M_ij psi_j. */
            for (slong j = 0; j < n && columns == 1 && k + l == 0; j++) {
                arb_mul(entry, arb_mat_entry(block, i, j), arb_mat_entry(v, j, 0), PREC);
                arb_addmul(squares + i, entry, entry, PREC);
            }
        }
    }
    arb_mat_clear(block);
    arb_clear(entry);
}

static void find_exact(arb_ptr squares, const hamexp_matrix *a, const hamexp_matrix *state)
{
    const slong n = hx_order(a);
    arb_mat_t v;
    arb_mat_init(v, n, state ? 1 : n);
    arb_mat_one(v);
    if (state)
        arb_mat_set_fmpq_mat(v, state->re, PREC);
    for (slong k = 0; k < n; k++)
        for (slong l = 0; l < n; l++)
            add_derivative(squares, a, v, k, l);
    arb_mat_clear(v);
}

static void find_estimate(arb_ptr squares, arb_ptr truth, const hamexp_matrix *a,
                          const hamexp_matrix *state, slong count)
{
    const hamexp_subject subject = {
        .function = hamexp_function_find(state ? "state" : "expm"), .matrix = a, .operand = state};
    hx_truth probed;
    arb_ptr changes = _arb_vec_init(count);
    fmpq_t one;
    fmpq_init(one);
    fmpq_one(one);
    cr_assert_eq(hx_truth_init(&probed, &subject, false, NULL), HAMEXP_OK);
    cr_assert_eq(hx_truth_find(&probed, one, NULL), HAMEXP_OK);
    _arb_vec_set(truth, probed.values, count);
    for (slong index = 0; index < HX_PROBES; index++) {
        cr_assert_eq(subject.function->probe(changes, &probed, index, NULL), HAMEXP_OK);
        for (slong v = 0; v < count; v++)
            arb_addmul(squares + v, changes + v, changes + v, PREC);
    }
    for (slong v = 0; v < count; v++)
        arb_div_ui(squares + v, squares + v, HX_PROBES, PREC);
    hx_truth_clear(&probed);
    _arb_vec_clear(changes, count);
    fmpq_clear(one);
}

/* Returns how many values were compared: those that are normal doubles, and whose K matters. */
static slong compare(const hamexp_matrix *a, const hamexp_matrix *state, uint64_t seed)
{
    const slong count = hx_order(a) * (state ? 1 : hx_order(a));
    arb_ptr exact = _arb_vec_init(3 * count), estimate = exact + count, truth = estimate + count;
    find_exact(exact, a, state);
    find_estimate(estimate, truth, a, state, count);
    slong compared = 0;
    for (slong v = 0; v < count; v++) {
        const double k = sqrt(hx_to_double(exact + v)), got = sqrt(hx_to_double(estimate + v));
        const double negligible = fmax(1e-3 * fabs(hx_to_double(truth + v)), 1e-140);
        if (k < negligible) {
            cr_expect_lt(got, 10 * negligible, "seed %lu, value %ld", seed, v);
            continue;
        }
        cr_expect(got > k / 10 && got < 10 * k, "seed %lu, value %ld: %g for %g", seed, v, got, k);
        compared++;
    }
    _arb_vec_clear(exact, 3 * count);
    return compared;
}

Test(probe, k_is_within_a_factor_of_ten)
{
    slong compared = 0;
    for (uint64_t round = 0; round < 24; round++) {
        uint64_t seed = round;
        const slong n = hx_random(&seed, 2, 4);
        hamexp_matrix *a = draw_matrix((kind)(round % KINDS), n, &seed);
        hamexp_matrix *state = hx_matrix_new(n, 1);
        for (slong i = 0; i < n; i++)
            fmpq_set_si(fmpq_mat_entry(state->re, i, 0), hx_random(&seed, -9, 9), 4);
        compared += compare(a, round / KINDS % 2 ? state : NULL, round);
        hamexp_matrix_free(a);
        hamexp_matrix_free(state);
    }
    cr_expect_gt(compared, 100);
}
