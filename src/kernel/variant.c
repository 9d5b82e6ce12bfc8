#include "kernel/variant.h"

#include <float.h>
#include <math.h>

const hx_kernels *hx_kernel_variant(hx_variant variant)
{
    /* With x87 arithmetic an operation would be rounded twice. */
    if (FLT_EVAL_METHOD != 0)
        return NULL;
#if HX_KERNEL_X86
    if (variant == HX_AVX512 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512dq"))
        return &hx_avx512_kernels;
    if (variant == HX_AVX2 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &hx_avx2_kernels;
#endif
    return variant == HX_PORTABLE ? &hx_portable_kernels : NULL;
}

const hx_kernels *hx_best_kernels(void)
{
    hx_variant variant = HX_AVX512;
    while (variant > HX_PORTABLE && !hx_kernel_variant(variant))
        variant--;
    return hx_kernel_variant(variant);
}

bool hx_may_square(slong order, const hamexp_context *ctx)
{
    const bool is_auto = !ctx || ctx->method == HAMEXP_AUTO;
    return is_auto && hx_best_kernels() && order <= HX_MOST_SQUARING_ORDER &&
           hx_has_memory(ctx, (double)hx_squaring_room(order));
}

static bool has_nan(const double *values, slong count)
{
    for (slong v = 0; v < count; v++)
        if (isnan(values[v]))
            return true;
    return false;
}

/* Leaves NaN for all that the lanes do not decide, or are not given. */
static bool run_in_lanes(const hx_squaring_job *job, const hx_kernels *best)
{
    /* Empty lanes cost time: on a Zen 5, one matrix of order 6 took 6.0 us with AVX2's four lanes,
     * and 8.4 us with AVX-512's eight.  With half of four empty, the rows of each are faster. */
    enum { AVX2_LANES = 4, FEWEST_FOR_LANES = 3 };
    const hx_kernels *narrow = hx_kernel_variant(HX_AVX2);
    if (job->order <= HX_MOST_LANE_ORDER && job->count >= FEWEST_FOR_LANES)
        return (narrow && job->count <= AVX2_LANES ? narrow : best)->squaring(job);
    for (slong k = 0; k < job->count; k++)
        for (slong v = 0; v < job->order * job->order; v++)
            job->values[k * job->stride + v] = NAN;
    return true;
}

bool hx_run_squaring(const hx_squaring_job *job)
{
    const hx_kernels *best = hx_best_kernels();
    if (!best)
        flint_abort();
    if (!run_in_lanes(job, best))
        return false;
    bool some_undecided = false;
    for (slong k = 0; k < job->count; k++)
        if (has_nan(job->values + k * job->stride, job->order * job->order) && best->single(job, k))
            some_undecided = true;
    return some_undecided;
}
