#include "matrix/class.h"

#include "matrix/symplectic.h"

/* A map keeps a form if each entry of its defect is below 2^-this of the terms that make it up: a
 * double's 53 bits, less some for the order and for a map that was computed. */
#define MAP_BITS 43

/* Enough to tell that. */
#define MAP_PREC 128

/* Whether the first rows and columns are minus their conjugate transpose. */
static bool is_skew(const hamexp_matrix *f, slong order)
{
    fmpq_t sum;
    fmpq_init(sum);
    bool fits = true;
    for (slong i = 0; i < order; i++) {
        for (slong j = 0; j <= i && fits; j++) {
            fmpq_add(sum, fmpq_mat_entry(f->re, i, j), fmpq_mat_entry(f->re, j, i));
            fits = fmpq_is_zero(sum) &&
                   fmpq_equal(fmpq_mat_entry(f->im, i, j), fmpq_mat_entry(f->im, j, i));
        }
    }
    fmpq_clear(sum);
    return fits;
}

/* Whether M* J M is J, in the first rows and columns.  For HAMEXP_NO_FORM, J is the identity. */
static bool keeps_form(const hamexp_matrix *map, slong order, hamexp_form form)
{
    acb_mat_t m;
    acb_t term, defect;
    mag_t size, bound;
    acb_mat_init(m, hx_order(map), hx_order(map));
    acb_init(term);
    acb_init(defect);
    mag_init(size);
    mag_init(bound);
    hx_matrix_enclose(m, map, MAP_PREC);
    bool keeps = true;
    for (slong i = 0; i < order; i++) {
        for (slong j = i; j < order && keeps; j++) {
            acb_zero(defect);
            mag_one(bound);
            for (slong k = 0; k < order; k++) {
                const slong partner = form ? hx_form_partner(form, order, k) : k;
                acb_conj(term, acb_mat_entry(m, k, i));
                acb_mul(term, term, acb_mat_entry(m, partner, j), MAP_PREC);
                acb_get_mag(size, term);
                mag_add(bound, bound, size);
                acb_sub_si(term, term, k == i && partner == j, MAP_PREC);
                acb_addmul_si(defect, term, form ? hx_form_sign(form, order, k) : 1, MAP_PREC);
            }
            acb_get_mag(size, defect);
            mag_mul_2exp_si(size, size, MAP_BITS);
            keeps = mag_cmp(size, bound) <= 0;
        }
    }
    acb_mat_clear(m);
    acb_clear(term);
    acb_clear(defect);
    mag_clear(size);
    mag_clear(bound);
    return keeps;
}

static bool turns(const hamexp_matrix *matrix, slong order, bool is_map)
{
    return is_map ? keeps_form(matrix, order, HAMEXP_NO_FORM) : is_skew(matrix, order);
}

static bool is_hamiltonian(const hamexp_matrix *matrix, bool is_map)
{
    const slong n = hx_order(matrix);
    if (matrix->is_complex)
        return turns(matrix, n, is_map);
    if (!is_map)
        return hamexp_matrix_form(matrix) != HAMEXP_NO_FORM;
    for (hamexp_form form = HAMEXP_INTERLEAVED; hx_is_form(form) && n % 2 == 0; form++)
        if (keeps_form(matrix, n, form))
            return true;
    return false;
}

/* The last row of a generator is 0, and that of a map the identity's. */
static bool is_rigid(const hamexp_matrix *matrix, bool is_map)
{
    const slong last = hx_order(matrix) - 1;
    for (slong j = 0; j <= last; j++)
        if (fmpq_cmp_si(fmpq_mat_entry(matrix->re, last, j), is_map && j == last) != 0)
            return false;
    return !matrix->is_complex && turns(matrix, last, is_map);
}

bool hx_is_of_class(const hamexp_matrix *matrix, hx_matrix_class matrix_class, bool is_map)
{
    switch (matrix_class) {
    case HX_CLASS_HAMILTONIAN:
        return is_hamiltonian(matrix, is_map);
    case HX_CLASS_GENERAL:
        return !is_hamiltonian(matrix, is_map);
    case HX_CLASS_SKEW:
        return turns(matrix, hx_order(matrix), is_map);
    case HX_CLASS_RIGID:
        return is_rigid(matrix, is_map);
    case HX_CLASS_UNSET:
        break;
    }
    return true;
}
