#include "cli/commands/commands.h"

static hamexp_status run(const invocation *call)
{
    return write_for_matrix(call, hamexp_write_study);
}

const command study_command = {
    "study",
    "MATRIX",
    "where the paper's method loses its digits in floating point",
    "Run the paper's method for distinct frequencies at each precision, and print the\n"
    "correct digits of each stage.  Then find a precision that gives --digits\n"
    "(default 15).",
    "hamexp study matrix.txt --tau 1,100 --precision 24,53,64,113",
    {"tau", "precision", "json", "digits", "output", CLI_MATRIX_OPTIONS, CLI_LIMIT_OPTIONS},
    .own_help = {{"precision", "BITS,...", "the precisions to try (default 24,53,64,113)"}},
    .run = run,
};
