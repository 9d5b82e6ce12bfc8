#include "support/support.h"

#include "core/rounding.h"
#include "matrix/family.h"
#include "matrix/floating.h"
#include "read/number.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const mpfr_rnd_t test_modes[4] = {MPFR_RNDN, MPFR_RNDU, MPFR_RNDD, MPFR_RNDZ};

hamexp_matrix *test_matrix(const char *rows)
{
    char *text = strdup(rows);
    for (char *c = strchr(text, ';'); c; c = strchr(c, ';'))
        *c = '\n';
    hamexp_matrix *matrix = NULL;
    cr_assert_eq(hamexp_matrix_parse(&matrix, text, strlen(text), "test", NULL, NULL), HAMEXP_OK,
                 "%s", rows);
    free(text);
    return matrix;
}

void test_rational(fmpq_t out, const char *text)
{
    cr_assert_eq(hx_parse_real(out, hx_span_of(text), 0, NULL), HAMEXP_OK, "%s", text);
}

/* F becomes T F T^-1 for the symplectic transvections T = 1 + v v^T J. */
static void mix(fmpq_mat_t f, uint64_t seed)
{
    const slong order = fmpq_mat_nrows(f);
    slong *v = hx_array(order, sizeof *v);
    fmpq_mat_t shear, product;
    fmpq_mat_init(shear, order, order);
    fmpq_mat_init(product, order, order);
    for (int round = 0; round < 3; round++) {
        for (slong i = 0; i < order; i++)
            v[i] = hx_random(&seed, -1, 1);
        for (slong i = 0; i < order; i++)
            for (slong j = 0; j < order; j++)
                fmpq_set_si(fmpq_mat_entry(shear, i, j), v[i] * v[j ^ 1] * (j % 2 ? 1 : -1), 1);
        fmpq_mat_mul(product, shear, f);
        fmpq_mat_add(f, f, product);
        fmpq_mat_mul(product, f, shear);
        fmpq_mat_sub(f, f, product);
    }
    fmpq_mat_clear(shear);
    fmpq_mat_clear(product);
    flint_free(v);
}

hamexp_matrix *test_with_spectrum(const char *const u[], slong n, uint64_t seed)
{
    hamexp_matrix *matrix = hx_matrix_new(2 * n, 2 * n);
    for (slong k = 0; k < n; k++) {
        fmpq *entry = fmpq_mat_entry(matrix->re, 2 * k + 1, 2 * k);
        test_rational(entry, u[k]);
        fmpq_neg(entry, entry);
        fmpq_one(fmpq_mat_entry(matrix->re, 2 * k, 2 * k + 1));
    }
    mix(matrix->re, seed);
    return matrix;
}

hamexp_matrix *test_random_matrix(uint64_t seed)
{
    static const char *const blocks[] = {
        "0 1; -1 0",
        "0 1; -2 0",
        "0 1; -1.00000000000000000001 0",
        "0 1; 1/3 0",
        "0 1; 0 0",
        "0 0; 0 0",
        "0 1; -1e-25 0",
        "0 1 -1 0; 0 0 0 -1; 1 0 0 1; 0 1 0 0",     /* a Krein collision */
        "0 1 -1 0; 1/5 0 0 -1; 1 0 0 1; 0 1 1/5 0", /* a quadruple */
        "0 1 0 0; -2 0 1/2 0; 0 0 0 1; 1/2 0 -3 0", /* irrational squares */
        "1 0 1 0; 0 -1 0 0; 0 0 1 0; 0 -1 0 -1",    /* real and defective */
    };
    hamexp_matrix *chosen[3];
    const slong count = hx_random(&seed, 1, 3);
    slong order = 0, pick = 0;
    for (slong b = 0; b < count; b++) {
        pick = b > 0 && hx_random(&seed, 0, 3) == 0 ? pick : hx_random(&seed, 0, COUNT(blocks) - 1);
        chosen[b] = test_matrix(blocks[pick]);
        order += hx_order(chosen[b]);
    }
    hamexp_matrix *matrix = hx_matrix_new(order, order);
    for (slong b = 0, at = 0; b < count; b++) {
        const slong size = hx_order(chosen[b]);
        for (slong k = 0; k < size * size; k++)
            hx_matrix_set(matrix, at + k / size, at + k % size,
                          fmpq_mat_entry(chosen[b]->re, k / size, k % size), NULL);
        at += size;
        hamexp_matrix_free(chosen[b]);
    }
    mix(matrix->re, seed);
    return matrix;
}

/* Of each square: a whole number, and its multiples of the gap and of the gap squared. */
static hamexp_matrix *with_squares(const slong squares[3][3], const fmpq_t gap, uint64_t seed)
{
    hamexp_matrix *matrix = hx_matrix_new(6, 6);
    for (slong k = 0; k < 3; k++) {
        fmpq *entry = fmpq_mat_entry(matrix->re, 2 * k + 1, 2 * k);
        for (int power = 2; power >= 0; power--) {
            fmpq_mul(entry, entry, gap);
            fmpq_sub_si(entry, entry, squares[k][power]);
        }
        fmpq_one(fmpq_mat_entry(matrix->re, 2 * k, 2 * k + 1));
    }
    mix(matrix->re, seed);
    return matrix;
}

hamexp_matrix *test_clustered(slong gap_bits, bool may_grow, uint64_t seed)
{
    static const hx_family families[] = {HX_NEAR_DEGENERATE, HX_TRIPLE, HX_NEAR_SINGULAR,
                                         HX_COLLISION};
    /* The last two grow. */
    static const slong squares[][3][3] = {{{2}, {2, 1}, {2, 1, 1}}, {{0}, {0, 3}, {0, 0, 1}},
                                          {{3}, {3}, {3, -1}},      {{0}, {0, 1}, {5}},
                                          {{-1}, {-1, 1}, {2}},     {{0, -1}, {0, 1}, {0, 0, -1}}};
    const slong kind = hx_random(&seed, -COUNT(families), COUNT(squares) - (may_grow ? 1 : 3));
    hamexp_matrix *matrix = NULL;
    fmpq_t gap;
    fmpq_init(gap);
    fmpq_set_si(gap, may_grow && hx_random(&seed, 0, 1) ? -1 : 1, 1);
    hx_scale(gap, 2, -gap_bits);
    if (kind < 0)
        hx_generate(&matrix, families[-kind - 1], 6, gap, seed, NULL);
    else
        matrix = with_squares(squares[kind], gap, seed);
    /* A damping moves the clusters off both axes. */
    fmpq_set_si(gap, may_grow && hx_random(&seed, 0, 3) == 0, 1024);
    for (slong i = 0; i < 6; i++)
        fmpq_sub(fmpq_mat_entry(matrix->re, i, i), fmpq_mat_entry(matrix->re, i, i), gap);
    fmpq_clear(gap);
    return matrix;
}

arb_ptr test_enclose(const hamexp_matrix *matrix, hamexp_quantity quantity, const char *tau,
                     hamexp_method method)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_solver *solver = NULL;
    hamexp_context_set_method(ctx, method);
    cr_assert_eq(hamexp_solver_new(&solver, matrix, quantity, ctx), HAMEXP_OK);
    const slong count = (slong)hamexp_solver_count(solver);
    fmpq_t exact;
    mpq_t t;
    fmpq_init(exact);
    mpq_init(t);
    test_rational(exact, tau);
    fmpq_get_mpq(t, exact);
    mpfr_t *ends = hx_array(2 * count, sizeof(mpfr_t));
    for (slong i = 0; i < 2 * count; i++)
        mpfr_init2(ends[i], TEST_BITS);
    cr_assert_eq(hamexp_eval_fr(ends, NULL, solver, t, MPFR_RNDD, ctx), HAMEXP_OK, "%s",
                 hamexp_context_message(ctx));
    cr_assert_eq(hamexp_eval_fr(ends + count, NULL, solver, t, MPFR_RNDU, ctx), HAMEXP_OK);
    arb_ptr balls = _arb_vec_init(count);
    for (slong i = 0; i < count; i++) {
        arb_set_interval_mpfr(balls + i, ends[i], ends[count + i], REFERENCE_BITS);
        mpfr_nextabove(ends[i]);
        cr_assert(mpfr_cmp(ends[i], ends[count + i]) >= 0,
                  "value %ld: down and up are not adjacent", i);
        mpfr_clear(ends[i]);
        mpfr_clear(ends[count + i]);
    }
    flint_free(ends);
    fmpq_clear(exact);
    mpq_clear(t);
    hamexp_solver_free(solver);
    hamexp_context_free(ctx);
    return balls;
}

void test_expect_same(const arb_t ball, const arb_t reference, const char *what, slong index)
{
    cr_expect(arb_rel_accuracy_bits(ball) >= TEST_BITS - 4, "%s, value %ld: a wide ball", what,
              index);
    cr_expect(mag_cmp_2exp_si(arb_radref(reference), -3 * (slong)TEST_BITS) < 0,
              "%s, value %ld: a wide reference", what, index);
    cr_expect(arb_overlaps(ball, reference), "%s, value %ld: %.17g, expected %.17g", what, index,
              arf_get_d(arb_midref(ball), ARF_RND_NEAR),
              arf_get_d(arb_midref(reference), ARF_RND_NEAR));
}

hamexp_options *test_options(const char *words)
{
    hamexp_options *options = hamexp_options_new();
    char *copy = strdup(words), *rest = NULL;
    for (const char *name = strtok_r(copy, " ", &rest); name; name = strtok_r(NULL, " ", &rest)) {
        const char *value = strtok_r(NULL, " ", &rest);
        cr_assert_not_null(value);
        cr_assert_eq(hamexp_options_set(options, name, strcmp(value, "-") ? value : NULL, NULL),
                     HAMEXP_OK, "%s", words);
    }
    free(copy);
    return options;
}

char *test_table(hamexp_status *status, const hamexp_matrix *matrix, hamexp_quantity quantity,
                 const char *options, hamexp_context *ctx)
{
    char *table = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&table, &size);
    hamexp_options *parsed = test_options(options);
    const hamexp_status result = hamexp_write_table(stream, matrix, quantity, parsed, ctx);
    fclose(stream);
    hamexp_options_free(parsed);
    if (status)
        *status = result;
    else
        cr_assert_eq(result, HAMEXP_OK, "%s: %s", options, hamexp_context_message(ctx));
    return table;
}

char *test_rows(char *table)
{
    char *out = table;
    for (const char *line = table; *line;) {
        const size_t length = strcspn(line, "\n") + 1;
        if (*line != '#') {
            memmove(out, line, length);
            out += length;
        }
        line += length;
    }
    *out = '\0';
    return table;
}

char *test_file(const void *bytes, size_t size)
{
    char *name = strdup("test-file-XXXXXX");
    const int descriptor = mkstemp(name);
    cr_assert(descriptor >= 0 && write(descriptor, bytes, size) == (ssize_t)size);
    close(descriptor);
    return name;
}

void test_collect_note(const char *note, void *text)
{
    hx_text_printf(text, "%s\n", note);
}
