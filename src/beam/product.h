/* The product of ever more transfer matrices, each new one on the left.
 *
 * Balls that are multiplied one after another lose about a bit each time.  So the factors are
 * gathered into blocks as the bits of a counter are, and a product has a depth of log n. */
#ifndef HX_BEAM_PRODUCT_H
#define HX_BEAM_PRODUCT_H

#include "beam/map.h"

typedef struct {
    arb_mat_t block;
    arb_mat_t total; /* of this block and those before it */
} hx_product_level;

typedef struct {
    slong prec;
    slong count;   /* of factors */
    slong depth;   /* of blocks, the oldest and largest first */
    slong totals;  /* that are up to date */
    slong created; /* levels that are initialised */
    hx_product_level levels[FLINT_BITS];
} hx_product;

void hx_product_init(hx_product *product, slong prec);
void hx_product_clear(hx_product *product);
void hx_product_append(hx_product *product, const arb_mat_t factor);

/* There must be a factor.  The result is valid until the next one. */
const arb_mat_struct *hx_product_get(hx_product *product);

#endif
