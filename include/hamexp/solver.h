/* Correctly rounded values.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_SOLVER_H
#define HAMEXP_SOLVER_H

typedef enum hamexp_quantity {
    HAMEXP_COEFFICIENTS = 0,  /* x_0 ... x_(N-1), the coefficients of exp(z tau) mod det(z - F) */
    HAMEXP_EXPONENTIAL = 1,   /* M = exp(F tau), row by row */
    HAMEXP_OTHER_QUANTITY = 2 /* only of a stored table; see hamexp_table_subject */
} hamexp_quantity;

/* A solver gives one quantity of one matrix at any number of tau.  It copies its arguments, and
 * keeps whatever it has prepared for the calls that follow. */
typedef struct hamexp_solver hamexp_solver;

/* HAMEXP_MISUSE if the matrix is not square. */
hamexp_status hamexp_solver_new(hamexp_solver **solver, const hamexp_matrix *matrix,
                                hamexp_quantity quantity, hamexp_context *ctx);

/* A solver for psi(tau) = exp(F tau) state.
 * HAMEXP_BAD_INPUT unless the state is a column of the matrix's order. */
hamexp_status hamexp_solver_new_state(hamexp_solver **solver, const hamexp_matrix *matrix,
                                      const hamexp_matrix *state, hamexp_context *ctx);
void hamexp_solver_free(hamexp_solver *solver);

/* The real values that one tau gives.  If the matrix or the state is complex, each value counts
 * as two, real then imaginary. */
size_t hamexp_solver_count(const hamexp_solver *solver);

/* Every function below gives the true value rounded once, in any mode but MPFR_RNDF, with ties
 * to even.  An exact zero is +0.  Unless ternary is NULL it receives, for each value, the sign of
 * the rounded value less the true one; asking for it can take more work.
 * They return HAMEXP_LIMIT if a value cannot be decided within the limits of the context. */

/* Each of the hamexp_solver_count values is rounded to its own precision.  Outside the current
 * exponent range it overflows or underflows as in MPFR. */
hamexp_status hamexp_eval_fr(mpfr_t values[], int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                             mpfr_rnd_t rnd, hamexp_context *ctx);

/* One mpc_t for each x_k or entry, whether the problem is real or complex.  Read a ternary value
 * with MPC_INEX_RE and MPC_INEX_IM. */
hamexp_status hamexp_eval_mpc(mpc_t values[], int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                              mpc_rnd_t rnd, hamexp_context *ctx);

/* Strings such as "-1.250e-03", or "0", each to be released by hamexp_free_string; all are NULL
 * after a failure.  HAMEXP_LIMIT also above HAMEXP_MAX_DIGITS or beyond 10^+-(10^15). */
hamexp_status hamexp_eval_decimal(char *values[], int ternary[], hamexp_solver *solver,
                                  mpq_srcptr tau, size_t digits, mpfr_rnd_t rnd,
                                  hamexp_context *ctx);

typedef enum hamexp_ieee {
    HAMEXP_BINARY32 = 32,
    HAMEXP_BINARY64 = 64,
    HAMEXP_BINARY128 = 128
} hamexp_ieee;

/* values is an array of float, double or _Float128 (4, 8 or 16 bytes each, in the machine's byte
 * order).  Subnormals and overflow are as IEEE 754 says. */
hamexp_status hamexp_eval_ieee(void *values, int ternary[], hamexp_solver *solver, mpq_srcptr tau,
                               hamexp_ieee format, mpfr_rnd_t rnd, hamexp_context *ctx);

/* The array call: for each of `count` tau, hamexp_solver_count doubles.
 * HAMEXP_BAD_INPUT if a tau is NaN or infinite; HAMEXP_MISUSE if the two arrays overlap. */
hamexp_status hamexp_eval_doubles(double *values, hamexp_solver *solver, const double *taus,
                                  size_t count, mpfr_rnd_t rnd, hamexp_context *ctx);

/* exp(F tau) for `count` real matrices, stored one after another by rows, each with its own tau;
 * NULL means 1.  It needs no solver, is the fast way for many small matrices or for one, and may
 * use threads.
 * A failure names the first matrix that has one, counting from 0: HAMEXP_BAD_INPUT for NaN or
 * infinity in it or its tau, or HAMEXP_LIMIT.  HAMEXP_MISUSE if `values` overlaps the input. */
hamexp_status hamexp_expm_doubles(double *values, const double *matrices, size_t order,
                                  size_t count, const double *taus, mpfr_rnd_t rnd,
                                  hamexp_context *ctx);

/* The same for complex matrices, each entry as its real and then its imaginary part: the layout of
 * C's double complex, C++'s std::complex<double> and NumPy's complex128. */
hamexp_status hamexp_expm_complex_doubles(double *values, const double *matrices, size_t order,
                                          size_t count, const double *taus, mpfr_rnd_t rnd,
                                          hamexp_context *ctx);

/* These two for floats.  Each value is rounded once, to a float. */
hamexp_status hamexp_expm_floats(float *values, const float *matrices, size_t order, size_t count,
                                 const double *taus, mpfr_rnd_t rnd, hamexp_context *ctx);
hamexp_status hamexp_expm_complex_floats(float *values, const float *matrices, size_t order,
                                         size_t count, const double *taus, mpfr_rnd_t rnd,
                                         hamexp_context *ctx);

#endif
