#include "solver/system.h"

#include <math.h>

/* Up to this many bytes, the moments of all columns are kept. */
#define MOMENT_CACHE 64e6

static hx_algorithm algorithm(const hamexp_context *ctx)
{
    return ctx && ctx->cross_check ? HX_BOTH : HX_FASTEST;
}

/* [re -im; im re] if `square`, else [re; im]; or re alone for a real problem. */
static hamexp_matrix *real_form(const hamexp_matrix *m, bool is_complex, bool square)
{
    if (!is_complex)
        return hx_matrix_copy(m);
    const slong n = hx_order(m);
    hamexp_matrix *out = hx_matrix_new(2 * n, square ? 2 * n : hx_columns(m));
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < hx_columns(m); j++) {
            fmpq_set(fmpq_mat_entry(out->re, i, j), fmpq_mat_entry(m->re, i, j));
            fmpq_set(fmpq_mat_entry(out->re, n + i, j), fmpq_mat_entry(m->im, i, j));
            if (square) {
                fmpq_set(fmpq_mat_entry(out->re, n + i, n + j), fmpq_mat_entry(m->re, i, j));
                fmpq_neg(fmpq_mat_entry(out->re, i, n + j), fmpq_mat_entry(m->im, i, j));
            }
        }
    }
    return out;
}

/* Sets the polynomial of A; and, if asked for, the companion matrix of the polynomial of F. */
static hamexp_status find_polynomial(hx_system *system, hamexp_matrix **companion,
                                     hamexp_context *ctx)
{
    fmpq_poly_t re, im;
    fmpq_poly_init(re);
    fmpq_poly_init(im);
    const hamexp_status status = hx_charpoly(re, im, system->matrix, algorithm(ctx), ctx);
    if (!status && system->is_complex)
        hx_polynomial_norm(system->polynomial, re, im);
    else if (!status)
        fmpq_poly_set(system->polynomial, re);
    if (!status && companion)
        *companion = hx_companion(re, im);
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
    return status;
}

/* A rough log2 of a bound on the eigenvalues.  It steers the work and decides nothing. */
static double estimate_scale(const hx_system *system)
{
    const slong n = hx_order(system->matrix);
    double scale = -1e9;
    for (slong i = 0; i < system->order; i++) {
        for (slong j = system->is_companion ? n - 1 : 0; j < n; j++) {
            const fmpq *entry = fmpq_mat_entry(system->a->re, i, j);
            const double root = system->is_companion ? (double)(n - i % n) : 1;
            if (!fmpq_is_zero(entry))
                scale = fmax(scale, (double)hx_magnitude(entry) / root);
        }
    }
    return scale + (system->is_companion ? 1 : log2((double)n));
}

hamexp_status hx_system_init(hx_system *system, const hamexp_matrix *matrix,
                             hamexp_quantity quantity, const hamexp_matrix *state,
                             hamexp_context *ctx)
{
    const slong n = hx_order(matrix);
    *system =
        (hx_system){.matrix = hx_matrix_copy(matrix),
                    .is_complex = matrix->is_complex || (state && state->is_complex),
                    .has_state = state != NULL,
                    .is_companion = !state && quantity == HAMEXP_COEFFICIENTS,
                    .length = hx_matrix_length(matrix) + (state ? hx_matrix_length(state) : 0)};
    fmpq_poly_init(system->polynomial);

    hamexp_matrix *companion = NULL;
    const hamexp_status status =
        system->is_companion ? find_polynomial(system, &companion, ctx) : HAMEXP_OK;
    system->a = real_form(companion ? companion : matrix, system->is_complex, true);
    hamexp_matrix_free(companion);

    hamexp_matrix *unit = hx_matrix_new(n, system->is_companion || state ? 1 : n);
    fmpq_mat_one(unit->re);
    system->v = real_form(state ? state : unit, system->is_complex, false);
    hamexp_matrix_free(unit);

    system->order = hx_order(system->a);
    system->count = system->order * hx_columns(system->v);
    system->by_column = hx_array(system->count, sizeof(slong));
    for (slong value = 0; value < system->count; value++)
        system->by_column[hx_system_column(system, value) * system->order +
                          hx_system_row(system, value)] = value;
    system->scale = estimate_scale(system);
    system->moments = hx_array(hx_columns(system->v), sizeof(hx_moments *));
    return status;
}

static void forget_moments(hx_system *system, slong column)
{
    hx_moments *moments = system->moments[column];
    if (!moments)
        return;
    fmpz_mat_clear(moments->numerators);
    _fmpz_vec_clear(moments->denominators, system->order);
    flint_free(moments);
    system->moments[column] = NULL;
}

void hx_system_clear(hx_system *system)
{
    for (slong column = 0; column < hx_columns(system->v); column++)
        forget_moments(system, column);
    flint_free(system->moments);
    flint_free(system->by_column);
    if (system->spectrum) {
        hx_spectrum_clear(system->spectrum);
        flint_free(system->spectrum);
    }
    if (system->cleared) {
        hx_cleared_clear(system->cleared);
        flint_free(system->cleared);
    }
    fmpq_poly_clear(system->polynomial);
    hamexp_matrix_free(system->matrix);
    hamexp_matrix_free(system->a);
    hamexp_matrix_free(system->v);
}

slong hx_system_row(const hx_system *system, slong value)
{
    if (!system->is_complex)
        return value / hx_columns(system->v);
    return value / 2 / hx_columns(system->v) + value % 2 * (system->order / 2);
}

slong hx_system_column(const hx_system *system, slong value)
{
    return (system->is_complex ? value / 2 : value) % hx_columns(system->v);
}

hamexp_status hx_system_factor(hx_system *system, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    if (fmpq_poly_is_zero(system->polynomial))
        status = find_polynomial(system, NULL, ctx);
    if (!status && !system->spectrum) {
        system->spectrum = hx_array(1, sizeof(hx_spectrum));
        hx_spectrum_init(system->spectrum, system->polynomial);
    }
    return status;
}

static hamexp_status clear_denominators(hx_system *system, hamexp_context *ctx)
{
    if (system->cleared)
        return HAMEXP_OK;
    hx_cleared *cleared = hx_array(1, sizeof *cleared);
    const hamexp_status status = hx_cleared_init(cleared, system->a, ctx);
    if (status) {
        hx_cleared_clear(cleared);
        flint_free(cleared);
    } else {
        system->cleared = cleared;
    }
    return status;
}

static hx_moments *compute_moments(const hx_system *system, slong column)
{
    const slong n = system->order;
    const hx_cleared *a = system->cleared;
    hx_moments *moments = hx_array(1, sizeof *moments);
    fmpz_mat_init(moments->numerators, n, n);
    moments->denominators = _fmpz_vec_init(n);

    fmpq *start = _fmpq_vec_init(n);
    for (slong i = 0; i < n; i++)
        fmpq_set(start + i, fmpq_mat_entry(system->v->re, i, column));
    _fmpq_vec_get_fmpz_vec_fmpz(fmpz_mat_entry(moments->numerators, 0, 0), moments->denominators,
                                start, n);
    _fmpq_vec_clear(start, n);

    for (slong k = 1; k < n; k++) {
        const fmpz *last = fmpz_mat_entry(moments->numerators, k - 1, 0);
        fmpz *next = fmpz_mat_entry(moments->numerators, k, 0);
        for (slong j = 0; j < n; j++)
            for (slong i = 0; i < n && !fmpz_is_zero(last + j); i++)
                fmpz_addmul(next + i, fmpz_mat_entry(a->re, i, j), last + j);
        fmpz_mul(moments->denominators + k, moments->denominators + k - 1, a->denominator);
        /* The ones of a companion matrix would otherwise pile up its long denominator. */
        if (system->is_companion)
            _fmpq_poly_canonicalise(next, moments->denominators + k, n);
    }
    return moments;
}

hamexp_status hx_system_moments(const hx_moments **moments, hx_system *system, slong column,
                                hamexp_context *ctx)
{
    if (!system->moments[column]) {
        hamexp_status status = clear_denominators(system, ctx);
        if (status)
            return status;
        const double n = (double)system->order;
        const double step = (double)(system->cleared->bits + hx_bit_count(system->order));
        const double bits = system->is_companion ? system->is_complex * step : step * n / 2;
        const double bytes = n * n * (bits / 8 + 40);
        status = hx_require_memory(ctx, 3 * bytes, "the exact powers of the matrix");
        if (status)
            return status;
        if (bytes * (double)hx_columns(system->v) > fmin(MOMENT_CACHE, hx_max_memory(ctx) / 4))
            forget_moments(system, system->last_column);
        system->moments[column] = compute_moments(system, column);
        system->last_column = column;
    }
    *moments = system->moments[column];
    return HAMEXP_OK;
}
