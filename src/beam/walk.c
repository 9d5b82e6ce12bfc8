#include "beam/walk.h"

#include "beam/product.h"

/* The matrices of repeated elements may take this share of the memory limit. */
#define KEPT_SHARE (1.0 / 16)

struct hx_walk {
    const hamexp_lattice *lattice;
    hx_view view;
    hx_convention convention;
    slong prec;
    hx_product product;
    arb_mat_t own, turn, moved_turn, shown;
    bool has_turn;

    arb_mat_struct **kept; /* by design: its matrix if it is to come again, or NULL */
    slong room;            /* for so many more of them */
};

hx_walk *hx_walk_new(hx_course course, slong prec, const hamexp_context *ctx)
{
    const hamexp_lattice *lattice = course.lattice;
    const bool has_slope = lattice->derivative.is_on;
    const slong entries = has_slope ? 2 * HX_MAP_ENTRIES : HX_MAP_ENTRIES;
    const double bytes = (double)entries * ((double)sizeof(arb_struct) + (double)prec / 8);
    const double room = KEPT_SHARE * hx_max_memory(ctx) / bytes;
    hx_walk *walk = hx_array(1, sizeof *walk);
    walk->lattice = lattice;
    walk->view = course.view;
    walk->convention = course.convention;
    walk->prec = prec;
    walk->kept = hx_array(lattice->design_count, sizeof(arb_mat_struct *));
    walk->room = (slong)FLINT_MIN(room, HX_MAX_ELEMENTS);
    hx_product_init(&walk->product, prec);
    hx_map_init(walk->own, has_slope);
    hx_map_init(walk->turn, false);
    hx_map_init(walk->moved_turn, false);
    hx_map_init(walk->shown, has_slope);
    return walk;
}

static void forget(hx_walk *walk, slong design)
{
    if (!walk->kept[design])
        return;
    arb_mat_clear(walk->kept[design]);
    flint_free(walk->kept[design]);
    walk->kept[design] = NULL;
    walk->room++;
}

void hx_walk_free(hx_walk *walk)
{
    if (!walk)
        return;
    for (slong design = 0; design < walk->lattice->design_count; design++)
        forget(walk, design);
    hx_product_clear(&walk->product);
    arb_mat_clear(walk->own);
    arb_mat_clear(walk->turn);
    arb_mat_clear(walk->moved_turn);
    arb_mat_clear(walk->shown);
    flint_free(walk->kept);
    flint_free(walk);
}

static const arb_mat_struct *own_matrix(hx_walk *walk, slong row)
{
    const slong index = walk->lattice->rows[row].design;
    const hx_design *design = walk->lattice->designs + index;
    const bool comes_again = row < design->last_row;
    if (walk->kept[index] && comes_again)
        return walk->kept[index];
    if (walk->kept[index]) {
        arb_mat_swap(walk->own, walk->kept[index]);
        forget(walk, index);
        return walk->own;
    }
    hx_element_matrix(walk->own, &design->element, &walk->lattice->particle,
                      hx_is_by_path(walk->convention), walk->prec);
    if (comes_again && walk->room > 0) {
        walk->kept[index] = hx_array(1, sizeof(arb_mat_struct));
        walk->room--;
        hx_map_init(walk->kept[index], hx_map_has_slope(walk->own));
        arb_mat_set(walk->kept[index], walk->own);
    }
    return walk->own;
}

static hamexp_status multiply_to(hx_product *product, hx_walk *walk, slong row, hamexp_context *ctx)
{
    for (slong steps = 1; product->count <= row; steps++) {
        const hamexp_status status = hx_poll(ctx);
        if (status)
            return status;
        hx_product_append(product, own_matrix(walk, product->count));
        if (steps % HX_PROGRESS_ROWS == 0)
            hx_progress(ctx, product->count, walk->lattice->row_count);
    }
    return HAMEXP_OK;
}

static hamexp_status find_turn(hx_walk *walk, hamexp_context *ctx)
{
    hx_product whole;
    hx_product_init(&whole, walk->prec);
    const hamexp_status status = multiply_to(&whole, walk, walk->lattice->row_count - 1, ctx);
    if (!status) {
        arb_mat_set(walk->turn, hx_product_get(&whole));
        walk->has_turn = true;
    }
    hx_product_clear(&whole);
    return status;
}

/* In MAD-X's coordinates. */
static hamexp_status find_matrix(const arb_mat_struct **matrix, hx_walk *walk, slong row,
                                 hamexp_context *ctx)
{
    if (walk->view == HX_OWN) {
        *matrix = own_matrix(walk, row);
        return HAMEXP_OK;
    }
    hamexp_status status = HAMEXP_OK;
    if (walk->view == HX_ONE_TURN && !walk->has_turn)
        status = find_turn(walk, ctx);
    if (!status)
        status = multiply_to(&walk->product, walk, row, ctx);
    if (status)
        return status;
    *matrix = hx_product_get(&walk->product);
    if (walk->view == HX_ONE_TURN) {
        hx_map_conjugate(walk->moved_turn, *matrix, walk->turn, !walk->lattice->has_own_matrix,
                         walk->prec);
        *matrix = walk->moved_turn;
    }
    return HAMEXP_OK;
}

hamexp_status hx_walk_to(const arb_mat_struct **matrix, hx_walk *walk, slong row,
                         hamexp_context *ctx)
{
    const hamexp_status status = find_matrix(matrix, walk, row, ctx);
    if (status || walk->convention == HX_MADX)
        return status;
    hx_convert(walk->shown, *matrix, walk->convention, walk->lattice->particle.gamma, walk->prec);
    *matrix = walk->shown;
    return HAMEXP_OK;
}
