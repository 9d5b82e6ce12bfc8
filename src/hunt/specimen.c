#include "hunt/specimen.h"

#include "matrix/symplectic.h"

#include <math.h>
#include <string.h>

void hx_specimen_init(hx_specimen *s, slong order)
{
    *s = (hx_specimen){.order = order, .matrix = hx_array(order * order, sizeof(double)), .tau = 1};
}

void hx_specimen_init_copy(hx_specimen *s, const hx_specimen *from)
{
    *s = *from;
    s->matrix = hx_array(s->order * s->order, sizeof(double));
    memcpy(s->matrix, from->matrix, (size_t)(s->order * s->order) * sizeof(double));
}

void hx_specimen_clear(hx_specimen *s)
{
    flint_free(s->matrix);
}

double hx_specimen_norm(const hx_specimen *s)
{
    double norm = 0;
    for (slong j = 0; j < s->order; j++) {
        double sum = 0;
        for (slong i = 0; i < s->order; i++)
            sum += fabs(*hx_specimen_entry(s, i, j));
        norm = fmax(norm, sum);
    }
    return norm * fabs(s->tau);
}

void hx_specimen_scale(const hx_specimen *s, double factor)
{
    for (slong k = 0; k < s->order * s->order; k++)
        s->matrix[k] *= factor;
}

/* In the interleaved form, F_ij = -s_i s_j F_j'i', where a prime marks the partner. */
static double *mirror_of(double *sign, const hx_specimen *s, slong i, slong j)
{
    const hamexp_form form = HAMEXP_INTERLEAVED;
    const slong n = s->order;
    *sign = -hx_form_sign(form, n, i) * hx_form_sign(form, n, j);
    return hx_specimen_entry(s, hx_form_partner(form, n, j), hx_form_partner(form, n, i));
}

void hx_specimen_set_mirrored(const hx_specimen *s, slong i, slong j, double value)
{
    double sign = 0;
    double *mirror = mirror_of(&sign, s, i, j);
    *mirror = sign * value;
    *hx_specimen_entry(s, i, j) = value;
}

bool hx_specimen_is_hamiltonian(const hx_specimen *s)
{
    if (s->order % 2 != 0)
        return false;
    for (slong k = 0; k < s->order * s->order; k++) {
        double sign = 0;
        const double mirror = *mirror_of(&sign, s, k / s->order, k % s->order);
        if (s->matrix[k] != sign * mirror)
            return false;
    }
    return true;
}

/* Adding 0 turns -0 into 0. */
static double in_format(double x, hamexp_ieee format)
{
    return (format == HAMEXP_BINARY32 ? (double)(float)x : x) + 0.0;
}

bool hx_specimen_fit(hx_specimen *s, const hx_domain *domain)
{
    s->tau = in_format(s->tau, domain->format);
    bool is_finite = isfinite(s->tau);
    for (slong k = 0; k < s->order * s->order; k++) {
        s->matrix[k] = in_format(s->matrix[k], domain->format);
        is_finite = is_finite && isfinite(s->matrix[k]);
    }
    if (!is_finite || !hx_domain_has_order(domain, s->order) || (domain->unit_tau && s->tau != 1))
        return false;
    return domain->general || hx_specimen_is_hamiltonian(s);
}

bool hx_specimen_equal(const hx_specimen *a, const hx_specimen *b)
{
    bool is_equal = a->order == b->order && a->tau == b->tau;
    for (slong k = 0; k < a->order * a->order && is_equal; k++)
        is_equal = a->matrix[k] == b->matrix[k];
    return is_equal;
}

hamexp_matrix *hx_specimen_matrix(const hx_specimen *s)
{
    hamexp_matrix *matrix = hx_matrix_new(s->order, s->order);
    hamexp_matrix_set_doubles(matrix, s->matrix, NULL);
    return matrix;
}
