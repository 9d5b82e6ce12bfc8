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

/* How good the values for one tau are, from best to worst.  docs/validate.md gives the rule. */
typedef enum hamexp_grade {
    HAMEXP_ROUNDED = 0,      /* every value is correctly rounded */
    HAMEXP_ENTRYWISE = 1,    /* every value is as accurate as the rounding of the input allows */
    HAMEXP_NORMWISE = 2,     /* the whole is, but small entries have lost digits */
    HAMEXP_INCONCLUSIVE = 3, /* no digit is right, but the input's last bit could do that */
    HAMEXP_WRONG = 4         /* NaN, or an error that the problem does not explain */
} hamexp_grade;

/* "rounded" and so on; NULL for no grade. */
const char *hamexp_grade_name(hamexp_grade grade);

/* Do what `hamexp check` does.  With HAMEXP_OK or HAMEXP_DIFFERENT there is a report.  The latter
 * means that a row has failed; if none has, hamexp_report_outcome tells whether any has passed.
 * Options: "require", "precision", "max-ulp", "max-error", "tau", "kind", "apply", and those of
 * hamexp_matrix_read. */
hamexp_status hamexp_check(hamexp_report **report, const char *matrix_path,
                           const char *results_path, const hamexp_options *options,
                           hamexp_context *ctx);

/* The same for arrays in memory: `count` values of tau, at least one, and for each a row of values
 * as hamexp_eval_doubles gives it.  The matrix is taken exactly as it is, so set it from the
 * doubles that the code was given.  NaN among the values fails the check; a tau that is not finite
 * is HAMEXP_MISUSE.  With "precision" binary32, the values are first rounded to floats.
 * Options: "require", "precision", "max-ulp", "max-error", "form". */
hamexp_status hamexp_check_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                   hamexp_quantity quantity, const double *values,
                                   const double *taus, size_t count, const hamexp_options *options,
                                   hamexp_context *ctx);

/* The same for a code that gives exp(F tau) state. */
hamexp_status hamexp_check_state_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                         const hamexp_matrix *state, const double *values,
                                         const double *taus, size_t count,
                                         const hamexp_options *options, hamexp_context *ctx);

/* As hamexp_check_doubles, for `size` bytes in any format of a results file.  Messages call them
 * `name`.  If `count` is 0, the rows tell their own tau, and none can be found missing.  The status
 * alone says who is at fault:
 *
 *   HAMEXP_DIFFERENT   the results, whose errors are in the report
 *   HAMEXP_BAD_INPUT   the results, which cannot be measured: they are malformed, or beyond a limit
 *                      by their size, by a number, or by a tau that is not among `taus`
 *   any other failure  not the results */
hamexp_status hamexp_check_bytes(hamexp_report **report, const hamexp_matrix *matrix,
                                 hamexp_quantity quantity, const char *bytes, size_t size,
                                 const char *name, const double *taus, size_t count,
                                 const hamexp_options *options, hamexp_context *ctx);

void hamexp_report_free(hamexp_report *report);

/* Options: "json". */
hamexp_status hamexp_report_write(FILE *stream, const hamexp_report *report,
                                  const hamexp_options *options, hamexp_context *ctx);

typedef enum hamexp_outcome {
    HAMEXP_PASSED = 0,
    HAMEXP_FAILED = 1,
    HAMEXP_UNDECIDED = 2 /* every row is inconclusive */
} hamexp_outcome;

hamexp_outcome hamexp_report_outcome(const hamexp_report *report);

/* The worst grade of any row, and the number of rows that have a grade. */
hamexp_grade hamexp_report_grade(const hamexp_report *report);
size_t hamexp_report_count(const hamexp_report *report, hamexp_grade grade);

/* The value most to blame: in a normwise report the one that has lost most, and otherwise the one
 * with the most ulps in the worst row.  Its index in the row, and the row, count from 0.  Returns 0
 * for a null argument, and otherwise 1. */
int hamexp_report_entry(size_t *index, size_t *row, double *value, double *expected,
                        const hamexp_report *report);

/* One sentence on what the errors mean; valid as long as the report. */
const char *hamexp_report_diagnosis(const hamexp_report *report);

typedef enum hamexp_figure {
    HAMEXP_FIGURE_MAX_ULP = 0,
    HAMEXP_FIGURE_MAX_ERROR = 1,
    HAMEXP_FIGURE_SYMPLECTIC_DEFECT = 2, /* NaN unless the matrix is Hamiltonian */
    HAMEXP_FIGURE_CONDITION = 3,         /* at the worst tau */
    HAMEXP_FIGURE_WORST_TAU = 4,
    HAMEXP_FIGURE_WORST_ERROR = 5,
    HAMEXP_FIGURE_TOLERANCE = 6,      /* the error above which the worst row is wrong */
    HAMEXP_FIGURE_ENTRY_CONDITION = 7 /* |K| / |M| there; NaN where its grade did not need it */
} hamexp_figure;

double hamexp_report_figure(const hamexp_report *report, hamexp_figure figure);

/* The error against tau, for a plot: sets point `index` and returns 1, or returns 0 past the last.
 * Of very many rows, each point is the worst of its neighbours. */
int hamexp_report_point(double *tau, double *error, const hamexp_report *report, size_t index);
hamexp_outcome hamexp_report_point_outcome(const hamexp_report *report, size_t index);

/* The greatest error in norm with which a row at tau could pass; NaN if only "max-ulp" decides.  It
 * costs a condition number.  HAMEXP_MISUSE for a report on a lattice. */
hamexp_status hamexp_report_tolerance(double *tolerance, hamexp_report *report, double tau,
                                      hamexp_context *ctx);

#endif
