#include "hunt/element_shrink.h"

#include "hunt/element_draw.h"
#include "hunt/shrinker.h"

/* The count of parameters comes first, and then their length.  Of two that are as long, 1 is the
 * simpler, and then the positive one; and a drift is simpler than a magnet that is off. */
static slong number_complexity(double x, hamexp_ieee format)
{
    return 4 * hx_printed_length(x, format) + (fabs(x) != 1 ? 2 : 0) + (x < 0);
}

static slong complexity(const hx_specimen *s, hamexp_ieee format)
{
    enum { PARAMETER = 1 << 20 }; /* it outweighs all digits */
    const hx_magnet *m = &s->magnet;
    slong sum = number_complexity(m->gamma, format) + (m->gamma != 2);
    sum += number_complexity(m->pc, format) + (m->keyword->kind != HX_DRIFT);
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
        if (hx_magnet_has(m, p))
            sum += PARAMETER + number_complexity(m->of[p], format);
    return sum;
}

static bool offer(hx_shrinker *h, const hx_magnet *magnet)
{
    hx_specimen candidate;
    hx_specimen_init_copy(&candidate, h->best);
    candidate.magnet = *magnet;
    return hx_offer(h, &candidate);
}

/* Of a bend: (h^2 + k_1) L^2. */
static double focusing(const hx_magnet *m)
{
    return (m->of[HX_K1L] - hx_balancing_gradient(m)) * m->of[HX_L];
}

/* Offers another value alone; or for a length or an angle, with the gradient that keeps k_1 L^2,
 * or the bend's focusing as it is or at 0. */
static bool try_value(hx_shrinker *h, hx_parameter p, double value)
{
    const hx_magnet old = h->best->magnet;
    hx_magnet m = old;
    m.of[p] = value;
    if (offer(h, &m))
        return true;
    if ((p != HX_L && p != HX_ANGLE) || m.of[HX_L] == 0 || old.of[HX_L] == 0)
        return false;
    m.of[HX_K1L] *= old.of[HX_L] / m.of[HX_L];
    m.of[HX_K1SL] *= old.of[HX_L] / m.of[HX_L];
    if (p == HX_L && offer(h, &m))
        return true;
    if (m.keyword->kind != HX_BEND || old.of[HX_K1L] == 0)
        return false;
    m.of[HX_K1L] = hx_balancing_gradient(&m);
    if (offer(h, &m))
        return true;
    m.of[HX_K1L] += focusing(&old) / m.of[HX_L];
    return offer(h, &m);
}

static void drop_parameters(hx_shrinker *h)
{
    for (int p = HX_PARAMETERS - 1; p > HX_L; p--)
        if (hx_magnet_has(&h->best->magnet, (hx_parameter)p))
            try_value(h, (hx_parameter)p, hx_parameter_default((hx_parameter)p));
    hx_magnet m = h->best->magnet;
    if (m.keyword->kind == HX_BEND && focusing(&m) > 0) { /* the angle alone may give it */
        m.of[HX_ANGLE] = sqrt(focusing(&m));
        m.of[HX_K1L] = 0;
        offer(h, &m);
    }
    m = hx_plain_magnet(hx_keywords);
    m.gamma = h->best->magnet.gamma;
    offer(h, &m);
}

/* The powers of ten between x and 1, from 1 on; then x at ever more digits.  If x is at the edge of
 * the fault, rounding may take it out; so a tenth less and more are tried too. */
static void shorten_parameter(hx_shrinker *h, hx_parameter p)
{
    const hamexp_ieee format = h->referee->domain.format;
    const double x = h->best->magnet.of[p];
    double power = 1;
    for (slong k = 0; k <= FLINT_ABS(hx_decade(x)); k++) {
        const double size = fabs(x) < 1 ? 1 / power : power;
        if (try_value(h, p, size) || (x < 0 && try_value(h, p, -size)))
            return;
        power *= 10;
    }
    static const double factors[] = {1, 0.9, 1.1};
    for (slong digits = 1; digits < hx_shortest_digits(x, format); digits++)
        for (size_t k = 0; k < (digits <= 2 ? 3 : 1); k++)
            if (try_value(h, p, hx_to_digits(x * factors[k], digits, format)))
                return;
    try_value(h, p, fabs(x));
}

static void shorten_particle(hx_shrinker *h)
{
    const hamexp_ieee format = h->referee->domain.format;
    hx_magnet m = h->best->magnet;
    m.gamma = 2;
    offer(h, &m);
    m = h->best->magnet;
    m.pc = m.pc > 0;
    offer(h, &m);
    for (slong digits = 1; digits < hx_shortest_digits(h->best->magnet.gamma, format); digits++) {
        m = h->best->magnet;
        m.gamma = hx_to_digits(m.gamma, digits, format);
        offer(h, &m);
    }
    for (slong digits = 1; digits < hx_shortest_digits(h->best->magnet.pc, format); digits++) {
        m = h->best->magnet;
        m.pc = hx_to_digits(m.pc, digits, format);
        offer(h, &m);
    }
}

hamexp_status hx_shrink_element(hx_specimen *s, hx_referee *referee)
{
    hx_shrinker h = hx_shrinker_of(s, referee, complexity);
    do {
        h.improved = false;
        drop_parameters(&h);
        shorten_particle(&h);
        for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
            if (hx_magnet_has(&s->magnet, p) && s->magnet.of[p] != 0)
                shorten_parameter(&h, p);
    } while (h.improved && hx_shrinker_may_go_on(&h));
    return h.status;
}
