/* The squaring kernel for one solver's matrix, at too few tau to repay finding its spectrum. */
#ifndef HX_KERNEL_FEW_H
#define HX_KERNEL_FEW_H

#include "kernel/spectral.h"
#include "kernel/squaring.h"

typedef struct hx_few hx_few;

hx_few *hx_few_new(const hx_solver *solver, const hamexp_context *ctx);
void hx_few_free(hx_few *few);

/* Whether the solver is that of M, for a matrix of doubles. */
bool hx_few_applies(const hx_few *few);

/* As a hx_kernel_function, for tau that are doubles. */
bool hx_few_run(const hx_few *few, const hx_kernel_job *job, mpfr_rnd_t mode);

#endif
