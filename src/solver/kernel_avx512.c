/* The kernel for x86-64 with AVX-512. */
#include "solver/kernel.h"

#if HX_KERNEL_X86
#include <immintrin.h>

#define LANES 8
#define KERNEL hx_kernel_avx512
#define TARGET __attribute__((target("avx512f,avx512dq")))
#define REGISTER "+v"
#define FUSED _mm512_fmadd_pd

#include "solver/kernel_body.h"
#endif
