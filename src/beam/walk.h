/* Enclosures of the matrices along a lattice, at one precision, from the first row to the last. */
#ifndef HX_BEAM_WALK_H
#define HX_BEAM_WALK_H

#include "beam/convention.h"

/* Between two reports of progress: a few milliseconds at 50 digits. */
#define HX_PROGRESS_ROWS 128

/* Which matrix a row has. */
typedef enum {
    HX_FROM_START, /* W, from the start of the line to the element's exit */
    HX_OWN,        /* the element's own */
    HX_ONE_TURN    /* W M W^-1, for the whole line's M: once round a ring from that exit */
} hx_view;

/* Which matrices are wanted.  They have a slope if the lattice has a derivative, which a ring may
 * not. */
typedef struct {
    const hamexp_lattice *lattice;
    hx_view view;
    hx_convention convention; /* one that is admitted */
} hx_course;

typedef struct hx_walk hx_walk;

hx_walk *hx_walk_new(hx_course course, slong prec, const hamexp_context *ctx);
void hx_walk_free(hx_walk *walk);

/* Rows may be skipped or asked for again, but not gone back to.  The matrix is valid until the next
 * call.  A long way shows progress, and fails only if it is cancelled. */
hamexp_status hx_walk_to(const arb_mat_struct **matrix, hx_walk *walk, slong row,
                         hamexp_context *ctx);

#endif
