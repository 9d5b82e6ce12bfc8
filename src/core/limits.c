/* The limits on precision, memory, order and digits. */
#include "core/context.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEBIBYTE 1048576.0

slong hx_max_bits(const hamexp_context *ctx, slong allowance)
{
    if (ctx && ctx->max_bits > 0)
        return ctx->max_bits;
    return (WORD(1) << 18) + FLINT_MIN(allowance, WORD(1) << 30);
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

double hx_max_memory(const hamexp_context *ctx)
{
    if (ctx && ctx->max_memory > 0)
        return (double)ctx->max_memory;
    const long pages = sysconf(_SC_PHYS_PAGES);
    const double physical = pages > 0 ? (double)pages * (double)sysconf(_SC_PAGESIZE) : INFINITY;
    return 0.75 * fmin(physical, fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA)));
}

hamexp_status hx_require_memory(hamexp_context *ctx, double bytes, const char *what)
{
    /* Small requests are frequent, and not worth three system calls. */
    if (bytes < MEBIBYTE && !(ctx && ctx->max_memory > 0))
        return HAMEXP_OK;
    const double limit = hx_max_memory(ctx);
    if (bytes <= limit)
        return HAMEXP_OK;
    const bool small = limit < 16 * MEBIBYTE;
    const double unit = small ? 1024 : MEBIBYTE;
    const char *name = small ? "KiB" : "MiB";
    return hx_fail(ctx, HAMEXP_LIMIT,
                   "%s would take about %.0f %s, above the memory limit of %.0f %s; raise it with "
                   "--max-memory if the machine has more",
                   what, ceil(bytes / unit), name, floor(limit / unit), name);
}

hamexp_status hx_require_order(hamexp_context *ctx, uint64_t order)
{
    if (order <= HAMEXP_MAX_ORDER)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_LIMIT, "an order of %" PRIu64 " is above the limit of %d", order,
                   HAMEXP_MAX_ORDER);
}

hamexp_status hx_require_digits(hamexp_context *ctx, uint64_t digits)
{
    if (digits == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "the digits must be 1 or more");
    if (digits > HAMEXP_MAX_DIGITS)
        return hx_fail(ctx, HAMEXP_LIMIT, "more digits than the limit of %d", HAMEXP_MAX_DIGITS);
    return HAMEXP_OK;
}
