/* M = exp(F tau). */
#include "function/truth.h"
#include "grade/condition.h"

extern const hamexp_function hx_coefficients;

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
    .probe = hx_probe_entries,
    .condition = find_condition,
    .guess = &hx_coefficients,
    .has_defect = true,
    .slips = HX_TRANSPOSED | HX_REVERSED};
