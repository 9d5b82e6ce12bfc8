#include "hunt/structure.h"

#include "core/ieee.h"
#include "core/random.h"
#include "matrix/family.h"

#include <math.h>

/* Rates and grades spread over up to this many doublings: far enough for a matrix to be stiff, and
 * not so far that its answer is mostly underflow. */
#define SPREAD 20

double hx_draw_uniform(const hx_dice *dice)
{
    const slong top = WORD(1) << 52;
    return (double)hx_random(dice->seed, -top, top) / (double)top;
}

double hx_draw_size(const hx_dice *dice, slong least, slong most)
{
    const double significand = 1 + fabs(hx_draw_uniform(dice));
    return ldexp(significand, (int)hx_random(dice->seed, least, most - 1));
}

bool hx_draw_coin(const hx_dice *dice)
{
    return hx_random(dice->seed, 0, 1) == 1;
}

double hx_draw_gap(const hx_dice *dice)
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
        s->matrix[k] = hx_draw_uniform(dice);
}

static void sparse(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order + 1; k++) {
        const slong place = hx_random(dice->seed, 0, s->order * s->order - 1);
        s->matrix[place] = hx_draw_uniform(dice);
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
            *hx_specimen_entry(s, i, j) = hx_draw_uniform(dice);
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
        *hx_specimen_entry(s, i, i) = hx_draw_uniform(dice);
}

/* Two neighbours on the diagonal are close, and each further pair by chance. */
static void close_triangular(const hx_specimen *s, const hx_dice *dice)
{
    const slong surely = hx_random(dice->seed, 1, s->order - 1);
    triangular(s, dice);
    for (slong i = 1; i < s->order; i++)
        if (i == surely || hx_draw_coin(dice))
            *hx_specimen_entry(s, i, i) =
                *hx_specimen_entry(s, i - 1, i - 1) * (1 + hx_draw_gap(dice));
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
        *hx_specimen_entry(s, i, i) = hx_draw_uniform(dice);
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
        hx_specimen_set_mirrored(s, k / s->order, k % s->order, hx_draw_uniform(dice));
}

static void sparse_hamiltonian(const hx_specimen *s, const hx_dice *dice)
{
    for (slong k = 0; k < s->order; k++) {
        const slong place = hx_random(dice->seed, 0, s->order * s->order - 1);
        hx_specimen_set_mirrored(s, place / s->order, place % s->order, hx_draw_uniform(dice));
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
            square *= 1 + hx_draw_gap(dice);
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
    from_family(s, dice, HX_NEAR_DEGENERATE, hx_draw_gap(dice));
}

static void triple(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_TRIPLE, hx_draw_gap(dice));
}

static void near_singular(const hx_specimen *s, const hx_dice *dice)
{
    from_family(s, dice, HX_NEAR_SINGULAR, hx_draw_gap(dice));
}

static void collision(const hx_specimen *s, const hx_dice *dice)
{
    const double gap = hx_draw_gap(dice);
    from_family(s, dice, HX_COLLISION, hx_draw_coin(dice) ? gap : -gap);
}

/* In the first rows and columns: a turn in one plane, by an angle near pi on either side. */
static void turn_halfway(const hx_specimen *s, slong order, const hx_dice *dice)
{
    double a[HX_HUNT_MAX_ORDER], b[HX_HUNT_MAX_ORDER];
    for (slong i = 0; i < order; i++) {
        a[i] = hx_draw_uniform(dice);
        b[i] = hx_draw_uniform(dice);
    }
    double square = 0;
    for (slong i = 0; i < order; i++) {
        for (slong j = 0; j < i; j++) {
            const double entry = a[i] * b[j] - a[j] * b[i];
            *hx_specimen_entry(s, i, j) = entry;
            *hx_specimen_entry(s, j, i) = -entry;
            square += entry * entry;
        }
    }
    const double gap = hx_draw_gap(dice);
    hx_specimen_scale(s, HX_PI * (hx_draw_coin(dice) ? 1 - gap : 1 + gap) / sqrt(square));
}

static void half_turn(const hx_specimen *s, const hx_dice *dice)
{
    turn_halfway(s, s->order, dice);
}

static void add_translation(const hx_specimen *s, const hx_dice *dice)
{
    const double size = hx_draw_coin(dice) ? 1 : hx_draw_size(dice, -SPREAD, SPREAD);
    for (slong i = 0; i < s->order; i++) {
        *hx_specimen_entry(s, i, s->order - 1) = size * hx_draw_uniform(dice);
        *hx_specimen_entry(s, s->order - 1, i) = 0;
    }
}

static void rigid(const hx_specimen *s, const hx_dice *dice)
{
    skew(s, dice);
    add_translation(s, dice);
}

static void rigid_half_turn(const hx_specimen *s, const hx_dice *dice)
{
    turn_halfway(s, s->order - 1, dice);
    add_translation(s, dice);
}

/* -i H, with H Hermitian. */
static void quantum(const hx_specimen *s, const hx_dice *dice)
{
    const hx_specimen im = hx_specimen_part(s, 1);
    skew(s, dice);
    symmetric(&im, dice);
}

/* The same with levels that close up, and are weakly coupled. */
static void close_levels(const hx_specimen *s, const hx_dice *dice)
{
    const hx_specimen im = hx_specimen_part(s, 1);
    quantum(s, dice);
    hx_specimen_scale(s, hx_draw_gap(dice));
    double level = 1;
    for (slong i = 0; i < s->order; i++) {
        *hx_specimen_entry(&im, i, i) += level;
        if (i > 0 && hx_draw_coin(dice))
            level += hx_draw_size(dice, -1, 1);
    }
}

/* The row of rho_ij, for a density matrix rho of the order of h = -i H: h rho + rho h*, and a decay
 * from each level to the one below. */
static void fill_lindblad_row(const hx_specimen *s, const hx_specimen *h, slong i, slong j,
                              double rate)
{
    const slong d = h->order;
    const slong row = i * d + j;
    const hx_specimen im = hx_specimen_part(s, 1);
    const hx_specimen h_im = hx_specimen_part(h, 1);
    for (slong k = 0; k < d; k++) {
        *hx_specimen_entry(s, row, k * d + j) += *hx_specimen_entry(h, i, k);
        *hx_specimen_entry(&im, row, k * d + j) += *hx_specimen_entry(&h_im, i, k);
        *hx_specimen_entry(s, row, i * d + k) += *hx_specimen_entry(h, j, k);
        *hx_specimen_entry(&im, row, i * d + k) -= *hx_specimen_entry(&h_im, j, k);
    }
    *hx_specimen_entry(s, row, row) -= rate * (double)(i + j) / 2;
    if (i + 1 < d && j + 1 < d)
        *hx_specimen_entry(s, row, row + d + 1) += rate * sqrt((double)((i + 1) * (j + 1)));
}

/* On the density matrices of d levels, by rows, where d^2 is the order or just below it. */
static void lindbladian(const hx_specimen *s, const hx_dice *dice)
{
    const slong d = (slong)n_sqrt((ulong)s->order);
    hx_specimen h;
    hx_specimen_init_shaped(&h, s, d, 0);
    quantum(&h, dice);
    const double rate = hx_draw_size(dice, -SPREAD, 2);
    for (slong i = 0; i < d; i++)
        for (slong j = 0; j < d; j++)
            fill_lindblad_row(s, &h, i, j, rate);
    hx_specimen_clear(&h);
}

/* One that stands twice is drawn twice as often. */
const hx_structure hx_structures[] = {
    {dense, HX_CLASS_GENERAL, 1, HX_GROWS, false},
    {dense_hamiltonian, HX_CLASS_HAMILTONIAN, 2, HX_GROWS, false},
    {sparse, HX_CLASS_GENERAL, 1, HX_GROWS, false},
    {graded, HX_CLASS_GENERAL, 2, HX_GROWS, false},
    {nilpotent, HX_CLASS_GENERAL, 2, HX_BOUNDED, false},
    {triangular, HX_CLASS_GENERAL, 2, HX_GROWS, false},
    {close_triangular, HX_CLASS_GENERAL, 2, HX_GROWS, false},
    {close_triangular, HX_CLASS_GENERAL, 2, HX_GROWS, false},
    {skew, HX_CLASS_SKEW, 2, HX_BOUNDED, false},
    {symmetric, HX_CLASS_GENERAL, 2, HX_GROWS, false},
    {markov, HX_CLASS_GENERAL, 2, HX_BOUNDED_FORWARD, false},
    {decay_chain, HX_CLASS_GENERAL, 2, HX_BOUNDED_FORWARD, false},
    {sparse_hamiltonian, HX_CLASS_HAMILTONIAN, 2, HX_GROWS, false},
    {oscillators, HX_CLASS_HAMILTONIAN, 2, HX_BOUNDED, false},
    {stable, HX_CLASS_HAMILTONIAN, 2, HX_BOUNDED, false},
    {near_degenerate, HX_CLASS_HAMILTONIAN, 4, HX_BOUNDED, false},
    {near_degenerate, HX_CLASS_HAMILTONIAN, 4, HX_BOUNDED, false},
    {triple, HX_CLASS_HAMILTONIAN, 6, HX_BOUNDED, false},
    {near_singular, HX_CLASS_HAMILTONIAN, 2, HX_BOUNDED, false},
    {collision, HX_CLASS_HAMILTONIAN, 4, HX_BOUNDED, false},
    {half_turn, HX_CLASS_SKEW, 2, HX_HALF_TURN, false},
    {rigid, HX_CLASS_RIGID, 3, HX_BOUNDED, false},
    {rigid_half_turn, HX_CLASS_RIGID, 3, HX_HALF_TURN, false},
    {quantum, HX_CLASS_SKEW, 1, HX_BOUNDED, true},
    {quantum, HX_CLASS_SKEW, 1, HX_BOUNDED, true},
    {close_levels, HX_CLASS_SKEW, 2, HX_BOUNDED, true},
    {lindbladian, HX_CLASS_GENERAL, 4, HX_BOUNDED_FORWARD, true},
    {lindbladian, HX_CLASS_GENERAL, 4, HX_BOUNDED_FORWARD, true},
};

const slong hx_structure_count = sizeof hx_structures / sizeof *hx_structures;
const slong hx_usual_structure_count = 20;

/* A real structure that may grow is as good with imaginary parts of the same kind. */
bool hx_structure_suits(const hx_structure *structure, const hx_domain *domain)
{
    const bool is_hamiltonian = structure->matrix_class == HX_CLASS_HAMILTONIAN;
    const bool may_be_doubled = structure->growth == HX_GROWS && !is_hamiltonian;
    if (structure->is_complex != domain->is_complex && !(domain->is_complex && may_be_doubled))
        return false;
    if (domain->matrix_class == HX_CLASS_GENERAL)
        return !is_hamiltonian;
    return domain->matrix_class == HX_CLASS_UNSET ||
           domain->matrix_class == structure->matrix_class;
}

const hx_structure *hx_dense_structure(const hx_domain *domain)
{
    const hx_structure *structure = hx_structures;
    while (!hx_structure_suits(structure, domain))
        structure++;
    return structure;
}

void hx_structure_fill(const hx_specimen *zero, const hx_structure *structure, const hx_dice *dice)
{
    /* The same draws again keep the pattern of the real parts, and their gaps. */
    uint64_t seed = *dice->seed;
    structure->fill(zero, dice);
    if (zero->parts == 1 || structure->is_complex)
        return;
    const hx_specimen im = hx_specimen_part(zero, 1);
    structure->fill(&im, &(hx_dice){&seed, dice->bits});
    const double on_diagonal = hx_draw_uniform(dice);
    for (slong k = 0; k < zero->order * zero->order; k++)
        im.matrix[k] *= k % (zero->order + 1) == 0 ? on_diagonal : hx_draw_uniform(dice);
}
