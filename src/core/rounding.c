#include "core/rounding.h"

#include "core/context.h"

#include <math.h>

/* A binary exponent of more bits is beyond HX_MAX_RESULT_EXPONENT: 2^(2^52) = 10^(1.36e15). */
#define MOST_EXPONENT_BITS 52

/* Within 2^+-1000 a number has a double near it, and its power of ten is cheap to handle exactly.
 */
#define MODERATE_EXPONENT 1000

/* By which the ends of a ball are sharper than it.  Affects only how soon a ball is decided. */
#define END_GUARD_BITS 16

hx_target hx_decimal_target(slong digits, mpfr_rnd_t mode)
{
    return (hx_target){.base = 10, .digits = digits, .mode = mode};
}

/* The precisions of IEEE 754, with the hidden bit. */
static slong ieee_digits(hamexp_ieee format)
{
    if (format == HAMEXP_BINARY32)
        return 24;
    return format == HAMEXP_BINARY64 ? 53 : 113;
}

hx_target hx_ieee_target(hamexp_ieee format, mpfr_rnd_t mode)
{
    const slong digits = ieee_digits(format);
    const slong exponent_bits = (slong)format - digits; /* a format's value is its width */
    const slong emax = WORD(1) << (exponent_bits - 1);
    return (hx_target){.base = 2,
                       .digits = digits,
                       .emin = 3 - emax,
                       .emax = emax,
                       .subnormals = true,
                       .mode = mode};
}

slong hx_target_bits(const hx_target *target)
{
    return target->base == 2 ? target->digits : hx_digit_bits(target->digits);
}

void hx_rounded_init(hx_rounded *x)
{
    *x = (hx_rounded){0};
    fmpz_init(x->mantissa);
}

void hx_rounded_clear(hx_rounded *x)
{
    fmpz_clear(x->mantissa);
}

hx_rounded *hx_rounded_vec_init(slong count)
{
    hx_rounded *x = hx_array(count, sizeof *x);
    for (slong i = 0; i < count; i++)
        hx_rounded_init(x + i);
    return x;
}

void hx_rounded_vec_clear(hx_rounded *x, slong count)
{
    for (slong i = 0; i < count; i++)
        hx_rounded_clear(x + i);
    flint_free(x);
}

static void multiply_by_power(fmpz_t x, int base, slong exponent)
{
    if (base == 10) {
        fmpz_t power;
        fmpz_init_set_ui(power, 5);
        fmpz_pow_ui(power, power, (ulong)exponent);
        fmpz_mul(x, x, power);
        fmpz_clear(power);
    }
    fmpz_mul_2exp(x, x, (ulong)exponent);
}

/* Multiplies a / b by base^exponent, without reducing the fraction. */
static void scale_fraction(fmpz_t a, fmpz_t b, int base, slong exponent)
{
    if (exponent >= 0)
        multiply_by_power(a, base, exponent);
    else
        multiply_by_power(b, base, -exponent);
}

void hx_scale(fmpq_t x, int base, slong exponent)
{
    scale_fraction(fmpq_numref(x), fmpq_denref(x), base, exponent);
    fmpq_canonicalise(x);
}

void hx_rounded_get_fmpq(fmpq_t out, const hx_rounded *x, int base)
{
    fmpz_mul_si(fmpq_numref(out), x->mantissa, x->sign);
    fmpz_one(fmpq_denref(out));
    hx_scale(out, base, x->exponent);
}

/* Sets the mantissa to a / b rounded to an integer, and the ternary value. */
static void round_quotient(hx_rounded *out, const fmpz_t a, const fmpz_t b, mpfr_rnd_t mode)
{
    fmpz_t remainder;
    fmpz_init(remainder);
    fmpz_fdiv_qr(out->mantissa, remainder, a, b);
    out->ternary = 0;
    if (!fmpz_is_zero(remainder)) {
        bool away = hx_directed_away(mode, out->sign);
        if (mode == MPFR_RNDN) {
            fmpz_mul_2exp(remainder, remainder, 1);
            const int side = fmpz_cmp(remainder, b);
            away = side > 0 || (side == 0 && fmpz_is_odd(out->mantissa));
        }
        if (away)
            fmpz_add_ui(out->mantissa, out->mantissa, 1);
        out->ternary = away ? out->sign : -out->sign;
    }
    fmpz_clear(remainder);
}

/* Scales the positive a / b by a power of the base into [1, base), and returns its exponent. */
static slong normalise(fmpz_t a, fmpz_t b, int base)
{
    /* The fraction exceeds 2^bits, so the guess is never too high. */
    const slong bits = hx_bits(a) - hx_bits(b) - 1;
    slong exponent = base == 2 ? bits : (slong)floor((double)bits * HX_LOG10_2 - HX_LOG_MARGIN);
    scale_fraction(a, b, base, -exponent);
    for (; fmpz_cmp(a, b) >= 0; exponent++)
        fmpz_mul_ui(b, b, (ulong)base);
    fmpz_mul_ui(a, a, (ulong)base);
    return exponent - 1;
}

static void overflow(hx_rounded *out, const hx_target *target)
{
    out->infinite = target->mode == MPFR_RNDN || hx_directed_away(target->mode, out->sign);
    out->ternary = out->infinite ? out->sign : -out->sign;
    out->exponent = target->emax - target->digits;
    fmpz_one(out->mantissa);
    fmpz_mul_2exp(out->mantissa, out->mantissa, (ulong)target->digits);
    fmpz_sub_ui(out->mantissa, out->mantissa, 1);
}

static void set_zero(hx_rounded *out)
{
    out->sign = 0;
    out->infinite = false;
    fmpz_zero(out->mantissa);
    out->exponent = 0;
    out->ternary = 0;
}

/* Rounds (a / b) base^shift, for b > 0.  Destroys a and b. */
static void round_fraction(hx_rounded *out, fmpz_t a, fmpz_t b, slong shift,
                           const hx_target *target)
{
    if (fmpz_is_zero(a)) {
        set_zero(out);
        return;
    }
    out->sign = fmpz_sgn(a);
    out->infinite = false;
    fmpz_abs(a, a);
    const slong leading = normalise(a, b, target->base) + shift;
    out->exponent = leading - target->digits + 1;
    if (target->base == 2 && leading < target->emin - 1)
        out->exponent = target->emin - (target->subnormals ? target->digits : 1);
    /* Everything below a quarter of the least number rounds alike. */
    scale_fraction(a, b, target->base, FLINT_MAX(leading - out->exponent, -3));
    round_quotient(out, a, b, target->mode);

    /* A mantissa that was rounded up to base^digits has a digit too many. */
    fmpz_one(b);
    multiply_by_power(b, target->base, target->digits);
    if (fmpz_equal(out->mantissa, b)) {
        fmpz_divexact_ui(out->mantissa, b, (ulong)target->base);
        out->exponent++;
    }
    if (target->base == 2 && out->exponent + hx_bits(out->mantissa) > target->emax)
        overflow(out, target);
}

void hx_round_rational(hx_rounded *out, const fmpq_t x, const hx_target *target)
{
    fmpz_t a, b;
    fmpz_init_set(a, fmpq_numref(x));
    fmpz_init_set(b, fmpq_denref(x));
    round_fraction(out, a, b, 0, target);
    fmpz_clear(a);
    fmpz_clear(b);
}

void hx_round_constant(hx_rounded *out, const fmpq_poly_t polynomial, const hx_target *target)
{
    fmpq_t constant;
    fmpq_init(constant);
    fmpq_poly_get_coeff_fmpq(constant, polynomial, 0);
    hx_round_rational(out, constant, target);
    fmpq_clear(constant);
}

/* Rounds x base^shift.  For a decimal target x has a moderate exponent. */
static void round_float(hx_rounded *out, const arf_t x, slong shift, const hx_target *target)
{
    fmpz_t a, b, exponent;
    fmpz_init(a);
    fmpz_init_set_ui(b, 1);
    fmpz_init(exponent);
    arf_get_fmpz_2exp(a, exponent, x);
    if (target->base == 10) {
        scale_fraction(a, b, 2, fmpz_get_si(exponent));
    } else {
        /* Beyond these bounds every exponent overflows, or underflows, alike. */
        const slong least = target->emin - target->digits - hx_bits(a) - 4;
        if (fmpz_cmp_si(exponent, target->emax) > 0)
            shift = target->emax;
        else if (fmpz_cmp_si(exponent, least) < 0)
            shift = least;
        else
            shift = fmpz_get_si(exponent);
    }
    round_fraction(out, a, b, shift, target);
    fmpz_clear(a);
    fmpz_clear(b);
    fmpz_clear(exponent);
}

static bool is_same_number(const hx_rounded *a, const hx_rounded *b)
{
    return a->sign == b->sign && a->infinite == b->infinite && a->exponent == b->exponent &&
           fmpz_equal(a->mantissa, b->mantissa);
}

/* Rounding is monotonic, so the two ends speak for the whole of x base^shift. */
static hx_decision round_ends(hx_rounded *out, const arb_t x, slong shift, const hx_target *target,
                              bool ternary, slong prec)
{
    if (arb_is_exact(x)) {
        round_float(out, arb_midref(x), shift, target);
        return HX_DECIDED;
    }
    hx_rounded upper;
    arf_t end;
    hx_rounded_init(&upper);
    arf_init(end);
    arb_get_lbound_arf(end, x, prec);
    round_float(out, end, shift, target);
    arb_get_ubound_arf(end, x, prec);
    round_float(&upper, end, shift, target);
    const bool alike = is_same_number(out, &upper) && (!ternary || out->ternary == upper.ternary);
    arf_clear(end);
    hx_rounded_clear(&upper);
    return alike ? HX_DECIDED : HX_UNDECIDED;
}

/* x / 10^exponent.  The power has a word more, for the bits that a long exponent costs. */
static void take_out_power(arb_t out, const arb_t x, slong exponent, slong prec)
{
    arb_ui_pow_ui(out, 10, (ulong)FLINT_ABS(exponent), prec + FLINT_BITS);
    if (exponent > 0)
        arb_div(out, x, out, prec);
    else
        arb_mul(out, x, out, prec);
}

/* Whether n < |x| 2 / 10^exponent < n + 1 for all of x and one n, which `halves` then is. */
static bool count_halves(fmpz_t halves, const arb_t x, slong exponent, slong prec)
{
    arb_t scaled;
    mag_t size;
    arb_init(scaled);
    mag_init(size);
    take_out_power(scaled, x, exponent, prec);
    arb_abs(scaled, scaled);
    arb_mul_2exp_si(scaled, scaled, 1);
    arf_get_fmpz(halves, arb_midref(scaled), ARF_RND_FLOOR);
    arb_sub_fmpz(scaled, scaled, halves, prec);
    arb_get_mag(size, scaled);
    const bool is_between = arb_is_positive(scaled) && mag_cmp_2exp_si(size, 0) < 0;
    arb_clear(scaled);
    mag_clear(size);
    return is_between;
}

/* True only if 10^(digits-1) < n < 10^digits.  Near either end the bounds cannot tell. */
static bool is_well_inside_decade(const fmpz_t n, slong digits)
{
    mag_t ten, power, size;
    mag_init(ten);
    mag_init(power);
    mag_init(size);
    mag_set_ui(ten, 10); /* exact, so that it is a lower bound too */
    mag_pow_ui(power, ten, (ulong)digits - 1);
    mag_set_fmpz_lower(size, n);
    const bool is_above = mag_cmp(size, power) > 0;
    mag_pow_ui_lower(power, ten, (ulong)digits);
    mag_set_fmpz(size, n);
    const bool is_below = mag_cmp(size, power) < 0;
    mag_clear(ten);
    mag_clear(power);
    mag_clear(size);
    return is_above && is_below;
}

/* In every mode, the rounding changes only at multiples of half a unit of the last digit.  So count
 * the halves in |x| by one product of balls, and see that the ball lies strictly between two. */
bool hx_round_by_shortcut(hx_rounded *out, const arb_t x, const hx_target *target, slong prec)
{
    const arf_struct *midpoint = arb_midref(x);
    if (arf_cmpabs_2exp_si(midpoint, MODERATE_EXPONENT) > 0 ||
        arf_cmpabs_2exp_si(midpoint, -MODERATE_EXPONENT) < 0)
        return false;
    /* A guess.  If it is right, |x| is within a unit of a mantissa that has all its digits. */
    const slong leading = (slong)floor(log10(fabs(arf_get_d(midpoint, ARF_RND_DOWN))));
    const slong exponent = leading - target->digits + 1;
    const int sign = arf_sgn(midpoint);

    fmpz_t mantissa;
    fmpz_init(mantissa);
    bool is_decided = count_halves(mantissa, x, exponent, prec);
    const bool away =
        target->mode == MPFR_RNDN ? fmpz_is_odd(mantissa) : hx_directed_away(target->mode, sign);
    fmpz_fdiv_q_2exp(mantissa, mantissa, 1);
    if (away)
        fmpz_add_ui(mantissa, mantissa, 1);
    is_decided = is_decided && is_well_inside_decade(mantissa, target->digits);
    if (is_decided) {
        out->sign = sign;
        out->infinite = false;
        fmpz_swap(out->mantissa, mantissa);
        out->exponent = exponent;
        out->ternary = away ? sign : -sign;
    }
    fmpz_clear(mantissa);
    return is_decided;
}

static hx_decision round_decimal_ball(hx_rounded *out, const arb_t x, const hx_target *target,
                                      bool ternary, slong prec)
{
    /* The exponent of the midpoint must speak for the whole ball. */
    if (arb_rel_accuracy_bits(x) < 2)
        return HX_UNDECIDED;
    const fmpz *exponent = ARF_EXPREF(arb_midref(x));
    if (hx_bits(exponent) > MOST_EXPONENT_BITS)
        return HX_OUT_OF_RANGE;

    /* Take out a power of ten, unless it is cheap to handle exactly. */
    const slong bits = fmpz_get_si(exponent);
    slong shift = 0;
    if (FLINT_ABS(bits) >= MODERATE_EXPONENT)
        shift = (slong)((double)bits * HX_LOG10_2);
    arb_t scaled;
    arb_init(scaled);
    take_out_power(scaled, x, shift, prec);
    const hx_decision decision = round_ends(out, scaled, shift, target, ternary, prec);
    arb_clear(scaled);
    const slong leading = out->exponent + target->digits - 1;
    if (decision == HX_DECIDED && FLINT_ABS(leading) > HX_MAX_RESULT_EXPONENT)
        return HX_OUT_OF_RANGE;
    return decision;
}

/* The ends must be as sharp as the ball, or more precision would never help. */
static slong precision_of_ends(const arb_t x, const hx_target *target)
{
    const slong least = FLINT_MAX(arb_bits(x), hx_target_bits(target));
    if (arb_is_exact(x))
        return least + END_GUARD_BITS;
    /* A rough cap on the work for a short midpoint with a minute radius. */
    const slong most = 4 * least + 1000;
    const slong accuracy = FLINT_MIN(arb_rel_accuracy_bits(x), most);
    return FLINT_MAX(least, accuracy) + END_GUARD_BITS;
}

hx_decision hx_round_ball(hx_rounded *out, const arb_t x, const hx_target *target, bool ternary)
{
    if (arb_is_zero(x)) {
        set_zero(out);
        return HX_DECIDED;
    }
    if (!arb_is_finite(x) || arb_contains_zero(x))
        return HX_UNDECIDED;
    const slong prec = precision_of_ends(x, target);
    if (target->base == 2)
        return round_ends(out, x, 0, target, ternary, prec);
    if (hx_round_by_shortcut(out, x, target, prec))
        return HX_DECIDED;
    return round_decimal_ball(out, x, target, ternary, prec);
}

hx_decision hx_round_sum(hx_rounded *out, const fmpq_t rational, const arb_t rest,
                         const hx_target *target, bool ternary, slong prec)
{
    /* No rounding boundary other than the rational itself lies within 2^-clearance of it
     * (docs/method.md, lemma 2).  Inside that, only the sign of the rest matters. */
    const slong clearance = 2 * hx_bits(fmpq_denref(rational)) + hx_target_bits(target) + 8;
    hx_decision decision = HX_DECIDED;
    mag_t size;
    arb_t sum;
    mag_init(size);
    arb_init(sum);
    arb_get_mag(size, rest);
    if (fmpq_is_zero(rational)) {
        decision = hx_round_ball(out, rest, target, ternary);
    } else if (!arb_contains_zero(rest) && mag_cmp_2exp_si(size, -clearance) < 0) {
        fmpq_t nudged;
        fmpq_init(nudged);
        fmpq_set_si(nudged, arb_is_positive(rest) ? 1 : -1, 1);
        fmpq_div_2exp(nudged, nudged, (ulong)clearance);
        fmpq_add(nudged, nudged, rational);
        hx_round_rational(out, nudged, target);
        fmpq_clear(nudged);
    } else {
        arb_set_fmpq(sum, rational, prec);
        arb_add(sum, sum, rest, prec);
        decision = hx_round_ball(out, sum, target, ternary);
    }
    mag_clear(size);
    arb_clear(sum);
    return decision;
}

void hx_rounded_get_mpfr(mpfr_ptr out, const hx_rounded *x)
{
    if (x->infinite) {
        mpfr_set_inf(out, 1);
    } else {
        fmpz_get_mpfr(out, x->mantissa, MPFR_RNDN);
        mpfr_mul_2si(out, out, x->exponent, MPFR_RNDN);
    }
    if (x->sign < 0)
        mpfr_neg(out, out, MPFR_RNDN);
}
