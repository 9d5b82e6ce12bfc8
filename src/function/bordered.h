/* The solver of a function that has a border; see border.h. */
#ifndef HX_FUNCTION_BORDERED_H
#define HX_FUNCTION_BORDERED_H

#include "core/backend.h"

/* The `open` of such a function. */
hamexp_status hx_open_bordered(hamexp_solver *solver, hamexp_context *ctx);

#endif
