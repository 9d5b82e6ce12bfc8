/* The one header that tells FLINT 2, with Arb apart, from FLINT 3. */
#ifndef HX_CORE_BACKEND_H
#define HX_CORE_BACKEND_H

#include "config.h"

#include <stdbool.h>

/* FLINT declares its MPFR conversions only if <mpfr.h> comes first. */
#include <hamexp.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#include <flint/fmpq_mat.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#if __FLINT_VERSION >= 3
#include <flint/acb.h>
#include <flint/acb_mat.h>
#include <flint/acb_poly.h>
#include <flint/arb.h>
#include <flint/arb_fmpz_poly.h>
#include <flint/arb_mat.h>
#include <flint/bool_mat.h>
#include <flint/nmod.h>
#else
#include <acb.h>
#include <acb_mat.h>
#include <acb_poly.h>
#include <arb.h>
#include <arb_fmpz_poly.h>
#include <arb_mat.h>
#include <bool_mat.h>
#endif

#if defined(__FAST_MATH__) || (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "hamexp needs IEEE arithmetic: give CFLAGS to configure, which undoes -ffast-math"
#endif

_Static_assert(FLINT_BITS == 64, "exponents up to 10^15 need a 64-bit FLINT");

/* Either library can be built with caches that all threads share. */
static inline bool hx_is_thread_safe(void)
{
#if defined(FLINT_USES_TLS) && FLINT_USES_TLS
    return mpfr_buildopt_tls_p();
#else
    return false;
#endif
}

/* A zeroed array from FLINT's allocator.  Sizes that grow with the input are first held against
 * the memory limit; see hx_require_memory. */
static inline void *hx_array(slong count, size_t size)
{
    return flint_calloc((size_t)FLINT_MAX(count, 1), size);
}

static inline slong hx_bits(const fmpz_t x)
{
    return (slong)fmpz_bits(x);
}

/* The bits that the numerator and the denominator take together. */
static inline slong hx_length(const fmpq_t x)
{
    return hx_bits(fmpq_numref(x)) + hx_bits(fmpq_denref(x));
}

/* log2|x| to within 1, for x other than 0. */
static inline slong hx_magnitude(const fmpq_t x)
{
    return hx_bits(fmpq_numref(x)) - hx_bits(fmpq_denref(x));
}

/* The least b with n < 2^b. */
static inline slong hx_bit_count(slong n)
{
    return (slong)FLINT_BIT_COUNT((ulong)n);
}

#endif
