/* The x_k, with exp(F tau) = sum of x_k F^k: the first column of exp(G tau), where G is the
 * companion matrix of F's polynomial. */
#include "function/truth.h"

extern const hamexp_function hx_expm;

static hamexp_status open_coefficients(hamexp_solver *solver, hamexp_context *ctx)
{
    const hx_exponential wanted = {.a = solver->subject->matrix, .is_companion = true};
    return hx_open_exponential(solver, wanted, ctx);
}

const hamexp_function hx_coefficients = {
    .name = "table",
    .command = "table",
    .summary = "the Cayley-Hamilton coefficients x_k(tau)",
    .description = "Print rows of tau and x_0 ... x_(N-1), where exp(F tau) = sum x_k F^k.",
    .example = "hamexp table matrix.txt --tau 0:1:11 --digits 50",
    .words = "the x_k",
    .formula = "the x_k",
    .naming = &hx_names_of_x,
    .expects_hamiltonian = true,
    .open = open_coefficients,
    .round = hx_round_exponential,
    .probe = hx_probe_entries,
    .sum = &hx_expm,
    .slips = HX_REVERSED};
