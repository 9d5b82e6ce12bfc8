/* Eigenvalues of real and complex matrices, for the public interface. */
#include "core/guard.h"
#include "matrix/charpoly.h"
#include "spectrum/spectrum.h"

typedef struct {
    mpc_t *values;
    slong count, bits, max_bits;
    const hx_guard *guard;
    hamexp_context *ctx;
} collector;

static bool set_part(mpfr_ptr out, const arb_t x, const hx_guard *guard)
{
    arf_get_mpfr(out, arb_midref(x), MPFR_RNDN);
    return mpfr_zero_p(out) ||
           (mpfr_get_exp(out) >= guard->emin && mpfr_get_exp(out) <= guard->emax);
}

static hamexp_status collect(collector *c, const acb_t root, slong multiplicity)
{
    for (slong k = 0; k < multiplicity; k++) {
        mpc_ptr out = c->values[c->count++];
        if (!set_part(mpc_realref(out), acb_realref(root), c->guard) ||
            !set_part(mpc_imagref(out), acb_imagref(root), c->guard)) {
            mpc_set_nan(out);
            return hx_fail(c->ctx, HAMEXP_LIMIT,
                           "an eigenvalue is beyond the limit of MPFR's exponent range");
        }
    }
    return HAMEXP_OK;
}

static hamexp_status collect_real_polynomial(collector *c, const fmpq_poly_t polynomial)
{
    hx_spectrum spectrum;
    acb_t root;
    hx_spectrum_init(&spectrum, polynomial);
    acb_init(root);
    hamexp_status status = hx_spectrum_refine_parts(&spectrum, c->bits, c->max_bits, c->ctx);
    for (slong i = 0; i < 2 * spectrum.root_count && !status; i++)
        if (hx_spectrum_get(root, &spectrum, i))
            status = collect(c, root, spectrum.roots[i / 2].multiplicity);
    acb_clear(root);
    hx_spectrum_clear(&spectrum);
    return status;
}

static bool is_no_root(const fmpq_poly_t re, const fmpq_poly_t im, const acb_t z, slong prec)
{
    acb_poly_t polynomial;
    acb_t value;
    acb_poly_init(polynomial);
    acb_init(value);
    acb_poly_set2_fmpq_poly(polynomial, re, im, prec);
    acb_poly_evaluate(value, polynomial, z, prec);
    const bool nonzero = !acb_contains_zero(value);
    acb_poly_clear(polynomial);
    acb_clear(value);
    return nonzero;
}

/* h = re + i im shares no root with its conjugate.  So of each conjugate pair of roots of
 * re^2 + im^2 exactly one belongs to h, and a ball can rule out the other. */
static hamexp_status collect_coprime(collector *c, const fmpq_poly_t re, const fmpq_poly_t im)
{
    fmpq_poly_t norm;
    hx_spectrum spectrum;
    acb_t root;
    fmpq_poly_init(norm);
    acb_init(root);
    hx_polynomial_norm(norm, re, im);
    hx_spectrum_init(&spectrum, norm);
    hamexp_status status = hx_spectrum_refine_parts(&spectrum, c->bits, c->max_bits, c->ctx);
    for (slong i = 0; i < spectrum.root_count && !status;) {
        slong side = 0;
        for (; side < 2; side++) {
            hx_spectrum_get(root, &spectrum, 2 * i + side);
            if (is_no_root(re, im, root, spectrum.accuracy))
                break;
        }
        acb_conj(root, root);
        if (side < 2)
            status = collect(c, root, spectrum.roots[i++].multiplicity);
        else
            status =
                hx_spectrum_refine_parts(&spectrum, 2 * spectrum.accuracy, c->max_bits, c->ctx);
    }
    hx_spectrum_clear(&spectrum);
    acb_clear(root);
    fmpq_poly_clear(norm);
    return status;
}

hamexp_status hamexp_eigenvalues(mpc_t values[], const hamexp_matrix *matrix, hamexp_context *ctx)
{
    if (!values || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    collector c = {.values = values, .guard = &guard, .ctx = ctx};
    for (slong i = 0; i < hx_order(matrix); i++) {
        c.bits = FLINT_MAX(c.bits, mpfr_get_prec(mpc_realref(values[i])) + 4);
        c.bits = FLINT_MAX(c.bits, mpfr_get_prec(mpc_imagref(values[i])) + 4);
    }
    fmpq_poly_t re, im, common;
    fmpq_poly_init(re);
    fmpq_poly_init(im);
    fmpq_poly_init(common);
    hamexp_status status = hx_charpoly(re, im, matrix, HX_FASTEST, ctx);
    if (!status) {
        c.max_bits = hx_max_bits(ctx, 8 * c.bits + hx_polynomial_allowance(re) +
                                          hx_polynomial_allowance(im));
        fmpq_poly_gcd(common, re, im);
        fmpq_poly_div(re, re, common);
        fmpq_poly_div(im, im, common);
        if (fmpq_poly_degree(common) > 0)
            status = collect_real_polynomial(&c, common);
    }
    if (!status && fmpq_poly_degree(re) > 0)
        status = collect_coprime(&c, re, im);
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
    fmpq_poly_clear(common);
    return hx_leave(&guard, status);
}
