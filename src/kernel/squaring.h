/* The kernels for a new matrix: scaling and squaring in balls of double-doubles.  One has a small
 * matrix in each lane of a vector; the other has the lanes along a row of any matrix.
 * docs/kernels.md, "Many matrices" and "One matrix", prove their bounds. */
#ifndef HX_KERNEL_SQUARING_H
#define HX_KERNEL_SQUARING_H

#include "kernel/pair.h"

/* Up to this order, a matrix in each lane is about as fast for a stack, or faster. */
#define HX_MOST_LANE_ORDER 18

/* Up to this order, INFLATION covers the roundings in a radius. */
#define HX_MOST_SQUARING_ORDER 2048

/* Those of the widest variant.  A job of a multiple of this many matrices wastes none. */
#define HX_MOST_LANES 8

/* The value lies within `radius` of the pair.  The radius is NaN if nothing is known. */
typedef struct {
    hx_pair midpoint;
    double radius;
    slong exponent; /* both are times 2 to this */
} hx_pair_ball;

typedef struct {
    slong order, count;
    const double *matrices; /* real, by rows */
    slong matrix_stride;    /* from one to the next; 0 for the same at each tau */
    const double *taus;     /* or NULL for 1 */
    bool is_complex;        /* each is a real form; see hx_set_real_form */
    slong fixed_columns; /* so many, at the end of each half of that, are not multiplied by tau */
    bool is_scaled;      /* the values will be, and so must not underflow or overflow */
    mpfr_rnd_t mode;

    double *values;
    slong stride;        /* from one matrix's values to the next's */
    hx_pair_ball *balls; /* NULL, or gets the enclosures too, with the same stride */

    void *room; /* hx_squaring_room bytes */
} hx_squaring_job;

/* Writes each value that it can decide, and NaN for the others.  Returns whether there is any.  The
 * input may be anything: where some of it is not finite, all values of that matrix are NaN. */
typedef bool hx_squaring_function(const hx_squaring_job *job);

/* The same for matrix `index` of a job, but it leaves alone the values that are not NaN. */
typedef bool hx_single_function(const hx_squaring_job *job, slong index);

static inline bool hx_takes_tau(const hx_squaring_job *job, slong column)
{
    const slong part = job->is_complex ? job->order / 2 : job->order;
    return column < (column < part ? part : job->order) - job->fixed_columns;
}

/* The doubles from one row to the next, where the lanes lie along a row: whole pairs of the widest
 * vectors, and no multiple of 64, at which the rows would meet in the cache. */
static inline slong hx_row_stride(slong order)
{
    const slong step = (slong)2 * HX_MOST_LANES;
    const slong width = (order + step - 1) / step * step;
    return width % 64 == 0 ? width + HX_MOST_LANES : width;
}

/* Each kernel has six matrices of balls of four doubles, and one of doubles.  That with a matrix in
 * each lane has one of pairs too, and the other a few rows.  A vector more aligns them. */
static inline size_t hx_squaring_room(slong order)
{
    const slong in_lanes =
        order <= HX_MOST_LANE_ORDER ? (6 * 4 + 3) * order * order * HX_MOST_LANES : 0;
    const slong in_rows = ((6 * 4 + 1) * order + 8) * hx_row_stride(order);
    return (size_t)(FLINT_MAX(in_lanes, in_rows) + HX_MOST_LANES) * sizeof(double);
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
