/* The command `line`. */
#include "cli/commands/commands.h"
#include "cli/report/plot.h"

/* The list ends with NULL. */
static hamexp_status refuse_options(const invocation *call, const char *const names[],
                                    const char *why)
{
    for (; *names; names++)
        if (option_value(call, *names))
            return fail(HAMEXP_BAD_INPUT, "--%s %s", *names, why);
    return HAMEXP_OK;
}

static hamexp_status print_values(const invocation *call)
{
    static const char *const of_check[] = {"require", "precision", "max-error", "plot", NULL};
    const char *path = option_value(call, "output");
    if (option_value(call, "json"))
        return fail(HAMEXP_BAD_INPUT, "--json goes with --check; for values, use --format json");
    /* Another program is to read these six rows; a file is to be verified. */
    if (!path && option_value(call, "end"))
        hamexp_options_set(call->options, "bare", NULL, call->ctx);
    const hamexp_status status = refuse_options(call, of_check, "goes with --check");
    return status ? status : write_values(call);
}

static hamexp_status prepare_check(const invocation *call)
{
    static const char *const of_values[] = {"end", "digits", "round", "output-as", "format", NULL};
    const char *precision = option_value(call, "precision");
    hamexp_status status = require_format(precision);
    if (!status && !option_value(call, "input-as"))
        hamexp_options_set(call->options, "input-as", precision ? precision : "binary64",
                           call->ctx);
    if (!status && option_value(call, "plot"))
        status = require_picture_name(option_value(call, "plot"));
    if (!status)
        status = refuse_options(call, of_values, "does not go with --check");
    return status;
}

static hamexp_status run(const invocation *call)
{
    if (!option_value(call, "check"))
        return print_values(call);
    hamexp_status status = prepare_check(call);
    hamexp_subject *line = NULL;
    if (!status)
        status = report(hamexp_subject_read(&line, call->command->function, call->operands[0],
                                            call->options, call->ctx),
                        call->ctx);
    if (status)
        return status;
    hamexp_report *result = NULL;
    follow_progress(call->ctx, "elements");
    status = hamexp_subject_check(&result, line, NULL, NULL, hamexp_subject_places(line),
                                  call->options, call->ctx);
    end_progress();
    hamexp_subject_free(line);
    return present_report(call, result, status);
}

const command line_command = {
    "line",
    "LATTICE",
    "the transfer matrices of a beam line, or a verdict on them",
    "Print for each element s at its exit, and the 6x6 matrix from the start, row by\n"
    "row, in (x, px, y, py, t, pt); to 40 digits by default.  LATTICE is a Twiss table\n"
    "in MAD-X's TFS, or CSV with the same columns.  Its KEYWORD is one of DRIFT,\n"
    "QUADRUPOLE, SBEND, RBEND, DIPEDGE, SOLENOID, SROTATION, MULTIPOLE and RFCAVITY;\n"
    "HAMILTONIAN, with the columns A11 to A66, or MATRIX, with RM11 to RM66; or a\n"
    "marker, monitor, instrument, placeholder, collimator, kicker, separator, sextupole,\n"
    "octupole or TWCAVITY, which act as drifts.",
    "hamexp line twiss.tfs --check --plot errors.png",
    {"gamma",          "pc",      "each",      "end",         "digits",     "round", "input-as",
     "output-as",      "format",  "output",    "coordinates", "derivative", "of",    "as-drift",
     "check",          "require", "precision", "max-error",   "json",       "plot",  "threads",
     CLI_LIMIT_OPTIONS},
    .added = {"coordinates", "derivative", "of", "as-drift", "max-error"},
    .own_help = {{"plot", "FILE", "draw the error against s, as .svg, .png or .pdf"},
                 {"threads", "T", "has no effect: a line is computed by one thread"}},
    .run = run,
};
