/* The errors of a row of a code's values against the true ones.  docs/validate.md defines them. */
#ifndef HX_GRADE_ERRORS_H
#define HX_GRADE_ERRORS_H

#include "core/rounding.h"
#include "solver/quantity.h"

/* The true values are rounded to this many bits: enough for a double's error to 20 digits. */
#define HX_TRUE_BITS 120

/* For differences and norms, which it keeps all but exact. */
#define HX_MEASURE_BITS 256

/* The figures of one row. */
typedef struct {
    double ulp;   /* the most that a value is off */
    slong value;  /* that has it */
    double truth; /* of that value */
    slong false_zeros;
    double zero_ulp;
    bool non_finite; /* NaN, or an infinity that is no overflow of the true value */
    slong overflows; /* true values that round to an infinity */
    bool rounded;    /* every value is the true one, to nearest */

    double error, defect;
    double overflow_error; /* of the finite numbers in the place of overflows, by themselves */

    /* For the terms x_k of a sum; otherwise 0. */
    double cancellation; /* sum |x_k| |F^k| / |M| */
    double term_error;   /* sum |error of x_k| |F^k| / sum |x_k| |F^k| */
} hx_errors;

/* A row beside its truth.  An entry is one value, or the two parts of a complex one. */
typedef struct {
    hx_quantity quantity;
    hx_target format; /* in which the code works */
    arb_ptr truth, differences;
    mag_t norm; /* that `error` is relative to; at least the smallest normal number */
    hx_errors errors;
    bool near_tie; /* then errors.rounded is in doubt, and a closer look must settle it */
} hx_comparison;

void hx_comparison_init(hx_comparison *c, const hx_quantity *quantity, hamexp_ieee format);
void hx_comparison_clear(hx_comparison *c);

/* Once `truth` is set: the differences, `norm`, and all figures but the defect and those of a sum.
 */
void hx_compare_values(hx_comparison *c, const double *row);

/* Whether a true value rounds to an infinity.  Such a one has no part in a norm, where it would
 * hide any error in the others. */
bool hx_overflows(const hx_comparison *c, slong value);

/* Once the values are compared: whether it does, and the row has that infinity. */
bool hx_is_right_infinity(const hx_comparison *c, slong value);

/* Sets `norm` and the error anew, for these `count` true values and their differences. */
void hx_compare_norms(hx_comparison *c, arb_srcptr truth, arb_srcptr differences, slong count);

/* |N^T J N - J| / |M|^2 for N = M + differences. */
double hx_symplectic_defect(const hx_comparison *c, arb_srcptr m, arb_srcptr differences,
                            hamexp_form form);

/* The modulus of one entry, and the Euclidean norm of `count` values. */
void hx_entry_size(mag_t size, arb_srcptr values, slong entry, slong parts);
void hx_values_norm(arb_t norm, arb_srcptr values, slong count);

void hx_get_entry(acb_t out, arb_srcptr values, slong entry, slong parts);

/* The midpoint, with overflow to infinity. */
static inline double hx_to_double(const arb_t x)
{
    return arf_get_d(arb_midref(x), ARF_RND_NEAR);
}

/* a / b, with overflow to infinity and underflow to 0. */
double hx_mag_ratio(const mag_t a, const mag_t b);

#endif
