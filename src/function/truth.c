#include "function/truth.h"

#include <math.h>

/* The change is linear while K 2^-depth is small beside M.  With |A tau| taken out, that holds up
 * to a condition of 2^64 or more; and a K beyond that excuses any error all the same. */
#define LEAST_DEPTH 64

/* The depth rises in steps, so that changed problems serve many tau. */
#define DEPTH_STEP 32

/* The values get this many bits beyond the depth.  A K that they miss is a millionth of M. */
#define SPARE_BITS 20

/* Up to this order a solver takes little memory, and is kept for the next tau. */
#define MOST_KEPT_ORDER 24

hamexp_status hx_truth_init(hx_truth *truth, const hamexp_subject *subject, bool is_complex,
                            hamexp_context *ctx)
{
    const hx_quantity own = hx_subject_quantity(subject);
    *truth = (hx_truth){.quantity = hx_quantity_of(own.naming, own.order, own.columns,
                                                   is_complex || hx_quantity_is_complex(&own))};
    fmpq_init(truth->place);
    truth->values = _arb_vec_init(truth->quantity.count);
    truth->base = _arb_vec_init(truth->quantity.count);
    return hx_open(&truth->solver, subject, ctx);
}

static void forget_changes(hx_truth *truth)
{
    for (slong index = 0; index < HX_PROBES; index++) {
        hamexp_solver_free(truth->changed[index]);
        truth->changed[index] = NULL;
    }
}

void hx_truth_clear(hx_truth *truth)
{
    if (!truth->values)
        return;
    forget_changes(truth);
    hamexp_solver_free(truth->solver);
    _arb_vec_clear(truth->values, truth->quantity.count);
    _arb_vec_clear(truth->base, truth->quantity.count);
    fmpq_clear(truth->place);
}

/* Of a solver for the truth's function, at its place and in its layout. */
static hamexp_status find_values(arb_ptr out, const hx_truth *truth, hamexp_solver *solver,
                                 slong bits, hamexp_context *ctx)
{
    /* The widest range in which sums of exponents stay clear of overflow. */
    const hx_target target = {2, bits, WORD_MIN / 4, WORD_MAX / 4, false, MPFR_RNDN};
    const slong stride = truth->quantity.parts / solver->quantity.parts;
    const hamexp_status status = hx_solve_row(solver, truth->place, &target, ctx);
    _arb_vec_zero(out, truth->quantity.count);
    for (slong v = 0; v < solver->quantity.count && !status; v++) {
        const hx_rounded *value = solver->row + v;
        arb_ptr x = out + stride * v;
        if (value->infinite && solver->subject->lattice)
            return hx_fail(ctx, HAMEXP_LIMIT, "the matrix at element %ld is beyond all range",
                           hx_element_at(solver->subject, truth->place) + 1);
        arb_set_fmpz(x, value->mantissa);
        arb_mul_si(x, x, value->sign, ARF_PREC_EXACT);
        arb_mul_2exp_si(x, x, value->exponent);
    }
    return status;
}

hamexp_status hx_truth_find(hx_truth *truth, const fmpq_t place, hamexp_context *ctx)
{
    fmpq_set(truth->place, place);
    truth->has_base = false;
    return find_values(truth->values, truth, truth->solver, HX_TRUE_BITS, ctx);
}

/* Multiplies each entry of a matrix, if there is one, by 1 + weight 2^-depth. */
static void change(hamexp_matrix *matrix, slong depth, uint64_t *draws)
{
    fmpq_t factor;
    fmpq_init(factor);
    for (slong i = 0; matrix && i < hx_order(matrix); i++) {
        for (slong j = 0; j < hx_columns(matrix); j++) {
            fmpq *re = fmpq_mat_entry(matrix->re, i, j), *im = fmpq_mat_entry(matrix->im, i, j);
            hx_probe_factor(factor, depth, draws);
            fmpq_mul(re, re, factor);
            fmpq_mul(im, im, factor);
        }
    }
    fmpq_clear(factor);
}

static void change_entries(hamexp_subject *changed, slong depth, void *index)
{
    uint64_t draws = (uint64_t) * (const slong *)index;
    change(changed->owned.matrix, depth, &draws);
    change(changed->owned.operand, depth, &draws);
}

static void set_depth(hx_truth *truth, slong depth)
{
    if (depth == truth->depth)
        return;
    forget_changes(truth);
    truth->depth = depth;
    truth->has_base = false;
}

/* A change can take a matrix out of the domain of the logarithm.  That is open, so a smaller change
 * stays in it. */
static hamexp_status open_changed(hamexp_solver **solver, hx_truth *truth, hx_alteration *alter,
                                  void *data, hamexp_context *ctx)
{
    const hx_solver *balls = truth->solver->balls;
    const double size = balls ? hx_solver_size(balls, truth->place) : 1;
    const slong depth = LEAST_DEPTH + (slong)ceil(fmax(size, 1) / DEPTH_STEP) * DEPTH_STEP;
    set_depth(truth, balls ? depth : FLINT_MAX(depth, truth->depth));
    while (!*solver) {
        hamexp_subject *changed = hx_subject_copy(truth->solver->subject);
        alter(changed, truth->depth, data);
        const hamexp_status status = hx_open(solver, changed, ctx);
        hamexp_subject_free(changed);
        if (status != HAMEXP_BAD_INPUT)
            return status;
        set_depth(truth, 2 * truth->depth);
    }
    return HAMEXP_OK;
}

/* *solver is that of the changed subject, and is opened if it is NULL. */
static hamexp_status find_change(arb_ptr changes, hamexp_solver **solver, hx_truth *truth,
                                 hx_alteration *alter, void *data, hamexp_context *ctx)
{
    const slong count = truth->quantity.count;
    hamexp_status status = open_changed(solver, truth, alter, data, ctx);
    const slong bits = FLINT_MAX(truth->depth + SPARE_BITS, HX_TRUE_BITS);
    if (!status && bits > HX_TRUE_BITS && !truth->has_base) {
        status = find_values(truth->base, truth, truth->solver, bits, ctx);
        truth->has_base = status == HAMEXP_OK;
    }
    if (!status)
        status = find_values(changes, truth, *solver, bits, ctx);
    _arb_vec_sub(changes, changes, bits > HX_TRUE_BITS ? truth->base : truth->values, count,
                 MAG_BITS);
    _arb_vec_scalar_mul_2exp_si(changes, changes, count, truth->depth);
    return status;
}

hamexp_status hx_truth_change(arb_ptr changes, hx_truth *truth, hx_alteration *alter, void *data,
                              hamexp_context *ctx)
{
    hamexp_solver *solver = NULL;
    const hamexp_status status = find_change(changes, &solver, truth, alter, data, ctx);
    hamexp_solver_free(solver);
    return status;
}

hamexp_status hx_probe_entries(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx)
{
    const hamexp_status status =
        find_change(changes, truth->changed + index, truth, change_entries, &index, ctx);
    if (truth->quantity.order > MOST_KEPT_ORDER)
        forget_changes(truth);
    return status;
}
