/* A run of consecutive rows, and all that one thread needs to compute them. */
#ifndef HX_IO_BLOCK_H
#define HX_IO_BLOCK_H

#include "io/table.h"

typedef struct {
    const hx_table *table;
    hamexp_context ctx;
    hamexp_solver *solver; /* made when first needed */
    slong capacity;
    slong first, count;
    bool as_doubles; /* the tau are `high`, and `taus` is unused */
    fmpq *taus;
    double *high, *low, *values;
    hx_text text; /* the rows that are complete */
} hx_block;

void hx_block_init(hx_block *block, const hx_table *table, slong capacity,
                   const hamexp_context *ctx);
void hx_block_clear(hx_block *block);

/* Takes the next `count` tau, which are those of the rows from `first` on. */
hamexp_status hx_block_load(hx_block *block, hx_taus *taus, slong first, slong count);

/* `ahead` is the number of rows that this block's solver may expect in all, from now on. */
hamexp_status hx_block_compute(hx_block *block, slong ahead);

#endif
