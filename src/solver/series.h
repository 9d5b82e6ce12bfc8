/* The series route: Taylor's series on one column of V at a time, over the entries of A that are
 * not 0.  It never forms exp(A tau).  docs/method.md, "The series route". */
#ifndef HX_SOLVER_SERIES_H
#define HX_SOLVER_SERIES_H

#include "solver/system.h"

/* The terms A^k v / k! of the last column are kept for the next tau, up to this many bytes. */
#define HX_SERIES_CACHE 128e6

typedef struct {
    hx_system *system;
    slong prec;         /* of all that follows; 0 before the first use */
    arb_ptr numerators; /* of the entries of A */
    slong column;
    arb_ptr terms; /* for `count` values of k from `first`, each a vector */
    slong first, count, capacity;
} hx_series;

void hx_series_clear(hx_series *series);

/* Encloses the values that are pending.  `is_wanted_again` if more tau will follow.  HAMEXP_LIMIT
 * for memory, or if the terms cancel so far that `max_bits` would not do. */
hamexp_status hx_series_enclose(hx_loop *loop, hx_series *series, const fmpq_t tau, slong max_bits,
                                bool is_wanted_again, hamexp_context *ctx);

#endif
