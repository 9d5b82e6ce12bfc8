#include "cli/commands/commands.h"
#include "cli/report/plot.h"

#include <string.h>

/* The library also takes numbers of bits under this name, for `study`. */
hamexp_status require_format(const char *name)
{
    if (!name || strcmp(name, "binary32") == 0 || strcmp(name, "binary64") == 0)
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_INPUT, "--precision: '%s' is unknown; use binary32 or binary64", name);
}

static hamexp_status refuse_verdict(const invocation *call, bool is_line)
{
    if (is_line)
        return fail(HAMEXP_LIMIT, "some rows are inconclusive, so there is no verdict; try a "
                                  "shorter line, or print more digits");
    const bool is_map = hamexp_function_has(hamexp_options_kind(call->options), HAMEXP_TRAIT_MAP);
    return fail(HAMEXP_LIMIT, "every row is inconclusive, so there is no verdict; try %s",
                is_map ? "--require entrywise or --max-error" : "a smaller tau");
}

hamexp_status present_report(const invocation *call, hamexp_report *result, hamexp_status verdict)
{
    if (!result)
        return report(verdict, call->ctx);
    const bool is_line = hamexp_function_takes_lattice(call->command->function);
    const char *picture = option_value(call, "plot");
    output out;
    hamexp_status status = output_open(&out, option_value(call, "output"));
    if (!status) {
        status = hamexp_report_write(out.stream, result, call->options, call->ctx);
        status = output_close(&out, output_report(&out, status, call->ctx));
    }
    if (!status && picture)
        status = plot_report(picture, result, is_line, call->ctx);
    if (!status && hamexp_report_outcome(result) == HAMEXP_UNDECIDED)
        status = refuse_verdict(call, is_line);
    hamexp_report_free(result);
    return status ? status : verdict;
}

static hamexp_status run(const invocation *call)
{
    const char *picture = option_value(call, "plot");
    hamexp_status status = require_format(option_value(call, "precision"));
    if (!status && picture)
        status = require_picture_name(picture);
    if (status)
        return status;
    hamexp_report *result = NULL;
    const hamexp_status verdict =
        hamexp_check(&result, call->operands[0], call->operands[1], call->options, call->ctx);
    return present_report(call, result, verdict);
}

const command check_command = {
    "check",
    "MATRIX RESULTS",
    "measure the errors in another code's results",
    "Compare RESULTS with the true values, and grade each row:\n"
    "  rounded       every value is correctly rounded\n"
    "  entrywise     every value is as accurate as the rounding of the input allows\n"
    "  normwise      the whole is, but small entries have lost digits\n"
    "  inconclusive  no digit is right, but a stable code may do no better\n"
    "  wrong         NaN, or an error that the problem does not explain\n"
    "RESULTS has rows of tau and then the values; or matrices or states, with --tau.\n"
    "Just one plain matrix or state is for tau = 1.\n"
    "The matrix and tau are first rounded to the --precision.",
    "hamexp check matrix.txt results.csv --require entrywise --plot errors.png",
    {"require", "precision", "max-ulp", "max-error", "tau", "kind", "apply", "with", "index",
     "json", "plot", "output", CLI_MATRIX_OPTIONS, CLI_LIMIT_OPTIONS},
    .added = {"with", "index"},
    .own_help =
        {{"precision", "P",
          "the format in which the code works: binary64 or binary32; by default that which RESULTS "
          "states, or binary64"},
         {"tau", "SPEC",
          "the tau of the results: a list, a grid or @FILE; by default those in RESULTS"},
         {"kind", "KIND",
          "what RESULTS holds: expm, table, state, frechet, phi, integral, gramian or logm; by "
          "default the layout decides between the first two"}},
    .run = run,
};
