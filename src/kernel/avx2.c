/* The kernels for x86-64 with AVX2 and FMA. */
#include "kernel/variant.h"

#if HX_KERNEL_X86
#include <immintrin.h>

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define REGISTER "+x"
#define FUSED _mm256_fmadd_pd

#include "kernel/product_body.h"
#include "kernel/single_body.h"
#include "kernel/spectral_body.h"
#include "kernel/squaring_body.h"

const hx_kernels hx_avx2_kernels = {spectral_kernel, squaring_kernel, single_kernel,
                                    product_kernel};
#endif
