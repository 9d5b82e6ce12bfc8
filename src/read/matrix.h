/* Arrays that are held whole, as exact matrices. */
#ifndef HX_READ_MATRIX_H
#define HX_READ_MATRIX_H

#include "matrix/matrix.h"
#include "read/source.h"

/* Each leaves *matrix NULL after a failure. */
hamexp_status hx_read_square(hamexp_matrix **matrix, hx_source *source);

/* A row or a column of this length, as a column. */
hamexp_status hx_read_column(hamexp_matrix **matrix, hx_source *source, slong length);

/* An operand with so many rows, and if it `is_square` as many columns.  Unless it is square, one
 * row of that length is a column. */
hamexp_status hx_read_columns(hamexp_matrix **matrix, hx_source *source, slong length,
                              bool is_square);

#endif
