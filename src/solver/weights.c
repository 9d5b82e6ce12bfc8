#include "solver/weights.h"

/* Whether the last term of some root may be absent, or there is no root but 0. */
static bool may_be_special(arb_srcptr weights, const hx_spectrum *spectrum)
{
    bool special = spectrum->root_count == 1 && acb_is_zero(spectrum->roots[0].value);
    for (slong r = 0; r < spectrum->root_count && !special; r++) {
        const slong width = hx_root_width(spectrum->roots + r);
        weights += width * spectrum->roots[r].multiplicity;
        special = arb_contains_zero(weights - 1) && arb_contains_zero(weights - width);
    }
    return special;
}

static void drop_absent(arb_ptr weights, const hx_spectrum *spectrum, const hx_parts *parts)
{
    for (slong r = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        const slong width = hx_root_width(root), kept = parts->terms[root->factor];
        _arb_vec_zero(weights + width * kept, width * (root->multiplicity - kept));
        weights += width * root->multiplicity;
    }
}

hamexp_status hx_weigh_all(const fmpq_poly_struct **constants, hx_spectral *spectral,
                           hx_exact *exact, slong prec, hamexp_context *ctx)
{
    const hx_system *system = spectral->system;
    const slong max_bits = hx_max_bits(ctx, 4 * prec + 4 * system->order * system->length);
    if (prec > max_bits)
        return hx_precision_limit(ctx, max_bits, "prepare a kernel");
    hamexp_status status = hx_spectral_prepare(spectral, prec, max_bits, ctx);
    for (slong i = 0; i < system->count && !status; i++) {
        const slong value = system->by_column[i];
        const hx_parts *parts = NULL;
        status = hx_spectral_weigh(spectral, value, prec, ctx);
        if (!status && may_be_special(spectral->weights[value], system->spectrum))
            status = hx_exact_parts(&parts, exact, value, ctx);
        if (parts)
            drop_absent(spectral->weights[value], system->spectrum, parts);
        constants[value] = parts && parts->is_polynomial && fmpq_poly_degree(parts->polynomial) <= 0
                               ? parts->polynomial
                               : NULL;
    }
    return status;
}
