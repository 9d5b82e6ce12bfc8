/* The matrix F of a stored table, in text, hex or JSON. */
#ifndef HX_TABLE_STORED_MATRIX_H
#define HX_TABLE_STORED_MATRIX_H

#include "matrix/matrix.h"
#include "read/source.h"

/* Reads F from the header, and leaves the rows unread.  *matrix is for the caller to free, whatever
 * the status.  HAMEXP_BAD_INPUT if the header is damaged or of a later format; HAMEXP_LIMIT. */
hamexp_status hx_read_stored_matrix(hamexp_matrix **matrix, hx_source *source);

#endif
