#include "core/print.h"

#include "core/ieee.h"

#include <math.h>
#include <string.h>

/* Numbers from 10^-4 to below 10^16 are written without an exponent, as Python's repr does. */
#define LEAST_PLAIN_EXPONENT (-4)
#define MOST_PLAIN_EXPONENT 15

static void print_digits(hx_text *text, const fmpz_t x, int base)
{
    char *place = hx_text_reserve(text, fmpz_sizeinbase(x, base) + 2);
    text->length += strlen(fmpz_get_str(place, base, x));
}

static void print_integer(hx_text *text, const fmpz_t x)
{
    print_digits(text, x, 10);
}

void hx_print_fraction(hx_text *text, const fmpq_t x)
{
    print_integer(text, fmpq_numref(x));
    if (!fmpz_is_one(fmpq_denref(x))) {
        hx_text_char(text, '/');
        print_integer(text, fmpq_denref(x));
    }
}

char *hx_put_exponent(char *place, slong exponent)
{
    *place++ = 'e';
    *place++ = exponent < 0 ? '-' : '+';
    slong rest = FLINT_ABS(exponent);
    slong count = 2;
    for (slong high = rest / 100; high > 0; high /= 10)
        count++;
    for (slong i = count - 1; i >= 0; i--) {
        place[i] = (char)('0' + rest % 10);
        rest /= 10;
    }
    return place + count;
}

static void print_exponent(hx_text *text, slong exponent)
{
    char *place = hx_text_reserve(text, HX_EXPONENT_ROOM);
    text->length += (size_t)(hx_put_exponent(place, exponent) - place);
}

/* Puts a point after the first `before` of the digits from `start` on, if any follow. */
static void insert_point(hx_text *text, size_t start, size_t before)
{
    if (start + before >= text->length)
        return;
    hx_text_reserve(text, 1);
    char *point = text->data + start + before;
    memmove(point + 1, point, text->length - start - before);
    text->length++;
    *point = '.';
}

/* Prints the sign; and all of a zero or an infinity, for which it returns false. */
static bool print_sign(hx_text *text, const hx_rounded *x, const char *zero)
{
    if (x->sign < 0)
        hx_text_char(text, '-');
    if (!x->infinite && !fmpz_is_zero(x->mantissa))
        return true;
    hx_text_put(text, x->infinite ? "inf" : zero);
    return false;
}

void hx_print_decimal(hx_text *text, const hx_rounded *x)
{
    if (!print_sign(text, x, "0"))
        return;
    const size_t start = text->length;
    print_integer(text, x->mantissa);
    const slong count = (slong)(text->length - start);
    insert_point(text, start, 1);
    print_exponent(text, x->exponent + count - 1);
}

static void print_rounded(hx_text *text, const fmpq_t x, slong digits,
                          void (*print)(hx_text *, const hx_rounded *))
{
    const hx_target target = hx_decimal_target(digits, MPFR_RNDN);
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    hx_round_rational(&rounded, x, &target);
    print(text, &rounded);
    hx_rounded_clear(&rounded);
}

void hx_print_nearest(hx_text *text, const fmpq_t x, slong digits)
{
    print_rounded(text, x, digits, hx_print_decimal);
}

/* The fewest that tell all numbers of p bits apart: 1 + ceil(p log10(2)). */
static slong round_trip_digits(hamexp_ieee format)
{
    if (format == HAMEXP_BINARY32)
        return 9;
    return format == HAMEXP_BINARY64 ? 17 : 36;
}

void hx_print_binary(hx_text *text, const hx_rounded *x, hamexp_ieee format)
{
    if (x->infinite || fmpz_is_zero(x->mantissa)) {
        print_sign(text, x, "0");
        return;
    }
    fmpq_t value;
    fmpq_init(value);
    hx_rounded_get_fmpq(value, x, 2);
    hx_print_nearest(text, value, round_trip_digits(format));
    fmpq_clear(value);
}

/* Returns how many were dropped. */
static slong drop_trailing_zeros(hx_text *text)
{
    slong dropped = 0;
    for (; text->data[text->length - 1] == '0'; dropped++)
        text->length--;
    return dropped;
}

void hx_print_hex(hx_text *text, const hx_rounded *x)
{
    if (!print_sign(text, x, "0x0p+0"))
        return;
    const slong fraction = hx_bits(x->mantissa) - 1;
    fmpz_t aligned;
    fmpz_init(aligned);
    const slong padding = (4 - fraction % 4) % 4; /* to whole hexadecimal digits */
    fmpz_mul_2exp(aligned, x->mantissa, (ulong)padding);
    hx_text_put(text, "0x");
    const size_t start = text->length;
    print_digits(text, aligned, 16);
    drop_trailing_zeros(text);
    insert_point(text, start, 1);
    hx_text_printf(text, "p%+ld", x->exponent + fraction);
    fmpz_clear(aligned);
}

static void print_shortest(hx_text *text, const hx_rounded *x)
{
    if (!print_sign(text, x, "0"))
        return;
    hx_text digits = {0};
    print_integer(&digits, x->mantissa);
    const slong zeros = drop_trailing_zeros(&digits);
    const slong exponent = x->exponent + zeros;
    const slong leading = exponent + (slong)digits.length - 1;
    const size_t start = text->length;
    if (leading >= LEAST_PLAIN_EXPONENT && leading <= MOST_PLAIN_EXPONENT) {
        hx_text_repeat(text, '0', -leading);
        hx_text_append(text, digits.data, digits.length);
        hx_text_repeat(text, '0', exponent);
        insert_point(text, start, (size_t)FLINT_MAX(leading, 0) + 1);
    } else {
        hx_text_append(text, digits.data, digits.length);
        insert_point(text, start, 1);
        print_exponent(text, leading);
    }
    hx_text_clear(&digits);
}

bool hx_print_finite_decimal(hx_text *text, const fmpq_t x)
{
    fmpz_t rest, five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    const slong twos = (slong)fmpz_val2(fmpq_denref(x));
    fmpz_fdiv_q_2exp(rest, fmpq_denref(x), (ulong)twos);
    const slong fives = fmpz_remove(rest, rest, five);
    const bool finite = fmpz_is_one(rest);
    if (finite) {
        const slong places = FLINT_MAX(twos, fives);
        hx_rounded decimal;
        hx_rounded_init(&decimal);
        decimal.sign = fmpq_sgn(x);
        decimal.exponent = -places;
        fmpz_pow_ui(rest, five, (ulong)(places - fives));
        fmpz_mul(rest, rest, fmpq_numref(x));
        fmpz_abs(rest, rest);
        fmpz_mul_2exp(decimal.mantissa, rest, (ulong)(places - twos));
        print_shortest(text, &decimal);
        hx_rounded_clear(&decimal);
    }
    fmpz_clear(rest);
    fmpz_clear(five);
    return finite;
}

void hx_print_exact(hx_text *text, const fmpq_t x)
{
    if (!hx_print_finite_decimal(text, x))
        hx_print_fraction(text, x);
}

void hx_print_short(hx_text *text, const fmpq_t x, slong digits)
{
    print_rounded(text, x, digits, print_shortest);
}

void hx_print_midpoint(hx_text *text, const arb_t x, slong digits)
{
    const hx_target target = hx_decimal_target(digits, MPFR_RNDN);
    hx_rounded rounded;
    arb_t midpoint;
    hx_rounded_init(&rounded);
    arb_init(midpoint);
    arb_get_mid_arb(midpoint, x);
    /* If undecided, the midpoint is all but a tie, and the rounded lower end is as near. */
    const bool in_range = arb_is_finite(midpoint) &&
                          hx_round_ball(&rounded, midpoint, &target, false) != HX_OUT_OF_RANGE;
    if (in_range)
        print_shortest(text, &rounded);
    else if (arb_is_finite(x) && arf_cmpabs_2exp_si(arb_midref(x), 0) < 0)
        hx_text_put(text, "0");
    else
        hx_text_put(text, "inf");
    arb_clear(midpoint);
    hx_rounded_clear(&rounded);
}

void hx_print_ball(hx_text *text, const arb_t x, slong digits)
{
    fmpq_t midpoint;
    fmpq_init(midpoint);
    arf_get_fmpq(midpoint, arb_midref(x));
    hx_print_nearest(text, midpoint, digits);
    fmpq_clear(midpoint);
}

hx_brief hx_brief_of(const fmpq_t x, slong digits)
{
    hx_brief brief;
    hx_text text = {0};
    hx_print_short(&text, x, digits);
    snprintf(brief.text, sizeof brief.text, "%s", hx_text_string(&text));
    hx_text_clear(&text);
    return brief;
}

void hx_print_figure(hx_text *text, const char *before, double x, slong digits)
{
    fmpq_t exact;
    fmpq_init(exact);
    hx_text_put(text, before);
    if (hx_fmpq_set_double(exact, x))
        hx_print_short(text, exact, digits);
    else if (isnan(x))
        hx_text_put(text, "NaN");
    else
        hx_text_put(text, x < 0 ? "-inf" : "inf");
    fmpq_clear(exact);
}
