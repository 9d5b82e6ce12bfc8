/* psi(tau) = exp(F tau) psi(0). */
#include "function/truth.h"

extern const hamexp_function hx_expm;

static hamexp_status open_state(hamexp_solver *solver, hamexp_context *ctx)
{
    const hamexp_subject *subject = solver->subject;
    return hx_open_exponential(solver,
                               (hx_exponential){.a = subject->matrix, .v = subject->operand}, ctx);
}

/* A solver's state is the truth of M, once a condition number has been asked for. */
static void close_state(void *whole)
{
    hx_truth_clear(whole);
    flint_free(whole);
}

static hamexp_status find_m(hamexp_solver *solver, const fmpq_t tau, hamexp_context *ctx)
{
    if (!solver->state) {
        const hamexp_subject subject = {.function = &hx_expm, .matrix = solver->subject->matrix};
        hx_truth *whole = hx_array(1, sizeof *whole);
        const hamexp_status status = hx_truth_init(whole, &subject, false, ctx);
        if (status) {
            close_state(whole);
            return status;
        }
        solver->state = whole;
    }
    return hx_truth_find(solver->state, tau, ctx);
}

/* |M| |psi(0)| / |psi(tau)|, by which an error in M can grow in the state. */
static double amplification_of(const hx_truth *whole, const hamexp_matrix *start, const mag_t norm)
{
    fmpq_t square;
    arb_t size, start_size;
    mag_t product;
    fmpq_init(square);
    arb_init(size);
    arb_init(start_size);
    mag_init(product);
    for (slong i = 0; i < hx_order(start); i++) {
        const fmpq *re = fmpq_mat_entry(start->re, i, 0), *im = fmpq_mat_entry(start->im, i, 0);
        fmpq_addmul(square, re, re);
        fmpq_addmul(square, im, im);
    }
    arb_set_fmpq(start_size, square, HX_MEASURE_BITS);
    arb_sqrtpos(start_size, start_size, HX_MEASURE_BITS);
    hx_values_norm(size, whole->values, whole->quantity.count);
    arb_mul(size, size, start_size, HX_MEASURE_BITS);
    arb_get_mag(product, size);
    const double amplification = hx_mag_ratio(product, norm);
    fmpq_clear(square);
    arb_clear(size);
    arb_clear(start_size);
    mag_clear(product);
    return amplification;
}

static hamexp_status find_condition(double *condition, hx_truth *truth, const mag_t norm,
                                    double enough, hamexp_context *ctx)
{
    *condition = 0;
    hamexp_status status = find_m(truth->solver, truth->place, ctx);
    if (status)
        return status;
    hx_truth *whole = truth->solver->state;
    const double amplification = amplification_of(whole, truth->solver->subject->operand, norm);
    if (amplification > 0)
        status = hx_expm.condition(condition, whole, norm, enough / amplification, ctx);
    if (*condition > 0)
        *condition *= amplification;
    return status;
}

const hamexp_function hx_state = {
    .name = "state",
    .command = "expm",
    .option = "apply",
    .stored_as = "expm",
    .words = "a state",
    .formula = "exp(F tau) psi",
    .naming = &(const hx_naming){.symbol = "psi", .joint = "_", .indices = 1, .base = 1},
    .operand = &(const hx_operand){.key = "state", .symbol = "psi(0)"},
    .expects_hamiltonian = true,
    .needs_grid = true,
    .open = open_state,
    .round = hx_round_exponential,
    .close = close_state,
    .probe = hx_probe_entries,
    .condition = find_condition,
    .slips = HX_REVERSED};
