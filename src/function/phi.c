/* phi_k(F tau) B, where phi_k(z) is the sum of z^j / (j + k)!. */
#include "function/bordered.h"
#include "function/truth.h"

/* k integrations from 0 to tau give tau^k phi_k(F tau). */
static hx_border border(slong index)
{
    return (hx_border){.links = index, .is_mean = true};
}

const hamexp_function hx_phi = {
    .name = "phi",
    .command = "phi",
    .words = "phi",
    .formula = "phi(F tau) B",
    .summary = "the functions phi_k(F tau) B of exponential integrators",
    .description =
        "Print rows of tau and phi_k(F tau) B, row by row, where phi_k(z) is the sum of\n"
        "z^j / (j + k)! and k is the --index.  --with gives B, which has as many rows as F;\n"
        "by default it is the identity.",
    .example = "hamexp phi matrix.txt --index 2 --tau 1e-9,1",
    .naming = &(const hx_naming){.symbol = "phi", .joint = "_", .indices = 2, .base = 1},
    .operand =
        &(const hx_operand){
            .key = "B", .symbol = "B", .shape = HX_ANY_COLUMNS, .in_tests = HX_TESTED_ON_IDENTITY},
    .has_index = true,
    .border = border,
    .open = hx_open_bordered,
    .round = hx_round_exponential,
    .probe = hx_probe_entries,
    .condition = hx_condition_by_changes,
    .slips = HX_REVERSED};
