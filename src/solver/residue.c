#include "solver/residue.h"

fmpq_poly_struct *hx_poly_vec_init(slong count)
{
    fmpq_poly_struct *vector = hx_array(count, sizeof *vector);
    for (slong i = 0; i < count; i++)
        fmpq_poly_init(vector + i);
    return vector;
}

void hx_poly_vec_clear(fmpq_poly_struct *vector, slong count)
{
    for (slong i = 0; i < count; i++)
        fmpq_poly_clear(vector + i);
    flint_free(vector);
}

/* Coefficients first ... first + count - 1 of g(z + h), modulo f. */
static fmpq_poly_struct *taylor(const fmpq_poly_t g, const fmpq_poly_t f, slong first, slong count)
{
    fmpq_poly_struct *series = hx_poly_vec_init(count);
    fmpq_poly_t term;
    fmpq_poly_init(term);
    fmpq_poly_set(term, g);
    for (slong i = 0; i < first + count; i++) {
        if (i >= first)
            fmpq_poly_rem(series + i - first, term, f);
        fmpq_poly_derivative(term, term);
        fmpq_poly_scalar_div_si(term, term, i + 1);
    }
    fmpq_poly_clear(term);
    return series;
}

/* The sum of a_l b_(i-l) over first <= l <= i, modulo f. */
static void convolve(fmpq_poly_t out, const fmpq_poly_struct *a, const fmpq_poly_struct *b,
                     slong first, slong i, const fmpq_poly_t f)
{
    fmpq_poly_zero(out);
    for (slong l = first; l <= i; l++)
        fmpq_poly_addmul(out, a + l, b + i - l);
    fmpq_poly_rem(out, out, f);
}

void hx_pole_init(hx_pole *pole, const fmpq_poly_t p, const fmpz_poly_t f, slong m)
{
    fmpq_poly_init(pole->factor);
    fmpq_poly_set_fmpz_poly(pole->factor, f);
    pole->multiplicity = m;
    pole->inverse = hx_poly_vec_init(m);

    fmpq_poly_struct *series = taylor(p, pole->factor, m, m);
    fmpq_poly_t one, sum;
    fmpq_poly_init(one);
    fmpq_poly_init(sum);
    fmpq_poly_xgcd(one, pole->inverse, sum, series, pole->factor);
    for (slong i = 1; i < m; i++) {
        convolve(sum, series, pole->inverse, 1, i, pole->factor);
        fmpq_poly_mul(sum, sum, pole->inverse);
        fmpq_poly_neg(sum, sum);
        fmpq_poly_rem(pole->inverse + i, sum, pole->factor);
    }
    fmpq_poly_clear(one);
    fmpq_poly_clear(sum);
    hx_poly_vec_clear(series, m);
}

void hx_pole_clear(hx_pole *pole)
{
    fmpq_poly_clear(pole->factor);
    hx_poly_vec_clear(pole->inverse, pole->multiplicity);
}

void hx_pole_weights(fmpq_poly_struct *w, const hx_pole *pole, const fmpq_poly_t u)
{
    const slong m = pole->multiplicity;
    fmpq_poly_struct *series = taylor(u, pole->factor, 0, m);
    for (slong j = 0; j < m; j++)
        convolve(w + j, series, pole->inverse, 0, m - 1 - j, pole->factor);
    hx_poly_vec_clear(series, m);
}
