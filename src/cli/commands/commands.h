/* The commands, and what only they share. */
#ifndef HX_CLI_COMMANDS_COMMANDS_H
#define HX_CLI_COMMANDS_COMMANDS_H

#include "cli/common/cli.h"

#define CLI_MATRIX_OPTIONS "input-as", "hessian", "form", "project", "scale"
#define CLI_ELEMENT_OPTIONS "keywords", "columns", "coordinates", "derivative"
#define CLI_LIMIT_OPTIONS "max-bits", "max-memory"

extern const command analyze_command, formula_command, study_command, generate_command,
    dataset_command, verify_command, check_command, suite_command, hunt_command, line_command;

/* run.c.  The matrix is the first operand, or NULL if there is none. */
typedef hamexp_status writer(FILE *stream, const hamexp_matrix *matrix,
                             const hamexp_options *options, hamexp_context *ctx);
hamexp_status write_for_matrix(const invocation *call, writer *write);

/* values.c.  Sets the command that prints a function; false if that is another function's. */
bool describe_function(command *c, const hamexp_function *function);

/* Prints the table of the command's function, for the first operand. */
hamexp_status write_values(const invocation *call);

/* check.c.  Refuses a --precision that is neither NULL, binary32 nor binary64. */
hamexp_status require_format(const char *name);

/* Prints, draws and frees what a check has returned, and gives the status of the command. */
hamexp_status present_report(const invocation *call, hamexp_report *result, hamexp_status verdict);

#endif
