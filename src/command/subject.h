/* From options to the function that they ask for, and its operand. */
#ifndef HX_COMMAND_SUBJECT_H
#define HX_COMMAND_SUBJECT_H

#include "command/options.h"

/* A new subject with the matrix or the lattice of `given`, for the function of its command that the
 * options ask for. */
hamexp_status hx_complete_subject(hamexp_subject **subject, const hamexp_subject *given,
                                  const hamexp_options *options, hamexp_context *ctx);

#endif
