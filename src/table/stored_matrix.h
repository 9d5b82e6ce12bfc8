/* The matrix that a stored table stands for, in text, hex or JSON. */
#ifndef HX_TABLE_STORED_MATRIX_H
#define HX_TABLE_STORED_MATRIX_H

#include "matrix/matrix.h"
#include "read/source.h"

/* A header has a generator F, or else a map whose logarithm the table holds. */
typedef enum { HX_AS_GENERATOR, HX_AS_MAP, HX_AS_EITHER } hx_matrix_role;

/* Reads the matrix of the header.  If that has the other role, it reads the one row of a table of M
 * or of its logarithm instead.  *matrix is for the caller to free, whatever the status.
 * HAMEXP_BAD_INPUT for any other such table, and for a header that is damaged or of a later format;
 * HAMEXP_LIMIT. */
hamexp_status hx_read_stored_matrix(hamexp_matrix **matrix, hx_source *source, hx_matrix_role role);

#endif
