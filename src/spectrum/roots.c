/* Refinement of isolated roots by Newton's iteration.  Unlike FLINT's iteration, it takes
 * real roots in real arithmetic and one root of each conjugate pair; see docs/method.md. */
#include "spectrum/roots.h"

/* Rough choices that affect only the time: every step is checked. */
#define GUARD_BITS 32     /* of a step, beyond the accuracy that it aims for */
#define LEAST_ACCURACY 16 /* that a step's aim is reckoned from */
#define PATIENCE 3        /* steps without gain, before the precision takes the blame */

void hx_roots_init(hx_roots *roots, const fmpz_poly_t polynomial)
{
    *roots = (hx_roots){0};
    fmpz_poly_init(roots->polynomial);
    fmpz_poly_init(roots->derivative);
    fmpz_poly_set(roots->polynomial, polynomial);
    fmpz_poly_derivative(roots->derivative, polynomial);
    roots->values = _acb_vec_init(fmpz_poly_degree(polynomial));
    roots->homes = _acb_vec_init(fmpz_poly_degree(polynomial));
}

void hx_roots_clear(hx_roots *roots)
{
    _acb_vec_clear(roots->values, fmpz_poly_degree(roots->polynomial));
    _acb_vec_clear(roots->homes, fmpz_poly_degree(roots->polynomial));
    fmpz_poly_clear(roots->polynomial);
    fmpz_poly_clear(roots->derivative);
}

/* Sets `box` to hold some root near z, and moves z on by one step.  Some root lies within
 * degree * |g(z) / g'(z)| of any z, because g'/g is the sum of the 1 / (z - root). */
static void newton_step(acb_t box, acb_t z, const hx_roots *roots, slong prec)
{
    acb_t step, slope;
    mag_t radius;
    acb_init(step);
    acb_init(slope);
    mag_init(radius);
    arb_fmpz_poly_evaluate_acb(step, roots->polynomial, z, prec);
    arb_fmpz_poly_evaluate_acb(slope, roots->derivative, z, prec);
    acb_div(step, step, slope, prec);
    acb_get_mag(radius, step);
    mag_mul_ui(radius, radius, (ulong)fmpz_poly_degree(roots->polynomial));
    acb_set(box, z);
    acb_add_error_mag(box, radius);
    if (acb_is_finite(step)) {
        acb_sub(z, z, step, prec);
        acb_get_mid(z, z);
    }
    acb_clear(step);
    acb_clear(slope);
    mag_clear(radius);
}

static hamexp_status refine_one(hx_roots *roots, slong i, slong bits, slong max_bits,
                                hamexp_context *ctx)
{
    acb_ptr value = roots->values + i;
    const bool is_real = acb_is_real(value);
    acb_t z, box;
    acb_init(z);
    acb_init(box);
    acb_get_mid(z, value);
    slong accuracy = acb_rel_accuracy_bits(value);
    slong stalls = 0;
    hamexp_status status = HAMEXP_OK;
    while (accuracy < bits && roots->loss <= max_bits) {
        status = hx_poll(ctx);
        if (status)
            break;
        /* z is one step ahead of its box, and this step doubles its accuracy again. */
        const slong reach = 4 * FLINT_MAX(accuracy, LEAST_ACCURACY);
        newton_step(box, z, roots, FLINT_MIN(reach, bits) + GUARD_BITS + roots->loss);
        if (acb_contains(roots->homes + i, box) && acb_rel_accuracy_bits(box) > accuracy) {
            acb_set(value, box);
            if (is_real)
                arb_zero(acb_imagref(value));
            accuracy = acb_rel_accuracy_bits(value);
        } else {
            stalls++;
            if (stalls > PATIENCE)
                roots->loss *= 2;
        }
    }
    if (!status && accuracy < bits)
        status = hx_roots_inseparable(ctx, max_bits);
    acb_clear(z);
    acb_clear(box);
    return status;
}

static void solve_linear(hx_roots *roots, slong bits)
{
    const fmpz *c = roots->polynomial->coeffs;
    const slong prec = bits + 8; /* rounding costs an ulp, and a byte covers that */
    arb_fmpz_div_fmpz(acb_realref(roots->values), c, c + 1, prec);
    acb_neg(roots->values, roots->values);
    roots->count = 1;
}

hamexp_status hx_roots_refine(hx_roots *roots, slong bits, slong max_bits, hamexp_context *ctx)
{
    if (fmpz_poly_degree(roots->polynomial) == 1) {
        solve_linear(roots, bits);
        return HAMEXP_OK;
    }
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < roots->count && !status; i++)
        status = refine_one(roots, i, bits, max_bits, ctx);
    return status;
}
