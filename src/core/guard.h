/* Shields the library from the caller's arithmetic settings, and those from the library.  Every
 * public function that computes in floating point runs between hx_enter and hx_leave. */
#ifndef HX_CORE_GUARD_H
#define HX_CORE_GUARD_H

#include "core/backend.h"

#include <fenv.h>

typedef struct {
    mpfr_exp_t emin, emax;
    mpfr_flags_t flags;
    fenv_t environment;
} hx_guard;

/* Sets MPFR's widest exponent range, rounding to nearest, gradual underflow and no traps. */
void hx_enter(hx_guard *guard);

/* Restores what hx_enter found, and returns the status. */
hamexp_status hx_leave(const hx_guard *guard, hamexp_status status);

#endif
