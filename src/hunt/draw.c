#include "hunt/draw.h"

#include "core/random.h"
#include "core/rounding.h"
#include "hunt/operand.h"

#include <math.h>
#include <string.h>

/* The methods in use switch between the norms 2^-14 and 2^12, so most problems lie there: a band
 * that is 10% wide then gets one in 270.  The others reach from where exp is 1 to where half of the
 * digits are lost. */
#define USUAL_LEAST (-14)
#define USUAL_MOST 12
#define USUAL_IN_TEN 7

/* tau, where it is not 1, lies within 2^+-this. */
#define TAU_RANGE 24

static bool allows(const hx_domain *domain, const hx_structure *structure, slong order)
{
    if (!hx_domain_has_order(domain, order) || order < structure->least_order)
        return false;
    return hx_structure_suits(structure, domain) &&
           (structure->matrix_class != HX_CLASS_HAMILTONIAN || order % 2 == 0);
}

/* Small orders are the cheaper and show most faults, so each has the weight 1 / order^2.  Returns 0
 * if the structure has no order in the domain. */
static slong draw_order(const hx_domain *domain, const hx_structure *structure, uint64_t *seed)
{
    enum { SCALE = 1 << 20 };
    slong order = 0, total = 0;
    for (slong n = 1; n <= HX_HUNT_MAX_ORDER; n++) {
        if (!allows(domain, structure, n))
            continue;
        const slong weight = SCALE / (n * n);
        total += weight;
        if (hx_random(seed, 1, total) <= weight)
            order = n;
    }
    return order;
}

static double draw_norm(const hx_dice *dice, const hx_domain *domain, bool may_grow)
{
    slong least = USUAL_LEAST, most = USUAL_MOST;
    if (hx_random(dice->seed, 1, 10) > USUAL_IN_TEN) {
        least = -dice->bits - 2;
        most = dice->bits / 2;
    }
    /* exp(2^9) and exp(2^6) are the last below overflow. */
    if (may_grow)
        most = FLINT_MIN(most, domain->format == HAMEXP_BINARY32 ? 6 : 9);
    /* Beyond exp(2^4), a map in doubles has lost its small eigenvalues. */
    if (domain->function->is_inverse)
        most = FLINT_MIN(most, 4);
    if (domain->function->needs_grid)
        most = FLINT_MIN(most, HX_MOST_GRID_NORM_BITS - 1);
    return hx_draw_size(dice, least, most);
}

/* Half of the tau are 1 or -1, and the matrix then takes all of the norm.  Otherwise the matrix is
 * scaled by a power of two, which keeps its structure exactly. */
static void draw_scale(hx_specimen *s, const hx_structure *structure, const hx_domain *domain,
                       const hx_dice *dice)
{
    const double given = hx_specimen_norm(s);
    const bool is_forward = structure->growth == HX_BOUNDED_FORWARD;
    const bool is_negative = !domain->unit_tau && hx_random(dice->seed, 0, is_forward ? 7 : 2) == 0;
    const bool may_grow = structure->growth == HX_GROWS || (is_forward && is_negative);
    const double norm = draw_norm(dice, domain, may_grow);
    if (given == 0 || structure->growth == HX_HALF_TURN)
        return;
    double factor = norm / given;
    if (!domain->unit_tau && hx_draw_coin(dice)) {
        /* Half of these leave the matrix about as it is, as a user's would be. */
        int exponent = 0;
        frexp(factor, &exponent);
        const slong tau_exponent =
            hx_draw_coin(dice) ? exponent : hx_random(dice->seed, -TAU_RANGE, TAU_RANGE);
        const double power = ldexp(1, exponent - (int)tau_exponent);
        s->tau = factor / power;
        factor = power;
    }
    hx_specimen_scale(s, factor);
    if (is_negative)
        s->tau = -s->tau;
}

void hx_draw(hx_specimen *s, const hx_domain *domain, uint64_t *seed)
{
    const hx_dice dice = hx_dice_for(domain, seed);
    const bool is_usual = !domain->is_complex && !domain->function->is_inverse &&
                          domain->matrix_class < HX_CLASS_SKEW;
    const slong count = is_usual ? hx_usual_structure_count : hx_structure_count;
    const hx_specimen model = {.parts = domain->is_complex ? 2 : 1, .tau = 1};
    for (;;) {
        const hx_structure *structure = hx_structures + hx_random(seed, 0, count - 1);
        const slong order = draw_order(domain, structure, seed);
        if (order == 0)
            continue;
        hx_specimen_init_shaped(s, &model, order, 0);
        hx_structure_fill(s, structure, &dice);
        draw_scale(s, structure, domain, &dice);
        hx_draw_operand(s, domain->function, &dice);
        if (domain->function->needs_grid)
            hx_draw_grid(s, &dice);
        if (hx_specimen_fit(s, domain))
            return;
        hx_specimen_clear(s);
    }
}

/* A problem that has left the domain is replaced by the one that it came from. */
static void fit_or_copy(hx_specimen *s, const hx_specimen *other, const hx_domain *domain)
{
    if (hx_specimen_fit(s, domain))
        return;
    hx_specimen_clear(s);
    hx_specimen_init_copy(s, other);
}

void hx_draw_like(hx_specimen *s, const hx_specimen *other, hx_norm *norm, const hx_domain *domain,
                  uint64_t *seed)
{
    const hx_dice dice = hx_dice_for(domain, seed);
    hx_specimen_init_copy(s, other);
    memset(s->matrix, 0, (size_t)hx_matrix_numbers(s) * sizeof(double));
    hx_structure_fill(s, hx_dense_structure(domain), &dice);
    hx_specimen_scale(s, norm(other) / norm(s));
    fit_or_copy(s, other, domain);
}

/* Number k, and all of its size in the same matrix: that keeps any symmetry. */
static void scale_alike(const hx_specimen *s, slong k, double factor)
{
    const bool is_of_f = k < hx_matrix_numbers(s);
    const double size = fabs(s->matrix[k]);
    for (slong other = 0; other < hx_all_numbers(s); other++)
        if (fabs(s->matrix[other]) == size && (other < hx_matrix_numbers(s)) == is_of_f)
            s->matrix[other] *= factor;
}

void hx_draw_near(hx_specimen *s, const hx_specimen *other, const hx_domain *domain, uint64_t *seed)
{
    const hx_dice dice = hx_dice_for(domain, seed);
    const double step = hx_draw_size(&dice, -6, 0); /* from 1.6% up */
    const double factor = hx_draw_coin(&dice) ? 1 + step : 1 / (1 + step);
    const slong place = hx_random(seed, 0, hx_all_numbers(other) - 1);
    const slong i = place / other->order, j = place % other->order;
    hx_specimen_init_copy(s, other);
    if (s->matrix[place] == 0 || hx_draw_coin(&dice))
        hx_specimen_scale(s, factor);
    else if (place >= s->order * s->order || domain->matrix_class >= HX_CLASS_SKEW)
        scale_alike(s, place, factor);
    else if (hx_specimen_is_hamiltonian(s))
        hx_specimen_set_mirrored(s, i, j, s->matrix[place] * factor);
    else
        s->matrix[place] *= factor;
    fit_or_copy(s, other, domain);
}
