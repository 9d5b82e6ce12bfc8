/* Makes a faulty problem as simple as it can be while it keeps its fault. */
#ifndef HX_HUNT_SHRINK_H
#define HX_HUNT_SHRINK_H

#include "hunt/referee.h"

#include <math.h>

hamexp_status hx_shrink(hx_specimen *s, hx_referee *referee);

/* The fewest significant digits that read back as x in this format; 0 for 0. */
slong hx_shortest_digits(double x, hamexp_ieee format);

/* The same for printing any number. */
static inline slong hx_shown_digits(double x, hamexp_ieee format)
{
    return isfinite(x) && x != 0 ? hx_shortest_digits(x, format) : 1;
}

#endif
