#include "cli/commands/commands.h"

static hamexp_status write_pattern(FILE *stream, const hamexp_matrix *none,
                                   const hamexp_options *options, hamexp_context *ctx)
{
    (void)none;
    return hamexp_write_pattern(stream, options, ctx);
}

static hamexp_status run(const invocation *call)
{
    const bool pattern = option_value(call, "pattern") || option_value(call, "zeros");
    const bool matrix = call->operands[0] != NULL;
    if (pattern == matrix)
        return fail(
            HAMEXP_BAD_INPUT,
            "formula: needs either MATRIX, or --pattern and --zeros; see 'hamexp formula --help'");
    if (pattern)
        return write_for_matrix(call, write_pattern);
    return write_for_matrix(call, hamexp_write_formula);
}

const command formula_command = {
    "formula",
    "[MATRIX]",
    "each x_k(tau) in closed form, for a matrix or in symbols",
    "Print each x_k(tau) as a real closed form: for a real MATRIX, or in symbols for a\n"
    "--pattern.  Constants carry enough digits for the formulas to give --digits\n"
    "(default 40) over the sizes of --tau.",
    "hamexp formula --pattern 2,1 --lang latex",
    {"lang", "pattern", "zeros", "digits", "tau", "output", CLI_MATRIX_OPTIONS, CLI_LIMIT_OPTIONS},
    .own_help = {{"tau", "SPEC",
                  "the tau to be served: a list, a grid or @FILE (default 1e-3,1e3)"}},
    .run = run,
};
