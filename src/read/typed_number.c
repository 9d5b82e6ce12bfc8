#include "read/typed_number.h"

#include "core/guard.h"
#include "core/ieee.h"

#include <math.h>
#include <string.h>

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

/* As in 2pi, np.pi/2 or M_PI, but not in a longer word. */
static bool mentions_pi(hx_span text)
{
    static const char between[] = HX_DIGITS HX_BLANKS "+-*/^()._";
    while (text.length > 0) {
        hx_span_skip(&text, between);
        const hx_span name = hx_span_until(&text, between);
        if (hx_span_is(name, "pi") || hx_span_is(name, "\xcf\x80"))
            return true;
    }
    return false;
}

/* Improves the message for text that is no number, where its meaning is plain. */
static void explain_refusal(hx_span text, hamexp_context *ctx)
{
    if (mentions_pi(text))
        hx_set_message(ctx,
                       "%s is not evaluated: the number must be rational, so write out its digits; "
                       "pi is about 3.141592653589793",
                       hx_quote(text).text);
    else if (hx_span_contains(text, "^") || hx_span_contains(text, "**"))
        hx_set_message(ctx,
                       "%s is not a number; expressions are not evaluated, but for a whole power "
                       "of a whole number, such as 2^-20",
                       hx_quote(text).text);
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

hamexp_status hx_parse_typed_count(uint64_t *out, hx_span text, hamexp_context *ctx)
{
    return hx_parse_count_with(out, hx_parse_typed_real, text, ctx);
}

double hamexp_parse_double(const char *text)
{
    double value = NAN;
    hx_guard guard;
    hx_number x;
    hx_enter(&guard);
    hx_number_init(&x);
    if (text && !hx_parse_typed_number(&x, hx_span_of(text), HX_NON_FINITE, NULL) && !x.is_complex)
        value = hx_number_is_finite(&x) ? hx_nearest_double(x.re) : x.special[0];
    hx_number_clear(&x);
    hx_leave(&guard, HAMEXP_OK);
    return value;
}
