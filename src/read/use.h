/* What the reader gives, and what it needs to know of whoever takes it. */
#ifndef HX_READ_USE_H
#define HX_READ_USE_H

#include "read/dtype.h"

/* What divides the numbers into rows. */
typedef enum {
    HX_BY_SIZES, /* the file states them before its numbers */
    HX_BY_MARKS, /* brackets, semicolons or labels */
    HX_BY_LIST,  /* only the line ends within one pair of brackets */
    HX_BY_LINES  /* only line ends */
} hx_division;

/* An array of pages x rows x columns; a plain list is one row.  Unless the sizes are stated, they
 * grow as the reading goes on. */
typedef struct {
    uint64_t pages, rows, columns;
    uint64_t count; /* of the numbers so far */
    hx_division division;
    bool is_ragged;    /* then `columns` is that of the first row */
    bool is_separated; /* by commas, semicolons or tabs, in a plain table */
    slong line;        /* of the current row, in a plain table; otherwise 0 */
    slong gap;         /* a line there on which an empty cell was skipped, or 0 */
    hx_dtype dtype;    /* the type that the file declares for all of its numbers */
} hx_shape;

static inline bool hx_shape_is_vector(const hx_shape *shape)
{
    return !shape->is_ragged && shape->pages == 1 && (shape->rows == 1 || shape->columns == 1);
}

/* One number: from a binary format as doubles, and otherwise exactly. */
typedef struct {
    const hx_number *exact; /* or NULL */
    double parts[2];
    bool is_complex;
    hx_span text; /* as it was written, if that alone gives `exact`; otherwise empty */
} hx_cell;

/* HAMEXP_BAD_INPUT for NaN and infinity. */
hamexp_status hx_cell_get_exact(hx_number *out, const hx_cell *cell, hamexp_context *ctx);

/* Part 0 or 1, to nearest. */
double hx_cell_double(const hx_cell *cell, int part);

/* Each callback gets `data`, and sets the message of its failure; the reader adds the place. */
typedef struct {
    /* Whether this shape will do.  Where a text can be read in several ways, it also picks the way;
     * ctx is then NULL. */
    hamexp_status (*require)(const hx_shape *shape, void *data, hamexp_context *ctx);

    hamexp_status (*take)(const hx_cell *cell, const hx_shape *so_far, void *data);

    /* These two may be NULL.  The labels of the columns come before any number. */
    hamexp_status (*end_row)(const hx_shape *so_far, void *data);
    hamexp_status (*take_labels)(const hx_span *labels, slong count, void *data);

    void *data;
    const bool *heeds_labels; /* if set and true after take_labels, they are not noted as skipped */

    /* A line end need not end a row.  If nothing else divides the numbers, lines may then be of any
     * length, and `require` is not the last word: the use must judge the shape itself. */
    bool wraps;
    bool is_long;      /* it may be larger than any matrix, and so must not be held */
    bool is_unchecked; /* no known size would show that a number was taken for a title */
    bool is_output;    /* a program's: it may have pages, NaN, infinity and stray brackets */
} hx_use;

#endif
