/* The course of most commands: read a matrix, call the library, keep the output. */
#include "cli/commands/commands.h"

hamexp_status write_for_matrix(const invocation *call, writer *write)
{
    hamexp_matrix *matrix = NULL;
    hamexp_status status = HAMEXP_OK;
    output out;
    if (call->operands[0])
        status = report(hamexp_matrix_read(&matrix, call->operands[0], call->options, call->ctx),
                        call->ctx);
    if (!status)
        status = output_open(&out, option_value(call, "output"));
    if (!status) {
        status = write(out.stream, matrix, call->options, call->ctx);
        status = output_close(&out, output_report(&out, status, call->ctx));
    }
    hamexp_matrix_free(matrix);
    return status;
}
