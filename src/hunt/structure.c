#include "hunt/structure.h"

#include "core/ieee.h"
#include "core/random.h"
#include "matrix/family.h"

#include <math.h>

/* Rates and grades spread over up to this many doublings: far enough for a matrix to be stiff, and
 * not so far that its answer is mostly underflow. */
#define SPREAD 20

/* From -1 to 1. */
static double draw_uniform(const hx_dice *dice)
{
    const slong top = WORD(1) << 52;
    return (double)hx_random(dice->seed, -top, top) / (double)top;
}

double hx_draw_size(const hx_dice *dice, slong least, slong most)
{
    const double significand = 1 + fabs(draw_uniform(dice));
    return ldexp(significand, (int)hx_random(dice->seed, least, most - 1));
}

bool hx_draw_coin(const hx_dice *dice)
{
    return hx_random(dice->seed, 0, 1) == 1;
}

/* A relative gap, from 1/8 down to an ulp; one in four is a few ulps, or 0. */
static double draw_gap(const hx_dice *dice)
{
    enum { FEW_ULPS = 8 };
    if (hx_random(dice->seed, 0, 3) == 0)
        return ldexp((double)hx_random(dice->seed, 0, FEW_ULPS), 1 - (int)dice->bits);
    return hx_draw_size(dice, 1 - dice->bits, -3);
}

static void transpose_by_chance(const hx_specimen *s, const hx_dice *dice)
{
    if (hx_draw_coin(dice))
        return;
    for (slong i = 0; i < s->order; i++) {
        for (slong j = 0; j < i; j++) {
            const double below = *hx_specimen_entry(s, i, j);
            *hx_specimen_entry(s, i, j) = *hx_specimen_entry(s, j, i);
            *hx_specimen_entry(s, j, i) = below;
        }
    }
}

static void dense(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order * s->order; k++)
        s->matrix[k] = draw_uniform(dice);
}

static void sparse(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order + 1; k++) {
        const slong place = hx_random(dice->seed, 0, s->order * s->order - 1);
        s->matrix[place] = draw_uniform(dice);
    }
}

/* Entries of many sizes. */
static void graded(const hx_specimen *s, const hx_dice *dice)
{
    const slong step = hx_random(dice->seed, 1, SPREAD);
    const bool is_similarity = hx_draw_coin(dice);
    dense(s, dice);
    for (slong i = 0; i < s->order; i++) {
        for (slong j = 0; j < s->order; j++) {
            const slong grade = is_similarity ? j - i : -i - j;
            double *entry = hx_specimen_entry(s, i, j);
            *entry = ldexp(*entry, (int)(grade * step / s->order));
        }
    }
}

static void fill_above(const hx_specimen *s, const hx_dice *dice)
{
    for (slong i = 0; i < s->order; i++)
        for (slong j = i + 1; j < s->order; j++)
            *hx_specimen_entry(s, i, j) = draw_uniform(dice);
}

static void nilpotent(const hx_specimen *s, const hx_dice *dice)
{
    fill_above(s, dice);
    transpose_by_chance(s, dice);
}

static void triangular(const hx_specimen *s, const hx_dice *dice)
{
    nilpotent(s, dice);
    for (slong i = 0; i < s->order; i++)
        *hx_specimen_entry(s, i, i) = draw_uniform(dice);
}

/* Two neighbours on the diagonal are close, and each further pair by chance. */
static void close_triangular(const hx_specimen *s, const hx_dice *dice)
{
    const slong surely = hx_random(dice->seed, 1, s->order - 1);
    triangular(s, dice);
    for (slong i = 1; i < s->order; i++)
        if (i == surely || hx_draw_coin(dice))
            *hx_specimen_entry(s, i, i) =
                *hx_specimen_entry(s, i - 1, i - 1) * (1 + draw_gap(dice));
}

static void fill_mirrored(const hx_specimen *s, const hx_dice *dice, double sign)
{
    fill_above(s, dice);
    for (slong i = 0; i < s->order; i++)
        for (slong j = 0; j < i; j++)
            *hx_specimen_entry(s, i, j) = sign * *hx_specimen_entry(s, j, i);
}

static void skew(const hx_specimen *s, const hx_dice *dice)
{
    fill_mirrored(s, dice, -1);
}

static void symmetric(const hx_specimen *s, const hx_dice *dice)
{
    fill_mirrored(s, dice, 1);
    for (slong i = 0; i < s->order; i++)
        *hx_specimen_entry(s, i, i) = draw_uniform(dice);
}

/* Rates from each state to the others, with rows that add up to 0. */
static void markov(const hx_specimen *s, const hx_dice *dice)
{
    const slong spread = hx_draw_coin(dice) ? 2 : SPREAD;
    for (slong i = 0; i < s->order; i++) {
        for (slong j = 0; j < s->order; j++) {
            if (j == i)
                continue;
            *hx_specimen_entry(s, i, j) = hx_draw_size(dice, -spread, 0);
            *hx_specimen_entry(s, i, i) -= *hx_specimen_entry(s, i, j);
        }
    }
    transpose_by_chance(s, dice);
}

/* Each nuclide decays into the next, and the last is stable. */
static void decay_chain(const hx_specimen *s, const hx_dice *dice)
{
    for (slong i = 0; i + 1 < s->order; i++) {
        const double rate = hx_draw_size(dice, -SPREAD, 0);
        *hx_specimen_entry(s, i, i) = -rate;
        *hx_specimen_entry(s, i + 1, i) = rate;
    }
    transpose_by_chance(s, dice);
}

static void dense_hamiltonian(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order * s->order; k++)
        hx_specimen_set_mirrored(s, k / s->order, k % s->order, draw_uniform(dice));
}

static void sparse_hamiltonian(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order; k++) {
        const slong place = hx_random(dice->seed, 0, s->order * s->order - 1);
        hx_specimen_set_mirrored(s, place / s->order, place % s->order, draw_uniform(dice));
    }
}

/* Uncoupled oscillators, whose squared frequencies close up; only these keep a gap of an ulp. */
static void oscillators(const hx_specimen *s, const hx_dice *dice)
{
    double square = 1;
    for (slong k = 0; k < s->order; k += 2) {
        *hx_specimen_entry(s, k, k + 1) = 1;
        *hx_specimen_entry(s, k + 1, k) = -square;
        if (k == 0 || hx_draw_coin(dice))
            square *= 1 + draw_gap(dice);
        else
            square += hx_draw_size(dice, -1, 1);
    }
}

/* The families of `generate`, with each entry rounded. */
static void from_family(const hx_specimen *s, const hx_dice *dice, hx_family family, double gap)
{
    hamexp_matrix *matrix = NULL;
    fmpq_t exact;
    fmpq_init(exact);
    hx_fmpq_set_double(exact, (float)gap); /* shorter, and so faster */
    const uint64_t seed = (uint64_t)hx_random(dice->seed, 0, WORD_MAX - 1);
    hx_generate(&matrix, family, s->order, exact, seed, NULL);
    for (slong k = 0; k < s->order * s->order && matrix; k++)
        s->matrix[k] = hx_nearest_double(fmpq_mat_entry(matrix->re, k / s->order, k % s->order));
    hamexp_matrix_free(matrix);
    fmpq_clear(exact);
}

static void stable(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_STABLE, hx_draw_size(dice, -2, 1));
}

static void near_degenerate(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_NEAR_DEGENERATE, draw_gap(dice));
}

static void triple(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_TRIPLE, draw_gap(dice));
}

static void near_singular(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_NEAR_SINGULAR, draw_gap(dice));
}

static void collision(const hx_specimen *s, const hx_dice *dice)
{
    const double gap = draw_gap(dice);
    from_family(s, dice, HX_COLLISION, hx_draw_coin(dice) ? gap : -gap);
}

/* One that stands twice is drawn twice as often. */
const hx_structure hx_structures[] = {
    [HX_DENSE] = {dense, false, 1, HX_GROWS},
    [HX_DENSE_HAMILTONIAN] = {dense_hamiltonian, true, 2, HX_GROWS},
    {sparse, false, 1, HX_GROWS},
    {graded, false, 2, HX_GROWS},
    {nilpotent, false, 2, HX_BOUNDED},
    {triangular, false, 2, HX_GROWS},
    {close_triangular, false, 2, HX_GROWS},
    {close_triangular, false, 2, HX_GROWS},
    {skew, false, 2, HX_BOUNDED},
    {symmetric, false, 2, HX_GROWS},
    {markov, false, 2, HX_BOUNDED_FORWARD},
    {decay_chain, false, 2, HX_BOUNDED_FORWARD},
    {sparse_hamiltonian, true, 2, HX_GROWS},
    {oscillators, true, 2, HX_BOUNDED},
    {stable, true, 2, HX_BOUNDED},
    {near_degenerate, true, 4, HX_BOUNDED},
    {near_degenerate, true, 4, HX_BOUNDED},
    {triple, true, 6, HX_BOUNDED},
    {near_singular, true, 2, HX_BOUNDED},
    {collision, true, 4, HX_BOUNDED},
};

const slong hx_structure_count = sizeof hx_structures / sizeof *hx_structures;
