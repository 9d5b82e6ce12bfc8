#include "beam/product.h"

void hx_product_init(hx_product *product, slong prec)
{
    *product = (hx_product){.prec = prec};
}

void hx_product_clear(hx_product *product)
{
    for (slong k = 0; k < product->created; k++) {
        arb_mat_clear(product->levels[k].block);
        arb_mat_clear(product->levels[k].total);
    }
}

void hx_product_append(hx_product *product, const arb_mat_t factor)
{
    hx_product_level *top = product->levels + product->depth;
    if (product->depth == product->created) {
        hx_map_init(top->block, hx_map_has_slope(factor));
        hx_map_init(top->total, hx_map_has_slope(factor));
        product->created++;
    }
    arb_mat_set(top->block, factor);
    for (slong carry = product->count; carry % 2 == 1; carry /= 2) {
        hx_map_mul(top->total, top->block, top[-1].block, product->prec);
        arb_mat_swap(top[-1].block, top->total);
        top--;
    }
    product->count++;
    product->depth = top - product->levels + 1;
    product->totals = FLINT_MIN(product->totals, product->depth - 1);
}

const arb_mat_struct *hx_product_get(hx_product *product)
{
    for (; product->totals < product->depth; product->totals++) {
        hx_product_level *level = product->levels + product->totals;
        if (product->totals == 0)
            arb_mat_set(level->total, level->block);
        else
            hx_map_mul(level->total, level->block, level[-1].total, product->prec);
    }
    return product->levels[product->depth - 1].total;
}
