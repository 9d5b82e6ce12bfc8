#include "hunt/specimen.h"

#include "core/ieee.h"
#include "function/solver.h"
#include "matrix/symplectic.h"

#include <math.h>
#include <string.h>

void hx_specimen_init(hx_specimen *s, slong order)
{
    hx_specimen_init_shaped(s, &(hx_specimen){.parts = 1, .tau = 1}, order, 0);
}

void hx_specimen_init_shaped(hx_specimen *s, const hx_specimen *other, slong order, slong columns)
{
    *s = *other;
    s->order = order;
    s->columns = columns;
    s->matrix = hx_array(hx_all_numbers(s), sizeof(double));
}

void hx_specimen_init_copy(hx_specimen *s, const hx_specimen *from)
{
    hx_specimen_init_shaped(s, from, from->order, from->columns);
    memcpy(s->matrix, from->matrix, (size_t)hx_all_numbers(s) * sizeof(double));
}

void hx_specimen_clear(hx_specimen *s)
{
    flint_free(s->matrix);
}

double hx_specimen_reach(const hx_specimen *s)
{
    return fmax(fabs(s->tau), fabs(hx_specimen_tau(s, s->steps)));
}

double hx_specimen_size(const hx_specimen *s, slong i, slong j)
{
    const double *re = hx_specimen_entry(s, i, j);
    return s->parts == 2 ? fabs(*re) + fabs(re[s->order * s->order]) : fabs(*re);
}

double hx_specimen_norm(const hx_specimen *s)
{
    double norm = 0;
    for (slong j = 0; j < s->order; j++) {
        double sum = 0;
        for (slong i = 0; i < s->order; i++)
            sum += hx_specimen_size(s, i, j);
        norm = fmax(norm, sum);
    }
    return norm * hx_specimen_reach(s);
}

void hx_specimen_scale(const hx_specimen *s, double factor)
{
    for (slong k = 0; k < hx_matrix_numbers(s); k++)
        s->matrix[k] *= factor;
}

void hx_specimen_scale_operand(const hx_specimen *s, double factor)
{
    for (slong k = hx_matrix_numbers(s); k < hx_all_numbers(s); k++)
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
    if (s->order % 2 != 0 || s->parts == 2)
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

static bool is_of_class(const hx_specimen *s, const hx_domain *domain)
{
    if (hx_domain_is_general(domain))
        return true;
    if (domain->matrix_class == HX_CLASS_HAMILTONIAN)
        return hx_specimen_is_hamiltonian(s);
    hamexp_matrix *f = hx_specimen_matrix(s);
    const bool fits = hx_is_of_class(f, domain->matrix_class, false);
    hamexp_matrix_free(f);
    return fits;
}

/* Hermitian, with no principal minor of order 1 or 2 below 0.  That is as far as shrinking could
 * spoil it plainly. */
static bool has_covariance(const hx_specimen *s)
{
    for (slong k = 0; k < s->order * s->order; k++) {
        const slong i = k / s->order;
        const slong j = k % s->order;
        double square = 0;
        for (slong part = 0; part < s->parts; part++) {
            const double x = *hx_operand_entry(s, i, j, part);
            if (*hx_operand_entry(s, j, i, part) != (part == 0 ? x : -x))
                return false;
            square += x * x;
        }
        const double first = *hx_operand_entry(s, i, i, 0);
        if (first < 0 || first * *hx_operand_entry(s, j, j, 0) < square)
            return false;
    }
    return true;
}

/* Whether each point is exactly tau + k step, and a number of the format. */
static bool has_exact_grid(const hx_specimen *s, hamexp_ieee format)
{
    fmpq_t exact, step, point;
    fmpq_init(exact);
    fmpq_init(step);
    fmpq_init(point);
    bool is_exact =
        s->step != 0 && hx_fmpq_set_double(exact, s->tau) && hx_fmpq_set_double(step, s->step);
    for (slong k = 1; k <= s->steps && is_exact; k++) {
        fmpq_add(exact, exact, step);
        is_exact = hx_fmpq_set_double(point, in_format(hx_specimen_tau(s, k), format)) &&
                   fmpq_equal(point, exact);
    }
    fmpq_clear(exact);
    fmpq_clear(step);
    fmpq_clear(point);
    return is_exact;
}

static bool has_fitting_taus(const hx_specimen *s, const hx_domain *domain)
{
    if (!domain->function->needs_grid)
        return s->tau == 1 || (s->tau != 0 && !domain->unit_tau);
    return s->steps > 0 && has_exact_grid(s, domain->format) &&
           hx_specimen_norm(s) <= 1 << HX_MOST_GRID_NORM_BITS;
}

bool hx_specimen_fit(hx_specimen *s, const hx_domain *domain)
{
    s->tau = in_format(s->tau, domain->format);
    bool is_finite = isfinite(s->tau);
    for (slong k = 0; k < hx_all_numbers(s); k++) {
        s->matrix[k] = in_format(s->matrix[k], domain->format);
        is_finite = is_finite && isfinite(s->matrix[k]);
    }
    if (!is_finite || !hx_domain_has_order(domain, s->order) || !has_fitting_taus(s, domain))
        return false;
    if (s->columns > 0 && domain->function->operand->in_tests == HX_TESTED_ON_COVARIANCE &&
        !has_covariance(s))
        return false;
    return is_of_class(s, domain);
}

bool hx_specimen_equal(const hx_specimen *a, const hx_specimen *b)
{
    bool is_equal = a->order == b->order && a->columns == b->columns && a->tau == b->tau &&
                    a->step == b->step && a->steps == b->steps;
    for (slong k = 0; k < hx_all_numbers(a) && is_equal; k++)
        is_equal = a->matrix[k] == b->matrix[k];
    return is_equal;
}

static hamexp_matrix *exact_matrix(const hx_specimen *s, const double *numbers, slong columns)
{
    hamexp_matrix *matrix = hx_matrix_new(s->order, columns);
    matrix->is_complex = s->parts == 2;
    for (slong k = 0; k < s->order * columns * s->parts; k++) {
        const slong row = k / columns;
        hx_fmpq_set_double(
            fmpq_mat_entry(row < s->order ? matrix->re : matrix->im, row % s->order, k % columns),
            numbers[k]);
    }
    return matrix;
}

hamexp_matrix *hx_specimen_matrix(const hx_specimen *s)
{
    return exact_matrix(s, s->matrix, s->order);
}

hamexp_matrix *hx_specimen_operand(const hx_specimen *s)
{
    return s->columns > 0 ? exact_matrix(s, s->matrix + hx_matrix_numbers(s), s->columns) : NULL;
}

void hx_specimen_exponentiate(hx_specimen *s, hamexp_ieee format)
{
    const slong entries = s->order * s->order;
    double *values = hx_array(hx_matrix_numbers(s), sizeof *values);
    hamexp_matrix *f = hx_specimen_matrix(s);
    hamexp_solver *solver = NULL;
    hamexp_status status =
        hx_open(&solver, &(hamexp_subject){.function = hx_default_function, .matrix = f}, NULL);
    if (!status)
        status = hamexp_eval_doubles(values, solver, &s->tau, 1, MPFR_RNDN, NULL);
    bool is_finite = status == HAMEXP_OK;
    for (slong v = 0; v < hx_matrix_numbers(s); v++)
        is_finite = is_finite && isfinite(in_format(values[v], format));
    for (slong v = 0; v < hx_matrix_numbers(s); v++)
        s->matrix[v % s->parts * entries + v / s->parts] =
            is_finite ? in_format(values[v], format) : 0;
    s->is_map = true;
    hamexp_solver_free(solver);
    hamexp_matrix_free(f);
    flint_free(values);
}
