/* Which element of a lattice is to blame for its wrong matrices. */
#ifndef HX_FUNCTION_LINE_BLAME_H
#define HX_FUNCTION_LINE_BLAME_H

#include "function/function.h"

/* The rule of blame for the view HX_FROM_START or HX_ONE_TURN. */
hamexp_status hx_blame_element(hx_suspects *suspects, const hamexp_subject *subject,
                               hamexp_context *ctx);

#endif
