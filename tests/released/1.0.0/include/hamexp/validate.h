/* Test matrices, stored tables and other codes' results.  Include <hamexp.h>, not this file.
 *
 * Beside the statuses that they name, all return HAMEXP_BAD_INPUT for a file or an option, with its
 * place, and HAMEXP_LIMIT; those with a stream return HAMEXP_BAD_OUTPUT too. */
#ifndef HAMEXP_VALIDATE_H
#define HAMEXP_VALIDATE_H

/* Write what `hamexp generate` prints.  Options: "family", "order", "gap", "seed", "binary64". */
hamexp_status hamexp_write_generated(FILE *stream, const hamexp_options *options,
                                     hamexp_context *ctx);

/* Whether a file is a text or hex table, or what is left of one. */
int hamexp_is_table(const char *path);

/* Recompute a stored table from its header, by the direct route where that suffices.
 * HAMEXP_DIFFERENT, with the place, for any difference, a missing row or a cut file. */
hamexp_status hamexp_table_verify(const char *path, hamexp_context *ctx);

/* HAMEXP_OK if the file is complete and has the header that hamexp_write_table would give it, and
 * otherwise HAMEXP_DIFFERENT.  No value is computed. */
hamexp_status hamexp_table_is_current(const char *path, const hamexp_matrix *matrix,
                                      hamexp_quantity quantity, const hamexp_options *options,
                                      hamexp_context *ctx);

/* Write the matrix and the tau of a stored table as bare doubles of 17 digits, and give its
 * quantity.  HAMEXP_DIFFERENT for a table of a complex matrix or of a state. */
hamexp_status hamexp_table_export(FILE *matrix_stream, FILE *tau_stream, hamexp_quantity *quantity,
                                  const char *path, hamexp_context *ctx);

/* The errors of a code's results. */
typedef struct hamexp_report hamexp_report;

/* Do what `hamexp check` does.  With HAMEXP_OK or HAMEXP_DIFFERENT, the verdict, there is a report.
 * Options: "max-ulp", "max-error", "tau", "kind", and those of hamexp_matrix_read. */
hamexp_status hamexp_check(hamexp_report **report, const char *matrix_path,
                           const char *results_path, const hamexp_options *options,
                           hamexp_context *ctx);
void hamexp_report_free(hamexp_report *report);

/* Options: "json". */
hamexp_status hamexp_report_write(FILE *stream, const hamexp_report *report,
                                  const hamexp_options *options, hamexp_context *ctx);

/* One sentence on what the errors mean; valid as long as the report. */
const char *hamexp_report_diagnosis(const hamexp_report *report);

typedef enum hamexp_figure {
    HAMEXP_FIGURE_MAX_ULP = 0,
    HAMEXP_FIGURE_MAX_ERROR = 1,
    HAMEXP_FIGURE_SYMPLECTIC_DEFECT = 2, /* NaN unless the matrix is Hamiltonian */
    HAMEXP_FIGURE_CONDITION = 3,         /* at the worst tau */
    HAMEXP_FIGURE_WORST_TAU = 4,
    HAMEXP_FIGURE_WORST_ERROR = 5
} hamexp_figure;

double hamexp_report_figure(const hamexp_report *report, hamexp_figure figure);

/* The error against tau, for a plot: sets point `index` and returns 1, or returns 0 past the last.
 * Of very many rows, each point is the worst of its neighbours. */
int hamexp_report_point(double *tau, double *error, const hamexp_report *report, size_t index);

#endif
