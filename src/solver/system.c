#include "solver/system.h"

#include <math.h>

/* The moments of all columns are kept up to this many bytes, which any machine can spare, or up to
 * a quarter of the memory limit. */
#define MOMENT_CACHE 64e6

static hx_algorithm algorithm(const hamexp_context *ctx)
{
    return ctx && ctx->cross_check ? HX_BOTH : HX_FASTEST;
}

/* Of a complex problem, [re; im] for the columns V, and [re -im; im re] for the matrix A. */
static hamexp_matrix *real_form(const hamexp_matrix *m, slong parts, slong columns)
{
    if (parts == 1)
        return hx_matrix_copy(m);
    const slong n = hx_order(m);
    const bool has_right_half = columns > hx_columns(m);
    hamexp_matrix *out = hx_matrix_new(2 * n, columns);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < hx_columns(m); j++) {
            fmpq_set(fmpq_mat_entry(out->re, i, j), fmpq_mat_entry(m->re, i, j));
            fmpq_set(fmpq_mat_entry(out->re, n + i, j), fmpq_mat_entry(m->im, i, j));
            if (has_right_half) {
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
    if (!status && hx_quantity_is_complex(&system->quantity))
        hx_polynomial_norm(system->polynomial, re, im);
    else if (!status)
        fmpq_poly_set(system->polynomial, re);
    if (!status && companion)
        *companion = hx_companion(re, im);
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
    return status;
}

/* Below the magnitude of any entry, and far from overflow: the scale of a zero matrix. */
#define NO_SCALE (-1e9)

/* A rough log2 of a bound on the eigenvalues: the order times the largest entry. */
static double scale_of_entries(const hx_system *system)
{
    const slong n = hx_order(system->matrix);
    double scale = NO_SCALE;
    for (slong i = 0; i < system->order; i++) {
        for (slong j = 0; j < n; j++) {
            const fmpq *entry = fmpq_mat_entry(system->a->re, i, j);
            if (!fmpq_is_zero(entry))
                scale = fmax(scale, (double)hx_magnitude(entry));
        }
    }
    return scale + log2((double)n);
}

/* The same for a companion matrix, by Fujiwara's bound 2 max |a_k|^(1/(n-k)) on its last column. */
static double scale_of_coefficients(const hx_system *system)
{
    const slong n = hx_order(system->matrix);
    double scale = NO_SCALE;
    for (slong i = 0; i < system->order; i++) {
        const fmpq *coefficient = fmpq_mat_entry(system->a->re, i, n - 1);
        if (!fmpq_is_zero(coefficient))
            scale = fmax(scale, (double)hx_magnitude(coefficient) / (double)(n - i % n));
    }
    return scale + 1;
}

static void measure_rows(hx_system *system)
{
    mag_t sum, size, divisor;
    mag_init(sum);
    mag_init(size);
    mag_init(divisor);
    mag_init(system->norm);
    for (slong i = 0; i < system->order; i++) {
        mag_zero(sum);
        for (slong j = 0; j < system->order; j++) {
            const fmpq *entry = fmpq_mat_entry(system->a->re, i, j);
            if (fmpq_is_zero(entry))
                continue;
            mag_set_fmpz(size, fmpq_numref(entry));
            mag_set_fmpz_lower(divisor, fmpq_denref(entry));
            mag_div(size, size, divisor);
            mag_add(sum, sum, size);
            system->nonzero++;
        }
        mag_max(system->norm, system->norm, sum);
    }
    mag_clear(sum);
    mag_clear(size);
    mag_clear(divisor);
}

static void set_start(hx_system *system, const hamexp_matrix *given)
{
    const hx_quantity *q = &system->quantity;
    hamexp_matrix *unit = hx_matrix_new(hx_order(system->matrix), q->columns);
    fmpq_mat_one(unit->re);
    system->v = real_form(given ? given : unit, q->parts, q->columns);
    hamexp_matrix_free(unit);
}

static hx_quantity quantity_of(const hx_exponential *wanted)
{
    const slong rows = wanted->rows > 0 ? wanted->rows : hx_order(wanted->a);
    const hamexp_matrix *last = wanted->v ? wanted->v : wanted->a;
    return hx_quantity_of(wanted->naming, rows, wanted->is_companion ? 1 : hx_columns(last),
                          wanted->a->is_complex || last->is_complex);
}

hamexp_status hx_system_init(hx_system *system, const hx_exponential *wanted, hamexp_context *ctx)
{
    const hamexp_matrix *matrix = wanted->a;
    const hx_quantity q = quantity_of(wanted);
    *system = (hx_system){.quantity = q,
                          .matrix = hx_matrix_copy(matrix),
                          .is_companion = wanted->is_companion,
                          .is_whole = !wanted->v && !wanted->is_companion && wanted->rows == 0,
                          .tau_power = wanted->tau_power,
                          .order = q.parts * hx_order(matrix),
                          .by_column = hx_array(q.count, sizeof(slong)),
                          .length = hx_matrix_length(matrix),
                          .moments = hx_array(q.columns, sizeof(hx_moments *))};
    fmpq_poly_init(system->polynomial);
    if (wanted->v)
        system->length += hx_matrix_length(wanted->v);
    set_start(system, wanted->v);

    hamexp_status status = HAMEXP_OK;
    hamexp_matrix *companion = NULL;
    if (system->is_companion)
        status = find_polynomial(system, &companion, ctx);
    system->a = real_form(companion ? companion : matrix, q.parts, system->order);
    system->scale = companion ? scale_of_coefficients(system) : scale_of_entries(system);
    hamexp_matrix_free(companion);
    measure_rows(system);

    for (slong value = 0; value < q.count; value++) {
        const hx_place place = hx_value_place(&q, value);
        system->by_column[(place.column * q.parts + place.part) * q.order + place.row] = value;
    }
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
    hx_sparse_free(system->sparse);
    mag_clear(system->norm);
    fmpq_poly_clear(system->polynomial);
    hamexp_matrix_free(system->matrix);
    hamexp_matrix_free(system->a);
    hamexp_matrix_free(system->v);
}

slong hx_system_row(const hx_system *system, slong value)
{
    const hx_place place = hx_value_place(&system->quantity, value);
    return place.part * hx_order(system->matrix) + place.row;
}

slong hx_system_column(const hx_system *system, slong value)
{
    return hx_value_place(&system->quantity, value).column;
}

hamexp_status hx_system_factor(hx_system *system, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    if (fmpq_poly_is_zero(system->polynomial))
        status = find_polynomial(system, NULL, ctx);
    if (!status && !system->spectrum) {
        system->spectrum = hx_array(1, sizeof(hx_spectrum));
        hx_begin(ctx, "factoring the characteristic polynomial", 0);
        hx_spectrum_init(system->spectrum, system->polynomial);
        hx_end(ctx);
    }
    return status;
}

slong hx_system_run(const hx_system *system, const slong *values, slong count)
{
    const slong column = hx_system_column(system, values[0]);
    slong length = 1;
    while (length < count && hx_system_column(system, values[length]) == column)
        length++;
    return length;
}

void hx_system_start(fmpz *numerators, fmpz_t denominator, const hx_system *system, slong column)
{
    fmpq *start = _fmpq_vec_init(system->order);
    for (slong i = 0; i < system->order; i++)
        fmpq_set(start + i, fmpq_mat_entry(system->v->re, i, column));
    _fmpq_vec_get_fmpz_vec_fmpz(numerators, denominator, start, system->order);
    _fmpq_vec_clear(start, system->order);
}

hamexp_status hx_system_sparse(hx_system *system, hamexp_context *ctx)
{
    return system->sparse ? HAMEXP_OK : hx_sparse_new(&system->sparse, system->a, ctx);
}

static hx_moments *compute_moments(const hx_system *system, slong column)
{
    const slong n = system->order;
    const hx_sparse *a = system->sparse;
    hx_moments *moments = hx_array(1, sizeof *moments);
    fmpz_mat_init(moments->numerators, n, n);
    moments->denominators = _fmpz_vec_init(n);
    hx_system_start(fmpz_mat_entry(moments->numerators, 0, 0), moments->denominators, system,
                    column);
    for (slong k = 1; k < n; k++) {
        fmpz *next = fmpz_mat_entry(moments->numerators, k, 0);
        hx_sparse_apply(next, a, fmpz_mat_entry(moments->numerators, k - 1, 0));
        fmpz_mul(moments->denominators + k, moments->denominators + k - 1, a->cleared.denominator);
        /* The ones of a companion matrix would otherwise pile up its long denominator. */
        if (system->is_companion)
            _fmpq_poly_canonicalise(next, moments->denominators + k, n);
    }
    return moments;
}

/* About the memory of one column's moments.  Each power adds `step` bits to an entry. */
static double moment_bytes(const hx_system *system)
{
    enum { INTEGER_BYTES = 40 }; /* of GMP's structure and the allocator's, beside the limbs */
    const double n = (double)system->order;
    const double step = (double)(system->sparse->cleared.bits + hx_bit_count(system->order));
    double bits = step * n / 2;
    /* The first powers of a real companion matrix only shift e_0. */
    if (system->is_companion)
        bits = hx_quantity_is_complex(&system->quantity) ? step : 0;
    return n * n * (bits / 8 + INTEGER_BYTES);
}

static hamexp_status add_moments(hx_system *system, slong column, hamexp_context *ctx)
{
    hamexp_status status = hx_system_sparse(system, ctx);
    if (status)
        return status;
    const double bytes = moment_bytes(system);
    /* Those of the last column may still be there, and the exact test makes a copy. */
    status = hx_require_memory(ctx, 3 * bytes, "the exact powers of the matrix");
    if (status)
        return status;
    const double room = fmin(MOMENT_CACHE, hx_max_memory(ctx) / 4);
    if (bytes * (double)system->quantity.columns > room)
        forget_moments(system, system->last_column);
    hx_begin(ctx, "finding exact powers of the matrix", 0);
    system->moments[column] = compute_moments(system, column);
    hx_end(ctx);
    system->last_column = column;
    return HAMEXP_OK;
}

hamexp_status hx_system_moments(const hx_moments **moments, hx_system *system, slong column,
                                hamexp_context *ctx)
{
    hamexp_status status = hx_poll(ctx);
    if (!status && !system->moments[column])
        status = add_moments(system, column, ctx);
    *moments = system->moments[column];
    return status;
}
