/* The derivative of exp((F + e E) tau) by e, at 0. */
#include "function/bordered.h"
#include "function/truth.h"

static hx_border border(slong index)
{
    (void)index;
    return (hx_border){.repeats_f = true, .links = 1};
}

const hamexp_function hx_frechet = {
    .name = "frechet",
    .command = "frechet",
    .words = "the derivative",
    .formula = "the derivative of exp(F tau) along E",
    .summary = "the derivative of exp(F tau) in a direction E",
    .description =
        "Print rows of tau and the derivative of exp((F + e E) tau) by e, at e = 0, row by\n"
        "row.  --with gives E, which has the shape of F.",
    .example = "hamexp frechet matrix.txt --with matrix.txt --tau 0.1,2",
    .naming = &(const hx_naming){.symbol = "L", .joint = "_", .indices = 2, .base = 1},
    .operand = &(const hx_operand){.key = "E", .symbol = "E", .shape = HX_AS_MATRIX},
    .border = border,
    .open = hx_open_bordered,
    .round = hx_round_exponential,
    .probe = hx_probe_entries,
    .condition = hx_condition_by_changes,
    .slips = HX_TRANSPOSED | HX_REVERSED};
