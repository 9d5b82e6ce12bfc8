#include "solver/spectral.h"

void hx_spectral_init(hx_spectral *spectral, hx_system *system)
{
    *spectral = (hx_spectral){.system = system,
                              .weights = hx_array(system->quantity.count, sizeof(arb_ptr)),
                              .weight_prec = hx_array(system->quantity.count, sizeof(slong))};
}

void hx_spectral_clear(hx_spectral *spectral)
{
    const slong n = spectral->system->order;
    for (slong value = 0; value < spectral->system->quantity.count; value++)
        if (spectral->weights[value])
            _arb_vec_clear(spectral->weights[value], n);
    if (spectral->units)
        _arb_vec_clear(spectral->units, n * n);
    flint_free(spectral->weights);
    flint_free(spectral->weight_prec);
}

/* series = series * (a + h), to m terms. */
static void multiply_linear(acb_ptr series, const acb_t a, slong m, slong prec)
{
    for (slong i = m - 1; i >= 0; i--) {
        acb_mul(series + i, series + i, a, prec);
        if (i > 0)
            acb_add(series + i, series + i, series + i - 1, prec);
    }
}

/* h^m / p(root + h), from the other roots.  A product of gaps loses fewer bits near a cluster
 * than the expanded polynomial would. */
static void inverse_series(acb_ptr out, const hx_spectrum *spectrum, slong r, slong prec)
{
    const slong m = spectrum->roots[r].multiplicity;
    acb_ptr product = _acb_vec_init(m);
    acb_t gap;
    acb_init(gap);
    acb_one(product);
    for (slong other = 0; other < 2 * spectrum->root_count; other++) {
        if (other == 2 * r || !hx_spectrum_get(gap, spectrum, other))
            continue;
        acb_sub(gap, spectrum->roots[r].value, gap, prec);
        for (slong k = 0; k < spectrum->roots[other / 2].multiplicity; k++)
            multiply_linear(product, gap, m, prec);
    }
    _acb_poly_inv_series(out, product, m, m, prec);
    acb_clear(gap);
    _acb_vec_clear(product, m);
}

/* The weights of one root in each x_k, by the paper's downward recurrence n_(k-1) = z n_k + a_k,
 * applied to the series of n_k(root + h) h^m / p(root + h). */
static void weigh_root(arb_ptr units, const hx_system *system, arb_srcptr a, slong r, slong prec)
{
    const hx_root *root = system->spectrum->roots + r;
    const slong m = root->multiplicity, n = system->order;
    acb_ptr inverse = _acb_vec_init(m), series = _acb_vec_init(m);
    inverse_series(inverse, system->spectrum, r, prec);
    _acb_vec_set(series, inverse, m);
    for (slong k = n - 1; k >= 0; k--) {
        for (slong j = 0; j < m; j++) {
            acb_srcptr w = series + m - 1 - j;
            if (hx_root_is_real(root)) {
                arb_set(units + k * n + j, acb_realref(w));
            } else { /* with the conjugate root: 2 Re(w exp(i b tau)) */
                arb_mul_si(units + k * n + 2 * j, acb_realref(w), 2, prec);
                arb_mul_si(units + k * n + 2 * j + 1, acb_imagref(w), -2, prec);
            }
        }
        multiply_linear(series, root->value, m, prec);
        for (slong i = 0; i < m; i++)
            acb_addmul_arb(series + i, inverse + i, a + k, prec);
    }
    _acb_vec_clear(inverse, m);
    _acb_vec_clear(series, m);
}

/* Bits that the weights are expected to lose: a few for each step of the recurrence and, where a
 * value sums over the powers of A, those that a cluster cancels.  It affects only the time. */
static slong expected_loss(const hx_system *system)
{
    const slong loss = 16 + 2 * system->order;
    const bool is_one_weight = system->is_companion && !hx_quantity_is_complex(&system->quantity);
    return is_one_weight ? loss : loss + system->spectrum->cluster_bits;
}

hamexp_status hx_spectral_prepare(hx_spectral *spectral, slong prec, slong max_bits,
                                  hamexp_context *ctx)
{
    if (spectral->unit_prec >= prec)
        return HAMEXP_OK;
    hx_system *system = spectral->system;
    const slong n = system->order;
    hamexp_status status = hx_system_factor(system, ctx);
    if (!status)
        status = hx_spectrum_refine(system->spectrum, 1, max_bits, ctx);
    if (status)
        return status;
    const slong work = prec + expected_loss(system) + system->spectrum->gap_bits;
    /* The units, and generously 40 balls a root for its series and the root finder. */
    status = hx_require_memory(ctx, hx_ball_bytes(n * n + 40 * n, work), "the weights");
    if (!status)
        status = hx_spectrum_refine(system->spectrum, work, max_bits, ctx);
    if (status)
        return status;

    arb_ptr a = _arb_vec_init(n);
    for (slong k = 0; k < n; k++)
        arb_fmpz_div_fmpz(a + k, fmpq_poly_numref(system->polynomial) + k,
                          fmpq_poly_denref(system->polynomial), work);
    if (!spectral->units)
        spectral->units = _arb_vec_init(n * n);
    for (slong r = 0, term = 0; r < system->spectrum->root_count && !status; r++) {
        const hx_root *root = system->spectrum->roots + r;
        weigh_root(spectral->units + term, system, a, r, work);
        status = hx_poll(ctx);
        term += hx_term_count(root);
    }
    _arb_vec_clear(a, n);
    if (!status)
        spectral->unit_prec = prec;
    return status;
}

hamexp_status hx_spectral_weigh(hx_spectral *spectral, slong value, slong prec, hamexp_context *ctx)
{
    if (spectral->weight_prec[value] >= prec)
        return HAMEXP_OK;
    hx_system *system = spectral->system;
    const slong n = system->order, work = prec + expected_loss(system);
    const double before =
        spectral->weights[value] ? hx_ball_bytes(n, spectral->weight_prec[value]) : 0;
    const double bytes = spectral->bytes + hx_ball_bytes(n, prec) - before;
    const hx_moments *moments = NULL;
    hamexp_status status = hx_require_memory(ctx, bytes, "the weights");
    if (!status)
        status = hx_system_moments(&moments, system, hx_system_column(system, value), ctx);
    if (status)
        return status;

    if (!spectral->weights[value])
        spectral->weights[value] = _arb_vec_init(n);
    arb_ptr c = _arb_vec_init(n);
    for (slong k = 0; k < n; k++)
        arb_fmpz_div_fmpz(c + k,
                          fmpz_mat_entry(moments->numerators, k, hx_system_row(system, value)),
                          moments->denominators + k, work);
    for (slong term = 0; term < n; term++) {
        arb_ptr weight = spectral->weights[value] + term;
        arb_dot(weight, NULL, 0, c, 1, spectral->units + term, n, n, work);
        arb_set_round(weight, weight, prec);
        spectral->weight_size =
            FLINT_MAX(spectral->weight_size, arf_abs_bound_lt_2exp_si(arb_midref(weight)));
    }
    _arb_vec_clear(c, n);
    spectral->weight_prec[value] = prec;
    spectral->bytes = bytes;
    return HAMEXP_OK;
}

void hx_spectral_sum(arb_t out, const hx_spectral *spectral, slong value, arb_srcptr basis,
                     const slong *terms, slong prec)
{
    const hx_spectrum *spectrum = spectral->system->spectrum;
    arb_srcptr weights = spectral->weights[value];
    if (!terms) {
        arb_dot(out, NULL, 0, weights, 1, basis, 1, spectrum->degree, prec);
        return;
    }
    arb_zero(out);
    for (slong r = 0, first = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        const slong width = hx_root_width(root);
        arb_dot(out, out, 0, weights + first, 1, basis + first, 1, width * terms[root->factor],
                prec);
        first += width * root->multiplicity;
    }
}
