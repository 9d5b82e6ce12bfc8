#include "matrix/symplectic.h"

#include "core/guard.h"
#include "core/print.h"

/* HX_DEFECT_DIGITS take 84 bits.  The terms of the distance are positive, and the roundings of
 * HAMEXP_MAX_ORDER^2 of them cost about 20 more. */
#define DEFECT_BITS 128

slong hx_form_partner(hamexp_form form, slong order, slong i)
{
    if (form == HAMEXP_BLOCK)
        return (i + order / 2) % order;
    return i % 2 ? i - 1 : i + 1;
}

int hx_form_sign(hamexp_form form, slong order, slong i)
{
    const int sign = i < hx_form_partner(form, order, i) ? 1 : -1;
    const bool reversed = form == HAMEXP_FLIPPED && i >= order - 2;
    return reversed ? -sign : sign;
}

const char *const hx_form_names[] = {"interleaved", "flipped", "block", NULL};

const char *hx_form_name(hamexp_form form)
{
    return form ? hx_form_names[form - HAMEXP_INTERLEAVED] : NULL;
}

/* F is Hamiltonian when J^-1 F is symmetric, which is F_ij = -s_i s_j F_j'i', a prime marking
 * the partner.  The excess is half of the difference. */
void hx_form_excess(fmpq_t out, const fmpq_mat_t f, hamexp_form form, slong i, slong j)
{
    const slong order = fmpq_mat_nrows(f);
    const fmpq *mirror =
        fmpq_mat_entry(f, hx_form_partner(form, order, j), hx_form_partner(form, order, i));
    if (hx_form_sign(form, order, i) == hx_form_sign(form, order, j))
        fmpq_add(out, fmpq_mat_entry(f, i, j), mirror);
    else
        fmpq_sub(out, fmpq_mat_entry(f, i, j), mirror);
    fmpq_div_2exp(out, out, 1);
}

static bool is_hamiltonian(const fmpq_mat_t f, hamexp_form form)
{
    bool fits = true;
    fmpq_t off;
    fmpq_init(off);
    for (slong i = 0; i < fmpq_mat_nrows(f) && fits; i++) {
        for (slong j = 0; j < fmpq_mat_ncols(f) && fits; j++) {
            hx_form_excess(off, f, form, i, j);
            fits = fmpq_is_zero(off);
        }
    }
    fmpq_clear(off);
    return fits;
}

bool hx_fits_form(const hamexp_matrix *matrix, hamexp_form form)
{
    return hx_order(matrix) % 2 == 0 && is_hamiltonian(matrix->re, form) &&
           is_hamiltonian(matrix->im, form);
}

hamexp_form hamexp_matrix_form(const hamexp_matrix *matrix)
{
    for (hamexp_form form = HAMEXP_INTERLEAVED; form <= HAMEXP_BLOCK; form++)
        if (hx_is_square(matrix) && hx_fits_form(matrix, form))
            return form;
    return HAMEXP_NO_FORM;
}

static void measure_defect(hx_defect *defect, const hamexp_matrix *matrix)
{
    const slong order = hx_order(matrix);
    fmpq_t part, size, worst;
    fmpq_init(part);
    fmpq_init(size);
    fmpq_init(worst);
    arb_t term;
    arb_init(term);
    for (slong i = 0; i < order; i++) {
        for (slong j = 0; j < order; j++) {
            hx_form_excess(part, matrix->re, defect->form, i, j);
            fmpq_mul(size, part, part);
            hx_form_excess(part, matrix->im, defect->form, i, j);
            fmpq_addmul(size, part, part);
            arb_set_fmpq(term, size, DEFECT_BITS);
            arb_add(defect->distance, defect->distance, term, DEFECT_BITS);
            if (fmpq_cmp(size, worst) > 0) {
                fmpq_swap(size, worst);
                defect->row = i;
                defect->column = j;
            }
        }
    }
    arb_sqrtpos(defect->distance, defect->distance, DEFECT_BITS);
    defect->mirror_row = hx_form_partner(defect->form, order, defect->column);
    defect->mirror_column = hx_form_partner(defect->form, order, defect->row);
    defect->mirror_sign = -hx_form_sign(defect->form, order, defect->row) *
                          hx_form_sign(defect->form, order, defect->column);
    fmpq_clear(part);
    fmpq_clear(size);
    fmpq_clear(worst);
    arb_clear(term);
}

void hx_defect_init(hx_defect *defect, const hamexp_matrix *matrix, hamexp_form form)
{
    *defect = (hx_defect){.form = form ? form : HAMEXP_INTERLEAVED};
    arb_init(defect->distance);
    measure_defect(defect, matrix);
    if (form)
        return;
    for (hamexp_form next = HAMEXP_FLIPPED; next <= HAMEXP_BLOCK; next++) {
        hx_defect other = {.form = next};
        arb_init(other.distance);
        measure_defect(&other, matrix);
        if (arb_lt(other.distance, defect->distance)) {
            hx_defect_clear(defect);
            *defect = other;
        } else {
            hx_defect_clear(&other);
        }
    }
}

void hx_defect_clear(hx_defect *defect)
{
    arb_clear(defect->distance);
}

static hamexp_status require_pairs(const hamexp_matrix *matrix, hamexp_form form,
                                   const char *function, hamexp_context *ctx)
{
    if (!hx_is_square(matrix) || !hx_is_form(form))
        return hx_misuse(ctx, function);
    if (hx_order(matrix) % 2)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "the order %ld is odd, but a Hamiltonian needs pairs of coordinates",
                       hx_order(matrix));
    return HAMEXP_OK;
}

static hamexp_status require_symmetric(const fmpq_mat_t a, const char *part, hamexp_context *ctx)
{
    for (slong i = 0; i < fmpq_mat_nrows(a); i++)
        for (slong j = 0; j < i; j++)
            if (!fmpq_equal(fmpq_mat_entry(a, i, j), fmpq_mat_entry(a, j, i)))
                return hx_fail(ctx, HAMEXP_BAD_INPUT,
                               "a Hessian must be symmetric, but %sentry (%ld,%ld) is %s and that "
                               "at (%ld,%ld) is %s",
                               part, j + 1, i + 1, hx_brief_of(fmpq_mat_entry(a, j, i), 20).text,
                               i + 1, j + 1, hx_brief_of(fmpq_mat_entry(a, i, j), 20).text);
    return HAMEXP_OK;
}

static void multiply_by_unit(fmpq_mat_t a, hamexp_form form)
{
    const slong order = fmpq_mat_nrows(a);
    fmpq_mat_t f;
    fmpq_mat_init(f, order, order);
    for (slong i = 0; i < order; i++)
        for (slong j = 0; j < order; j++)
            fmpq_mul_si(fmpq_mat_entry(f, i, j),
                        fmpq_mat_entry(a, hx_form_partner(form, order, i), j),
                        hx_form_sign(form, order, i));
    fmpq_mat_swap(a, f);
    fmpq_mat_clear(f);
}

hamexp_status hamexp_matrix_from_hessian(hamexp_matrix *matrix, hamexp_form form,
                                         hamexp_context *ctx)
{
    hx_guard guard;
    hx_enter(&guard);
    hamexp_status status = require_pairs(matrix, form, __func__, ctx);
    if (!status)
        status = require_symmetric(matrix->re, "", ctx);
    if (!status)
        status = require_symmetric(matrix->im, "the imaginary part of ", ctx);
    if (!status) {
        multiply_by_unit(matrix->re, form);
        multiply_by_unit(matrix->im, form);
        matrix->from_hessian = form;
        matrix->projected = HAMEXP_NO_FORM;
    }
    return hx_leave(&guard, status);
}

static void remove_excess(fmpq_mat_t f, fmpq_t distance2, hamexp_form form)
{
    const slong order = fmpq_mat_nrows(f);
    fmpq_mat_t off;
    fmpq_mat_init(off, order, order);
    for (slong i = 0; i < order; i++) {
        for (slong j = 0; j < order; j++) {
            hx_form_excess(fmpq_mat_entry(off, i, j), f, form, i, j);
            if (distance2)
                fmpq_addmul(distance2, fmpq_mat_entry(off, i, j), fmpq_mat_entry(off, i, j));
        }
    }
    fmpq_mat_sub(f, f, off);
    fmpq_mat_clear(off);
}

hamexp_status hamexp_matrix_project(hamexp_matrix *matrix, mpq_ptr distance2, hamexp_form form,
                                    hamexp_context *ctx)
{
    const hamexp_status status = require_pairs(matrix, form, __func__, ctx);
    if (status)
        return status;
    fmpq_t sum;
    fmpq_init(sum);
    remove_excess(matrix->re, distance2 ? sum : NULL, form);
    remove_excess(matrix->im, distance2 ? sum : NULL, form);
    matrix->projected = form;
    if (distance2)
        fmpq_get_mpq(distance2, sum);
    fmpq_clear(sum);
    return HAMEXP_OK;
}
