/* The kernel for many matrices: scaling and squaring in balls of double-doubles, with one matrix in
 * each lane of a vector.  docs/kernels.md, "Many matrices", proves the bound. */
#ifndef HX_KERNEL_SQUARING_H
#define HX_KERNEL_SQUARING_H

#include "kernel/pair.h"

/* A row of the pattern of a matrix is one word. */
#define HX_SQUARING_MAX_ORDER 64

/* Those of the widest variant.  A job of a multiple of this many matrices wastes none. */
#define HX_MOST_LANES 8

/* The value lies within `radius` of the pair.  The radius is NaN if nothing is known. */
typedef struct {
    hx_pair midpoint;
    double radius;
} hx_pair_ball;

typedef struct {
    slong order, count;
    const double *matrices; /* real, by rows */
    slong matrix_stride;    /* from one to the next; 0 for the same at each tau */
    const double *taus;     /* or NULL for 1 */
    uint64_t fixed_columns; /* bit j: column j is not multiplied by tau */
    mpfr_rnd_t mode;

    double *values;
    slong stride;        /* from one matrix's values to the next's */
    hx_pair_ball *balls; /* NULL, or gets the enclosures too, with the same stride */

    void *room; /* hx_squaring_room bytes */
} hx_squaring_job;

/* Writes each value that it can decide, and NaN for the others.  Returns whether there is any.  The
 * input may be anything: where some of it is not finite, all values of that matrix are NaN. */
typedef bool hx_squaring_function(const hx_squaring_job *job);

/* Six matrices of balls of four vectors, one of pairs and one of single vectors; and one vector
 * more for their alignment. */
static inline size_t hx_squaring_room(slong order)
{
    return (size_t)((6 * 4 + 2 + 1) * order * order + 1) * HX_MOST_LANES * sizeof(double);
}

/* The kernel takes a complex A + iB, which has 2 `parts`, in the real form [A -B; B A].  This sets
 * the places of entry (i, j) in that, or in the matrix itself if it is real. */
static inline void hx_set_real_form(double *form, slong n, slong parts, slong i, slong j, double re,
                                    double im)
{
    const slong width = n * parts;
    form[i * width + j] = re;
    if (parts == 2) {
        form[(n + i) * width + n + j] = re;
        form[(n + i) * width + j] = im;
        form[i * width + n + j] = -im;
    }
}

/* Where the exponential of that form has one of the values of the matrix's own. */
static inline slong hx_real_form_place(slong n, slong parts, slong value)
{
    if (parts == 1)
        return value;
    const slong i = value / 2 / n, j = value / 2 % n;
    return (value % 2 * n + i) * 2 * n + j;
}

#endif
