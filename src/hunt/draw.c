#include "hunt/draw.h"

#include "core/random.h"
#include "core/rounding.h"
#include "hunt/structure.h"

#include <math.h>

/* The methods in use switch between the norms 2^-14 and 2^12, so most problems lie there: a band
 * that is 10% wide then gets one in 270.  The others reach from where exp is 1 to where half of the
 * digits are lost. */
#define USUAL_LEAST (-14)
#define USUAL_MOST 12
#define USUAL_IN_TEN 7

/* tau, where it is not 1, lies within 2^+-this. */
#define TAU_RANGE 24

static hx_dice dice_for(const hx_domain *domain, uint64_t *seed)
{
    return (hx_dice){seed, hx_ieee_target(domain->format, MPFR_RNDN).digits};
}

static bool allows(const hx_domain *domain, const hx_structure *structure, slong order)
{
    if (!hx_domain_has_order(domain, order) || order < structure->least_order)
        return false;
    return structure->is_hamiltonian ? domain->hamiltonian && order % 2 == 0 : domain->general;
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
    if (given == 0)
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
    const hx_dice dice = dice_for(domain, seed);
    for (;;) {
        const hx_structure *structure = hx_structures + hx_random(seed, 0, hx_structure_count - 1);
        const slong order = draw_order(domain, structure, seed);
        if (order == 0)
            continue;
        hx_specimen_init(s, order);
        structure->fill(s, &dice);
        draw_scale(s, structure, domain, &dice);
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
    const hx_dice dice = dice_for(domain, seed);
    hx_specimen_init(s, other->order);
    hx_structures[domain->general ? HX_DENSE : HX_DENSE_HAMILTONIAN].fill(s, &dice);
    s->tau = other->tau;
    hx_specimen_scale(s, norm(other) / norm(s));
    fit_or_copy(s, other, domain);
}

void hx_draw_near(hx_specimen *s, const hx_specimen *other, const hx_domain *domain, uint64_t *seed)
{
    const hx_dice dice = dice_for(domain, seed);
    const double step = hx_draw_size(&dice, -6, 0); /* from 1.6% up */
    const double factor = hx_draw_coin(&dice) ? 1 + step : 1 / (1 + step);
    const slong place = hx_random(seed, 0, other->order * other->order - 1);
    const slong i = place / other->order, j = place % other->order;
    hx_specimen_init_copy(s, other);
    if (s->matrix[place] == 0 || hx_draw_coin(&dice))
        hx_specimen_scale(s, factor);
    else if (hx_specimen_is_hamiltonian(s))
        hx_specimen_set_mirrored(s, i, j, s->matrix[place] * factor);
    else
        s->matrix[place] *= factor;
    fit_or_copy(s, other, domain);
}
