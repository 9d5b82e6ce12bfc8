#include "hunt/shrinker.h"

#include "core/ieee.h"

/* Rough limits on the runs of the code for one problem.  The second is for time-outs. */
#define MOST_RUNS 1500
#define MOST_TIMEOUTS 4

/* An error of so many tolerances is as convincing as any. */
#define CONVINCING_SCORE 1000

double hx_to_digits(double x, slong digits, hamexp_ieee format)
{
    const double result = hx_double_to_digits(x, digits);
    return format == HAMEXP_BINARY32 ? (float)result : result;
}

slong hx_shortest_digits(double x, hamexp_ieee format)
{
    enum { ALWAYS_ENOUGH = 17 };
    if (x == 0)
        return 0;
    slong digits = 1;
    while (digits < ALWAYS_ENOUGH && hx_to_digits(x, digits, format) != x)
        digits++;
    return digits;
}

slong hx_decade(double x)
{
    return (slong)(ilogb(x) * HX_LOG10_2);
}

slong hx_printed_length(double x, hamexp_ieee format)
{
    return x == 0 ? 0 : hx_shortest_digits(x, format) + FLINT_ABS(hx_decade(x)) / 2;
}

hx_shrinker hx_shrinker_of(hx_specimen *s, hx_referee *referee, hx_complexity *complexity)
{
    /* A problem that barely fails would convince nobody, and may fail for another cause. */
    const double convincing = fmin(fmax(HX_MARGINAL_SCORE + 1, sqrt(s->score)), CONVINCING_SCORE);
    return (hx_shrinker){.best = s,
                         .referee = referee,
                         .complexity = complexity,
                         .least_score = hx_specimen_is_marginal(s) ? sqrt(s->score)
                                                                   : fmin(s->score, convincing),
                         .last_timeout = referee->timeouts + MOST_TIMEOUTS};
}

bool hx_shrinker_may_go_on(const hx_shrinker *h)
{
    return !h->status && h->runs < MOST_RUNS && h->referee->timeouts < h->last_timeout;
}

static bool is_simpler(hx_specimen *candidate, const hx_shrinker *h)
{
    const hx_domain *domain = &h->referee->domain;
    if (!h->referee->space->fit(candidate, domain))
        return false;
    const slong own = h->complexity(candidate, domain->format);
    return own >= 0 && own < h->complexity(h->best, domain->format);
}

bool hx_offer(hx_shrinker *h, hx_specimen *candidate)
{
    bool is_taken = hx_shrinker_may_go_on(h) && is_simpler(candidate, h);
    if (is_taken) {
        h->runs++;
        h->status = hx_referee_try(h->referee, candidate, 1);
        is_taken = !h->status && candidate->symptom == h->best->symptom &&
                   candidate->score >= h->least_score;
    }
    if (is_taken) {
        const hx_specimen old = *h->best;
        *h->best = *candidate;
        *candidate = old;
        h->improved = true;
    }
    hx_specimen_clear(candidate);
    return is_taken;
}
