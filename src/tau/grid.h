/* Grids of tau, whose points are computed when they are wanted. */
#ifndef HX_TAU_GRID_H
#define HX_TAU_GRID_H

#include "core/context.h"

/* The significant digits of the inner points of a geometric grid. */
#define HX_GEOMETRIC_DIGITS 15

typedef enum { HX_NO_GRID, HX_LINEAR_GRID, HX_GEOMETRIC_GRID } hx_spacing;

typedef struct {
    hx_spacing spacing;
    fmpq_t start, stop; /* the first point and the last */
    slong count;

    fmpz *terms;      /* linear: point i is (terms[0] + i terms[1]) / terms[2] */
    bool small_terms; /* then both sides of that quotient are doubles */

    fmpq_t ratio;    /* geometric: stop / start */
    arb_t log_ratio; /* at the precision that is tried first */
} hx_tau_grid;

void hx_tau_grid_init(hx_tau_grid *grid);
void hx_tau_grid_clear(hx_tau_grid *grid);

/* Call this once the first four members are set.  The ends of a geometric grid have one sign. */
void hx_tau_grid_prepare(hx_tau_grid *grid);

/* Point `index`, from 0.  Only HAMEXP_CANCELLED can stop it. */
hamexp_status hx_tau_grid_point(fmpq_t tau, const hx_tau_grid *grid, slong index,
                                hamexp_context *ctx);

/* The double nearest to a point, if one division gives it; otherwise false. */
bool hx_tau_grid_quick_double(double *tau, const hx_tau_grid *grid, slong index);

#endif
