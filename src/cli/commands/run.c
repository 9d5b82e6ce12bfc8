/* The course of most commands: read a matrix, call the library, keep the output. */
#include "cli/commands/commands.h"

#include <sys/stat.h>

/* A terminal or a pipe may well be both the input and the output. */
hamexp_status spare_input(const invocation *call, const char *option, const char *input,
                          const char *what)
{
    const char *path = option_value(call, option);
    struct stat info;
    if (!path || !same_file(path, input) || stat(path, &info) != 0 || !S_ISREG(info.st_mode))
        return HAMEXP_OK;
    return fail(HAMEXP_BAD_INPUT, "%s: the %s would replace the %s; give it another name", path,
                option, what);
}

hamexp_status write_for_matrix(const invocation *call, writer *write)
{
    hamexp_matrix *matrix = NULL;
    hamexp_status status = HAMEXP_OK;
    output out;
    if (call->operands[0])
        status = report(hamexp_matrix_read(&matrix, call->operands[0], call->options, call->ctx),
                        call->ctx);
    if (matrix)
        status = spare_input(call, "output", call->operands[0], "matrix");
    if (!status)
        status = output_open(&out, option_value(call, "output"));
    if (!status) {
        status = write(out.stream, matrix, call->options, call->ctx);
        status = output_close(&out, output_report(&out, status, call->ctx));
    }
    hamexp_matrix_free(matrix);
    return status;
}
