/* The kernel for x86-64 with AVX2 and FMA. */
#include "solver/kernel.h"

#if HX_KERNEL_X86
#include <immintrin.h>

#define LANES 4
#define KERNEL hx_kernel_avx2
#define TARGET __attribute__((target("avx2,fma")))
#define REGISTER "+x"
#define FUSED _mm256_fmadd_pd

#include "solver/kernel_body.h"
#endif
