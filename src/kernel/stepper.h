/* The basis along equally spaced tau, by the addition theorems: exp(z (tau + d)) is exp(z tau)
 * times exp(z d).  It is all done in balls, so that the errors that pile up are enclosed. */
#ifndef HX_KERNEL_STEPPER_H
#define HX_KERNEL_STEPPER_H

#include "kernel/cluster.h"

/* A product of complex boxes widens them by half a bit, so a run of steps ends after this many.
 * The 4 bits more are a rough allowance for the roundings; too few would only cost speed. */
#define HX_STEPPER_RUN 32
#define HX_STEPPER_LOSS (HX_STEPPER_RUN / 2 + 4)

typedef struct {
    const hx_clusters *clusters;
    acb_ptr waves, steps;  /* by root: exp(z tau) at the last tau, and exp(z d) */
    fmpq_t last, distance; /* the last tau, and d */
    fmpq_t jump, scratch;  /* the last difference, if it was not d */
    slong run;             /* steps since the waves were computed anew */
    slong step_prec;       /* 0 while `steps` is not that of `distance` */
} hx_stepper;

void hx_stepper_init(hx_stepper *stepper, const hx_clusters *clusters);
void hx_stepper_clear(hx_stepper *stepper);

/* As hx_basis for the roots of the clusters, at any tau, less up to HX_STEPPER_LOSS bits. */
void hx_stepper_basis(arb_ptr basis, hx_stepper *stepper, const fmpq_t tau, slong prec);

#endif
