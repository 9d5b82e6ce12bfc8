#include "cli/commands/commands.h"

static hamexp_status run(const invocation *call)
{
    if (!option_value(call, "map"))
        return write_for_matrix(call, hamexp_write_analysis);
    if (option_value(call, "hessian") || option_value(call, "project"))
        return fail(HAMEXP_BAD_INPUT, "--hessian and --project make a generator, and not a --map");
    return write_for_matrix(call, hamexp_write_map_analysis);
}

const command analyze_command = {
    "analyze",
    "MATRIX",
    "form, invariants, eigenvalues and stability, all certified",
    "Say whether a real matrix is Hamiltonian, and give its exact invariants, its\n"
    "eigenvalues with Jordan blocks and Krein signatures, its stability and its\n"
    "smallest gap.  Numbers have 20 digits by default, and 40 in JSON.  With\n"
    "--digits, the invariants t_k and p_k are also shown as decimals.\n"
    "With --map, give the symplectic defect, moduli and tunes of a one-turn matrix,\n"
    "each within one unit of its last digit.",
    "hamexp analyze matrix.txt --json",
    {"map", "json", "digits", "output", CLI_MATRIX_OPTIONS, CLI_LIMIT_OPTIONS},
    .run = run,
};
