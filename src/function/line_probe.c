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
    double least; /* see least_size */
    arb_mat_t turn, factor, before, moved;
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

static void change_lattice(hamexp_lattice *out, const hamexp_lattice *lattice, double least,
                           uint64_t *state)
{
    out->rows = lattice->rows;
    out->row_count = lattice->row_count;
    out->design_count = lattice->design_count;
    out->derivative = lattice->derivative;
    fmpq_init(out->particle.gamma);
    fmpq_init(out->particle.pc);
    change(out->particle.gamma, lattice->particle.gamma, state);
    change(out->particle.pc, lattice->particle.pc, state);
    if (fmpq_cmp_ui(out->particle.gamma, 1) <= 0)
        fmpq_set(out->particle.gamma, lattice->particle.gamma);
    out->designs = hx_array(lattice->design_count, sizeof(hx_design));
    for (slong k = 0; k < lattice->design_count; k++) {
        const hx_element *from = &lattice->designs[k].element;
        hx_element *to = &out->designs[k].element;
        out->designs[k].last_row = lattice->designs[k].last_row;
        hx_element_init(to, from->kind);
        to->variation = from->variation;
        for (int p = 0; p < hx_kind_span(from->kind); p++)
            change_parameter(to->of + p, from->of + p, least, state);
    }
}

hx_line_probe *hx_line_probe_new(hx_course course, slong index, const hamexp_context *ctx)
{
    const bool has_slope = course.lattice->derivative.is_on;
    hx_line_probe *probe = hx_array(1, sizeof *probe);
    probe->view = course.view;
    probe->state = (uint64_t)index;
    probe->least = least_size(&course.lattice->claims);
    change_lattice(&probe->changed, course.lattice, probe->least, &probe->state);
    probe->seed = probe->state;
    probe->own =
        hx_walk_new((hx_course){&probe->changed, HX_OWN, course.convention}, HX_MEASURE_BITS, ctx);
    hx_product_init(&probe->product, HX_MEASURE_BITS);
    hx_map_init(probe->turn, false);
    hx_map_init(probe->factor, has_slope);
    hx_map_init(probe->before, has_slope);
    hx_map_init(probe->moved, has_slope);
    return probe;
}

void hx_line_probe_free(hx_line_probe *probe)
{
    if (!probe)
        return;
    hx_walk_free(probe->own);
    hx_product_clear(&probe->product);
    arb_mat_clear(probe->turn);
    arb_mat_clear(probe->factor);
    arb_mat_clear(probe->before);
    arb_mat_clear(probe->moved);
    for (slong k = 0; k < probe->changed.design_count; k++)
        hx_element_clear(&probe->changed.designs[k].element);
    flint_free(probe->changed.designs);
    fmpq_clear(probe->changed.particle.gamma);
    fmpq_clear(probe->changed.particle.pc);
    flint_free(probe);
}

static void change_by_fraction_of(arb_t x, const arb_t size, uint64_t *state)
{
    arb_t step;
    fmpq_t weight;
    arb_init(step);
    fmpq_init(weight);
    hx_probe_weight(weight, state);
    arb_set_fmpq(step, weight, HX_MEASURE_BITS);
    arb_mul_2exp_si(step, step, -CHANGE_BITS);
    arb_addmul(x, size, step, HX_MEASURE_BITS);
    arb_clear(step);
    fmpq_clear(weight);
}

/* Each by a fraction of its size, or of `least` if that is more. */
static void change_entries(arb_mat_t out, const arb_mat_t map, double least, uint64_t *state)
{
    arb_t size;
    arb_init(size);
    arb_set_d(size, least);
    arb_mat_set(out, map);
    for (slong k = 0; k < hx_map_size(out); k++) {
        arb_ptr entry = hx_map_entry(out, k);
        if (arb_is_zero(entry) && least == 0)
            continue;
        const bool is_small = arf_cmpabs(arb_midref(entry), arb_midref(size)) < 0;
        change_by_fraction_of(entry, is_small ? size : entry, state);
    }
    arb_clear(size);
}

/* The slope by a tilt is a difference of the two planes' matrices, and has their rounding errors
 * however weak the magnet is. */
static void change_slope_by_planes(arb_mat_t map, uint64_t *state)
{
    for (slong i = 0; i < HX_T; i++) {
        for (slong j = 0; j < HX_T; j++) {
            arb_ptr slope = arb_mat_entry(map, HX_COORDINATES + i, j);
            change_by_fraction_of(slope, arb_mat_entry(map, HX_X + i % 2, HX_X + j % 2), state);
            change_by_fraction_of(slope, arb_mat_entry(map, HX_Y + i % 2, HX_Y + j % 2), state);
        }
    }
}

/* Into probe->factor. */
static hamexp_status find_factor(hx_line_probe *probe, slong row, hamexp_context *ctx)
{
    const arb_mat_struct *own = NULL;
    hamexp_status status = hx_poll(ctx);
    if (!status)
        status = hx_walk_to(&own, probe->own, row, ctx);
    if (status)
        return status;
    change_entries(probe->factor, own, 0, &probe->state);
    if (hx_is_varied(hx_lattice_element(&probe->changed, row), HX_TILT))
        change_slope_by_planes(probe->factor, &probe->state);
    return HAMEXP_OK;
}

static hamexp_status multiply_to(hx_line_probe *probe, slong row, hamexp_context *ctx)
{
    while (probe->product.count <= row) {
        const hamexp_status status = find_factor(probe, probe->product.count, ctx);
        if (status)
            return status;
        hx_product_append(&probe->product, probe->factor);
    }
    return HAMEXP_OK;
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

/* A changed matrix is not symplectic. */
void hx_carry(arb_mat_t after, const arb_mat_t own, const arb_mat_t before, hx_view view)
{
    if (view == HX_ONE_TURN)
        hx_map_conjugate(after, own, before, false, HX_MEASURE_BITS);
    else
        hx_map_mul(after, own, before, HX_MEASURE_BITS);
}

/* It spoils `moved`. */
static void measure(arb_ptr changes, arb_mat_t moved, arb_srcptr truth)
{
    for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
        arb_ptr entry = hx_map_result(moved, k);
        arb_sub(entry, entry, truth + k, HX_MEASURE_BITS);
        /* From below, so that a change which is in doubt excuses no error. */
        arb_zero(changes + k);
        if (arb_is_finite(entry))
            arb_get_abs_lbound_arf(arb_midref(changes + k), entry, MAG_BITS);
        arb_mul_2exp_si(changes + k, changes + k, CHANGE_BITS);
    }
}

/* Into probe->moved. */
static hamexp_status find_moved(hx_line_probe *probe, slong row, hamexp_context *ctx)
{
    if (probe->view == HX_OWN) {
        const hamexp_status status = find_factor(probe, row, ctx);
        arb_mat_swap(probe->moved, probe->factor);
        return status;
    }
    const bool is_ring = probe->view == HX_ONE_TURN;
    hamexp_status status = is_ring && !probe->has_turn ? find_turn(probe, ctx) : HAMEXP_OK;
    if (!status)
        status = multiply_to(probe, row, ctx);
    if (!status && is_ring)
        hx_carry(probe->moved, hx_product_get(&probe->product), probe->turn, HX_ONE_TURN);
    else if (!status)
        arb_mat_set(probe->moved, hx_product_get(&probe->product));
    return status;
}

hamexp_status hx_line_probe_changes(arb_ptr changes, hx_line_probe *probe, slong row,
                                    arb_srcptr truth, hamexp_context *ctx)
{
    const hamexp_status status = find_moved(probe, row, ctx);
    if (!status)
        measure(changes, probe->moved, truth);
    return status;
}

hamexp_status hx_line_probe_step(arb_ptr changes, hx_line_probe *probe, slong row,
                                 const arb_mat_t before, arb_srcptr truth, hamexp_context *ctx)
{
    const hamexp_status status = find_factor(probe, row, ctx);
    if (status)
        return status;
    change_entries(probe->before, before, probe->least / HX_STEP_SHARE, &probe->state);
    hx_carry(probe->moved, probe->factor, probe->before, probe->view);
    measure(changes, probe->moved, truth);
    return HAMEXP_OK;
}
