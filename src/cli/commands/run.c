/* The course of most commands: read a matrix, call the library, keep the output. */
#include "cli/commands/commands.h"

#include <sys/stat.h>

/* A terminal or a pipe may well be both the input and the output. */
bool would_replace(const char *path, const char *input)
{
    struct stat info;
    return path && same_file(path, input) && stat(path, &info) == 0 && S_ISREG(info.st_mode);
}

hamexp_status write_for_matrix(const invocation *call, writer *write)
{
    hamexp_matrix *matrix = NULL;
    hamexp_status status = HAMEXP_OK;
    output out;
    if (call->operands[0])
        status = report(hamexp_matrix_read(&matrix, call->operands[0], call->options, call->ctx),
                        call->ctx);
    const char *path = option_value(call, "output");
    if (matrix && would_replace(path, call->operands[0]))
        status = fail(HAMEXP_BAD_INPUT,
                      "%s: the output would replace the matrix; give it another name", path);
    if (!status)
        status = output_open(&out, path);
    if (!status) {
        status = write(out.stream, matrix, call->options, call->ctx);
        status = output_close(&out, output_report(&out, status, call->ctx));
    }
    hamexp_matrix_free(matrix);
    return status;
}
