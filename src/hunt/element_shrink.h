/* Gives a faulty element the fewest and the shortest parameters that keep its fault. */
#ifndef HX_HUNT_ELEMENT_SHRINK_H
#define HX_HUNT_ELEMENT_SHRINK_H

#include "hunt/referee.h"

hamexp_status hx_shrink_element(hx_specimen *s, hx_referee *referee);

#endif
