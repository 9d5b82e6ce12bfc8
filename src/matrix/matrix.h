/* Exact matrices over Q or Q(i). */
#ifndef HX_MATRIX_MATRIX_H
#define HX_MATRIX_MATRIX_H

#include "core/context.h"

struct hamexp_matrix {
    fmpq_mat_t re, im;
    bool is_complex;
    /* The form in which the entries were last made from a Hessian, and then projected; or
     * HAMEXP_NO_FORM.  Setting an entry forgets both. */
    hamexp_form from_hessian, projected;
};

/* A real zero matrix, and a copy.  Both are for hamexp_matrix_free. */
hamexp_matrix *hx_matrix_new(slong rows, slong columns);
hamexp_matrix *hx_matrix_copy(const hamexp_matrix *matrix);

static inline slong hx_order(const hamexp_matrix *matrix)
{
    return fmpq_mat_nrows(matrix->re);
}

static inline slong hx_columns(const hamexp_matrix *matrix)
{
    return fmpq_mat_ncols(matrix->re);
}

static inline bool hx_is_square(const hamexp_matrix *matrix)
{
    return matrix && hx_order(matrix) == hx_columns(matrix);
}

/* HAMEXP_BAD_INPUT if the matrix was given as complex. */
hamexp_status hx_require_real(const hamexp_matrix *matrix, const char *command,
                              hamexp_context *ctx);

/* False for a null matrix or an index out of range. */
bool hx_has_entry(const hamexp_matrix *matrix, size_t i, size_t j);

/* Whoever changes an entry, other than by hx_matrix_set, calls this: see from_hessian above. */
void hx_matrix_forget_origin(hamexp_matrix *matrix);

/* im is NULL for a real entry. */
void hx_matrix_set(hamexp_matrix *matrix, slong i, slong j, const fmpq_t re, const fmpq_t im);

slong hx_count_nonzero(const fmpq_mat_t part);

/* The greatest hx_length of an entry. */
slong hx_matrix_length(const hamexp_matrix *matrix);

/* log2 of the largest part of an entry, to within 1; 0 for a zero matrix. */
slong hx_matrix_size_bits(const hamexp_matrix *matrix);

/* Its entries as balls, in a matrix of its shape. */
void hx_matrix_enclose(acb_mat_t out, const hamexp_matrix *matrix, slong prec);

/* Its Frobenius norm, from above. */
void hx_matrix_norm(mag_t norm, const hamexp_matrix *matrix);

/* Whether each part of each entry is exactly a double. */
bool hx_matrix_is_doubles(const hamexp_matrix *matrix);

/* Rounds each entry to the nearest of the format.  HAMEXP_BAD_INPUT if one overflows. */
hamexp_status hx_matrix_round(hamexp_matrix *matrix, hamexp_ieee format, hamexp_context *ctx);

/* Multiplies by re + i im, where im is NULL for a real factor.  A failure changes nothing:
 * HAMEXP_LIMIT for memory; HAMEXP_CANCELLED. */
hamexp_status hx_matrix_scale(hamexp_matrix *matrix, const fmpq_t re, const fmpq_t im,
                              hamexp_context *ctx);

/* matrix = (re + i im) / denominator, in integers. */
typedef struct {
    fmpz_mat_t re, im;
    fmpz_t denominator;
    bool is_complex;
    slong bits; /* of the largest entry */
} hx_cleared;

/* `out` must be cleared whatever the status.  HAMEXP_LIMIT for memory; HAMEXP_CANCELLED. */
hamexp_status hx_cleared_init(hx_cleared *out, const hamexp_matrix *matrix, hamexp_context *ctx);
void hx_cleared_clear(hx_cleared *cleared);

#endif
