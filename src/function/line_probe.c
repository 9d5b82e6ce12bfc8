#include "function/line_probe.h"

#include "beam/product.h"
#include "core/ieee.h"
#include "grade/grade.h"

#include <math.h>

/* The changes are 2^-CHANGE_BITS of each number: far above the rounding of the true values, and
 * small enough to act linearly wherever a double has a digit left. */
#define CHANGE_BITS (HX_TRUE_BITS / 2)

struct hx_line_probe {
    hamexp_lattice changed; /* it owns its particle and designs, and borrows its rows */
    hx_view view;
    uint64_t seed, state; /* of the entries' weights: at the first row, and now */
    hx_walk *own;
    hx_product product;
    arb_mat_t turn;
    bool has_turn;
};

static void change(fmpq_t out, const fmpq_t x, uint64_t *state)
{
    if (fmpq_is_zero(x))
        return;
    hx_probe_factor(out, CHANGE_BITS, state);
    fmpq_mul(out, out, x);
}

/* In a table with fixed decimals a small parameter has few digits.  It is changed like one of this
 * size, for which the allowance for printing comes to the last place. */
static double least_size(const hx_claims *claims)
{
    if (claims->decimals == 0)
        return 0;
    return pow(10, (double)(claims->digits - claims->decimals)) / (5 * HX_ALLOWANCE);
}

static void change_parameter(fmpq_t out, const fmpq_t x, double least, uint64_t *state)
{
    if (fmpq_is_zero(x) || fabs(hx_nearest_double(x)) >= least) {
        change(out, x, state);
        return;
    }
    fmpq_t size;
    fmpq_init(size);
    hx_fmpq_set_double(size, least);
    change(out, size, state);
    fmpq_sub(out, out, size);
    fmpq_add(out, out, x);
    fmpq_clear(size);
}

static void change_lattice(hamexp_lattice *out, const hamexp_lattice *lattice, uint64_t *state)
{
    out->rows = lattice->rows;
    out->row_count = lattice->row_count;
    out->design_count = lattice->design_count;
    fmpq_init(out->particle.gamma);
    fmpq_init(out->particle.pc);
    change(out->particle.gamma, lattice->particle.gamma, state);
    change(out->particle.pc, lattice->particle.pc, state);
    if (fmpq_cmp_ui(out->particle.gamma, 1) <= 0)
        fmpq_set(out->particle.gamma, lattice->particle.gamma);
    const double least = least_size(&lattice->claims);
    out->designs = hx_array(lattice->design_count, sizeof(hx_design));
    for (slong k = 0; k < lattice->design_count; k++) {
        const hx_element *from = &lattice->designs[k].element;
        hx_element *to = &out->designs[k].element;
        out->designs[k].last_row = lattice->designs[k].last_row;
        hx_element_init(to);
        to->kind = from->kind;
        for (int p = 0; p < HX_PARAMETERS; p++)
            change_parameter(to->of + p, from->of + p, least, state);
    }
}

hx_line_probe *hx_line_probe_new(const hamexp_lattice *lattice, hx_view view, slong index,
                                 const hamexp_context *ctx)
{
    hx_line_probe *probe = hx_array(1, sizeof *probe);
    probe->view = view;
    probe->state = (uint64_t)index;
    change_lattice(&probe->changed, lattice, &probe->state);
    probe->seed = probe->state;
    probe->own = hx_walk_new(&probe->changed, HX_OWN, HX_MEASURE_BITS, ctx);
    hx_product_init(&probe->product, HX_MEASURE_BITS);
    hx_map_init(probe->turn);
    return probe;
}

void hx_line_probe_free(hx_line_probe *probe)
{
    if (!probe)
        return;
    hx_walk_free(probe->own);
    hx_product_clear(&probe->product);
    arb_mat_clear(probe->turn);
    for (slong k = 0; k < probe->changed.design_count; k++)
        hx_element_clear(&probe->changed.designs[k].element);
    flint_free(probe->changed.designs);
    fmpq_clear(probe->changed.particle.gamma);
    fmpq_clear(probe->changed.particle.pc);
    flint_free(probe);
}

static hamexp_status multiply_to(hx_line_probe *probe, slong row, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    arb_mat_t factor;
    arb_t scale;
    fmpq_t weight;
    hx_map_init(factor);
    arb_init(scale);
    fmpq_init(weight);
    while (probe->product.count <= row && !status) {
        const arb_mat_struct *own = NULL;
        status = hx_poll(ctx);
        if (!status)
            status = hx_walk_to(&own, probe->own, probe->product.count, ctx);
        if (status)
            break;
        arb_mat_set(factor, own);
        for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
            arb_ptr entry = hx_map_entry(factor, k);
            if (arb_is_zero(entry))
                continue;
            hx_probe_factor(weight, CHANGE_BITS, &probe->state);
            arb_set_fmpq(scale, weight, HX_MEASURE_BITS);
            arb_mul(entry, entry, scale, HX_MEASURE_BITS);
        }
        hx_product_append(&probe->product, factor);
    }
    arb_mat_clear(factor);
    arb_clear(scale);
    fmpq_clear(weight);
    return status;
}

/* Goes round once, and then starts again with the same draws. */
static hamexp_status find_turn(hx_line_probe *probe, hamexp_context *ctx)
{
    const hamexp_status status = multiply_to(probe, probe->changed.row_count - 1, ctx);
    if (status)
        return status;
    arb_mat_set(probe->turn, hx_product_get(&probe->product));
    probe->has_turn = true;
    probe->state = probe->seed;
    hx_product_clear(&probe->product);
    hx_product_init(&probe->product, HX_MEASURE_BITS);
    return HAMEXP_OK;
}

/* The changed W is not symplectic, so its inverse must be computed. */
static void conjugate_turn(arb_mat_t w, const arb_mat_t turn)
{
    arb_mat_t inverse;
    hx_map_init(inverse);
    const bool has_inverse = arb_mat_inv(inverse, w, HX_MEASURE_BITS);
    arb_mat_mul(w, w, turn, HX_MEASURE_BITS);
    arb_mat_mul(w, w, inverse, HX_MEASURE_BITS);
    for (slong k = 0; k < HX_MAP_ENTRIES && !has_inverse; k++)
        arb_indeterminate(hx_map_entry(w, k));
    arb_mat_clear(inverse);
}

hamexp_status hx_line_probe_changes(arb_ptr changes, hx_line_probe *probe, slong row,
                                    arb_srcptr truth, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    if (probe->view == HX_ONE_TURN && !probe->has_turn)
        status = find_turn(probe, ctx);
    if (!status)
        status = multiply_to(probe, row, ctx);
    if (status)
        return status;
    arb_mat_t moved;
    hx_map_init(moved);
    arb_mat_set(moved, hx_product_get(&probe->product));
    if (probe->view == HX_ONE_TURN)
        conjugate_turn(moved, probe->turn);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
        arb_ptr entry = hx_map_entry(moved, k);
        arb_sub(entry, entry, truth + k, HX_MEASURE_BITS);
        /* From below, so that a change which is in doubt excuses no error. */
        arb_zero(changes + k);
        if (arb_is_finite(entry))
            arb_get_abs_lbound_arf(arb_midref(changes + k), entry, MAG_BITS);
        arb_mul_2exp_si(changes + k, changes + k, CHANGE_BITS);
    }
    arb_mat_clear(moved);
    return HAMEXP_OK;
}
