#include "formula/radical.h"

#include "matrix/charpoly.h"

static void shift(fmpq_poly_t out, const fmpq_poly_t w, const fmpq_t centre)
{
    fmpq_poly_t line;
    fmpq_poly_init(line);
    fmpq_poly_set_fmpq(line, centre);
    fmpq_poly_set_coeff_si(line, 1, 1);
    fmpq_poly_compose(out, w, line);
    fmpq_poly_clear(line);
}

static void centre_factor(fmpq_poly_t out, fmpq_t centre, const fmpz_poly_t factor)
{
    const slong degree = fmpz_poly_degree(factor);
    fmpq_poly_set_fmpz_poly(out, factor);
    fmpq_poly_make_monic(out, out);
    fmpq_poly_get_coeff_fmpq(centre, out, degree - 1);
    fmpq_neg(centre, centre);
    fmpz_mul_si(fmpq_denref(centre), fmpq_denref(centre), degree);
    fmpq_canonicalise(centre);
    shift(out, out, centre);
}

bool hx_has_radicals(const fmpz_poly_t factor)
{
    if (fmpz_poly_degree(factor) != 4)
        return fmpz_poly_degree(factor) <= 2;
    fmpq_poly_t centred;
    fmpq_t centre;
    fmpq_poly_init(centred);
    fmpq_init(centre);
    centre_factor(centred, centre, factor);
    const bool even = hx_is_even(centred);
    fmpq_poly_clear(centred);
    fmpq_clear(centre);
    return even;
}

/* a + b sqrt|radicand|. */
static hx_expr surd(hx_pool *pool, hx_expr a, hx_expr b, const fmpq_t radicand)
{
    fmpq_t size;
    fmpq_init(size);
    fmpq_abs(size, radicand);
    hx_expr x = hx_sum(pool, a, hx_product(pool, b, hx_square_root(pool, size)));
    fmpq_clear(size);
    return x;
}

/* The square root of `sign` times a real y. */
static hx_expr real_root(hx_pool *pool, const hx_radical *root, int sign)
{
    fmpq_t x;
    fmpq_init(x);
    fmpq_mul_si(x, root->mean, sign);
    hx_expr result =
        fmpq_is_zero(root->radicand)
            ? hx_square_root(pool, x)
            : hx_function(pool, "sqrt",
                          surd(pool, hx_rational(pool, x),
                               hx_integer(pool, sign == root->sign ? 1 : -1), root->radicand));
    fmpq_clear(x);
    return result;
}

/* sqrt((|y| + sign Re y) / 2): the size of the real or the imaginary part of sqrt(y). */
static hx_expr complex_root(hx_pool *pool, const hx_radical *root, int sign)
{
    fmpq *t = _fmpq_vec_init(2);
    fmpq_mul(t, root->mean, root->mean);
    fmpq_sub(t, t, root->radicand);
    fmpq_div_2exp(t, t, 2);
    fmpq_mul_si(t + 1, root->mean, sign);
    fmpq_div_2exp(t + 1, t + 1, 1);
    hx_expr modulus = hx_square_root(pool, t), result;
    if (modulus->kind == HX_RATIONAL) {
        fmpq_add(t, modulus->value, t + 1);
        result = hx_square_root(pool, t);
    } else {
        result = hx_function(pool, "sqrt", hx_sum(pool, modulus, hx_rational(pool, t + 1)));
    }
    _fmpq_vec_clear(t, 2);
    return result;
}

static int certain_sign(const arb_t x)
{
    return arb_is_positive(x) - arb_is_negative(x);
}

/* Sets sign and side from the ball; side stays 0 where z - c is imaginary. */
static bool identify(hx_radical *root, const acb_t value, slong prec)
{
    acb_t z, shifted;
    acb_init(z);
    acb_init(shifted);
    acb_set_fmpq(shifted, root->centre, prec);
    acb_sub(z, value, shifted, prec);
    const bool complex_y = fmpq_sgn(root->radicand) < 0, has_side = complex_y || acb_is_real(value);
    root->side = has_side ? certain_sign(acb_realref(z)) : 0;
    acb_sqr(z, z, prec);
    acb_set_fmpq(shifted, root->mean, prec);
    acb_sub(z, z, shifted, prec);
    root->sign = fmpq_is_zero(root->radicand) ? 1
                 : complex_y                  ? root->side
                                              : certain_sign(acb_realref(z));
    acb_clear(z);
    acb_clear(shifted);
    return root->sign != 0 && (root->side != 0 || !has_side);
}

bool hx_radical_init(hx_radical *root, hx_pool *pool, const fmpz_poly_t factor, const acb_t value,
                     slong prec)
{
    const slong degree = fmpz_poly_degree(factor);
    fmpq_poly_t centred;
    fmpq_poly_init(centred);
    fmpq_init(root->centre);
    fmpq_init(root->mean);
    fmpq_init(root->radicand);
    centre_factor(centred, root->centre, factor);
    fmpq_poly_neg(centred, centred);
    fmpq_poly_get_coeff_fmpq(root->mean, centred, degree == 4 ? 2 : 0);
    if (degree == 4) {
        fmpq_div_2exp(root->mean, root->mean, 1);
        fmpq_poly_get_coeff_fmpq(root->radicand, centred, 0);
        fmpq_addmul(root->radicand, root->mean, root->mean);
    }
    fmpq_poly_clear(centred);

    root->offset = root->im = hx_integer(pool, 0);
    root->sign = root->side = 1;
    if (degree > 1 && !identify(root, value, prec))
        return false;
    if (fmpq_sgn(root->radicand) < 0) {
        root->offset = complex_root(pool, root, 1);
        root->im = complex_root(pool, root, -1);
    } else if (root->side != 0) {
        root->offset = real_root(pool, root, 1);
    } else {
        root->im = real_root(pool, root, -1);
    }
    if (root->side < 0)
        root->offset = hx_negative(pool, root->offset);
    root->re = hx_sum(pool, hx_rational(pool, root->centre), root->offset);
    return true;
}

void hx_radical_clear(hx_radical *root)
{
    fmpq_clear(root->centre);
    fmpq_clear(root->mean);
    fmpq_clear(root->radicand);
}

/* The real and the imaginary part of c[0] + c[2] y, or of y times that. */
static void linear_in_y(hx_expr parts[2], hx_pool *pool, const hx_radical *root, const fmpq *c,
                        bool times_y)
{
    fmpq *t = _fmpq_vec_init(4); /* t[0] + t[1] sign sqrt(radicand) */
    fmpq_set(t, c);
    fmpq_addmul(t, c + 2, root->mean);
    fmpq_set(t + 1, c + 2);
    if (times_y) {
        fmpq_mul(t + 2, t + 1, root->radicand);
        fmpq_addmul(t + 2, t, root->mean);
        fmpq_addmul(t, t + 1, root->mean);
        fmpq_swap(t + 1, t);
        fmpq_swap(t, t + 2);
    }
    fmpq_mul_si(t + 1, t + 1, root->sign);
    const bool is_real = fmpq_sgn(root->radicand) >= 0;
    hx_expr zero = hx_integer(pool, 0), a = hx_rational(pool, t);
    hx_expr b = surd(pool, zero, hx_rational(pool, t + 1), root->radicand);
    parts[0] = is_real ? hx_sum(pool, a, b) : a;
    parts[1] = is_real ? zero : b;
    _fmpq_vec_clear(t, 4);
}

void hx_radical_evaluate(hx_expr parts[2], hx_pool *pool, const hx_radical *root,
                         const fmpq_poly_t w)
{
    fmpq_poly_t centred;
    fmpq *c = _fmpq_vec_init(4);
    fmpq_poly_init(centred);
    shift(centred, w, root->centre);
    for (slong k = 0; k < 4; k++)
        fmpq_poly_get_coeff_fmpq(c + k, centred, k);
    hx_expr b[2];
    linear_in_y(parts, pool, root, c, false);
    if (root->side == 0) { /* i w B = -i (y B) / w, which gives the paper's sin(w tau) / w */
        linear_in_y(b, pool, root, c + 1, true);
        parts[1] = hx_negative(pool, hx_quotient(pool, b[0], root->im));
    } else {
        linear_in_y(b, pool, root, c + 1, false);
        parts[0] = hx_sum(pool, hx_sum(pool, parts[0], hx_product(pool, b[0], root->offset)),
                          hx_negative(pool, hx_product(pool, b[1], root->im)));
        parts[1] = hx_sum(pool, hx_sum(pool, parts[1], hx_product(pool, b[1], root->offset)),
                          hx_product(pool, b[0], root->im));
    }
    fmpq_poly_clear(centred);
    _fmpq_vec_clear(c, 4);
}
