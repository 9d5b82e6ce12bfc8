/* Makes a faulty matrix as simple as it can be while it keeps its fault. */
#ifndef HX_HUNT_SHRINK_H
#define HX_HUNT_SHRINK_H

#include "hunt/referee.h"

hamexp_status hx_shrink(hx_specimen *s, hx_referee *referee);

#endif
