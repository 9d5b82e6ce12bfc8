/* The flow of a quadratic Hamiltonian in the six coordinates of a beam. */
#ifndef HX_BEAM_FLOW_H
#define HX_BEAM_FLOW_H

#include "beam/map.h"

/* exp(J A) for a symmetric A, with its slope if they have one.  An entry that is 0 or 1 because of
 * where A has zeros comes out exactly so.  If `prec` is too low to give any digit, the result may
 * be indeterminate. */
void hx_flow(arb_mat_t out, const arb_mat_t hessian, slong prec);

#endif
