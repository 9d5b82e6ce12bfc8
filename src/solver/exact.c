#include "solver/exact.h"

void hx_exact_init(hx_exact *exact, hx_system *system)
{
    exact->system = system;
    exact->parts = hx_array(system->quantity.count, sizeof(hx_parts *));
    exact->poles = hx_array(system->order, sizeof(hx_pole *));
}

static void free_parts(hx_parts *parts, const hx_spectrum *spectrum)
{
    for (slong f = 0; f < spectrum->factor_count; f++)
        if (parts->weights[f])
            hx_poly_vec_clear(parts->weights[f], spectrum->factors[f].multiplicity);
    fmpq_poly_clear(parts->polynomial);
    fmpq_poly_clear(parts->numerator);
    flint_free(parts->weights);
    flint_free(parts->terms);
    flint_free(parts);
}

void hx_exact_clear(hx_exact *exact)
{
    for (slong value = 0; value < exact->system->quantity.count; value++)
        if (exact->parts[value])
            free_parts(exact->parts[value], exact->system->spectrum);
    for (slong f = 0; f < exact->system->order; f++) {
        if (exact->poles[f]) {
            hx_pole_clear(exact->poles[f]);
            flint_free(exact->poles[f]);
        }
    }
    flint_free(exact->parts);
    flint_free(exact->poles);
}

/* u = sum c_k n_k is the polynomial part of p(z) sum c_k / z^(k+1). */
static void find_numerator(fmpq_poly_t u, const hx_system *system, const hx_moments *moments,
                           slong row)
{
    const slong n = system->order;
    fmpq_poly_fit_length(u, n);
    fmpz *common = fmpq_poly_denref(u);
    for (slong k = n - 1; k >= 0; k--)
        if (!fmpz_divisible(common, moments->denominators + k))
            fmpz_lcm(common, common, moments->denominators + k);
    for (slong k = 0; k < n; k++) {
        fmpz *c = fmpq_poly_numref(u) + n - 1 - k;
        fmpz_divexact(c, common, moments->denominators + k);
        fmpz_mul(c, c, fmpz_mat_entry(moments->numerators, k, row));
    }
    _fmpq_poly_set_length(u, n);
    fmpq_poly_canonicalise(u);
    fmpq_poly_mul(u, u, system->polynomial);
    fmpq_poly_shift_right(u, u, n);
}

/* The order of the pole of u / p at the roots of one factor. */
static slong pole_order(const fmpq_poly_t u, const hx_factor *factor)
{
    fmpz_poly_t rest;
    fmpz_poly_init(rest);
    fmpq_poly_get_numerator(rest, u);
    slong order = factor->multiplicity;
    while (order > 0 && fmpz_poly_divides(rest, rest, factor->polynomial))
        order--;
    fmpz_poly_clear(rest);
    return order;
}

/* At the root 0 the weights are the first m coefficients of u / (p / z^m), reversed. */
static void find_polynomial_part(fmpq_poly_t out, const fmpq_poly_t u, const fmpq_poly_t p, slong m)
{
    fmpq_poly_t series;
    fmpq_t weight;
    fmpz_t factorial;
    fmpq_poly_init(series);
    fmpq_init(weight);
    fmpz_init(factorial);
    fmpq_poly_shift_right(series, p, m);
    fmpq_poly_div_series(out, u, series, m);
    fmpq_poly_swap(series, out);
    fmpq_poly_zero(out);
    for (slong j = 0; j < m; j++) {
        fmpq_poly_get_coeff_fmpq(weight, series, m - 1 - j);
        fmpz_fac_ui(factorial, (ulong)j);
        fmpq_div_fmpz(weight, weight, factorial);
        if (!fmpq_is_zero(weight))
            fmpq_poly_set_coeff_fmpq(out, j, weight);
    }
    fmpq_poly_clear(series);
    fmpq_clear(weight);
    fmpz_clear(factorial);
}

static hx_parts *find_parts(const hx_system *system, const hx_moments *moments, slong row)
{
    const hx_spectrum *spectrum = system->spectrum;
    hx_parts *parts = hx_array(1, sizeof *parts);
    parts->terms = hx_array(spectrum->factor_count, sizeof(slong));
    parts->weights = hx_array(spectrum->factor_count, sizeof(fmpq_poly_struct *));
    fmpq_poly_init(parts->polynomial);
    fmpq_poly_init(parts->numerator);
    find_numerator(parts->numerator, system, moments, row);

    slong most = 0;
    for (slong f = 0; f < spectrum->factor_count; f++) {
        const hx_factor *factor = spectrum->factors + f;
        parts->terms[f] = pole_order(parts->numerator, factor);
        if (!factor->is_zero)
            most = FLINT_MAX(most, parts->terms[f]);
        else if (parts->terms[f] > 0)
            find_polynomial_part(parts->polynomial, parts->numerator, system->polynomial,
                                 factor->multiplicity);
    }
    parts->is_polynomial = most == 0;
    /* Only hx_exact_weights needs the numerator again, and only at a multiple pole. */
    if (most <= 1)
        fmpq_poly_realloc(parts->numerator, 0);
    return parts;
}

hamexp_status hx_exact_parts(const hx_parts **parts, hx_exact *exact, slong value,
                             hamexp_context *ctx)
{
    hx_system *system = exact->system;
    if (!exact->parts[value]) {
        const hx_moments *moments = NULL;
        hamexp_status status = hx_system_factor(system, ctx);
        if (!status)
            status = hx_system_moments(&moments, system, hx_system_column(system, value), ctx);
        if (status)
            return status;
        exact->parts[value] = find_parts(system, moments, hx_system_row(system, value));
    }
    *parts = exact->parts[value];
    return HAMEXP_OK;
}

const fmpq_poly_struct *hx_exact_weights(hx_exact *exact, slong value, slong f)
{
    hx_parts *parts = exact->parts[value];
    const hx_factor *factor = exact->system->spectrum->factors + f;
    if (!exact->poles[f]) {
        exact->poles[f] = hx_array(1, sizeof(hx_pole));
        hx_pole_init(exact->poles[f], exact->system->polynomial, factor->polynomial,
                     factor->multiplicity);
    }
    if (!parts->weights[f]) {
        parts->weights[f] = hx_poly_vec_init(factor->multiplicity);
        hx_pole_weights(parts->weights[f], exact->poles[f], parts->numerator);
    }
    return parts->weights[f];
}

/* With two terms or more, W = sum w_j tau^j / j! can vanish at a particular tau. */
static bool vanishes(const fmpq_poly_struct *w, slong terms, const fmpq_t tau)
{
    fmpq_poly_t sum;
    fmpq_poly_init(sum);
    for (slong j = terms - 1; j >= 0; j--) {
        fmpq_poly_scalar_mul_fmpq(sum, sum, tau);
        fmpq_poly_scalar_div_si(sum, sum, j + 1);
        fmpq_poly_add(sum, sum, w + j);
    }
    const bool zero = fmpq_poly_is_zero(sum);
    fmpq_poly_clear(sum);
    return zero;
}

hamexp_status hx_exact_split(hx_split **split, hx_exact *exact, slong value, const fmpq_t tau,
                             hamexp_context *ctx)
{
    const hx_parts *parts = NULL;
    const hamexp_status status = hx_exact_parts(&parts, exact, value, ctx);
    if (status)
        return status;
    const hx_spectrum *spectrum = exact->system->spectrum;
    hx_split *out = hx_array(1, sizeof *out);
    out->terms = hx_array(spectrum->factor_count, sizeof(slong));
    out->is_rational = true;
    fmpq_init(out->rational);
    fmpq_poly_evaluate_fmpq(out->rational, parts->polynomial, tau);
    for (slong f = 0; f < spectrum->factor_count; f++) {
        if (spectrum->factors[f].is_zero || parts->terms[f] == 0)
            continue;
        if (parts->terms[f] > 1 &&
            vanishes(hx_exact_weights(exact, value, f), parts->terms[f], tau))
            continue;
        out->terms[f] = parts->terms[f];
        out->is_rational = false;
    }
    *split = out;
    return HAMEXP_OK;
}

void hx_split_free(hx_split *split)
{
    if (!split)
        return;
    fmpq_clear(split->rational);
    flint_free(split->terms);
    flint_free(split);
}
