#include "matrix/family.h"

#include "core/random.h"

/* Of so many draws the one with the fewest zeros is kept; above this order, the first.  Both are
 * rough choices, and like every constant here they are now part of the matrices. */
#define TRIES 24
#define MAX_RETRIED_ORDER 40

/* What the gap G does to the squared frequencies u_k. */
typedef enum {
    GAP_SPLITS,   /* the special pairs have u_k = 1 + k G */
    GAP_IS_VALUE, /* the special pairs have u_k = G */
    GAP_SPACES,   /* if given, it is the distance between the u_k */
    GAP_SQUEEZES  /* nothing: it rescales the first pair of coordinates */
} gap_role;

typedef struct {
    slong special_pairs; /* those that make the family; the others are well separated */
    slong first_other;   /* the least u_k of those others, clear of the special ones */
    gap_role gap;
    bool hyperbolic; /* every u_k is negated */
    bool rotating;   /* the first two pairs are seen from a turning frame */
} recipe;

static const recipe recipes[] = {
    [HX_NEAR_DEGENERATE] = {.special_pairs = 2, .first_other = 2, .gap = GAP_SPLITS},
    [HX_NEAR_SINGULAR] = {.special_pairs = 1, .first_other = 1, .gap = GAP_IS_VALUE},
    [HX_COLLISION] = {.special_pairs = 2, .first_other = 5, .gap = GAP_IS_VALUE, .rotating = true},
    [HX_TRIPLE] = {.special_pairs = 3, .first_other = 2, .gap = GAP_SPLITS},
    [HX_STABLE] = {.first_other = 1, .gap = GAP_SPACES},
    [HX_HYPERBOLIC] = {.first_other = 1, .gap = GAP_SPACES, .hyperbolic = true},
    [HX_NONNORMAL] = {.first_other = 1, .gap = GAP_SQUEEZES},
};

const char *const hx_family_names[] = {"near-degenerate", "near-singular", "collision", "triple",
                                       "stable",          "hyperbolic",    "nonnormal", NULL};

const char *hx_family_name(hx_family family)
{
    return hx_family_names[family - HX_NEAR_DEGENERATE];
}

static fmpq *stiffness(fmpq_mat_t f, slong k)
{
    return fmpq_mat_entry(f, 2 * k + 1, 2 * k);
}

/* The power of two, at most 1, that keeps n squared frequencies within an interval of 4. */
static void spacing(fmpq_t out, slong n)
{
    fmpq_set_si(out, 4, UWORD(1) << hx_bit_count(FLINT_MAX(n - 1, 3)));
}

static void squared_frequency(fmpq_t u, const recipe *family, slong k, slong n, const fmpq_t gap)
{
    if (k >= family->special_pairs) {
        if (family->gap == GAP_SPACES && gap)
            fmpq_set(u, gap);
        else
            spacing(u, n);
        fmpq_mul_si(u, u, k - family->special_pairs);
        fmpq_add_si(u, u, family->first_other);
    } else if (family->gap == GAP_SPLITS) {
        fmpq_mul_si(u, gap, k);
        fmpq_add_si(u, u, 1);
    } else {
        fmpq_set(u, gap);
    }
    if (family->hyperbolic)
        fmpq_neg(u, u);
}

/* Two oscillators with u = G, seen from a frame that turns at the rate 1, have the frequencies
 * 1 +- sqrt(G). */
static void turn_frame(fmpq_mat_t f)
{
    for (slong i = 0; i < 2; i++) {
        fmpq_set_si(fmpq_mat_entry(f, i, i + 2), -1, 1);
        fmpq_set_si(fmpq_mat_entry(f, i + 2, i), 1, 1);
    }
}

/* q1 -> q1 / G and p1 -> G p1, with G = 1/32 by default. */
static void squeeze(fmpq_mat_t f, const fmpq_t gap)
{
    fmpq_t square;
    fmpq_init(square);
    if (gap)
        fmpq_set(square, gap);
    else
        fmpq_set_si(square, 1, 32);
    fmpq_mul(square, square, square);
    fmpq_inv(fmpq_mat_entry(f, 0, 1), square);
    fmpq_mul(stiffness(f, 0), stiffness(f, 0), square);
    fmpq_clear(square);
}

/* Oscillators q' = p, p' = -u q, and what the family does to the first of them. */
static void normal_form(fmpq_mat_t f, const recipe *family, const fmpq_t gap)
{
    const slong n = fmpq_mat_nrows(f) / 2;
    fmpq_mat_zero(f);
    for (slong k = 0; k < n; k++) {
        fmpq_one(fmpq_mat_entry(f, 2 * k, 2 * k + 1));
        squared_frequency(stiffness(f, k), family, k, n, gap);
        fmpq_neg(stiffness(f, k), stiffness(f, k));
    }
    if (family->rotating)
        turn_frame(f);
    if (family->gap == GAP_SQUEEZES)
        squeeze(f, gap);
}

/* One of +-1 / steps, +-2 / steps, ..., +-1. */
static void draw_nonzero(fmpq_t out, slong steps, uint64_t *state)
{
    slong numerator = hx_random(state, -steps, steps - 1);
    if (numerator >= 0)
        numerator++;
    fmpq_set_si(out, numerator, (ulong)steps);
}

/* F becomes (1 + N) F (1 - N), where N adds S p to q (side 0) or S q to p (side 1), for a symmetric
 * S.  Then 1 + N is symplectic, and N^2 = 0. */
static void shear(fmpq_mat_t f, slong side, const fmpq_t size, uint64_t *state)
{
    const slong order = fmpq_mat_nrows(f);
    /* A rough choice, which sets how long the entries are and how often they cancel to 0. */
    const slong steps = order > 8 ? 4 : 1;
    fmpq_mat_t nilpotent, product;
    fmpq_mat_init(nilpotent, order, order);
    fmpq_mat_init(product, order, order);
    for (slong i = 0; i < order; i += 2) {
        for (slong j = 0; j <= i; j += 2) {
            fmpq *entry = fmpq_mat_entry(nilpotent, i + side, j + 1 - side);
            draw_nonzero(entry, steps, state);
            fmpq_mul(entry, entry, size);
            fmpq_set(fmpq_mat_entry(nilpotent, j + side, i + 1 - side), entry);
        }
    }
    fmpq_mat_mul(product, nilpotent, f);
    fmpq_mat_add(f, f, product);
    fmpq_mat_mul(product, f, nilpotent);
    fmpq_mat_sub(f, f, product);
    fmpq_mat_clear(nilpotent);
    fmpq_mat_clear(product);
}

static void draw_matrix(fmpq_mat_t f, const recipe *family, const fmpq_t gap, uint64_t *state)
{
    normal_form(f, family, gap);
    /* A random symmetric matrix has a norm near the root of its order, which this takes out. */
    const slong root_bits = hx_bit_count(fmpq_mat_nrows(f) / 2) / 2;
    fmpq_t size;
    fmpq_init(size);
    fmpq_set_si(size, 1, UWORD(1) << FLINT_MAX(root_bits, 1));
    shear(f, 0, size, state);
    shear(f, 1, size, state);
    fmpq_clear(size);
}

static hamexp_status check_request(const recipe *family, slong order, const fmpq_t gap,
                                   hamexp_context *ctx)
{
    const slong least = 2 * FLINT_MAX(family->special_pairs, 1);
    if (order % 2 || order < least)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--order: this family needs an even order from %ld up, not %ld", least,
                       order);
    if (!gap && family->special_pairs > 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "--gap: this family needs one, such as 1e-8 or 2^-30");
    if (gap && family->rotating && fmpq_cmp_si(gap, 1) >= 0)
        return hx_fail(
            ctx, HAMEXP_BAD_INPUT,
            "--gap: the frequencies 1 +- sqrt(G) are of opposite Krein sign only for G below 1");
    if (gap && family->special_pairs == 0 && fmpq_sgn(gap) <= 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "--gap: this family needs one above 0");

    /* A rough allowance for an entry in each of the four matrices, and in FLINT's products. */
    double entry_bytes = 400;
    if (gap)
        entry_bytes += 4 * (double)hx_length(gap);
    return hx_require_memory(ctx, (double)(order * order) * entry_bytes, "the matrix");
}

static hamexp_status draw_densest(fmpq_mat_t densest, const recipe *family, const fmpq_t gap,
                                  uint64_t seed, hamexp_context *ctx)
{
    const slong order = fmpq_mat_nrows(densest);
    const slong tries = order <= MAX_RETRIED_ORDER ? TRIES : 1;
    hamexp_status status = hx_poll(ctx);
    slong fewest = WORD_MAX;
    fmpq_mat_t candidate;
    fmpq_mat_init(candidate, order, order);
    for (slong i = 0; i < tries && fewest > 0 && !status; i++) {
        draw_matrix(candidate, family, gap, &seed);
        const slong zeros = order * order - hx_count_nonzero(candidate);
        if (zeros < fewest) {
            fewest = zeros;
            fmpq_mat_swap(densest, candidate);
        }
        status = hx_poll(ctx);
    }
    fmpq_mat_clear(candidate);
    return status;
}

hamexp_status hx_generate(hamexp_matrix **matrix, hx_family family, slong order, const fmpq_t gap,
                          uint64_t seed, hamexp_context *ctx)
{
    *matrix = NULL;
    hamexp_status status = check_request(recipes + family, order, gap, ctx);
    if (status)
        return status;
    hamexp_matrix *drawn = hx_matrix_new(order, order);
    status = draw_densest(drawn->re, recipes + family, gap, seed, ctx);
    if (status)
        hamexp_matrix_free(drawn);
    else
        *matrix = drawn;
    return status;
}
