/* The limits on precision, memory, order and digits. */
#include "core/context.h"

#include <inttypes.h>
#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

#define KIBIBYTE 1024.0
#define MEBIBYTE 1048576.0

/* The default limits.  All three are rough choices: they decide when a call gives up, and never a
 * digit. */
#define BASE_BITS (WORD(1) << 18)      /* that any problem may use */
#define MOST_ALLOWANCE (WORD(1) << 30) /* that its digits and input may add */
#define MEMORY_SHARE 0.75              /* the rest is for what the estimates leave out */

slong hx_max_bits(const hamexp_context *ctx, slong allowance)
{
    if (ctx && ctx->max_bits > 0)
        return ctx->max_bits;
    return BASE_BITS + FLINT_MIN(allowance, MOST_ALLOWANCE);
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return (double)limit.rlim_cur;
}

static double physical_memory(void)
{
#ifdef _SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    if (pages > 0)
        return (double)pages * (double)sysconf(_SC_PAGESIZE);
#endif
    return INFINITY;
}

double hx_max_memory(const hamexp_context *ctx)
{
    if (ctx && ctx->max_memory > 0)
        return (double)ctx->max_memory;
    const double allowed = fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
    return MEMORY_SHARE * fmin(physical_memory(), allowed);
}

bool hx_has_memory(const hamexp_context *ctx, double bytes)
{
    /* Small requests are frequent, and not worth three system calls. */
    return (bytes < MEBIBYTE && !(ctx && ctx->max_memory > 0)) || bytes <= hx_max_memory(ctx);
}

hamexp_status hx_require_memory(hamexp_context *ctx, double bytes, const char *what)
{
    if (hx_has_memory(ctx, bytes))
        return HAMEXP_OK;
    const double limit = hx_max_memory(ctx);
    const bool small = limit < 16 * MEBIBYTE; /* where whole MiB would be too coarse */
    const double unit = small ? KIBIBYTE : MEBIBYTE;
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
