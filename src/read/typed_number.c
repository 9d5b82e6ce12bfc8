#include "read/typed_number.h"

#include "core/ieee.h"
#include "core/print.h"

#include <float.h>
#include <math.h>

/* Whether the text starts with the word, which is then taken off. */
static bool take(hx_span *text, const char *word)
{
    if (!hx_span_starts(*text, word))
        return false;
    *text = hx_span_trim(hx_span_after(*text, strlen(word)));
    return true;
}

/* Takes any sign off, and returns whether it was a minus. */
static bool take_minus(hx_span *text)
{
    return !take(text, "+") && take(text, "-");
}

static bool is_digits(hx_span text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!hx_is_digit(text.data[i]))
            return false;
    return text.length > 0;
}

typedef struct {
    hx_span base, exponent; /* digits */
    bool negative, inverse;
} power;

static bool scan_power(power *p, hx_span text)
{
    p->negative = take_minus(&text);
    p->base = hx_span_trim(hx_span_cut(&text, '^'));
    if (!text.data)
        return false;
    p->exponent = hx_span_trim(text);
    p->inverse = take_minus(&p->exponent);
    return is_digits(p->base) && is_digits(p->exponent);
}

/* A power may be as long as a number with the greatest exponent of ten.  The half keeps the
 * rounding of the logarithm from refusing that number itself. */
static bool is_within_limit(const fmpz_t base, uint64_t exponent)
{
    if (exponent > HX_MAX_INPUT_EXPONENT)
        return false;
    return fmpz_is_zero(base) ||
           (double)exponent * fmpz_dlog(base) / log(10) < HX_MAX_INPUT_EXPONENT + 0.5;
}

static hamexp_status build_power(fmpq_t out, const power *p, hx_span text, hamexp_context *ctx)
{
    uint64_t exponent = 0;
    hamexp_status status = hx_parse_real(out, p->base, 0, ctx);
    if (!status)
        status = hx_parse_count(&exponent, p->exponent, ctx);
    if (status)
        return status;
    if (fmpq_is_zero(out) && (p->inverse || exponent == 0))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s has no value", hx_quote(text).text);
    if (!is_within_limit(fmpq_numref(out), exponent))
        return hx_fail(ctx, HAMEXP_LIMIT, "the exponent of %s is beyond the limit of +-%d",
                       hx_quote(text).text, HX_MAX_INPUT_EXPONENT);
    fmpq_pow_si(out, out, p->inverse ? -(slong)exponent : (slong)exponent);
    if (p->negative)
        fmpq_neg(out, out);
    return HAMEXP_OK;
}

/* Takes the name of pi off the front, in the spellings of several languages. */
static bool take_pi(hx_span *text)
{
    static const char *const names[] = {"pi", "\xcf\x80", "np.pi", "numpy.pi", "math.pi", "m_pi"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (take(text, names[i]))
            return true;
    return false;
}

/* What stands before pi: nothing, "2" or "2*". */
static bool read_coefficient(fmpq_t factor, hx_span text)
{
    text = hx_span_trim(text);
    fmpq_one(factor);
    return text.length == 0 ||
           (hx_parse_real(factor, hx_span_cut(&text, '*'), 0, NULL) == HAMEXP_OK &&
            text.length == 0);
}

/* What stands after pi: nothing, "/2" or "*2".  In "/2/3" the rest is no fraction. */
static bool apply_suffix(fmpq_t factor, hx_span text)
{
    if (text.length == 0)
        return true;
    const bool divides = take(&text, "/");
    if (divides ? hx_span_contains(text, "/") : !take(&text, "*"))
        return false;
    fmpq_t operand;
    fmpq_init(operand);
    const bool valid = hx_parse_real(operand, text, 0, NULL) == HAMEXP_OK && !fmpq_is_zero(operand);
    if (valid && divides)
        fmpq_div(factor, factor, operand);
    else if (valid)
        fmpq_mul(factor, factor, operand);
    fmpq_clear(operand);
    return valid;
}

/* Whether the text is a rational factor times pi. */
static bool scan_multiple_of_pi(fmpq_t factor, hx_span text)
{
    const bool negative = take_minus(&text);
    for (size_t at = 0; at < text.length; at++) {
        hx_span rest = hx_span_after(text, at);
        if (!take_pi(&rest))
            continue;
        if (!read_coefficient(factor, (hx_span){text.data, at}) || !apply_suffix(factor, rest))
            return false;
        if (negative)
            fmpq_neg(factor, factor);
        return true;
    }
    return false;
}

/* The double nearest to factor * pi; false if that overflows.  The product is 0 or irrational, so
 * it is no tie, and the loop ends. */
static bool round_multiple_of_pi(fmpq_t out, const fmpq_t factor)
{
    const hx_target target = hx_ieee_target(HAMEXP_BINARY64, MPFR_RNDN);
    hx_rounded rounded;
    arb_t x;
    hx_rounded_init(&rounded);
    arb_init(x);
    slong prec = DBL_MANT_DIG;
    do {
        prec *= 2;
        arb_const_pi(x, prec);
        arb_mul_fmpz(x, x, fmpq_numref(factor), prec);
        arb_div_fmpz(x, x, fmpq_denref(factor), prec);
    } while (hx_round_ball(&rounded, x, &target, false) == HX_UNDECIDED);
    const bool finite = !rounded.infinite;
    if (finite)
        hx_rounded_get_fmpq(out, &rounded, 2);
    arb_clear(x);
    hx_rounded_clear(&rounded);
    return finite;
}

/* The fewest digits that read back as the double x. */
static hx_brief shortest_spelling(const fmpq_t x)
{
    fmpq_t back;
    fmpq_init(back);
    slong digits = DBL_DIG;
    for (; digits < DBL_DECIMAL_DIG; digits++) {
        hx_parse_real(back, hx_span_of(hx_brief_of(x, digits).text), 0, NULL);
        if (hx_round_to_ieee(back, HAMEXP_BINARY64) && fmpq_equal(back, x))
            break;
    }
    fmpq_clear(back);
    return hx_brief_of(x, digits);
}

/* Improves the message for text that is no number, where its meaning is plain. */
static void explain_refusal(hx_span text, hamexp_context *ctx)
{
    fmpq_t factor, nearest;
    fmpq_init(factor);
    fmpq_init(nearest);
    if (scan_multiple_of_pi(factor, text) && round_multiple_of_pi(nearest, factor))
        hx_set_message(ctx,
                       "%s has no exact value: the number must be rational; type %s "
                       "for the nearest double",
                       hx_quote(text).text, shortest_spelling(nearest).text);
    else if (hx_span_contains(text, "^") || hx_span_contains(text, "**"))
        hx_set_message(ctx,
                       "%s is not a number; expressions are not evaluated, but for a whole power "
                       "of a whole number, such as 2^-20",
                       hx_quote(text).text);
    fmpq_clear(factor);
    fmpq_clear(nearest);
}

hamexp_status hx_parse_typed_real(fmpq_t out, hx_span text, unsigned flags, hamexp_context *ctx)
{
    power p;
    text = hx_span_trim(text);
    if (scan_power(&p, text))
        return build_power(out, &p, text, ctx);
    const hamexp_status status = hx_parse_real(out, text, flags, ctx);
    if (status == HAMEXP_BAD_INPUT && !hx_is_number(text, flags))
        explain_refusal(text, ctx);
    return status;
}

hamexp_status hx_parse_typed_number(hx_number *out, hx_span text, unsigned flags,
                                    hamexp_context *ctx)
{
    /* Whoever types 1/2i may be thinking of MATLAB's -i/2. */
    if (hx_is_number(text, flags))
        return hx_parse_number(out, text, flags | HX_IN_CODE, ctx);
    out->is_complex = false;
    fmpq_zero(out->im);
    return hx_parse_typed_real(out->re, text, flags, ctx);
}
