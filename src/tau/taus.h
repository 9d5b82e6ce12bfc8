/* A sequence of tau, a grid or a list, that can be gone through many times in constant memory. */
#ifndef HX_TAU_TAUS_H
#define HX_TAU_TAUS_H

#include "read/input.h"
#include "read/source.h"
#include "tau/grid.h"
#include "tau/list.h"

typedef struct {
    /* Set these before the first tau is added. */
    hx_input input; /* to what each tau is rounded; exact at first */
    unsigned flags; /* for the number parser */

    slong count;
    bool all_doubles;       /* each tau, as given out, is a double; of a grid, those sampled */
    fmpq_t least, greatest; /* of the tau and 0, once rewound */
    double lowest, highest; /* the same for those added as doubles */

    hx_tau_grid grid;
    slong index;      /* of its next point */
    hx_tau_list list; /* if there is no grid */
} hx_taus;

void hx_taus_init(hx_taus *taus);
void hx_taus_clear(hx_taus *taus);

/* A list "0.5,1,2^-3" or "[0.5 1]", or a grid.  Lists add up over several calls. */
hamexp_status hx_taus_parse(hx_taus *taus, hx_span text, hamexp_context *ctx);

/* Each appends one tau to a list. */
hamexp_status hx_taus_add(hx_taus *taus, hx_span number, hamexp_context *ctx);
hamexp_status hx_taus_add_double(hx_taus *taus, double tau, hamexp_context *ctx);

/* Makes an empty sequence 0, 1, ... count - 1. */
void hx_taus_count_up(hx_taus *taus, slong count);

/* Ends the adding, and goes back to the first. */
hamexp_status hx_taus_rewind(hx_taus *taus, hamexp_context *ctx);

/* The next of the `count`. */
hamexp_status hx_taus_next(fmpq_t tau, hx_taus *taus, hamexp_context *ctx);

/* Whether every tau is known to be a double, so that hx_taus_next_double may give them. */
bool hx_taus_are_doubles(const hx_taus *taus);
hamexp_status hx_taus_next_double(double *tau, hx_taus *taus, hamexp_context *ctx);

#endif
