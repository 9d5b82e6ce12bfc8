#include "beam/map.h"

/* Shallow copies of the factors of the terms that are not 0. */
typedef struct {
    arb_struct left[2 * HX_COORDINATES], right[2 * HX_COORDINATES];
    slong count;
} terms;

/* Those of row i of a, times column j of b from row `first` on. */
static void gather(terms *t, const arb_mat_t a, slong i, const arb_mat_t b, slong first, slong j)
{
    for (slong k = 0; k < HX_COORDINATES; k++) {
        if (arb_is_zero(arb_mat_entry(a, i, k)) || arb_is_zero(arb_mat_entry(b, first + k, j)))
            continue;
        t->left[t->count] = *arb_mat_entry(a, i, k);
        t->right[t->count] = *arb_mat_entry(b, first + k, j);
        t->count++;
    }
}

void hx_map_mul(arb_mat_t out, const arb_mat_t a, const arb_mat_t b, slong prec)
{
    terms t;
    for (slong i = 0; i < arb_mat_nrows(out); i++) {
        for (slong j = 0; j < HX_COORDINATES; j++) {
            t.count = 0;
            gather(&t, a, i, b, 0, j);
            if (i >= HX_COORDINATES)
                gather(&t, a, i - HX_COORDINATES, b, HX_COORDINATES, j);
            if (t.count == 0)
                arb_zero(arb_mat_entry(out, i, j));
            else
                arb_dot(arb_mat_entry(out, i, j), NULL, 0, t.left, 1, t.right, 1, t.count, prec);
        }
    }
}

void hx_symplectic_inverse(arb_mat_t out, const arb_mat_t map)
{
    for (slong i = 0; i < HX_COORDINATES; i++) {
        for (slong j = 0; j < HX_COORDINATES; j++) {
            arb_ptr entry = arb_mat_entry(out, i, j);
            /* The last bit of an index tells a coordinate from its momentum. */
            arb_set(entry, arb_mat_entry(map, j ^ 1, i ^ 1));
            if (i % 2 != j % 2)
                arb_neg(entry, entry);
        }
    }
}

void hx_map_conjugate(arb_mat_t out, const arb_mat_t w, const arb_mat_t m, bool is_symplectic,
                      slong prec)
{
    arb_mat_t right;
    hx_map_init(right, false);
    if (is_symplectic)
        hx_symplectic_inverse(out, w);
    const bool has_inverse = is_symplectic || arb_mat_inv(out, w, prec);
    hx_map_mul(right, m, out, prec);
    hx_map_mul(out, w, right, prec);
    for (slong k = 0; k < HX_MAP_ENTRIES && !has_inverse; k++)
        arb_indeterminate(hx_map_entry(out, k));
    arb_mat_clear(right);
}
