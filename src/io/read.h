/* Matrices and states from files. */
#ifndef HX_IO_READ_H
#define HX_IO_READ_H

#include "io/options.h"
#include "io/source.h"
#include "matrix/matrix.h"

typedef enum { HX_SQUARE, HX_VECTOR } hx_shape;

/* A square matrix, or a row or a column as a column, just as the source has it. */
hamexp_status hx_read_array(hamexp_matrix **matrix, hx_source *source, hx_shape shape);

/* A file, with "input-as" applied, and for a square matrix "hessian" and "project" too. */
hamexp_status hx_read_file(hamexp_matrix **matrix, const char *path, hx_shape shape,
                           const hamexp_options *options, hamexp_context *ctx);

#endif
