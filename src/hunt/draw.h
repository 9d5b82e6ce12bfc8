/* Random problems.  Codes switch their method by norm and by structure, and faults live at the
 * switches; so both are drawn from wide ranges. */
#ifndef HX_HUNT_DRAW_H
#define HX_HUNT_DRAW_H

#include "hunt/specimen.h"

/* Initialises s as a problem of the domain. */
void hx_draw(hx_specimen *s, const hx_domain *domain, uint64_t *seed);

/* The same with the order, that norm, the operand and the tau of another, but dense and without
 * structure. */
void hx_draw_like(hx_specimen *s, const hx_specimen *other, hx_norm *norm, const hx_domain *domain,
                  uint64_t *seed);

/* The same as a small step away from another; or, seldom, as its copy. */
void hx_draw_near(hx_specimen *s, const hx_specimen *other, const hx_domain *domain,
                  uint64_t *seed);

#endif
