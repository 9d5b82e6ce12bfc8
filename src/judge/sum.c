#include "judge/sum.h"

#include "grade/errors.h"

#include <math.h>

/* A complex ball at the precision below, roughly. */
#define ENTRY_BYTES 200

hamexp_status hx_power_sum_init(hx_power_sum *powers, const hamexp_matrix *matrix,
                                hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    *powers = (hx_power_sum){0};
    const hamexp_status status =
        hx_require_memory(ctx, ENTRY_BYTES * pow((double)n, 3), "the powers of the matrix");
    if (status)
        return status;
    const slong prec = HX_MEASURE_BITS + 8 * n; /* a few bits for what each product cancels */
    acb_mat_t f;
    acb_mat_init(f, n, n);
    hx_matrix_enclose(f, matrix, prec);
    *powers = (hx_power_sum){n, hx_array(n, sizeof(acb_mat_struct)), _arb_vec_init(n)};
    for (slong k = 0; k < n; k++) {
        acb_mat_struct *power = powers->matrices + k;
        acb_mat_init(power, n, n);
        if (k == 0)
            acb_mat_one(power);
        else
            acb_mat_mul(power, power - 1, f, prec);
        acb_mat_get_mid(power, power);
        acb_mat_frobenius_norm(powers->norms + k, power, HX_MEASURE_BITS);
    }
    acb_mat_clear(f);
    return HAMEXP_OK;
}

void hx_power_sum_clear(hx_power_sum *powers)
{
    if (!powers->matrices)
        return;
    for (slong k = 0; k < powers->order; k++)
        acb_mat_clear(powers->matrices + k);
    flint_free(powers->matrices);
    _arb_vec_clear(powers->norms, powers->order);
}

void hx_power_sum_evaluate(arb_ptr out, const hx_power_sum *powers, arb_srcptr x, slong parts)
{
    const slong n = powers->order;
    acb_mat_t sum;
    acb_t coefficient;
    acb_mat_init(sum, n, n);
    acb_init(coefficient);
    for (slong k = 0; k < n; k++) {
        hx_get_entry(coefficient, x, k, parts);
        acb_mat_scalar_addmul_acb(sum, powers->matrices + k, coefficient, HX_MEASURE_BITS);
    }
    for (slong k = 0; k < n * n; k++) {
        acb_srcptr entry = acb_mat_entry(sum, k / n, k % n);
        arb_set(out + parts * k, acb_realref(entry));
        if (parts == 2)
            arb_set(out + 2 * k + 1, acb_imagref(entry));
    }
    acb_mat_clear(sum);
    acb_clear(coefficient);
}

void hx_power_sum_weight(mag_t weight, const hx_power_sum *powers, arb_srcptr x, slong parts)
{
    mag_t size, norm;
    mag_init(size);
    mag_init(norm);
    mag_zero(weight);
    for (slong k = 0; k < powers->order; k++) {
        hx_entry_size(size, x, k, parts);
        arb_get_mag(norm, powers->norms + k);
        mag_addmul(weight, size, norm);
    }
    mag_clear(size);
    mag_clear(norm);
}
