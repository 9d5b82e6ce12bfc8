/* The commands `table` and `expm`. */
#include "cli/commands/commands.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

void set_format_by_ending(const invocation *call, const char *path)
{
    static const char *const formats[] = {"csv", "json", "hex", "npy"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; i < sizeof formats / sizeof *formats && ending; i++)
        if (strcasecmp(ending + 1, formats[i]) == 0)
            hamexp_options_set(call->options, "format", formats[i], call->ctx);
}

static hamexp_status write_values(const invocation *call, writer *write)
{
    const char *path = option_value(call, "output");
    if (path && !option_value(call, "format"))
        set_format_by_ending(call, path);
    /* Rows that scroll past on the terminal are progress enough. */
    if (path || !isatty(STDOUT_FILENO))
        follow_progress(call->ctx, "rows");
    const hamexp_status status = write_for_matrix(call, write);
    end_progress();
    return status;
}

static hamexp_status write_table(FILE *stream, const hamexp_matrix *matrix,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    return hamexp_write_table(stream, matrix, HAMEXP_COEFFICIENTS, options, ctx);
}

static hamexp_status run_table(const invocation *call)
{
    return write_values(call, write_table);
}

static hamexp_status write_expm(FILE *stream, const hamexp_matrix *matrix,
                                const hamexp_options *options, hamexp_context *ctx)
{
    return hamexp_write_table(stream, matrix, HAMEXP_EXPONENTIAL, options, ctx);
}

static hamexp_status run_expm(const invocation *call)
{
    return write_values(call, write_expm);
}

#define VALUE_OPTIONS "tau", "digits", "round", "output-as", "format", "output", CLI_MATRIX_OPTIONS

const command table_command = {
    "table",
    "MATRIX",
    "the Cayley-Hamilton coefficients x_k(tau)",
    "Print rows of tau and x_0 ... x_(N-1), where exp(F tau) = sum x_k F^k.\n"
    "Each is the true value, rounded once; to 40 digits by default.\n"
    "MATRIX is a file, or - for standard input.",
    "hamexp table matrix.txt --tau 0:1:11 --digits 50",
    {VALUE_OPTIONS, "method", "threads", CLI_LIMIT_OPTIONS},
    .run = run_table,
};

const command expm_command = {
    "expm",
    "MATRIX",
    "the matrix exponential exp(F tau), or a state moved by it",
    "Print rows of tau and the entries of exp(F tau), row by row.\n"
    "Each is the true value, rounded once; to 40 digits by default.\n"
    "MATRIX is a file, or - for standard input.",
    "hamexp expm matrix.txt --tau 0.1,2 --input-as binary64 --output-as binary64",
    {VALUE_OPTIONS, "apply", "method", "threads", CLI_LIMIT_OPTIONS},
    .run = run_expm,
};
