#include "solver/expansion.h"

#include "solver/route.h"

const hx_expansion *hx_solver_expansion(const hx_solver *solver)
{
    return &solver->expansion;
}

hamexp_status hx_expand_coefficients(hx_solver *solver, slong prec, slong max_bits,
                                     hamexp_context *ctx)
{
    const hamexp_status status = hx_spectral_prepare(&solver->spectral, prec, max_bits, ctx);
    solver->expansion.spectrum = solver->system.spectrum;
    solver->expansion.units = solver->spectral.units;
    return status;
}

/* Whether the exact test could show anything: the last term of some root may be absent, or there
 * is no root but 0. */
static bool may_be_special(arb_srcptr weights, const hx_spectrum *spectrum)
{
    if (spectrum->root_count == 1 && acb_is_zero(spectrum->roots[0].value))
        return true;
    for (slong r = 0; r < spectrum->root_count; r++) {
        const slong width = hx_root_width(spectrum->roots + r);
        weights += width * spectrum->roots[r].multiplicity;
        if (arb_contains_zero(weights - 1) && arb_contains_zero(weights - width))
            return true;
    }
    return false;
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

static hamexp_status expand_value(hx_solver *solver, slong value, slong prec, hamexp_context *ctx)
{
    const hx_expansion *expansion = &solver->expansion;
    hamexp_status status = hx_spectral_weigh(&solver->spectral, value, prec, ctx);
    if (status || !may_be_special(expansion->weights[value], expansion->spectrum))
        return status;
    const hx_parts *parts = NULL;
    status = hx_exact_parts(&parts, &solver->exact, value, ctx);
    if (status)
        return status;
    drop_absent(expansion->weights[value], expansion->spectrum, parts);
    if (parts->is_polynomial && fmpq_poly_degree(parts->polynomial) <= 0)
        expansion->constants[value] = parts->polynomial;
    return HAMEXP_OK;
}

hamexp_status hx_expand_values(hx_solver *solver, slong prec, hamexp_context *ctx)
{
    const hx_system *system = &solver->system;
    const slong allowance = HX_ALLOWANCE_FACTOR * (prec + system->order * system->length);
    const slong max_bits = hx_max_bits(ctx, allowance);
    if (prec > max_bits)
        return hx_precision_limit(ctx, max_bits, "prepare a kernel");
    hx_begin(ctx, "weighing the eigenvalues", prec);
    hamexp_status status = hx_expand_coefficients(solver, prec, max_bits, ctx);
    for (slong i = 0; i < system->quantity.count && !status; i++)
        status = expand_value(solver, system->by_column[i], prec, ctx);
    hx_end(ctx);
    return status;
}

hamexp_status hx_expand_exactly(const fmpq_poly_struct **w, slong *terms, hx_solver *solver,
                                slong value, slong factor, hamexp_context *ctx)
{
    const hx_parts *parts = NULL;
    const hamexp_status status = hx_exact_parts(&parts, &solver->exact, value, ctx);
    if (status)
        return status;
    *terms = parts->terms[factor];
    *w = *terms > 1 ? hx_exact_weights(&solver->exact, value, factor) : NULL;
    return HAMEXP_OK;
}

bool hx_expansion_pays(const hx_solver *solver, slong fewest, slong prec, const hamexp_context *ctx)
{
    /* The tau are not known yet, so take |A tau| as a moderate 2^4. */
    const hx_work work = {.prec = prec, .size = 4, .values = solver->system.quantity.count};
    return solver->system.tau_power == 0 && solver->taus_ahead + solver->taus_done >= fewest &&
           hx_prefers_spectral(solver, work, ctx);
}

slong hx_expansion_lost_bits(const hx_solver *solver)
{
    return solver->lost_bits[HAMEXP_SPECTRAL];
}
