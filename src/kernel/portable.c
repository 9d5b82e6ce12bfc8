/* The kernels for any processor with IEEE doubles. */
#include "kernel/variant.h"

#include <math.h>

#define LANES 2
#define TARGET

#if defined(__x86_64__)
#define REGISTER "+x"
#elif defined(__aarch64__)
#define REGISTER "+w"
#else
#define REGISTER "+m"
#endif

#ifdef FP_FAST_FMA
#define FUSED(a, b, c) ((vector){fma((a)[0], (b)[0], (c)[0]), fma((a)[1], (b)[1], (c)[1])})
#endif

#include "kernel/product_body.h"
#include "kernel/single_body.h"
#include "kernel/spectral_body.h"
#include "kernel/squaring_body.h"

const hx_kernels hx_portable_kernels = {spectral_kernel, squaring_kernel, single_kernel,
                                        product_kernel};
