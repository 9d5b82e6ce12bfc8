#include "solver/basis.h"

void hx_root_wave(acb_t out, const hx_root *root, const arb_t tau, slong prec)
{
    arb_t x;
    arb_init(x);
    arb_mul(x, acb_imagref(root->value), tau, prec);
    arb_sin_cos(acb_imagref(out), acb_realref(out), x, prec);
    if (!arb_is_zero(acb_realref(root->value))) {
        arb_mul(x, acb_realref(root->value), tau, prec);
        arb_exp(x, x, prec);
        acb_mul_arb(out, out, x, prec);
    }
    arb_clear(x);
}

arb_ptr hx_root_terms(arb_ptr basis, const hx_root *root, const acb_t wave, const fmpq_t tau,
                      slong prec)
{
    const slong width = hx_root_width(root);
    arb_set(basis, acb_realref(wave));
    if (width == 2)
        arb_set(basis + 1, acb_imagref(wave));
    for (slong i = width; i < hx_term_count(root); i++) {
        arb_mul_fmpz(basis + i, basis + i - width, fmpq_numref(tau), prec);
        arb_div_fmpz(basis + i, basis + i, fmpq_denref(tau), prec);
        arb_div_si(basis + i, basis + i, i / width, prec);
    }
    return basis + hx_term_count(root);
}

void hx_basis(arb_ptr basis, const hx_spectrum *spectrum, const fmpq_t tau, slong prec)
{
    arb_t t;
    acb_t wave;
    arb_init(t);
    acb_init(wave);
    arb_set_fmpq(t, tau, prec);
    for (slong r = 0; r < spectrum->root_count; r++) {
        hx_root_wave(wave, spectrum->roots + r, t, prec);
        basis = hx_root_terms(basis, spectrum->roots + r, wave, tau, prec);
    }
    arb_clear(t);
    acb_clear(wave);
}
