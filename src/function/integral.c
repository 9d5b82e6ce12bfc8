/* The integral of exp(F s) B from 0 to tau. */
#include "function/bordered.h"
#include "function/truth.h"

static hx_border border(slong index)
{
    (void)index;
    return (hx_border){.links = 1};
}

const hamexp_function hx_integral = {
    .name = "integral",
    .command = "integral",
    .words = "the integral",
    .formula = "the integral of exp(F s) B",
    .summary = "the integral of exp(F s) B from 0 to tau: the zero-order hold",
    .description =
        "Print rows of tau and the integral of exp(F s) B from s = 0 to tau, row by row.\n"
        "--with gives B, which has as many rows as F; by default it is the identity.",
    .example = "hamexp integral matrix.txt --tau 0.01 --output-as binary64",
    .naming = &(const hx_naming){.symbol = "int", .joint = "_", .indices = 2, .base = 1},
    .operand = &(const hx_operand){.key = "B", .symbol = "B", .shape = HX_ANY_COLUMNS},
    .border = border,
    .open = hx_open_bordered,
    .round = hx_round_exponential,
    .probe = hx_probe_entries,
    .condition = hx_condition_by_changes,
    .slips = HX_REVERSED};
