/* What the files of this folder share, beside the options. */
#ifndef HX_COMMAND_COMMAND_H
#define HX_COMMAND_COMMAND_H

#include "command/options.h"

/* The digits of a distance from the Hamiltonian matrices, in a note. */
#define HX_DISTANCE_DIGITS 3

/* matrix.c.  The operand for the function, the matrix and the index of this subject, with
 * "input-as" applied. */
hamexp_status hx_read_operand(hamexp_matrix **operand, const char *path,
                              const hamexp_subject *subject, const hamexp_options *options,
                              hamexp_context *ctx);

/* subject.c.  A new subject with the matrix or the lattice of `given`, for the function of its
 * command that the options ask for. */
hamexp_status hx_complete_subject(hamexp_subject **subject, const hamexp_subject *given,
                                  const hamexp_options *options, hamexp_context *ctx);

/* check.c.  A row of values for each tau, from the bytes that a code printed. */
hamexp_status hx_read_answer(double *values, const hamexp_subject *subject, const double *taus,
                             slong count, const char *bytes, size_t size, const char *name,
                             hamexp_context *ctx);

#endif
