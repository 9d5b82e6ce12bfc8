/* Beam lines and their transfer matrices.  Include <hamexp.h>, not this file.
 *
 * docs/beam.md defines the file, the model and the rounding.  A matrix has 36 values, by rows, in
 * the coordinates (x, px, y, py, t, pt). */
#ifndef HAMEXP_BEAM_H
#define HAMEXP_BEAM_H

#define HAMEXP_MAP_SIZE 36

/* The elements of a beam line, in order.  It has one at least. */
typedef struct hamexp_lattice hamexp_lattice;

/* From a TFS or CSV file, where "-" is standard input; or from its bytes, which messages call
 * `name`.  HAMEXP_BAD_INPUT names the line and the element.  Options: "gamma", "pc", "input-as",
 * "as-drift"; and "derivative" with "of", by which every call gives or judges derivatives. */
hamexp_status hamexp_lattice_read(hamexp_lattice **lattice, const char *path,
                                  const hamexp_options *options, hamexp_context *ctx);
hamexp_status hamexp_lattice_parse(hamexp_lattice **lattice, const char *bytes, size_t size,
                                   const char *name, const hamexp_options *options,
                                   hamexp_context *ctx);
void hamexp_lattice_free(hamexp_lattice *lattice);

size_t hamexp_lattice_count(const hamexp_lattice *lattice);

/* Elements count from 0.  The name may be empty, and is NULL past the last element. */
const char *hamexp_lattice_name(const hamexp_lattice *lattice, size_t element);

/* In capitals, or NULL past the last element. */
const char *hamexp_lattice_keyword(const hamexp_lattice *lattice, size_t element);

/* The name of an element's parameter, and its nearest double; NULL past the last.  L is the first,
 * and a cavity has PC as its last. */
const char *hamexp_lattice_parameter(double *value, const hamexp_lattice *lattice, size_t element,
                                     size_t index);
double hamexp_lattice_gamma(const hamexp_lattice *lattice);

/* s at the element's exit. */
hamexp_status hamexp_lattice_position(mpq_t s, const hamexp_lattice *lattice, size_t element,
                                      hamexp_context *ctx);

typedef enum hamexp_line_view {
    HAMEXP_FROM_START = 0, /* a matrix for each element, from the start to its exit */
    HAMEXP_EACH = 1,       /* each element's own matrix */
    HAMEXP_END = 2         /* one matrix, that of the whole line */
} hamexp_line_view;

/* The matrices, one after another.  The progress handler counts the elements. */
hamexp_status hamexp_line_doubles(double *values, const hamexp_lattice *lattice,
                                  hamexp_line_view view, mpfr_rnd_t rnd, hamexp_context *ctx);

/* The same for numbers that all have one precision. */
hamexp_status hamexp_line_fr(mpfr_t values[], const hamexp_lattice *lattice, hamexp_line_view view,
                             mpfr_rnd_t rnd, hamexp_context *ctx);

/* Write the table that `hamexp line` prints, and flush the stream.  Options: "digits", "round",
 * "output-as", "format", "coordinates", and the flags "each", "end" and "bare", which leaves out
 * the header. */
hamexp_status hamexp_write_line(FILE *stream, const hamexp_lattice *lattice,
                                const hamexp_options *options, hamexp_context *ctx);

/* As hamexp_table_is_current, for such a table; hamexp_table_verify takes it as it is. */
hamexp_status hamexp_line_is_current(const char *path, const hamexp_lattice *lattice,
                                     const hamexp_options *options, hamexp_context *ctx);

/* Whether a file starts as such a table does; hamexp_table_open refuses those. */
int hamexp_is_line_table(const char *path);

/* The verdict on the columns RE11 to RE66 of a lattice's file. */
typedef struct hamexp_line_report hamexp_line_report;

/* Do what `hamexp line --check` does.  With HAMEXP_OK or HAMEXP_DIFFERENT there is a report; the
 * latter means that a row has failed.  HAMEXP_BAD_INPUT if the file has no matrices to judge, or
 * has them about another orbit.  Options: "require", "precision". */
hamexp_status hamexp_line_check(hamexp_line_report **report, const hamexp_lattice *lattice,
                                const hamexp_options *options, hamexp_context *ctx);
void hamexp_line_report_free(hamexp_line_report *report);

/* Options: "json". */
hamexp_status hamexp_line_report_write(FILE *stream, const hamexp_line_report *report,
                                       const hamexp_options *options, hamexp_context *ctx);

/* HAMEXP_UNDECIDED if no row has failed, but any is inconclusive. */
hamexp_outcome hamexp_line_report_outcome(const hamexp_line_report *report);

/* The name of the element at which the code departs, or NULL; valid as long as the report. */
const char *hamexp_line_report_first_failure(const hamexp_line_report *report);

typedef struct hamexp_line_point {
    double s, error;
    double tolerance; /* for a row that passes, only as large as it took to show that */
    hamexp_grade grade;
    hamexp_outcome outcome;
} hamexp_line_point;

/* What was found at an element: sets the point and returns 1, or returns 0 past the last. */
int hamexp_line_report_point(hamexp_line_point *point, const hamexp_line_report *report,
                             size_t element);

#endif
