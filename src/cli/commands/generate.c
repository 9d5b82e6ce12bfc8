#include "cli/commands/commands.h"

static hamexp_status write_generated(FILE *stream, const hamexp_matrix *none,
                                     const hamexp_options *options, hamexp_context *ctx)
{
    (void)none;
    return hamexp_write_generated(stream, options, ctx);
}

static hamexp_status run(const invocation *call)
{
    return write_for_matrix(call, write_generated);
}

const command generate_command = {
    "generate",
    "",
    "a dense Hamiltonian test matrix with a known spectrum",
    "Print a dense, exactly Hamiltonian matrix.  Its squared frequencies are, by family:\n"
    "  near-degenerate  1 and 1 + G, beside others\n"
    "  triple           1, 1 + G and 1 + 2G, beside others\n"
    "  near-singular    G, beside others\n"
    "  collision        (1 +- sqrt(G))^2, of opposite Krein sign, beside others\n"
    "  stable           1, 1 + G, 1 + 2G, ...; --gap is optional from here on\n"
    "  hyperbolic       -1, -1 - G, -1 - 2G, ...\n"
    "  nonnormal        well apart, with one mode stretched by 1/G",
    "hamexp generate --family near-degenerate --order 6 --gap 2^-30 --binary64",
    {"family", "order", "gap", "seed", "binary64", "output", "max-memory"},
    .run = run,
};
