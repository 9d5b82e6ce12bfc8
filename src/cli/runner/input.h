/* A job as the code reads it. */
#ifndef HX_CLI_RUNNER_INPUT_H
#define HX_CLI_RUNNER_INPUT_H

#include "cli/runner/runner.h"

/* What each of the files holds. */
void print_job_matrix(FILE *stream, const job *j);
void print_job_taus(FILE *stream, const job *j);
void print_job_operand(FILE *stream, const job *j);

/* What a persistent code reads: the line "N K" or "N K C"; the matrix, any operand, and the tau.
 * For an element, what any code reads. */
void print_job(FILE *stream, const job *j);

/* That line, "KEYWORD GAMMA COLUMN=VALUE ...", without its end; to be freed. */
char *element_words(const hamexp_lattice *element, bool with_zeros);

/* Some words, and x with the fewest digits from 15 up that read back as it. */
void print_short(FILE *stream, const char *before, double x);

/* One of those, as the file with this stem and ending. */
hamexp_status save_job(const char *stem, const char *ending, void (*print)(FILE *, const job *),
                       const job *j);

/* It points into the case. */
job job_of_case(const hamexp_case *problem);

#endif
