/* The kernels for x86-64 with AVX-512. */
#include "kernel/variant.h"

#if HX_KERNEL_X86
#include <immintrin.h>

#define LANES 8
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define REGISTER "+v"
#define FUSED _mm512_fmadd_pd

#include "kernel/product_body.h"
#include "kernel/single_body.h"
#include "kernel/spectral_body.h"
#include "kernel/squaring_body.h"

const hx_kernels hx_avx512_kernels = {spectral_kernel, squaring_kernel, single_kernel,
                                      product_kernel};
#endif
