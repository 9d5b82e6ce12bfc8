/* Reports on a real matrix.  Include <hamexp.h>, not this file.
 *
 * Each function writes what the command of its name prints, and flushes the stream.  All return
 * HAMEXP_BAD_INPUT for a complex matrix, HAMEXP_LIMIT for precision or memory,
 * HAMEXP_CANCELLED, and HAMEXP_BAD_OUTPUT if a write fails. */
#ifndef HAMEXP_EXPLAIN_H
#define HAMEXP_EXPLAIN_H

/* Form, invariants, eigenvalues, Jordan blocks, Krein signatures and stability, all certified.
 * Options: "json" (with the value NULL), "digits", "form". */
hamexp_status hamexp_write_analysis(FILE *stream, const hamexp_matrix *matrix,
                                    const hamexp_options *options, hamexp_context *ctx);

/* What `analyze --map` prints of a one-turn matrix: its symplectic defect, moduli, tunes and Krein
 * signs.  The options are the same.  HAMEXP_BAD_INPUT also for an odd order. */
hamexp_status hamexp_write_map_analysis(FILE *stream, const hamexp_matrix *matrix,
                                        const hamexp_options *options, hamexp_context *ctx);

/* Each x_k(tau) in closed form.  Options: "lang", "digits", "tau". */
hamexp_status hamexp_write_formula(FILE *stream, const hamexp_matrix *matrix,
                                   const hamexp_options *options, hamexp_context *ctx);

/* The same in symbols, for no particular matrix.  Options: "pattern", "zeros", "lang", "digits". */
hamexp_status hamexp_write_pattern(FILE *stream, const hamexp_options *options,
                                   hamexp_context *ctx);

/* The correct digits of each stage of the paper's method in floating point.
 * Options: "precision", "tau", "input-as", "json", "digits".
 * HAMEXP_BAD_INPUT also if the characteristic polynomial is not even. */
hamexp_status hamexp_write_study(FILE *stream, const hamexp_matrix *matrix,
                                 const hamexp_options *options, hamexp_context *ctx);

#endif
