#include "core/guard.h"

#include <stdlib.h>

#ifdef __SSE2__
#include <xmmintrin.h>

/* Bits of the MXCSR register. */
#define FLUSH_TO_ZERO (1U << 15)
#define DENORMALS_ARE_ZERO (1U << 6)
#endif

void hx_enter(hx_guard *guard)
{
    guard->emin = mpfr_get_emin();
    guard->emax = mpfr_get_emax();
    guard->flags = mpfr_flags_save();
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
    fegetenv(&guard->environment);
    fesetenv(FE_DFL_ENV);
#ifdef __SSE2__
    /* Older C libraries leave these set. */
    _mm_setcsr(_mm_getcsr() & ~(FLUSH_TO_ZERO | DENORMALS_ARE_ZERO));
#endif
}

hamexp_status hx_leave(const hx_guard *guard, hamexp_status status)
{
    fesetenv(&guard->environment);
    mpfr_set_emin(guard->emin);
    mpfr_set_emax(guard->emax);
    mpfr_flags_restore(guard->flags, MPFR_FLAGS_ALL);
    return status;
}

struct hamexp_arithmetic {
    hx_guard guard;
};

hamexp_arithmetic *hamexp_arithmetic_reset(void)
{
    hamexp_arithmetic *found = malloc(sizeof *found);
    if (found)
        hx_enter(&found->guard);
    return found;
}

void hamexp_arithmetic_restore(hamexp_arithmetic *found)
{
    if (found)
        hx_leave(&found->guard, HAMEXP_OK);
    free(found);
}
