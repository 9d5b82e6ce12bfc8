/* The form -i v* J v is Hermitian and nondegenerate on the generalised eigenspace of i omega, and
 * on an eigenvector it is the energy over omega.  With q = p / (z - i omega)^m, every q(F) x lies
 * in that space.  If the Gram matrix of m such vectors has m pivots that exclude 0, they are a
 * basis and the pivots have the signs sought.  Which x are tried affects only the time. */
#include "spectrum/krein.h"

#include "core/random.h"
#include "matrix/symplectic.h"

/* Rough choices that affect only the time.  Entries of x up to PROBE_RANGE make dependent vectors
 * rare.  The first precision is a word, and BITS_PER_POWER for each product with F. */
#define PROBE_RANGE 1000
#define BITS_PER_POWER 4

typedef struct {
    slong order, prec;
    hamexp_form form;
    arb_ptr powers; /* F^k x_b, at (b * order + k) * order */
} probes;

/* The x_b are random, or without a seed the unit vectors. */
static void find_powers(const probes *x, const hamexp_matrix *matrix, slong count, uint64_t *seed)
{
    const slong n = x->order;
    arb_mat_t f;
    arb_mat_init(f, n, n);
    arb_mat_set_fmpq_mat(f, matrix->re, x->prec);
    for (slong b = 0; b < count; b++) {
        arb_ptr vector = x->powers + b * n * n;
        for (slong i = 0; i < n; i++)
            arb_set_si(vector + i, seed ? hx_random(seed, -PROBE_RANGE, PROBE_RANGE) : i == b);
        for (slong k = 1; k < n; k++) {
            arb_ptr next = vector + n;
            for (slong i = 0; i < n; i++)
                arb_dot(next + i, NULL, 0, arb_mat_entry(f, i, 0), 1, vector, 1, n, x->prec);
            vector = next;
        }
    }
    arb_mat_clear(f);
}

/* Row b of `out` becomes q(F) x_b. */
static void project(acb_mat_t out, const probes *x, const fmpq_poly_t p, const hx_root *root)
{
    const slong n = x->order, m = root->multiplicity;
    acb_poly_t q;
    acb_poly_init(q);
    acb_poly_set_fmpq_poly(q, p, x->prec);
    for (slong i = 0; i < m; i++) /* leaves the quotient from coefficient m on */
        for (slong j = n - 1; j > i; j--)
            acb_addmul(q->coeffs + j, q->coeffs + j + 1, root->value, x->prec);
    for (slong b = 0; b < acb_mat_nrows(out); b++)
        for (slong k = 0; k <= n - m; k++)
            for (slong i = 0; i < n; i++)
                acb_addmul_arb(acb_mat_entry(out, b, i), q->coeffs + m + k,
                               x->powers + (b * n + k) * n + i, x->prec);
    acb_poly_clear(q);
}

/* The form -i v* J w, for all rows v and w of `vectors`. */
static void find_gram(acb_mat_t gram, const acb_mat_t vectors, const probes *x)
{
    const slong n = x->order, m = acb_mat_nrows(vectors);
    acb_mat_t conjugates, turned;
    acb_mat_init(conjugates, m, n);
    acb_mat_init(turned, n, m);
    acb_mat_conjugate(conjugates, vectors);
    for (slong i = 0; i < n; i++) {
        const slong partner = hx_form_partner(x->form, n, i);
        for (slong b = 0; b < m; b++) {
            acb_ptr entry = acb_mat_entry(turned, i, b);
            acb_div_onei(entry, acb_mat_entry(vectors, b, partner));
            if (hx_form_sign(x->form, n, i) < 0)
                acb_neg(entry, entry);
        }
    }
    acb_mat_mul(gram, conjugates, turned, x->prec);
    acb_mat_clear(conjugates);
    acb_mat_clear(turned);
}

/* -1 if a pivot's sign is in doubt.  Destroys the matrix. */
static slong count_positive_pivots(acb_mat_t a, slong prec)
{
    const slong m = acb_mat_nrows(a);
    slong positive = 0;
    for (slong k = 0; k < m; k++) {
        arb_srcptr pivot = acb_realref(acb_mat_entry(a, k, k));
        if (arb_contains_zero(pivot))
            return -1;
        if (arb_is_positive(pivot))
            positive++;
        for (slong i = k + 1; i < m; i++) {
            acb_div_arb(acb_mat_entry(a, i, k), acb_mat_entry(a, i, k), pivot, prec);
            for (slong j = k + 1; j < m; j++)
                acb_submul(acb_mat_entry(a, i, j), acb_mat_entry(a, i, k), acb_mat_entry(a, k, j),
                           prec);
        }
    }
    return positive;
}

/* The number of positive signs at this root, or -1 if the probes leave it in doubt. */
static slong try_root(const probes *x, const fmpq_poly_t p, const hx_root *root)
{
    acb_mat_t vectors, gram;
    acb_mat_init(vectors, root->multiplicity, x->order);
    acb_mat_init(gram, root->multiplicity, root->multiplicity);
    project(vectors, x, p, root);
    find_gram(gram, vectors, x);
    const slong positive = count_positive_pivots(gram, x->prec);
    acb_mat_clear(vectors);
    acb_mat_clear(gram);
    return positive;
}

slong hx_krein_of_root(acb_mat_t span, acb_mat_t gram, const hamexp_matrix *matrix,
                       hamexp_form form, const fmpq_poly_t polynomial, const hx_root *root,
                       slong prec)
{
    const slong n = hx_order(matrix);
    const probes x = {.order = n, .prec = prec, .form = form, .powers = _arb_vec_init(n * n * n)};
    find_powers(&x, matrix, n, NULL);
    project(span, &x, polynomial, root);
    find_gram(gram, span, &x);
    uint64_t seed = (uint64_t)prec; /* so that another attempt has other probes */
    find_powers(&x, matrix, root->multiplicity, &seed);
    const slong positive = try_root(&x, polynomial, root);
    _arb_vec_clear(x.powers, n * n * n);
    return positive;
}

static bool is_in_doubt(const slong *positive, const hx_spectrum *spectrum, slong r)
{
    return positive[r] < 0 && hx_root_is_elliptic(spectrum->roots + r);
}

/* The highest multiplicity of a root in doubt, or 0 if there is none. */
static slong probes_needed(const slong *positive, const hx_spectrum *spectrum)
{
    slong most = 0;
    for (slong r = 0; r < spectrum->root_count; r++)
        if (is_in_doubt(positive, spectrum, r))
            most = FLINT_MAX(most, spectrum->roots[r].multiplicity);
    return most;
}

hamexp_status hx_krein(slong *positive, const hamexp_matrix *matrix, hamexp_form form,
                       const fmpq_poly_t polynomial, hx_spectrum *spectrum, slong max_bits,
                       hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    probes x = {
        .order = n, .prec = FLINT_BITS + BITS_PER_POWER * n + spectrum->cluster_bits, .form = form};
    uint64_t seed = 0;
    for (slong r = 0; r < spectrum->root_count; r++)
        positive[r] = -1;
    hamexp_status status = HAMEXP_OK;
    while (!status) {
        const slong count = probes_needed(positive, spectrum);
        if (count == 0)
            break;
        if (x.prec > max_bits)
            return hx_precision_limit(ctx, max_bits, "decide a Krein signature");
        const slong balls = count * n * n;
        const double ball_bytes = (double)x.prec / 8 + 64; /* its limbs, and an arb_t with slack */
        status = hx_require_memory(ctx, (double)balls * ball_bytes, "the Krein signatures");
        if (!status)
            status = hx_spectrum_refine(spectrum, x.prec, max_bits, ctx);
        if (status)
            break;
        x.powers = _arb_vec_init(balls);
        find_powers(&x, matrix, count, &seed);
        for (slong r = 0; r < spectrum->root_count && !status; r++) {
            if (is_in_doubt(positive, spectrum, r))
                positive[r] = try_root(&x, polynomial, spectrum->roots + r);
            status = hx_poll(ctx);
        }
        _arb_vec_clear(x.powers, balls);
        x.prec *= 2;
    }
    return status;
}
