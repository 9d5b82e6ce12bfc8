#include "grade/errors.h"

#include "matrix/symplectic.h"

#include <math.h>

#define PREC HX_MEASURE_BITS

void hx_comparison_init(hx_comparison *c, const hx_quantity *quantity, hamexp_ieee format)
{
    *c = (hx_comparison){.quantity = *quantity,
                         .format = hx_ieee_target(format, MPFR_RNDN),
                         .truth = _arb_vec_init(quantity->count),
                         .differences = _arb_vec_init(quantity->count)};
    mag_init(c->norm);
}

void hx_comparison_clear(hx_comparison *c)
{
    _arb_vec_clear(c->truth, c->quantity.count);
    _arb_vec_clear(c->differences, c->quantity.count);
    mag_clear(c->norm);
}

/* log2 of the format's unit in the last place at x. */
static slong ulp_exponent(const arb_t x, const hx_target *format)
{
    const slong exponent = arf_abs_bound_lt_2exp_si(arb_midref(x));
    return FLINT_MIN(FLINT_MAX(exponent, format->emin), format->emax) - format->digits;
}

/* The boundary is half a unit below 2^emax. */
bool hx_overflows(const hx_comparison *c, slong value)
{
    const hx_target *format = &c->format;
    arf_t boundary;
    arf_init(boundary);
    arf_set_ui_2exp_si(boundary, (UWORD(1) << (format->digits + 1)) - 1,
                       format->emax - format->digits - 1);
    const bool is_beyond = arf_cmpabs(arb_midref(c->truth + value), boundary) >= 0;
    arf_clear(boundary);
    return is_beyond;
}

bool hx_is_right_infinity(const hx_comparison *c, slong value)
{
    return c->errors.overflows > 0 && hx_overflows(c, value) && arb_is_zero(c->differences + value);
}

/* Sets the difference of one value, and returns it in units of 2^unit. */
static double compare_value(hx_comparison *c, slong v, double value, slong unit)
{
    arb_ptr difference = c->differences + v;
    arb_zero(difference);
    if (isinf(value) && hx_overflows(c, v) && (value > 0) == arb_is_positive(c->truth + v))
        return 0;
    if (!isfinite(value)) {
        c->errors.non_finite = true;
        return INFINITY;
    }
    arb_set_d(difference, value);
    arb_sub(difference, difference, c->truth + v, PREC);
    arb_mul_2exp_si(difference, difference, -unit);
    const double ulp = fabs(hx_to_double(difference));
    arb_mul_2exp_si(difference, difference, unit);
    /* A value that has rightly underflowed is no error, whatever it is multiplied by. */
    const bool is_subnormal = unit == c->format.emin - c->format.digits;
    if (ulp <= 0.5 && is_subnormal)
        arb_zero(difference);
    return ulp;
}

/* A finite number in the place of an overflow is measured too, but apart from the others. */
static void compare_norms_in_range(hx_comparison *c)
{
    const slong count = c->quantity.count;
    arb_ptr truth = _arb_vec_init(2 * count), differences = truth + count;
    slong in_range = 0, missed = 0; /* the first from the front, and the others from the back */
    for (slong v = 0; v < count; v++) {
        if (hx_is_right_infinity(c, v))
            continue;
        const bool overflows = hx_overflows(c, v);
        const slong place = overflows ? count - 1 - missed : in_range;
        if (overflows)
            missed++;
        else
            in_range++;
        arb_set(truth + place, c->truth + v);
        arb_set(differences + place, c->differences + v);
    }
    hx_compare_norms(c, truth + count - missed, differences + count - missed, missed);
    c->errors.overflow_error = c->errors.error;
    hx_compare_norms(c, truth, differences, in_range);
    c->errors.error = fmax(c->errors.error, c->errors.overflow_error);
    _arb_vec_clear(truth, 2 * count);
}

void hx_compare_values(hx_comparison *c, const double *row)
{
    hx_errors *e = &c->errors;
    *e = (hx_errors){.defect = NAN};
    /* A value that should be 0 has no last place of its own, and takes that of the largest. */
    slong largest = c->format.emin - c->format.digits;
    for (slong v = 0; v < c->quantity.count; v++) {
        if (hx_overflows(c, v))
            e->overflows++;
        else
            largest = FLINT_MAX(largest, ulp_exponent(c->truth + v, &c->format));
    }
    for (slong v = 0; v < c->quantity.count; v++) {
        const bool is_zero = arb_is_zero(c->truth + v);
        const slong unit = is_zero ? largest : ulp_exponent(c->truth + v, &c->format);
        const double ulp = compare_value(c, v, row[v], unit);
        if (is_zero && row[v] != 0) {
            e->false_zeros++;
            e->zero_ulp = fmax(e->zero_ulp, ulp);
        }
        if (v == 0 || ulp > e->ulp) {
            e->ulp = ulp;
            e->value = v;
        }
    }
    e->truth = hx_to_double(c->truth + e->value);
    /* A midpoint of the format has few bits, so rounding the truth to HX_TRUE_BITS cannot carry it
     * across one; only onto it. */
    e->rounded = e->false_zeros == 0 && e->ulp <= 0.5;
    c->near_tie = e->rounded && e->ulp == 0.5;
    if (e->overflows > 0)
        compare_norms_in_range(c);
    else
        hx_compare_norms(c, c->truth, c->differences, c->quantity.count);
}

void hx_values_norm(arb_t norm, arb_srcptr values, slong count)
{
    arb_approx_dot(norm, NULL, 0, values, 1, values, 1, count, PREC);
    arb_get_mid_arb(norm, norm);
    arb_sqrtpos(norm, norm, PREC);
}

void hx_compare_norms(hx_comparison *c, arb_srcptr truth, arb_srcptr differences, slong count)
{
    arb_t size, error;
    arb_init(size);
    arb_init(error);
    hx_values_norm(size, truth, count);
    if (arf_cmpabs_2exp_si(arb_midref(size), c->format.emin - 1) < 0) {
        arb_one(size);
        arb_mul_2exp_si(size, size, c->format.emin - 1);
    }
    arf_get_mag(c->norm, arb_midref(size));
    hx_values_norm(error, differences, count);
    arb_div(error, error, size, PREC);
    c->errors.error = c->errors.non_finite ? INFINITY : hx_to_double(error);
    arb_clear(size);
    arb_clear(error);
}

void hx_get_entry(acb_t out, arb_srcptr values, slong entry, slong parts)
{
    acb_set_arb(out, values + parts * entry);
    if (parts == 2)
        arb_set(acb_imagref(out), values + 2 * entry + 1);
}

/* |N^T J N - J|^2.  That matrix is antisymmetric, so its upper half gives half of this. */
static void find_squared_defect(arb_t square, arb_srcptr values, const hx_quantity *q,
                                hamexp_form form)
{
    const slong n = q->order;
    acb_ptr columns = _acb_vec_init(n * n), turned = _acb_vec_init(n * n); /* of N, and of J N */
    acb_t entry;
    acb_init(entry);
    for (slong i = 0; i < n; i++) {
        const slong partner = hx_form_partner(form, n, i), sign = hx_form_sign(form, n, i);
        for (slong j = 0; j < n; j++) {
            hx_get_entry(columns + j * n + i, values, i * n + j, q->parts);
            hx_get_entry(entry, values, partner * n + j, q->parts);
            acb_mul_si(turned + j * n + i, entry, sign, PREC);
        }
    }
    arb_zero(square);
    for (slong i = 0; i < n; i++) {
        for (slong j = i + 1; j < n; j++) {
            acb_approx_dot(entry, NULL, 0, columns + i * n, 1, turned + j * n, 1, n, PREC);
            if (j == hx_form_partner(form, n, i))
                arb_sub_si(acb_realref(entry), acb_realref(entry), hx_form_sign(form, n, i), PREC);
            arb_addmul(square, acb_realref(entry), acb_realref(entry), PREC);
            arb_addmul(square, acb_imagref(entry), acb_imagref(entry), PREC);
        }
    }
    arb_get_mid_arb(square, square);
    arb_mul_2exp_si(square, square, 1);
    _acb_vec_clear(columns, n * n);
    _acb_vec_clear(turned, n * n);
    acb_clear(entry);
}

double hx_symplectic_defect(const hx_comparison *c, arb_srcptr m, arb_srcptr differences,
                            hamexp_form form)
{
    if (c->errors.non_finite)
        return INFINITY;
    const slong n = c->quantity.order, count = n * n * c->quantity.parts;
    arb_ptr values = _arb_vec_init(count);
    arb_t defect, size;
    arb_init(defect);
    arb_init(size);
    _arb_vec_add(values, m, differences, count, PREC);
    find_squared_defect(defect, values, &c->quantity, form);
    arb_sqrtpos(defect, defect, PREC);
    arb_approx_dot(size, NULL, 0, m, 1, m, 1, count, PREC);
    arb_div(defect, defect, size, PREC);
    const double result = hx_to_double(defect);
    _arb_vec_clear(values, count);
    arb_clear(defect);
    arb_clear(size);
    return result;
}

void hx_entry_size(mag_t size, arb_srcptr values, slong entry, slong parts)
{
    arf_get_mag(size, arb_midref(values + parts * entry));
    if (parts == 1)
        return;
    mag_t imaginary;
    mag_init(imaginary);
    arf_get_mag(imaginary, arb_midref(values + 2 * entry + 1));
    mag_hypot(size, size, imaginary);
    mag_clear(imaginary);
}

double hx_mag_ratio(const mag_t a, const mag_t b)
{
    mag_t quotient;
    arf_t value;
    mag_init(quotient);
    arf_init(value);
    mag_div(quotient, a, b);
    arf_set_mag(value, quotient);
    const double result = arf_get_d(value, ARF_RND_NEAR);
    mag_clear(quotient);
    arf_clear(value);
    return result;
}
