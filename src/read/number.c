#include "read/number.h"

#include "core/print.h"
#include "matrix/matrix.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* An exponent is not counted beyond this, which is far above the limit and far below overflow. */
#define HUGE_EXPONENT (WORD(1) << 58)

/* By how much HX_LONG_NUMBERS raises the limits: a few exact operations on numbers at the limit. */
#define LONG_FACTOR 20

/* The reader, the matrix, the table and the solver each hold the entries. */
#define COPIES 4

/* About the memory of an entry beside its digits. */
#define ENTRY_BYTES 100

/* Scanning finds the pieces of a number; only then are the limits checked and its value built. */

typedef struct {
    hx_span whole, fraction; /* digits; with neither, the value is 1, as in "-i" */
    int radix;
    slong exponent; /* of 10, or of 2 for radix 16 */
    double special; /* NaN or infinity; otherwise 0 */
} literal;

typedef struct {
    bool present, negative;
    literal numerator, denominator;
} term;

typedef struct {
    const char *at, *end;
    unsigned flags;
} scanner;

static bool take(scanner *s, const char *word)
{
    const char *at = s->at;
    for (; *word; word++, at++)
        if (at == s->end || *at != *word)
            return false;
    s->at = at;
    return true;
}

static bool take_any(scanner *s, const char *characters)
{
    if (s->at == s->end || *s->at == '\0' || !strchr(characters, *s->at))
        return false;
    s->at++;
    return true;
}

static void skip_blanks(scanner *s)
{
    while (s->at < s->end && hx_is_blank(*s->at))
        s->at++;
}

/* +1, -1, or 0 if there is no sign. */
static int take_sign(scanner *s)
{
    if (take(s, "+"))
        return 1;
    return take(s, "-") || take(s, HX_MINUS_SIGN) || take(s, HX_EN_DASH) ? -1 : 0;
}

/* More than any radix for what is no digit. */
static int digit_value(int c)
{
    if (hx_is_digit(c))
        return c - '0';
    return hx_is_letter(c) ? hx_lower(c) - 'a' + 10 : INT_MAX;
}

static hx_span take_digits(scanner *s, int radix)
{
    const char *start = s->at;
    while (s->at < s->end && digit_value(*s->at) < radix)
        s->at++;
    return (hx_span){start, (size_t)(s->at - start)};
}

static bool take_exponent(scanner *s, literal *x)
{
    const int sign = take_sign(s);
    const hx_span digits = take_digits(s, 10);
    for (size_t i = 0; i < digits.length; i++)
        x->exponent = FLINT_MIN(10 * x->exponent + (digits.data[i] - '0'), HUGE_EXPONENT);
    if (sign < 0)
        x->exponent = -x->exponent;
    return digits.length > 0;
}

/* Fortran drops the letter from an exponent of three digits, or four: 0.15-100. */
static void take_bare_exponent(scanner *s, literal *x)
{
    const ptrdiff_t left = s->end - s->at;
    if (s->flags & HX_IN_CODE) /* where it is a difference */
        return;
    if (x->fraction.length == 0 || left < 4 || left > 5 || (*s->at != '+' && *s->at != '-') ||
        s->at[1] == '0')
        return;
    for (ptrdiff_t i = 1; i < left; i++)
        if (!hx_is_digit(s->at[i]))
            return;
    take_exponent(s, x);
}

static bool take_non_finite(scanner *s, literal *x)
{
    /* A word comes before any that it starts with. */
    static const struct {
        const char *word;
        double value;
    } words[] = {{"nan(ind)", NAN},
                 {"nan32", NAN},
                 {"nan16", NAN},
                 {"inf32", INFINITY},
                 {"inf16", INFINITY},
                 {"nan", NAN},
                 {"indeterminate", NAN},
                 {"complexinfinity", NAN},
                 {"infinity", INFINITY},
                 {"inf", INFINITY},
                 {"\xe2\x88\x9e", INFINITY}};
    hx_span rest = {s->at, (size_t)(s->end - s->at)};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (hx_span_take(&rest, words[i].word)) {
            x->special = words[i].value;
            s->at = rest.data;
            return true;
        }
    }
    return false;
}

static bool take_literal(scanner *s, literal *x)
{
    x->radix = take(s, "0x") || take(s, "0X") ? 16 : 10;
    x->whole = take_digits(s, x->radix);
    if (take(s, s->flags & HX_DECIMAL_COMMA ? "," : ".")) {
        x->fraction = take_digits(s, x->radix);
        /* The comma of "1, 2" is no decimal one. */
        if (x->fraction.length == 0 && (s->flags & HX_DECIMAL_COMMA))
            return false;
    }
    if (x->whole.length + x->fraction.length == 0)
        return (s->flags & HX_NON_FINITE) && take_non_finite(s, x);
    if (x->radix == 16)
        return !take_any(s, "pP") || take_exponent(s, x);
    if (take(s, "`")) /* Mathematica's mark of precision */
        while (take_any(s, "`0123456789."))
            continue;
    if (take_any(s, "eEdDqQf") || take(s, "*^"))
        return take_exponent(s, x);
    take_bare_exponent(s, x);
    return true;
}

/* U+2148, which SymPy prints after the dot U+22C5. */
#define SYMPY_UNIT "\xe2\x85\x88"

static bool take_unit(scanner *s)
{
    scanner ahead = *s;
    skip_blanks(&ahead);
    const bool spaced = ahead.at != s->at;
    const bool times = take(&ahead, "*");
    if (take(&ahead, "\xe2\x8b\x85" SYMPY_UNIT) || take(&ahead, SYMPY_UNIT)) {
        *s = ahead;
        return true;
    }
    skip_blanks(&ahead);
    if (!(take(&ahead, "im") || take_any(&ahead, spaced && !times ? "I" : "ijIJ")))
        return false;
    *s = ahead;
    return true;
}

/* Whether an imaginary unit here would be part of the denominator before it, as it is to Python,
 * MATLAB and Julia.  Only hamexp's own 1/2i, and Mathematica's 1/2I, mean i/2. */
static bool joins_denominator(const scanner *s)
{
    scanner ahead = *s;
    if (take(&ahead, "im") || take_any(&ahead, "jJ"))
        return true;
    return (s->flags & HX_IN_CODE) && take(&ahead, "i");
}

/* Reads an unsigned term into its place among the real and the imaginary part. */
static bool take_term(scanner *s, term parts[2], int sign)
{
    term t = {.present = true, .negative = sign < 0};
    scanner ahead = *s;
    bool imaginary = false;
    if (take_literal(&ahead, &t.numerator)) {
        *s = ahead;
        imaginary = take_unit(s);
    } else {
        /* A lone i or j is more likely a label than a number. */
        t.numerator = (literal){0};
        imaginary = take(s, "I") || (sign != 0 && take_unit(s));
        if (!imaginary)
            return false;
    }
    if (take(s, "//") || take(s, "/")) {
        if (!take_literal(s, &t.denominator) || t.denominator.special != 0 || joins_denominator(s))
            return false;
        if (!imaginary)
            imaginary = take_unit(s);
    }
    term *place = imaginary ? parts + 1 : parts;
    if (place->present || parts[1].present)
        return false;
    *place = t;
    return true;
}

static bool scan(term parts[2], hx_span text, unsigned flags)
{
    text = hx_span_trim(text);
    parts[0] = (term){0};
    parts[1] = (term){0};
    if (text.length == 0)
        return false;
    scanner s = {text.data, text.data + text.length, flags};
    const bool enclosed = s.end[-1] == ')' && take(&s, "(");
    if (enclosed)
        s.end--;
    skip_blanks(&s);
    if (!take_term(&s, parts, take_sign(&s)))
        return false;
    skip_blanks(&s);
    if (enclosed && !parts[1].present && take(&s, ",")) { /* Fortran's (re,im) */
        term second[2] = {{0}};
        skip_blanks(&s);
        if (!take_term(&s, second, take_sign(&s)) || second[1].present)
            return false;
        parts[1] = second[0];
    } else {
        const int sign = take_sign(&s);
        skip_blanks(&s);
        if (sign != 0 && !take_term(&s, parts, sign))
            return false;
    }
    skip_blanks(&s);
    /* Parentheses are for complex numbers only: (5) is -5 to an accountant. */
    return s.at == s.end && (!enclosed || parts[1].present);
}

bool hx_is_number(hx_span text, unsigned flags)
{
    term parts[2];
    return scan(parts, text, flags);
}

double hx_number_bytes(hx_span text, unsigned flags)
{
    term parts[2];
    double digits = (double)text.length;
    scan(parts, text, flags);
    for (int k = 0; k < 2; k++)
        digits += (double)FLINT_MIN(FLINT_ABS(parts[k].numerator.exponent) +
                                        FLINT_ABS(parts[k].denominator.exponent),
                                    HX_MAX_INPUT_EXPONENT);
    return ENTRY_BYTES + digits / 2;
}

hamexp_status hx_require_entry_memory(double bytes, hamexp_context *ctx)
{
    return hx_require_memory(ctx, COPIES * bytes, "the exact entries");
}

hamexp_status hx_count_entry_memory(double *bytes, const hx_number *entry, hamexp_context *ctx)
{
    const double step = 65536; /* between two looks at the limit, which take system calls */
    const double before = *bytes;
    *bytes += ENTRY_BYTES + (double)(hx_length(entry->re) + hx_length(entry->im)) / 8;
    if (floor(before / step) == floor(*bytes / step))
        return HAMEXP_OK;
    return hx_require_entry_memory(*bytes, ctx);
}

static void build_mantissa(fmpz_t out, const literal *x)
{
    const hx_span pieces[2] = {x->whole, x->fraction};
    const size_t word_digits = x->radix == 10 ? 19 : 16; /* that 64 bits hold */
    if (x->whole.length + x->fraction.length <= word_digits) {
        ulong value = 0;
        for (int k = 0; k < 2; k++)
            for (size_t i = 0; i < pieces[k].length; i++)
                value = value * (ulong)x->radix + (ulong)digit_value(pieces[k].data[i]);
        fmpz_set_ui(out, value);
        return;
    }
    hx_text digits = {0};
    for (int k = 0; k < 2; k++)
        hx_text_append(&digits, pieces[k].data, pieces[k].length);
    fmpz_set_str(out, hx_text_string(&digits), x->radix);
    hx_text_clear(&digits);
}

static void build_literal(fmpq_t out, const literal *x)
{
    fmpq_one(out);
    if (x->radix == 0)
        return;
    build_mantissa(fmpq_numref(out), x);
    const slong places = (slong)x->fraction.length;
    if (fmpq_is_zero(out))
        return;
    if (x->radix == 10)
        hx_scale(out, 10, x->exponent - places);
    else
        hx_scale(out, 2, x->exponent - 4 * places);
}

static hamexp_status build_term(fmpq_t out, const term *t, hx_span text, slong scale,
                                hamexp_context *ctx)
{
    fmpq_zero(out);
    if (!t->present)
        return HAMEXP_OK;
    if (FLINT_MAX(FLINT_ABS(t->numerator.exponent), FLINT_ABS(t->denominator.exponent)) >
        scale * HX_MAX_INPUT_EXPONENT)
        return hx_fail(ctx, HAMEXP_LIMIT, "the exponent of %s is beyond the limit of +-%ld",
                       hx_quote(text).text, scale * HX_MAX_INPUT_EXPONENT);
    build_literal(out, &t->numerator);
    if (t->negative)
        fmpq_neg(out, out);
    if (t->denominator.radix == 0)
        return HAMEXP_OK;
    fmpq_t denominator;
    fmpq_init(denominator);
    build_literal(denominator, &t->denominator);
    const bool zero = fmpq_is_zero(denominator);
    if (!zero)
        fmpq_div(out, out, denominator);
    fmpq_clear(denominator);
    return zero ? hx_fail(ctx, HAMEXP_BAD_INPUT, "%s divides by zero", hx_quote(text).text)
                : HAMEXP_OK;
}

bool hx_is_non_finite(hx_span text)
{
    return !hx_is_number(text, 0) && hx_is_number(text, HX_NON_FINITE);
}

static const char *diagnose(hx_span text)
{
    if (hx_span_contains(text, "1.#"))
        return "is Microsoft's spelling of NaN or infinity, and no number";
    if (hx_is_non_finite(text))
        return "is not finite; NaN and infinity have no exact value";
    if (hx_span_is(text, HX_DOT_OPERATOR))
        return "is Julia's mark of an entry that is not stored; save Matrix(F) with writedlm";
    if (hx_span_contains(text, "...") || hx_span_contains(text, "\xe2\x80\xa6") ||
        hx_span_contains(text, "\xe2\x8b"))
        return "marks entries that were left out; print or save all of them";
    if (hx_span_contains(text, "/") &&
        (hx_span_ends(text, "j") || hx_span_ends(text, "i") || hx_span_ends(text, "im")))
        return "has two meanings, as its imaginary unit may be part of the denominator; write a "
               "decimal, or the unit first as in 1j/2";
    if (hx_span_contains(text, "*") || hx_span_contains(text, "^") || hx_span_contains(text, "(") ||
        hx_span_contains(text, "pi"))
        return "is not a number; expressions are not evaluated, so write out the digits";
    return "is not a number";
}

hamexp_status hx_refuse_number(hx_span text, hamexp_context *ctx)
{
    text = hx_span_trim(text);
    if (text.length == 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "an empty place where a number should be");
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s %s", hx_quote(text).text, diagnose(text));
}

hamexp_status hx_parse_number(hx_number *out, hx_span text, unsigned flags, hamexp_context *ctx)
{
    const slong scale = flags & HX_LONG_NUMBERS ? LONG_FACTOR : 1;
    term parts[2];
    text = hx_span_trim(text);
    if (!scan(parts, text, flags))
        return hx_refuse_number(text, ctx);
    if ((slong)text.length > scale * HX_MAX_NUMBER_LENGTH)
        return hx_fail(ctx, HAMEXP_LIMIT, "a number of %zu characters is above the limit of %ld",
                       text.length, scale * HX_MAX_NUMBER_LENGTH);
    out->is_complex = parts[1].present;
    for (int k = 0; k < 2; k++)
        out->special[k] =
            parts[k].negative ? -parts[k].numerator.special : parts[k].numerator.special;
    const hamexp_status status = build_term(out->re, parts, text, scale, ctx);
    return status ? status : build_term(out->im, parts + 1, text, scale, ctx);
}

void hx_number_init(hx_number *number)
{
    *number = (hx_number){0};
    fmpq_init(number->re);
    fmpq_init(number->im);
}

void hx_number_set(hx_number *out, const hx_number *number)
{
    fmpq_set(out->re, number->re);
    fmpq_set(out->im, number->im);
    out->is_complex = number->is_complex;
    memcpy(out->special, number->special, sizeof out->special);
}

bool hx_number_is_finite(const hx_number *number)
{
    return isfinite(number->special[0]) && isfinite(number->special[1]);
}

void hx_number_clear(hx_number *number)
{
    fmpq_clear(number->re);
    fmpq_clear(number->im);
}

hamexp_status hx_parse_real(fmpq_t out, hx_span text, unsigned flags, hamexp_context *ctx)
{
    hx_number number;
    hx_number_init(&number);
    hamexp_status status = hx_parse_number(&number, text, flags, ctx);
    if (!status && number.is_complex)
        status =
            hx_fail(ctx, HAMEXP_BAD_INPUT, "%s is complex, but must be real", hx_quote(text).text);
    fmpq_swap(out, number.re);
    hx_number_clear(&number);
    return status;
}

hamexp_status hx_parse_count_with(uint64_t *out, hx_real_parser *parse, hx_span text,
                                  hamexp_context *ctx)
{
    fmpq_t x;
    fmpq_init(x);
    hamexp_status status = parse(x, text, 0, ctx);
    if (!status && (fmpq_sgn(x) < 0 || !fmpz_is_one(fmpq_denref(x))))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT, "%s is not a whole number from 0 up",
                         hx_quote(text).text);
    *out = !status && fmpz_abs_fits_ui(fmpq_numref(x)) ? fmpz_get_ui(fmpq_numref(x)) : UINT64_MAX;
    fmpq_clear(x);
    return status;
}

hamexp_status hx_parse_count(uint64_t *out, hx_span text, hamexp_context *ctx)
{
    return hx_parse_count_with(out, hx_parse_real, text, ctx);
}

void hx_print_entry(hx_text *text, const hamexp_matrix *matrix, slong i, slong j)
{
    hx_print_exact(text, fmpq_mat_entry(matrix->re, i, j));
    if (!matrix->is_complex)
        return;
    if (fmpq_sgn(fmpq_mat_entry(matrix->im, i, j)) >= 0)
        hx_text_char(text, '+');
    hx_print_exact(text, fmpq_mat_entry(matrix->im, i, j));
    hx_text_char(text, 'i');
}
