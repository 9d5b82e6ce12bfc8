/* What the released calls share with the others that check results. */
#ifndef HX_COMMAND_CHECK_H
#define HX_COMMAND_CHECK_H

#include "function/function.h"

/* The real values for one tau, from the bytes that a code printed. */
hamexp_status hx_read_answer(double *values, const hamexp_subject *subject, double tau,
                             const char *bytes, size_t size, const char *name, hamexp_context *ctx);

#endif
