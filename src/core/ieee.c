#include "core/ieee.h"

#include <float.h>

void hx_ieee_store(void *bytes, const hx_rounded *x, hamexp_ieee format)
{
    const hx_target target = hx_ieee_target(format, MPFR_RNDN);
    fmpz_t word;
    fmpz_init(word);
    /* The exponent field first: all ones for infinity. */
    if (x->infinite)
        fmpz_set_si(word, 2 * target.emax - 1);
    else if (x->sign != 0)
        fmpz_set_si(word, x->exponent - (target.emin - target.digits));
    fmpz_mul_2exp(word, word, (ulong)target.digits - 1);
    /* The leading bit of a normal mantissa carries into the exponent field, as the format wants. */
    if (!x->infinite)
        fmpz_add(word, word, x->mantissa);
    if (x->sign < 0)
        fmpz_setbit(word, (ulong)format - 1);

    ulong limbs[2];
    fmpz_get_ui_array(limbs, 2, word);
    fmpz_clear(word);
    const size_t size = (size_t)format / 8;
    for (size_t i = 0; i < size; i++) {
        const size_t place = __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? i : size - 1 - i;
        ((unsigned char *)bytes)[place] = (unsigned char)(limbs[i / 8] >> (8 * (i % 8)));
    }
}

bool hx_rounded_set_double(hx_rounded *out, double x)
{
    const hx_double_fields fields = hx_fields_of(x);
    uint64_t mantissa = fields.fraction;
    if (fields.exponent > 0)
        mantissa |= HX_DOUBLE_HIDDEN_BIT;
    if (fields.negative)
        out->sign = -1; /* -0 too, as for an underflow */
    else
        out->sign = mantissa == 0 ? 0 : 1;
    out->infinite = fields.exponent == HX_DOUBLE_NOT_FINITE;
    out->exponent = FLINT_MAX(fields.exponent, 1) - HX_DOUBLE_BIAS;
    out->ternary = 0;
    fmpz_set_ui(out->mantissa, mantissa);
    return !out->infinite || fields.fraction == 0;
}

bool hx_fmpq_set_double(fmpq_t out, double x)
{
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    const bool finite = hx_rounded_set_double(&rounded, x) && !rounded.infinite;
    if (finite)
        hx_rounded_get_fmpq(out, &rounded, 2);
    hx_rounded_clear(&rounded);
    return finite;
}

double hx_nearest_double(const fmpq_t x)
{
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, MPFR_RNDN);
    hx_rounded rounded;
    double result;
    hx_rounded_init(&rounded);
    hx_round_rational(&rounded, x, &target);
    hx_ieee_store(&result, &rounded, HAMEXP_BINARY64);
    hx_rounded_clear(&rounded);
    return result;
}

bool hx_round_in_place(fmpq_t x, const hx_target *target)
{
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    hx_round_rational(&rounded, x, target);
    const bool finite = !rounded.infinite;
    if (finite)
        hx_rounded_get_fmpq(x, &rounded, target->base);
    hx_rounded_clear(&rounded);
    return finite;
}

bool hx_round_to_ieee(fmpq_t x, hamexp_ieee format)
{
    const hx_target target = hx_ieee_target(format, MPFR_RNDN);
    return hx_round_in_place(x, &target);
}

double hx_double_to_digits(double x, slong digits)
{
    const hx_target target = hx_decimal_target(digits, MPFR_RNDN);
    fmpq_t exact;
    fmpq_init(exact);
    if (hx_fmpq_set_double(exact, x) && hx_round_in_place(exact, &target))
        x = hx_nearest_double(exact);
    fmpq_clear(exact);
    return x;
}

bool hx_is_double(const fmpq_t x)
{
    if (fmpq_is_zero(x))
        return true;
    const slong shift = hx_bits(fmpq_denref(x)) - 1;
    if ((slong)fmpz_val2(fmpq_denref(x)) != shift) /* not a power of two */
        return false;
    /* The bits of x run from 2^lowest to below 2^top. */
    const slong lowest = (slong)fmpz_val2(fmpq_numref(x)) - shift;
    const slong top = hx_bits(fmpq_numref(x)) - shift;
    return lowest >= DBL_MIN_EXP - DBL_MANT_DIG && top <= DBL_MAX_EXP &&
           top - lowest <= DBL_MANT_DIG;
}
