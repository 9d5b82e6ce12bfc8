/* Exact matrices and their invariants.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_MATRIX_H
#define HAMEXP_MATRIX_H

/* A square matrix, or an operand such as a state.  Entries are exact rationals: nothing is
 * rounded on the way in. */
typedef struct hamexp_matrix hamexp_matrix;

/* A real zero matrix; columns is 1 or equals rows.
 * HAMEXP_LIMIT above HAMEXP_MAX_ORDER; HAMEXP_MISUSE for another shape. */
hamexp_status hamexp_matrix_new(hamexp_matrix **matrix, size_t rows, size_t columns,
                                hamexp_context *ctx);

/* The same in any shape, for an operand. */
hamexp_status hamexp_matrix_new_operand(hamexp_matrix **matrix, size_t rows, size_t columns,
                                        hamexp_context *ctx);
void hamexp_matrix_free(hamexp_matrix *matrix);

/* Its rows, and its columns. */
size_t hamexp_matrix_order(const hamexp_matrix *matrix);
size_t hamexp_matrix_columns(const hamexp_matrix *matrix);

/* A matrix is complex once an entry has been set as complex, even with no imaginary part. */
int hamexp_matrix_is_complex(const hamexp_matrix *matrix);

/* Set one entry.  Text is one number in any spelling of a matrix file: "0.1" is 1/10.
 * HAMEXP_BAD_INPUT for NaN, infinity or malformed text; HAMEXP_LIMIT for an exponent beyond
 * 10^+-100000; HAMEXP_MISUSE for an index out of range. */
hamexp_status hamexp_matrix_set_d(hamexp_matrix *matrix, size_t i, size_t j, double value,
                                  hamexp_context *ctx);
hamexp_status hamexp_matrix_set_q(hamexp_matrix *matrix, size_t i, size_t j, mpq_srcptr value,
                                  hamexp_context *ctx);
hamexp_status hamexp_matrix_set_fr(hamexp_matrix *matrix, size_t i, size_t j, mpfr_srcptr value,
                                   hamexp_context *ctx);
hamexp_status hamexp_matrix_set_mpc(hamexp_matrix *matrix, size_t i, size_t j, mpc_srcptr value,
                                    hamexp_context *ctx);
hamexp_status hamexp_matrix_set_str(hamexp_matrix *matrix, size_t i, size_t j, const char *text,
                                    hamexp_context *ctx);

/* Set every entry, row by row.  Fails as hamexp_matrix_set_d does, and then changes nothing. */
hamexp_status hamexp_matrix_set_doubles(hamexp_matrix *matrix, const double *values,
                                        hamexp_context *ctx);

/* The same from twice as many doubles: the real and then the imaginary part of each entry, as in an
 * array of double complex.  The matrix becomes complex. */
hamexp_status hamexp_matrix_set_complex_doubles(hamexp_matrix *matrix, const double *values,
                                                hamexp_context *ctx);

/* Get one entry; im may be NULL.  HAMEXP_MISUSE for an index out of range. */
hamexp_status hamexp_matrix_get_q(mpq_ptr re, mpq_ptr im, const hamexp_matrix *matrix, size_t i,
                                  size_t j, hamexp_context *ctx);

/* Get every entry, row by row, as the nearest double; one beyond their range becomes an infinity.
 * HAMEXP_MISUSE for a complex matrix. */
hamexp_status hamexp_matrix_get_doubles(double *values, const hamexp_matrix *matrix,
                                        hamexp_context *ctx);

/* The same for any matrix, with two doubles for each entry. */
hamexp_status hamexp_matrix_get_complex_doubles(double *values, const hamexp_matrix *matrix,
                                                hamexp_context *ctx);

/* The order of the coordinates, which fixes the symplectic unit matrix J. */
typedef enum hamexp_form {
    HAMEXP_NO_FORM = 0,
    HAMEXP_INTERLEAVED = 1, /* q1, p1, q2, p2, ... */
    HAMEXP_FLIPPED = 2,     /* the same, with the sign of the last pair reversed */
    HAMEXP_BLOCK = 3        /* q1, q2, ..., p1, p2, ... */
} hamexp_form;

/* The first form in which the matrix is exactly Hamiltonian, or HAMEXP_NO_FORM. */
hamexp_form hamexp_matrix_form(const hamexp_matrix *matrix);

/* Replace the Hessian A of H = psi^T A psi / 2 by F = J A.
 * HAMEXP_BAD_INPUT if the order is odd or A is not symmetric. */
hamexp_status hamexp_matrix_from_hessian(hamexp_matrix *matrix, hamexp_form form,
                                         hamexp_context *ctx);

/* Replace a matrix by the Hamiltonian one nearest in the Frobenius norm.  The square of the
 * distance goes to distance2 unless that is NULL.  HAMEXP_BAD_INPUT if the order is odd. */
hamexp_status hamexp_matrix_project(hamexp_matrix *matrix, mpq_ptr distance2, hamexp_form form,
                                    hamexp_context *ctx);

/* Multiply a matrix or a state by re + i im, exactly.  im is NULL for a real factor; any other
 * makes the matrix complex.  A failure leaves the matrix as it was.
 * HAMEXP_BAD_INPUT for a denominator of 0; HAMEXP_LIMIT for memory. */
hamexp_status hamexp_matrix_scale(hamexp_matrix *matrix, mpq_srcptr re, mpq_srcptr im,
                                  hamexp_context *ctx);

/* The N + 1 coefficients of det(z - F), constant term first; im may be NULL if F is real.
 * HAMEXP_LIMIT for memory. */
hamexp_status hamexp_charpoly(mpq_t re[], mpq_t im[], const hamexp_matrix *matrix,
                              hamexp_context *ctx);

/* For order 2n: t[k] = (-1)^k Tr(F^2k) / 2 and the coefficient p[k] of z^(2n-2k) in det(z - F),
 * for k = 0 ... n, so that each array has n + 1 elements.  Either may be NULL.
 * HAMEXP_BAD_INPUT unless F is real with an even polynomial; HAMEXP_LIMIT for memory. */
hamexp_status hamexp_invariants(mpq_t t[], mpq_t p[], const hamexp_matrix *matrix,
                                hamexp_context *ctx);

/* The same t_k and p_k, each rounded once to its own precision in the direction rnd: MPFR_RNDN, Z,
 * U, D or A.  An exact 0 is +0.  Outside MPFR's current exponent range a value overflows or
 * underflows as in MPFR, but sets no flag.  Fails as hamexp_invariants does. */
hamexp_status hamexp_invariants_fr(mpfr_t t[], mpfr_t p[], const hamexp_matrix *matrix,
                                   mpfr_rnd_t rnd, hamexp_context *ctx);

/* The N eigenvalues, equal ones side by side.  Each part is within one unit in the last place of
 * its own precision, and is 0 only if it is exactly 0.
 * HAMEXP_LIMIT for precision, memory, or a part outside MPFR's current exponent range. */
hamexp_status hamexp_eigenvalues(mpc_t values[], const hamexp_matrix *matrix, hamexp_context *ctx);

#endif
