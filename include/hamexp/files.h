/* Matrix files in, tables out.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_FILES_H
#define HAMEXP_FILES_H

/* The options of the program, under the same names. */
typedef struct hamexp_options hamexp_options;

/* The defaults; NULL if memory is exhausted.  Functions that take options accept NULL for these. */
hamexp_options *hamexp_options_new(void);
void hamexp_options_free(hamexp_options *options);

/* The value is the word that follows --name on a command line, or NULL for a flag.  A table takes
 * "tau", "digits", "round", "input-as", "output-as", "format", "form", "apply" and the flags
 * "hessian" and "project"; other functions name their own, and each ignores the rest.
 * The value is checked at once, and a failure leaves the options as they were.  A file that it
 * names is read by the function that uses the option.  That function also refuses options that
 * conflict, and an order, pattern or precision beyond its limit.
 * HAMEXP_BAD_INPUT for an unknown name or value; HAMEXP_LIMIT for too many digits or tau, or a
 * number beyond the limits of input; HAMEXP_BAD_OUTPUT if a long list of tau finds no room in a
 * temporary file. */
hamexp_status hamexp_options_set(hamexp_options *options, const char *name, const char *value,
                                 hamexp_context *ctx);

/* What an option of hamexp_options_set does, as one phrase for a person; NULL for an unknown name.
 * *argument, unless that is NULL, names its value, such as "FILE", and is NULL for a flag. */
const char *hamexp_option_help(const char **argument, const char *name);

/* The double nearest to a real number as an option spells it, such as "0.1", "1/3", "2^-40" or
 * "inf".  NaN for any other text, and beyond the limits of input. */
double hamexp_parse_double(const char *text);

/* Read a square matrix from a file, or from standard input if path is "-", and apply the options
 * "input-as", "hessian", "form", "project" and "scale".  A stored table gives the F of its header;
 * and with the flag "map", one of `hamexp line --end` gives its matrix.
 * HAMEXP_BAD_INPUT with the file, line and cause; HAMEXP_LIMIT for order, numbers or memory. */
hamexp_status hamexp_matrix_read(hamexp_matrix **matrix, const char *path,
                                 const hamexp_options *options, hamexp_context *ctx);

/* The same for `size` bytes in memory.  Messages call them `name`. */
hamexp_status hamexp_matrix_parse(hamexp_matrix **matrix, const char *bytes, size_t size,
                                  const char *name, const hamexp_options *options,
                                  hamexp_context *ctx);

/* Write the table that `hamexp table` or `hamexp expm` prints, for a matrix that was read with
 * the same options.  Rows are written as they are computed, and the stream is flushed.
 * HAMEXP_BAD_INPUT for the tau, the state or options that conflict; HAMEXP_LIMIT;
 * HAMEXP_BAD_OUTPUT if a write fails. */
hamexp_status hamexp_write_table(FILE *stream, const hamexp_matrix *matrix,
                                 hamexp_quantity quantity, const hamexp_options *options,
                                 hamexp_context *ctx);

#endif
