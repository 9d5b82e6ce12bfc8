/* One way to find a function by its name, evaluate it, judge a code's results for it, and search
 * for that code's faults.  Include <hamexp.h>, not this file.
 *
 * The calls of the other headers that take a hamexp_quantity, a state or a hamexp_line_view are
 * short forms of these. */
#ifndef HAMEXP_FUNCTION_H
#define HAMEXP_FUNCTION_H

/* What can be computed: "table" for the x_k, "expm", "state", "frechet", "phi", "integral",
 * "gramian", "logm", "line", "line-each" or "line-end". */
typedef struct hamexp_function hamexp_function;

/* NULL for an unknown name, and past the last.  Functions are constants, and need no freeing. */
const hamexp_function *hamexp_function_find(const char *name);
const hamexp_function *hamexp_function_get(size_t index);

/* The one that the option "kind" names; by default "expm". */
const hamexp_function *hamexp_options_kind(const hamexp_options *options);

/* HAMEXP_BAD_INPUT if an option for testing a code does not go with that function. */
hamexp_status hamexp_options_admit(const hamexp_options *options, hamexp_context *ctx);

/* The option "index", by default 1; or -1 if that function has none. */
int hamexp_options_index(const hamexp_options *options);

typedef enum hamexp_text {
    HAMEXP_TEXT_NAME = 0,
    HAMEXP_TEXT_COMMAND = 1, /* of the program, that prints it */
    HAMEXP_TEXT_OPTION = 2,  /* that the command needs for that */
    HAMEXP_TEXT_FORMULA = 3, /* such as "exp(F tau)" */
    HAMEXP_TEXT_SUMMARY = 4, /* these three are the help of its command */
    HAMEXP_TEXT_DESCRIPTION = 5,
    HAMEXP_TEXT_EXAMPLE = 6
} hamexp_text;

/* NULL if the function has no such text. */
const char *hamexp_function_text(const hamexp_function *function, hamexp_text which);

/* Whether it is a function of a lattice, and not of a matrix. */
int hamexp_function_takes_lattice(const hamexp_function *function);

typedef enum hamexp_trait {
    HAMEXP_TRAIT_OPERAND = 0,        /* it takes a second matrix */
    HAMEXP_TRAIT_INDEX = 1,          /* it takes a whole number */
    HAMEXP_TRAIT_TESTED_OPERAND = 2, /* a code under test is given that, and not the identity */
    HAMEXP_TRAIT_GRID = 3,           /* such a code is given equally spaced tau, at least two */
    HAMEXP_TRAIT_MAP = 4             /* its matrix is exp(F tau), and not F */
} hamexp_trait;

int hamexp_function_has(const hamexp_function *function, hamexp_trait trait);

/* As hamexp_expm_doubles, for any function of a matrix, in binary32 or binary64, real or complex.
 * Each problem has order x columns values, and an operand of that shape; `operands` is NULL where
 * there is none, or for the identity.  The index counts only for "phi". */
hamexp_status hamexp_function_stack(void *values, const hamexp_function *function, int index,
                                    const void *matrices, const void *operands, size_t order,
                                    size_t columns, size_t count, const double *taus,
                                    hamexp_ieee format, int is_complex, mpfr_rnd_t rnd,
                                    hamexp_context *ctx);

/* A function with its exact input.  It does not depend on the objects that it was made from. */
typedef struct hamexp_subject hamexp_subject;

/* The operand is psi(0) for "state", E for "frechet" and Q for "gramian"; B, or NULL for the
 * identity, for "phi" and "integral"; and otherwise NULL.  HAMEXP_BAD_INPUT if its shape does not
 * fit the matrix; HAMEXP_LIMIT for the order. */
hamexp_status hamexp_subject_new(hamexp_subject **subject, const hamexp_function *function,
                                 const hamexp_matrix *matrix, const hamexp_matrix *operand,
                                 hamexp_context *ctx);
hamexp_status hamexp_subject_new_lattice(hamexp_subject **subject, const hamexp_function *function,
                                         const hamexp_lattice *lattice, hamexp_context *ctx);

/* As the function's command reads its file: by hamexp_matrix_read or hamexp_lattice_read, with
 * their options.  "apply", "each" and "end" choose the other functions of that command;
 * "with", "index" and "coordinates" complete the input. */
hamexp_status hamexp_subject_read(hamexp_subject **subject, const hamexp_function *function,
                                  const char *path, const hamexp_options *options,
                                  hamexp_context *ctx);
void hamexp_subject_free(hamexp_subject *subject);

/* That of a stored table.  It belongs to the table. */
const hamexp_subject *hamexp_table_subject(const hamexp_table *table);

/* The same from its file, which may be a beam line's too. */
hamexp_status hamexp_subject_of_table(hamexp_subject **subject, const char *path,
                                      hamexp_context *ctx);

/* One element of a lattice by itself, for "line-each", as a code under test is given it: with its
 * numbers rounded to the option "precision", and with "coordinates" and "derivative".  Without
 * "keywords", an RBEND becomes the SBEND that it equals.  HAMEXP_DIFFERENT if that option or
 * "columns" leaves the element out, or it lacks the parameter of the derivative; HAMEXP_LIMIT if
 * the precision cannot hold it. */
hamexp_status hamexp_subject_of_element(hamexp_subject **subject, const hamexp_lattice *lattice,
                                        size_t element, const hamexp_options *options,
                                        hamexp_context *ctx);

const hamexp_function *hamexp_subject_function(const hamexp_subject *subject);

/* They belong to the subject; NULL where there is none. */
const hamexp_matrix *hamexp_subject_matrix(const hamexp_subject *subject);
const hamexp_matrix *hamexp_subject_operand(const hamexp_subject *subject);
const hamexp_lattice *hamexp_subject_lattice(const hamexp_subject *subject);

/* Those of a lattice's matrices, as the option "coordinates" names them; they start as "madx".
 * HAMEXP_BAD_INPUT for an unknown name, and for an element that they cannot describe. */
hamexp_status hamexp_subject_set_coordinates(hamexp_subject *subject, const char *name,
                                             hamexp_context *ctx);

/* Whether its matrix is of the option "class", if that is given.  A map is of the class of its
 * logarithm, if only the rounding to doubles keeps it from that. */
int hamexp_subject_is_of_class(const hamexp_subject *subject, const hamexp_options *options);

/* The k of "phi", from 0 to 20, which starts as 1.  Any other subject gives -1. */
hamexp_status hamexp_subject_set_index(hamexp_subject *subject, int index, hamexp_context *ctx);
int hamexp_subject_index(const hamexp_subject *subject);

/* A subject has an array of entries at each place.  The places of a matrix are the values of tau.
 * Those of a lattice are the whole numbers below this count, which is 0 for a matrix: one for each
 * element, or for "line-end" one in all. */
size_t hamexp_subject_places(const hamexp_subject *subject);

/* Sets the rows and the columns of that array, and returns its count of real values. */
size_t hamexp_subject_shape(size_t shape[2], const hamexp_subject *subject);

/* HAMEXP_BAD_INPUT for "logm" if an eigenvalue is zero or negative.
 * A solver for hamexp_eval_doubles and its kin, which take a place where they say tau.  For a
 * lattice, rising places are fastest, and all values of a call must have one precision. */
hamexp_status hamexp_solver_open(hamexp_solver **solver, const hamexp_subject *subject,
                                 hamexp_context *ctx);

/* As hamexp_write_table or hamexp_write_line, and hamexp_table_is_current. */
hamexp_status hamexp_subject_write(FILE *stream, const hamexp_subject *subject,
                                   const hamexp_options *options, hamexp_context *ctx);
hamexp_status hamexp_subject_is_current(const char *path, const hamexp_subject *subject,
                                        const hamexp_options *options, hamexp_context *ctx);

/* As hamexp_check_doubles.  For "line" and "line-each", `taus` is NULL and `count` is that of the
 * elements; and if `values` is NULL too, the columns RE11 to RE66 of the lattice's file are judged.
 * HAMEXP_BAD_INPUT for a function whose results cannot be judged. */
hamexp_status hamexp_subject_check(hamexp_report **report, const hamexp_subject *subject,
                                   const double *values, const double *taus, size_t count,
                                   const hamexp_options *options, hamexp_context *ctx);

/* As hamexp_check_bytes.  A lattice must have one element: the bytes are then its 36 values, and
 * there are no tau. */
hamexp_status hamexp_subject_check_bytes(hamexp_report **report, const hamexp_subject *subject,
                                         const char *bytes, size_t size, const char *name,
                                         const double *taus, size_t count,
                                         const hamexp_options *options, hamexp_context *ctx);

/* For a lattice, as hamexp_line_report_first_failure; otherwise NULL. */
const char *hamexp_report_first_failure(const hamexp_report *report);

/* The elements of a failed lattice whose own step misses, the worst first: sets the element and the
 * error of that step and returns 1, or returns 0 past the last. */
int hamexp_report_fault(size_t *element, double *error, const hamexp_report *report, size_t index);

/* The tolerance that a wrong point of hamexp_report_point has missed; NaN for any other. */
double hamexp_report_point_tolerance(const hamexp_report *report, size_t index);

/* One problem of a search, in the numbers of the code under test.  For "line" it has none of the
 * inputs below: its subject has a lattice of one element, and one row of values is wanted. */
typedef struct hamexp_case hamexp_case;

typedef enum hamexp_input {
    HAMEXP_INPUT_MATRIX = 0,
    HAMEXP_INPUT_TAUS = 1,
    HAMEXP_INPUT_OPERAND = 2
} hamexp_input;

/* Its numbers by rows, and their rows and columns; NULL for an input that it does not have.  If
 * the subject's matrix is complex, each entry of that and of the operand is two numbers. */
const double *hamexp_case_input(size_t shape[2], const hamexp_case *problem, hamexp_input which);
const hamexp_subject *hamexp_case_subject(const hamexp_case *problem);

/* The code answers in one of three ways.  It fills this array, with a row for each tau; or has it
 * filled from what it printed, as by hamexp_trial_read; or says why it has no result. */
double *hamexp_case_values(hamexp_case *problem);
hamexp_status hamexp_case_read(hamexp_case *problem, const char *bytes, size_t size,
                               const char *name, hamexp_context *ctx);
void hamexp_case_fail(hamexp_case *problem, const char *why, int timed_out);

/* As hamexp_code and hamexp_hunt.  HAMEXP_BAD_INPUT for a function that has no search.
 * For "line" the options are "keywords", "columns", "coordinates" and "derivative", in place of
 * those on matrices. */
typedef hamexp_status hamexp_answerer(hamexp_case *const problems[], size_t count, void *data);
hamexp_status hamexp_function_hunt(hamexp_findings **findings, const hamexp_function *function,
                                   hamexp_answerer *answer, void *data,
                                   const hamexp_options *options, hamexp_context *ctx);

/* A finding is its smallest problem, and the report on that.  They count from 0, the worst first,
 * and belong to the list; NULL past the last. */
const hamexp_case *hamexp_findings_case(const hamexp_findings *findings, size_t index);
const hamexp_report *hamexp_findings_report(const hamexp_findings *findings, size_t index);

/* Whether its error is within ten times what is allowed.  Such findings come last; otherwise they
 * rank by the error over the tolerance. */
int hamexp_findings_is_marginal(const hamexp_findings *findings, size_t index);

/* Sets the least and the greatest 1-norm of the multiples of F tau that failed, or for an element
 * the phase advance; and returns how many of the problems tried seem to have this fault. */
size_t hamexp_findings_spread(double norms[2], const hamexp_findings *findings, size_t index);

#endif
