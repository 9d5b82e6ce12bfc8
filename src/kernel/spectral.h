/* The double-double kernel: correctly rounded doubles for several tau at once.
 * docs/kernels.md proves the bound; the ranges here are its assumptions. */
#ifndef HX_KERNEL_SPECTRAL_H
#define HX_KERNEL_SPECTRAL_H

#include "kernel/cluster.h"
#include "kernel/pair.h"

/* Table entries in a turn, and in a doubling; and the terms of the series that lemma 2 needs for
 * half such a step. */
#define HX_KERNEL_STEP_BITS 8
#define HX_KERNEL_STEPS (1 << HX_KERNEL_STEP_BITS)
#define HX_KERNEL_TRIG_TERMS 6
#define HX_KERNEL_EXP_TERMS 10

/* These size the arrays, and keep the sums from overflow. */
#define HX_KERNEL_MAX_ORDER 64
#define HX_KERNEL_MAX_MULTIPLICITY HX_CLUSTER_MAX_TERMS

typedef struct {
    hx_pair rate, frequency; /* in table steps for each unit of tau */
    slong multiplicity;
} hx_kernel_root;

typedef struct {
    double high, low;
    double size; /* at least |w|, and 2^104 times its error; 0 for a term that is exactly absent */
} hx_kernel_weight;

typedef struct {
    slong order, count, root_count;
    hx_kernel_root roots[HX_KERNEL_MAX_ORDER];
    hx_kernel_weight *weights; /* `order` for each value */
    double *constants;         /* by value: the result of one that tau does not change, else NaN */
    mpfr_rnd_t mode;           /* of the constants */
    double least, most;        /* the range of |tau| */
    double reach;              /* beyond this |tau|, a kernel with other clusters would do better */
    double error, error_slope; /* the bound, relative to sum size |basis|, is error + slope |tau| */

    hx_pair cosines[HX_KERNEL_STEPS], sines[HX_KERNEL_STEPS], powers[HX_KERNEL_STEPS];
    hx_pair cos_series[HX_KERNEL_TRIG_TERMS], sin_series[HX_KERNEL_TRIG_TERMS],
        exp_series[HX_KERNEL_EXP_TERMS];
    hx_pair inverses[HX_KERNEL_MAX_MULTIPLICITY];
} hx_kernel;

/* Leaves *kernel NULL for a system outside its ranges.  Its clusters are made for |tau| up to
 * `largest`, which hx_kernel_largest gives. */
hamexp_status hx_kernel_new(hx_kernel **kernel, hx_solver *solver, mpfr_rnd_t mode, double largest,
                            hamexp_context *ctx);
void hx_kernel_free(hx_kernel *kernel);

typedef struct {
    const double *high, *low; /* tau to within 2^-106 of it; low is NULL if all are doubles */
    slong count;
    double *values;
    slong stride; /* from one tau's values to the next's */
} hx_kernel_job;

/* The largest |tau| of the job that a kernel might take; or 1, if there is none. */
double hx_kernel_largest(const hx_kernel_job *job);

/* Writes each value that it can decide, and NaN for the others.  Returns whether there is any. */
typedef bool hx_kernel_function(const hx_kernel *kernel, const hx_kernel_job *job);

#endif
