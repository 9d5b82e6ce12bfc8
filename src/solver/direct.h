/* The direct route: Arb's scaling and squaring.  It uses neither roots nor weights. */
#ifndef HX_SOLVER_DIRECT_H
#define HX_SOLVER_DIRECT_H

#include "solver/system.h"

/* Encloses all the values.  HAMEXP_LIMIT for memory, or for more squarings than could ever end. */
hamexp_status hx_direct_enclose(arb_ptr values, const hx_system *system, const fmpq_t tau,
                                slong prec, hamexp_context *ctx);

#endif
