#include "grade/printed.h"

#include "core/ieee.h"

#include <float.h>
#include <math.h>

/* Results as plain as 0, 1 and 0.5 say nothing of how they were printed. */
#define FEWEST_DIGITS 2

/* More places than any format prints. */
#define ALL_PLACES 1000

void hx_printed_init(hx_printed *printed)
{
    *printed = (hx_printed){.digits = {0, ALL_PLACES, 0},
                            .decimals = {-ALL_PLACES, ALL_PLACES, 0},
                            .are_singles = true};
}

/* x to so many digits; returns whether that reads back as `wanted`. */
static bool prints_as(hx_rounded *decimal, double x, double wanted, slong digits,
                      const hx_target *format)
{
    const hx_target target = hx_decimal_target(digits, MPFR_RNDN);
    fmpq_t exact, printed;
    fmpq_init(exact);
    fmpq_init(printed);
    hx_fmpq_set_double(exact, x);
    hx_round_rational(decimal, exact, &target);
    hx_rounded_get_fmpq(printed, decimal, 10);
    hx_fmpq_set_double(exact, wanted);
    const bool is_same = hx_round_in_place(printed, format) && fmpq_equal(printed, exact);
    fmpq_clear(exact);
    fmpq_clear(printed);
    return is_same;
}

/* The fewest digits that give a finite x other than 0, and the exponent of the last of them. */
static slong count_digits(slong *last, double x, const hx_target *format)
{
    hx_rounded decimal;
    hx_rounded_init(&decimal);
    slong digits = 1;
    while (!prints_as(&decimal, x, x, digits, format) && digits < DBL_DECIMAL_DIG)
        digits++;
    *last = decimal.exponent;
    hx_rounded_clear(&decimal);
    return digits;
}

/* Whether x is a number of binary32, or one printed to the digits that x has. */
static bool is_from_single(double x, slong digits, const hx_target *format)
{
    if (fabs(x) > FLT_MAX)
        return false;
    const double single = (float)x;
    if (single == x)
        return true;
    if (single == 0 || digits > DBL_DIG)
        return false;
    hx_rounded decimal;
    hx_rounded_init(&decimal);
    const bool is_its_print = prints_as(&decimal, single, x, digits, format);
    hx_rounded_clear(&decimal);
    return is_its_print;
}

/* The place after the point at which an error is at most half a unit, and a little. */
static slong right_decimals(double error)
{
    return error > 0 ? (slong)fmax(floor(-log10(1.999 * error)), -ALL_PLACES) : ALL_PLACES;
}

static void lower_right(hx_places *places, slong right, slong index)
{
    if (right >= places->right)
        return;
    places->right = right;
    places->poorest = index;
}

static void add_value(hx_printed *p, slong index, double value, double error,
                      const hx_target *format)
{
    const slong decimals = right_decimals(error);
    lower_right(&p->decimals, decimals, index);
    if (value == 0) {
        if (error > 0)
            lower_right(&p->digits, 0, index);
        return;
    }
    slong last = 0;
    const slong digits = count_digits(&last, value, format);
    p->digits.used = FLINT_MAX(p->digits.used, digits);
    p->decimals.used = FLINT_MAX(p->decimals.used, -last);
    lower_right(&p->digits, decimals + last + digits, index);
    if (digits > (format->digits == FLT_MANT_DIG ? FLT_DIG : DBL_DIG))
        p->is_in_full = true;
    if (p->are_singles)
        p->are_singles = is_from_single(value, digits, format);
}

/* Whether no further value could make the printing or the precision the explanation. */
static bool is_hopeless(const hx_printed *p)
{
    const bool is_too_far =
        p->digits.right < p->digits.used && p->decimals.right < p->decimals.used;
    return !p->are_singles && (is_too_far || p->is_in_full);
}

/* The row's tolerance as an absolute error, shared evenly among its values.  mag_get_d would not
 * do for the norm: it gives 2^-1000 for all below that, and infinity above 2^1000. */
static double share_of(double tolerance, const hx_comparison *c)
{
    mag_t share, root;
    mag_init(share);
    mag_init(root);
    mag_set_d(share, tolerance);
    mag_mul(share, share, c->norm);
    mag_set_d(root, sqrt((double)c->quantity.count));
    const double result = hx_mag_ratio(share, root);
    mag_clear(share);
    mag_clear(root);
    return result;
}

void hx_printed_add(hx_printed *printed, const hx_comparison *c, const double *row,
                    double tolerance)
{
    /* The code's own errors come on top of those of printing.  Each value gets only its share of
     * the tolerance, so that these cannot explain the row alone. */
    const double own = share_of(tolerance, c);
    for (slong v = 0; v < c->quantity.count && !is_hopeless(printed); v++) {
        const double error = fabs(hx_to_double(c->differences + v));
        const double excused = own + ldexp(fabs(row[v]), 2 - (int)c->format.digits);
        if (!isfinite(row[v]))
            continue;
        /* An error that has overflowed is not excused by an allowance that has. */
        add_value(printed, v, row[v], isinf(error) ? error : error - excused, &c->format);
    }
}

static bool has_few_digits(const hx_printed *printed)
{
    return printed->digits.used >= FEWEST_DIGITS && !printed->is_in_full;
}

bool hx_printed_explains_digits(const hx_printed *printed)
{
    return has_few_digits(printed) && printed->digits.right >= printed->digits.used;
}

bool hx_printed_explains_decimals(const hx_printed *printed)
{
    return has_few_digits(printed) && printed->decimals.used > 0 &&
           printed->decimals.right >= printed->decimals.used;
}

double hx_printed_tau_error(const hx_printed *printed, double tau, const hx_target *format)
{
    if (!has_few_digits(printed) || tau == 0 || !isfinite(tau))
        return 0;
    slong last = 0;
    const slong digits = count_digits(&last, tau, format);
    /* A last digit of 0 is not counted. */
    const bool is_as_long = digits == printed->digits.used || digits == printed->digits.used - 1;
    return is_as_long ? pow(10, (double)last) / 2 / fabs(tau) : 0;
}

double hx_half_last_place(double x, const hx_target *format)
{
    if (x == 0 || !isfinite(x))
        return 0;
    slong last = 0;
    const slong digits = count_digits(&last, x, format);
    const bool may_be_short = digits >= FEWEST_DIGITS && digits < DBL_DECIMAL_DIG;
    return may_be_short ? pow(10, (double)last) / 2 : 0;
}
