/* Random elements of a beam line. */
#ifndef HX_HUNT_ELEMENT_DRAW_H
#define HX_HUNT_ELEMENT_DRAW_H

#include "hunt/specimen.h"

/* HAMEXP_BAD_INPUT unless the domain has a keyword, and the model takes each with all its columns.
 */
hamexp_status hx_admit_elements(const hx_domain *domain, hamexp_context *ctx);

/* As in hx_space. */
void hx_draw_element(hx_specimen *s, const hx_domain *domain, uint64_t *seed);
void hx_draw_element_near(hx_specimen *s, const hx_specimen *other, const hx_domain *domain,
                          uint64_t *seed);
bool hx_element_fit(hx_specimen *s, const hx_domain *domain);

/* The K1L that cancels a bend's focusing, as a code finds it: k_1 = -h^2. */
double hx_balancing_gradient(const hx_magnet *magnet);

#endif
