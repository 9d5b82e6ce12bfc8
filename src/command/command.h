/* What the files of this folder share, beside the options. */
#ifndef HX_COMMAND_COMMAND_H
#define HX_COMMAND_COMMAND_H

#include "command/options.h"

/* matrix.c.  What is wanted of a file: a column of that length, or this. */
#define HX_SQUARE 0

/* The digits of a distance from the Hamiltonian matrices, in a note. */
#define HX_DISTANCE_DIGITS 3

/* A file, with "input-as" applied, and for a square matrix "hessian", "project" and "scale". */
hamexp_status hx_read_file(hamexp_matrix **matrix, const char *path, slong length,
                           const hamexp_options *options, hamexp_context *ctx);

/* subject.c.  A new subject with the matrix or the lattice of `given`, for the function of its
 * command that the options ask for. */
hamexp_status hx_complete_subject(hamexp_subject **subject, const hamexp_subject *given,
                                  const hamexp_options *options, hamexp_context *ctx);

/* check.c.  The real values for one tau, from the bytes that a code printed. */
hamexp_status hx_read_answer(double *values, const hamexp_subject *subject, double tau,
                             const char *bytes, size_t size, const char *name, hamexp_context *ctx);

#endif
