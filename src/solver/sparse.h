/* A real rational matrix as its entries that are not 0, over one denominator. */
#ifndef HX_SOLVER_SPARSE_H
#define HX_SOLVER_SPARSE_H

#include "matrix/matrix.h"

typedef struct {
    slong order;
    slong *starts;  /* row i has the entries from starts[i] up to starts[i + 1] */
    slong *columns; /* by entry */
    hx_cleared cleared;
    const fmpz *numerators; /* by entry; they are the one row of `cleared` */
} hx_sparse;

/* HAMEXP_LIMIT if the numerators would not fit. */
hamexp_status hx_sparse_new(hx_sparse **sparse, const hamexp_matrix *matrix, hamexp_context *ctx);
void hx_sparse_free(hx_sparse *sparse);

/* out = the matrix of the numerators times x, which is another vector. */
void hx_sparse_apply(fmpz *out, const hx_sparse *a, const fmpz *x);

#endif
