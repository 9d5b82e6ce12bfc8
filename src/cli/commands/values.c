/* A command for each function: it prints the table of that. */
#include "cli/commands/commands.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static void set_format_by_ending(const invocation *call, const char *path)
{
    static const char *const formats[] = {"csv", "json", "hex", "npy"};
    const char *ending = strrchr(path, '.');
    for (size_t i = 0; i < sizeof formats / sizeof *formats && ending; i++)
        if (strcasecmp(ending + 1, formats[i]) == 0)
            hamexp_options_set(call->options, "format", formats[i], call->ctx);
}

hamexp_status write_values(const invocation *call)
{
    const hamexp_function *function = call->command->function;
    const bool is_line = hamexp_function_takes_lattice(function);
    const char *source = call->operands[0], *path = option_value(call, "output");
    if (path && !option_value(call, "format"))
        set_format_by_ending(call, path);
    /* Rows that scroll past on the terminal are progress enough. */
    if (path || option_value(call, "end") || !isatty(STDOUT_FILENO))
        follow_progress(call->ctx, is_line ? "elements" : "rows");
    hamexp_subject *subject = NULL;
    hamexp_status status = report(
        hamexp_subject_read(&subject, function, source, call->options, call->ctx), call->ctx);
    if (!status)
        status = output_table(path, subject, call->options, call->ctx);
    hamexp_subject_free(subject);
    return status;
}

/* After the common options come those that ask for the command's other functions. */
static void describe_matrix_function(command *c, const hamexp_function *function)
{
    *c = (command){hamexp_function_text(function, HAMEXP_TEXT_COMMAND),
                   "MATRIX",
                   hamexp_function_text(function, HAMEXP_TEXT_SUMMARY),
                   hamexp_function_text(function, HAMEXP_TEXT_DESCRIPTION),
                   hamexp_function_text(function, HAMEXP_TEXT_EXAMPLE),
                   {"tau", "digits", "round", "output-as", "format", "output", CLI_MATRIX_OPTIONS,
                    "method", "threads", CLI_LIMIT_OPTIONS},
                   .remark = "Each is the true value, rounded once; to 40 digits by default.\n"
                             "MATRIX is a file, or - for standard input.",
                   .run = write_values};
    size_t count = 0;
    while (c->options[count])
        count++;
    if (hamexp_function_has(function, HAMEXP_TRAIT_OPERAND))
        c->options[count++] = "with";
    if (hamexp_function_has(function, HAMEXP_TRAIT_INDEX))
        c->options[count++] = "index";
    for (size_t k = 0; hamexp_function_get(k); k++) {
        const hamexp_function *other = hamexp_function_get(k);
        const char *option = hamexp_function_text(other, HAMEXP_TEXT_OPTION);
        if (option && strcmp(hamexp_function_text(other, HAMEXP_TEXT_COMMAND), c->name) == 0)
            c->options[count++] = option;
    }
}

bool describe_function(command *c, const hamexp_function *function)
{
    if (!function || hamexp_function_text(function, HAMEXP_TEXT_OPTION))
        return false;
    if (hamexp_function_takes_lattice(function))
        *c = line_command;
    else
        describe_matrix_function(c, function);
    c->function = function;
    return true;
}
