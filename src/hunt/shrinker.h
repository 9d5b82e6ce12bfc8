/* What the shrinking of any problem has in common: a candidate is taken if it is simpler, and still
 * has the fault. */
#ifndef HX_HUNT_SHRINKER_H
#define HX_HUNT_SHRINKER_H

#include "hunt/referee.h"

#include <math.h>

/* What shrinking lowers; negative for a problem that is never to be taken. */
typedef slong hx_complexity(const hx_specimen *s, hamexp_ieee format);

typedef struct {
    hx_specimen *best;
    hx_referee *referee;
    hx_complexity *complexity;
    double least_score;
    slong runs, last_timeout;
    hamexp_status status;
    bool improved;
} hx_shrinker;

hx_shrinker hx_shrinker_of(hx_specimen *s, hx_referee *referee, hx_complexity *complexity);
bool hx_shrinker_may_go_on(const hx_shrinker *h);

/* Returns whether it has taken the candidate, which it clears. */
bool hx_offer(hx_shrinker *h, hx_specimen *candidate);

/* x to nearest at so many decimal digits, and then in the format. */
double hx_to_digits(double x, slong digits, hamexp_ieee format);

/* The power of ten of the first digit of a finite x other than 0, give or take one. */
slong hx_decade(double x);

/* The fewest significant digits that read back as x in this format; 0 for 0. */
slong hx_shortest_digits(double x, hamexp_ieee format);

/* The same for printing any number. */
static inline slong hx_shown_digits(double x, hamexp_ieee format)
{
    return isfinite(x) && x != 0 ? hx_shortest_digits(x, format) : 1;
}

/* How long a number looks: its digits, and one for every two zeros beside the point. */
slong hx_printed_length(double x, hamexp_ieee format);

#endif
