/* A run of consecutive places, which one thread computes.  Most are values of tau. */
#ifndef HX_TABLE_BLOCK_H
#define HX_TABLE_BLOCK_H

#include "function/fast.h"
#include "table/table.h"

typedef struct {
    const hx_table *table;
    hx_table_shape shape;
    hamexp_context ctx;
    slong capacity;
    slong first, count;
    bool as_doubles; /* the tau are `high`, and `taus` is unused */
    fmpq *taus;
    double *high, *low; /* for binary64: each tau is about their sum */
    double *values;     /* for binary64: the rows, before they are printed */
    hx_text text;       /* the rows that are complete */
} hx_block;

void hx_block_init(hx_block *block, const hx_table *table, slong capacity,
                   const hamexp_context *ctx);
void hx_block_clear(hx_block *block);

/* Takes the next `count` tau, which are those of the rows from `first` on. */
hamexp_status hx_block_load(hx_block *block, hx_taus *taus, slong first, slong count);

/* Makes the calling thread's solver if it is NULL.  That may expect `ahead` rows from now on. */
hamexp_status hx_block_compute(hx_block *block, hamexp_solver **own, slong ahead);

#endif
