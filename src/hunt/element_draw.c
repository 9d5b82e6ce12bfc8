#include "hunt/element_draw.h"

#include "core/random.h"
#include "function/subject.h"
#include "hunt/structure.h"

#include <math.h>

/* A strength, without its unit, reaches down to 2^-this: with the strong ones, twenty decades. */
#define WEAKEST 64

/* Ordinary strengths are above 2^-this, and so are most of the places where codes switch to a
 * series.
 */
#define ORDINARY 12

/* gamma - 1 lies between these powers of two, which are just below 0.001 and above 10^5; gamma is
 * no less than the third. */
#define SLOWEST (-10)
#define FASTEST 17
#define LEAST_GAMMA 1.001

/* In radians.  Nearer to a right angle, an edge has no digit left. */
#define STEEPEST_EDGE 1.2

static bool one_in(const hx_dice *dice, slong count)
{
    return hx_random(dice->seed, 1, count) == 1;
}

static double either_sign(const hx_dice *dice, double x)
{
    return hx_draw_coin(dice) ? x : -x;
}

static double just_beside(const hx_dice *dice, double x)
{
    const double gap = hx_draw_gap(dice);
    return x * (1 + either_sign(dice, gap));
}

/* Up to 2^most.  One in eight lies beside a power of ten, which a code is likely to test for. */
static double draw_strength(const hx_dice *dice, slong most)
{
    enum { DECADES = 16 };
    if (one_in(dice, 8)) {
        double power = 1;
        for (slong k = hx_random(dice->seed, 0, DECADES); k > 0; k--)
            power *= 10;
        return either_sign(dice, just_beside(dice, 1 / power));
    }
    const slong least = one_in(dice, 3) ? -ORDINARY : -WEAKEST;
    return either_sign(dice, hx_draw_size(dice, least, most));
}

/* One in six is at or beside a right angle, a half turn or a whole one; half of those exactly. */
static double draw_angle(const hx_dice *dice)
{
    static const double turns[] = {HX_PI / 2, HX_PI, HX_PI, 2 * HX_PI};
    if (!one_in(dice, 6))
        return draw_strength(dice, 2);
    const double turn = turns[hx_random(dice->seed, 0, 3)];
    return either_sign(dice, hx_draw_coin(dice) ? turn : just_beside(dice, turn));
}

/* Most are powers of two, which keep a cancellation exact in any code. */
static double draw_length(const hx_dice *dice)
{
    static const double simple[] = {1, 1, 2, 0.5};
    return one_in(dice, 3) ? hx_draw_size(dice, -6, 4) : simple[hx_random(dice->seed, 0, 3)];
}

static double draw_edge(const hx_magnet *m, const hx_dice *dice)
{
    const double parallel = m->of[HX_ANGLE] / 2;
    if (hx_draw_coin(dice) && parallel != 0 && fabs(parallel) < STEEPEST_EDGE)
        return parallel;
    return one_in(dice, 4) ? draw_strength(dice, 0) : STEEPEST_EDGE * hx_draw_uniform(dice);
}

double hx_balancing_gradient(const hx_magnet *magnet)
{
    const double h = magnet->of[HX_ANGLE] / magnet->of[HX_L];
    return -(h * h) * magnet->of[HX_L];
}

/* Half of the gradients of a bend are drawn by the sum (h^2 + k_1) L^2, a third of which are 0. */
static double draw_gradient(const hx_magnet *m, const hx_dice *dice)
{
    enum { STRONGEST = 5 }; /* a phase advance of about a turn */
    const double length = m->of[HX_L] > 0 ? m->of[HX_L] : 1;
    if (m->keyword->kind != HX_BEND || hx_draw_coin(dice))
        return draw_strength(dice, STRONGEST) / length;
    const double rest = one_in(dice, 3) ? 0 : draw_strength(dice, 0);
    return hx_balancing_gradient(m) + rest / length;
}

/* After those before it.  The ranges of FINT, HGAP, VOLT and FREQ are those of real machines. */
static double draw_parameter(const hx_magnet *m, hx_parameter p, const hx_dice *dice)
{
    switch (p) {
    case HX_L:
    case HX_LRAD:
        return draw_length(dice);
    case HX_ANGLE:
    case HX_KSI:
        return draw_angle(dice);
    case HX_K1L:
    case HX_K1SL:
        return draw_gradient(m, dice);
    case HX_TILT:
        return hx_draw_coin(dice) ? draw_angle(dice) / 2 : HX_PI * hx_draw_uniform(dice);
    case HX_E1:
    case HX_E2:
        return draw_edge(m, dice);
    case HX_FINT:
    case HX_FINTX:
        return hx_draw_coin(dice) ? 0.5 : fabs(hx_draw_uniform(dice));
    case HX_HGAP:
        return hx_draw_size(dice, -8, -4);
    case HX_VOLT:
        return draw_strength(dice, 5);
    case HX_LAG:
        return hx_draw_coin(dice) ? (double)hx_random(dice->seed, 1, 3) / 4
                                  : fabs(hx_draw_uniform(dice));
    case HX_FREQ:
        return hx_draw_size(dice, 0, 12);
    default:
        return hx_parameter_default(p) + draw_strength(dice, 0);
    }
}

/* The parameters without which an element is a drift, or does nothing. */
static bool is_main(hx_parameter p)
{
    return p == HX_ANGLE || p == HX_K0L || p == HX_K1L || p == HX_KSI || p == HX_H1 ||
           p == HX_VOLT || p == HX_FREQ || p >= HX_A11;
}

static bool is_drawn(hx_parameter p, bool is_plain, const hx_dice *dice)
{
    if (p == HX_L)
        return true;
    if (p >= HX_A11)
        return one_in(dice, 3);
    return is_main(p) ? !one_in(dice, 5) : !is_plain && hx_draw_coin(dice);
}

/* Each has a weight of the count of its parameters, but no more than a bend's. */
static const hx_keyword *draw_keyword(const hx_domain *domain, uint64_t *seed)
{
    enum { MOST_WEIGHT = 9 };
    const hx_keyword *chosen = hx_keywords;
    slong total = 0;
    for (const hx_keyword *keyword = hx_keywords; keyword->word; keyword++) {
        if (!hx_repertoire_has_keyword(&domain->repertoire, keyword, domain->derivative))
            continue;
        slong weight = 0;
        for (hx_parameter p = HX_L; p < HX_PARAMETERS && weight < MOST_WEIGHT; p++)
            weight += hx_kind_uses(keyword->kind, p);
        total += weight;
        if (hx_random(seed, 1, total) <= weight)
            chosen = keyword;
    }
    return chosen;
}

static bool may_have(const hx_domain *domain, const hx_keyword *keyword, hx_parameter p)
{
    return hx_kind_uses(keyword->kind, p) && !domain->repertoire.is_barred[p];
}

static hx_magnet draw_magnet(const hx_domain *domain, const hx_dice *dice)
{
    hx_magnet m = hx_plain_magnet(draw_keyword(domain, dice->seed));
    const bool is_plain = hx_draw_coin(dice);
    m.gamma = fmax(1 + hx_draw_size(dice, SLOWEST, FASTEST), LEAST_GAMMA);
    if (m.pc > 0)
        m.pc = hx_draw_size(dice, -4, 10); /* from 60 MeV to 1 TeV */
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++) {
        if (!may_have(domain, m.keyword, p) || !is_drawn(p, is_plain, dice))
            continue;
        m.of[p] = draw_parameter(&m, p, dice);
        hx_magnet_round(&m, domain->format); /* as the next may depend on it */
    }
    return m;
}

static hamexp_status admit_magnet(const hx_magnet *m, const hx_domain *domain, hamexp_context *ctx)
{
    hamexp_subject *subject = NULL;
    const hamexp_status status =
        hx_subject_of_magnet(&subject, m, domain->derivative, domain->convention, ctx);
    hamexp_subject_free(subject);
    return status;
}

bool hx_element_fit(hx_specimen *s, const hx_domain *domain)
{
    return hx_magnet_round(&s->magnet, domain->format) &&
           hx_repertoire_has(&domain->repertoire, &s->magnet, domain->derivative) &&
           admit_magnet(&s->magnet, domain, NULL) == HAMEXP_OK;
}

hamexp_status hx_admit_elements(const hx_domain *domain, hamexp_context *ctx)
{
    bool has_keyword = false;
    for (const hx_keyword *keyword = hx_keywords; keyword->word; keyword++) {
        if (!hx_repertoire_has_keyword(&domain->repertoire, keyword, domain->derivative))
            continue;
        hx_magnet full = hx_plain_magnet(keyword);
        for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
            if (may_have(domain, keyword, p))
                full.of[p] += 1;
        const hamexp_status status = admit_magnet(&full, domain, ctx);
        if (status)
            return status;
        has_keyword = true;
    }
    if (has_keyword)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "--derivative: none of the --keywords has the parameter %s",
                   hx_parameter_names[domain->derivative.parameter]);
}

void hx_draw_element(hx_specimen *s, const hx_domain *domain, uint64_t *seed)
{
    const hx_dice dice = hx_dice_for(domain, seed);
    hx_specimen_init(s, 0);
    do
        s->magnet = draw_magnet(domain, &dice);
    while (!hx_element_fit(s, domain));
}

void hx_draw_element_near(hx_specimen *s, const hx_specimen *other, const hx_domain *domain,
                          uint64_t *seed)
{
    const hx_dice dice = hx_dice_for(domain, seed);
    const double step = hx_draw_size(&dice, -6, 0); /* from 1.6% up */
    hx_parameter chosen = HX_L;
    slong count = 0;
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
        if (hx_magnet_has(&other->magnet, p) && one_in(&dice, ++count))
            chosen = p;
    hx_specimen_init_copy(s, other);
    s->magnet.of[chosen] *= hx_draw_coin(&dice) ? 1 + step : 1 / (1 + step);
    if (!hx_element_fit(s, domain))
        s->magnet = other->magnet;
}
