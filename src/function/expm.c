/* M = exp(F tau). */
#include "core/ieee.h"
#include "function/stack.h"
#include "function/truth.h"
#include "grade/condition.h"

#include <math.h>

/* Above this order, a derivative in doubles is much faster than a changed problem. */
#define MOST_CHANGED_ORDER 24

extern const hamexp_function hx_coefficients, hx_frechet;

static hamexp_status open_expm(hamexp_solver *solver, hamexp_context *ctx)
{
    return hx_open_exponential(solver, (hx_exponential){.a = solver->subject->matrix}, ctx);
}

static hamexp_status find_condition(double *condition, hx_truth *truth, const mag_t norm,
                                    double enough, hamexp_context *ctx)
{
    (void)norm;
    return hx_condition(condition, truth->solver->balls, truth->place, enough, ctx);
}

/* NaN for a number beyond the normal doubles. */
static double approximate(const fmpq_t x)
{
    const double near = hx_nearest_double(x);
    return fmpq_is_zero(x) || isnormal(near) ? near : NAN;
}

/* F, and its entries times the weights that hx_probe_entries draws. */
static void get_direction(double *f, double *e, const hamexp_matrix *matrix, slong parts,
                          uint64_t draws)
{
    const slong n = hx_order(matrix);
    fmpq_t weight;
    fmpq_init(weight);
    for (slong v = 0; v < n * n * parts; v++) {
        const slong entry = v / parts;
        if (v % parts == 0)
            hx_probe_weight(weight, &draws);
        f[v] = approximate(
            fmpq_mat_entry(v % parts == 0 ? matrix->re : matrix->im, entry / n, entry % n));
        e[v] = f[v] * hx_nearest_double(weight);
    }
    fmpq_clear(weight);
}

/* The change to first order, by the kernel.  False if that leaves a value undecided. */
static bool probe_by_derivative(arb_ptr changes, const hx_truth *truth, slong index,
                                const hamexp_context *ctx)
{
    const hx_quantity *q = &truth->solver->quantity;
    const double tau = approximate(truth->place);
    double *f = hx_array(3 * q->count, sizeof *f), *e = f + q->count, *slopes = e + q->count;
    get_direction(f, e, truth->solver->subject->matrix, q->parts, (uint64_t)index);
    const hx_stack stack = {.function = &hx_frechet,
                            .order = q->order,
                            .columns = q->order,
                            .count = 1,
                            .parts = q->parts,
                            .format = HAMEXP_BINARY64,
                            .matrices = f,
                            .operands = e,
                            .taus = &tau,
                            .values = slopes,
                            .mode = MPFR_RNDN};
    hx_stack_worker worker;
    hx_stack_worker_init(&worker, &stack, ctx);
    hx_stack_try(&worker, 0, 1);
    hx_stack_worker_clear(&worker);
    bool is_decided = true;
    _arb_vec_zero(changes, truth->quantity.count);
    for (slong v = 0; v < q->count; v++) {
        arb_set_d(changes + v * truth->quantity.parts / q->parts, slopes[v]);
        is_decided = is_decided && isfinite(slopes[v]);
    }
    flint_free(f);
    return is_decided;
}

static hamexp_status probe(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx)
{
    if (truth->quantity.order > MOST_CHANGED_ORDER &&
        probe_by_derivative(changes, truth, index, ctx))
        return hx_poll(ctx);
    return hx_probe_entries(changes, truth, index, ctx);
}

const hamexp_function hx_expm = {
    .name = "expm",
    .command = "expm",
    .words = "M",
    .formula = "exp(F tau)",
    .summary = "the matrix exponential exp(F tau), or a state moved by it",
    .description = "Print rows of tau and the entries of exp(F tau), row by row.",
    .example = "hamexp expm matrix.txt --tau 0.1,2 --input-as binary64 --output-as binary64",
    .naming = &hx_names_of_m,
    .expects_hamiltonian = true,
    .open = open_expm,
    .round = hx_round_exponential,
    .probe = probe,
    .condition = find_condition,
    .guess = &hx_coefficients,
    .has_defect = true,
    .slips = HX_TRANSPOSED | HX_REVERSED};
