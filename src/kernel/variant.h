/* The instruction sets for which the kernels are compiled, and the choice among them. */
#ifndef HX_KERNEL_VARIANT_H
#define HX_KERNEL_VARIANT_H

#include "kernel/spectral.h"
#include "kernel/squaring.h"

#if defined(__x86_64__) && defined(HAVE_X86_DISPATCH)
#define HX_KERNEL_X86 1
#else
#define HX_KERNEL_X86 0
#endif

/* out = a b, in plain doubles, for different matrices by rows of at least this order. */
#define HX_LEAST_PRODUCT_ORDER ((slong)2 * HX_MOST_LANES)
typedef void hx_product_function(double *out, const double *a, const double *b, slong order);

typedef struct {
    hx_kernel_function *spectral;
    hx_squaring_function *squaring; /* up to HX_MOST_LANE_ORDER */
    hx_single_function *single;
    hx_product_function *product;
} hx_kernels;

extern const hx_kernels hx_portable_kernels, hx_avx2_kernels, hx_avx512_kernels;

typedef enum { HX_PORTABLE, HX_AVX2, HX_AVX512, HX_VARIANTS } hx_variant;

/* NULL if this processor, or this build, lacks it. */
const hx_kernels *hx_kernel_variant(hx_variant variant);

/* The fastest; NULL where doubles have excess precision. */
const hx_kernels *hx_best_kernels(void);

/* Whether no route is forced, and some variant takes this order within the memory limit. */
bool hx_may_square(slong order, const hamexp_context *ctx);

/* Runs the kernels that are fastest for this job, as a hx_squaring_function.  Ask hx_may_square
 * first. */
bool hx_run_squaring(const hx_squaring_job *job);

#endif
