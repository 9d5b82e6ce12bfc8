/* What `analyze` says of a real matrix, as values.  Include <hamexp.h>, not this file.
 *
 *     hamexp_analysis *analysis;
 *     double gap;
 *     if (hamexp_analysis_new(&analysis, matrix, HAMEXP_NO_FORM, 17, ctx) == HAMEXP_OK &&
 *         hamexp_analysis_count(analysis, HAMEXP_ANALYSIS_MIN_GAP) > 0)
 *         hamexp_analysis_get_d(&gap, analysis, HAMEXP_ANALYSIS_MIN_GAP, 0, ctx);
 *     hamexp_analysis_free(analysis);
 *
 * No tolerance enters: each yes or no comes from exact arithmetic or a certified enclosure.
 * A function that returns no status gives 0 for a null analysis or an index out of range. */
#ifndef HAMEXP_ANALYSIS_H
#define HAMEXP_ANALYSIS_H

typedef struct hamexp_analysis hamexp_analysis;

/* Analyses a copy of the matrix, to `digits` significant decimal digits.  It is held against the
 * symplectic `form`; with HAMEXP_NO_FORM, against the first that fits.
 * HAMEXP_BAD_INPUT for a complex matrix; HAMEXP_LIMIT for digits, precision or memory;
 * HAMEXP_MISUSE for 0 digits; HAMEXP_CANCELLED. */
hamexp_status hamexp_analysis_new(hamexp_analysis **analysis, const hamexp_matrix *matrix,
                                  hamexp_form form, size_t digits, hamexp_context *ctx);
void hamexp_analysis_free(hamexp_analysis *analysis);

size_t hamexp_analysis_order(const hamexp_analysis *analysis);

/* The form in use, or HAMEXP_NO_FORM if the matrix is not Hamiltonian in it. */
hamexp_form hamexp_analysis_form(const hamexp_analysis *analysis);

/* Whether the matrix is Hamiltonian in this form, be it the one in use or not. */
int hamexp_analysis_fits(const hamexp_analysis *analysis, hamexp_form form);

/* For an even order with no form in use, gives the form asked for, or else the nearest, and the
 * place of the entry that is farthest off; row and column may be NULL.  Otherwise gives
 * HAMEXP_NO_FORM and sets nothing. */
hamexp_form hamexp_analysis_defect(size_t *row, size_t *column, const hamexp_analysis *analysis);

/* Half the multiplicity of the eigenvalue 0, rounded down. */
size_t hamexp_analysis_zero_pairs(const hamexp_analysis *analysis);

/* An eigenvalue is repeated; no Jordan block is longer than 1. */
int hamexp_analysis_is_degenerate(const hamexp_analysis *analysis);
int hamexp_analysis_is_diagonalizable(const hamexp_analysis *analysis);

/* exp(F tau) is bounded for tau >= 0; for tau <= 0. */
int hamexp_analysis_is_stable(const hamexp_analysis *analysis);
int hamexp_analysis_is_stable_backward(const hamexp_analysis *analysis);

/* The numbers of an analysis.  Each item is a list, empty where there is no such thing. */
typedef enum hamexp_analysis_item {
    /* Exact.  t_0 ... t_n and p_0 ... p_n, as of hamexp_invariants, if the polynomial is even. */
    HAMEXP_ANALYSIS_T = 0,
    HAMEXP_ANALYSIS_P = 1,
    /* Exact.  The characteristic and the minimal polynomial, constant term first. */
    HAMEXP_ANALYSIS_CHARPOLY = 2,
    HAMEXP_ANALYSIS_MINPOLY = 3,
    /* One for each distinct eigenvalue, by rising frequency, which is |im|. */
    HAMEXP_ANALYSIS_RE = 4,
    HAMEXP_ANALYSIS_IM = 5,
    HAMEXP_ANALYSIS_FREQUENCY = 6,
    /* At most one each. */
    HAMEXP_ANALYSIS_MIN_GAP = 7,         /* between distinct eigenvalues */
    HAMEXP_ANALYSIS_MIN_SQUARED_GAP = 8, /* between their squares, if the polynomial is even */
    HAMEXP_ANALYSIS_MIN_FREQUENCY = 9,   /* the least modulus of an eigenvalue other than 0 */
    HAMEXP_ANALYSIS_DISTANCE = 10        /* Frobenius, of the defect; 25 digits at most */
} hamexp_analysis_item;

size_t hamexp_analysis_count(const hamexp_analysis *analysis, hamexp_analysis_item item);

/* Number k of an item.  All four return HAMEXP_MISUSE unless k is below the count, and give 0 only
 * for an exact 0.
 *
 * _q takes the exact items only.
 * _str gives what `analyze --json` prints, for hamexp_free_string: a fraction for an exact item,
 * and otherwise the digits of the analysis, within one unit of the last.
 * _d and _fr round to nearest: an exact item itself, and otherwise a number within a relative
 * 10^-digits of it.  HAMEXP_LIMIT outside the normal doubles, or MPFR's current exponent range. */
hamexp_status hamexp_analysis_get_q(mpq_ptr value, const hamexp_analysis *analysis,
                                    hamexp_analysis_item item, size_t k, hamexp_context *ctx);
hamexp_status hamexp_analysis_get_str(char **text, const hamexp_analysis *analysis,
                                      hamexp_analysis_item item, size_t k, hamexp_context *ctx);
hamexp_status hamexp_analysis_get_d(double *value, const hamexp_analysis *analysis,
                                    hamexp_analysis_item item, size_t k, hamexp_context *ctx);
hamexp_status hamexp_analysis_get_fr(mpfr_ptr value, const hamexp_analysis *analysis,
                                     hamexp_analysis_item item, size_t k, hamexp_context *ctx);

/* Below, k names an eigenvalue as it does in HAMEXP_ANALYSIS_RE. */

/* "zero", "elliptic" (imaginary), "hyperbolic" (real) or "complex".  Not to be freed. */
const char *hamexp_analysis_kind(const hamexp_analysis *analysis, size_t k);

size_t hamexp_analysis_multiplicity(const hamexp_analysis *analysis, size_t k);

/* The size of a Jordan block, the longest being block 0.  After the last block it is 0. */
size_t hamexp_analysis_jordan_block(const hamexp_analysis *analysis, size_t k, size_t block);

/* The Krein signature: on how many modes of the eigenvalue the energy H has this sign, 1 or -1.
 * Both counts are 0 unless the eigenvalue is elliptic and a form is in use. */
size_t hamexp_analysis_krein_count(const hamexp_analysis *analysis, size_t k, int sign);

#endif
