/* Rounding of rationals and balls to decimal digits and binary formats. */
#ifndef HX_CORE_ROUNDING_H
#define HX_CORE_ROUNDING_H

#include "core/backend.h"

#define HX_LOG10_2 0.30102999566398119521

/* Added to a product with HX_LOG10_2, or taken from it, this outweighs its rounding error for
 * exponents of up to 2^40. */
#define HX_LOG_MARGIN 0.001

/* The numbers to round to.  Finite binary ones lie below 2^emax, and normal ones at or above
 * 2^(emin-1), as in MPFR.  Decimal ones have no bounds. */
typedef struct {
    int base; /* 2 or 10 */
    slong digits;
    slong emin, emax;
    bool subnormals;
    mpfr_rnd_t mode;
} hx_target;

hx_target hx_decimal_target(slong digits, mpfr_rnd_t mode);
hx_target hx_ieee_target(hamexp_ieee format, mpfr_rnd_t mode);

static inline bool hx_target_equal(const hx_target *a, const hx_target *b)
{
    return a->base == b->base && a->digits == b->digits && a->emin == b->emin &&
           a->emax == b->emax && a->subnormals == b->subnormals && a->mode == b->mode;
}

/* The least b such that 2^b >= 10^digits, or slightly more; and the same for a target. */
static inline slong hx_digit_bits(slong digits)
{
    return digits * 3322 / 1000 + 1; /* log2(10) = 3.32193 */
}

slong hx_target_bits(const hx_target *target);

/* sign * mantissa * base^exponent.  The mantissa of a normal number has exactly `digits` digits. */
typedef struct {
    int sign; /* 0 only for an exact zero: an underflow keeps its sign */
    bool infinite;
    fmpz_t mantissa;
    slong exponent;
    int ternary;
} hx_rounded;

void hx_rounded_init(hx_rounded *x);
void hx_rounded_clear(hx_rounded *x);
hx_rounded *hx_rounded_vec_init(slong count);
void hx_rounded_vec_clear(hx_rounded *x, slong count);

void hx_round_rational(hx_rounded *out, const fmpq_t x, const hx_target *target);

/* The constant term. */
void hx_round_constant(hx_rounded *out, const fmpq_poly_t polynomial, const hx_target *target);

/* Whether a directed mode takes a number of this sign away from 0. */
static inline bool hx_directed_away(mpfr_rnd_t mode, int sign)
{
    return mode == MPFR_RNDA || mode == (sign > 0 ? MPFR_RNDU : MPFR_RNDD);
}

typedef enum { HX_UNDECIDED, HX_DECIDED, HX_OUT_OF_RANGE } hx_decision;

/* HX_DECIDED if every point of the ball rounds to `out`, and, if `ternary` is set, from the same
 * side.  HX_OUT_OF_RANGE if every point is beyond the limit on decimal exponents. */
hx_decision hx_round_ball(hx_rounded *out, const arb_t x, const hx_target *target, bool ternary);

/* The same for rational + rest, where the rest may be far too small to show in the sum. */
hx_decision hx_round_sum(hx_rounded *out, const fmpq_t rational, const arb_t rest,
                         const hx_target *target, bool ternary, slong prec);

/* The short way of hx_round_ball to decimal digits, which serves nearly every value.  True if every
 * point of the ball rounds to `out`, from the same side.  False says nothing of the ball, and
 * leaves `out` as it was.  The ball is finite and does not hold 0. */
bool hx_round_by_shortcut(hx_rounded *out, const arb_t x, const hx_target *target, slong prec);

/* The value of a finite number of moderate exponent. */
void hx_rounded_get_fmpq(fmpq_t out, const hx_rounded *x, int base);

/* A binary number that was rounded to the precision of `out`, and so exactly. */
void hx_rounded_get_mpfr(mpfr_ptr out, const hx_rounded *x);

/* x * base^exponent, exactly. */
void hx_scale(fmpq_t x, int base, slong exponent);

#endif
