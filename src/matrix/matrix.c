#include "matrix/matrix.h"

#include "core/guard.h"
#include "core/ieee.h"
#include "core/print.h"

hamexp_matrix *hx_matrix_new(slong rows, slong columns)
{
    hamexp_matrix *matrix = hx_array(1, sizeof *matrix);
    fmpq_mat_init(matrix->re, rows, columns);
    fmpq_mat_init(matrix->im, rows, columns);
    return matrix;
}

hamexp_matrix *hx_matrix_copy(const hamexp_matrix *matrix)
{
    hamexp_matrix *copy = hx_matrix_new(hx_order(matrix), hx_columns(matrix));
    fmpq_mat_set(copy->re, matrix->re);
    fmpq_mat_set(copy->im, matrix->im);
    copy->is_complex = matrix->is_complex;
    copy->from_hessian = matrix->from_hessian;
    copy->projected = matrix->projected;
    return copy;
}

hamexp_status hamexp_matrix_new_operand(hamexp_matrix **matrix, size_t rows, size_t columns,
                                        hamexp_context *ctx)
{
    if (matrix)
        *matrix = NULL;
    if (!matrix || rows == 0 || columns == 0)
        return hx_misuse(ctx, __func__);
    const hamexp_status status = hx_require_order(ctx, FLINT_MAX(rows, columns));
    if (!status)
        *matrix = hx_matrix_new((slong)rows, (slong)columns);
    return status;
}

hamexp_status hamexp_matrix_new(hamexp_matrix **matrix, size_t rows, size_t columns,
                                hamexp_context *ctx)
{
    if (matrix)
        *matrix = NULL;
    if (!matrix || rows == 0 || (columns != 1 && columns != rows))
        return hx_misuse(ctx, __func__);
    return hamexp_matrix_new_operand(matrix, rows, columns, ctx);
}

void hamexp_matrix_free(hamexp_matrix *matrix)
{
    if (!matrix)
        return;
    fmpq_mat_clear(matrix->re);
    fmpq_mat_clear(matrix->im);
    flint_free(matrix);
}

size_t hamexp_matrix_order(const hamexp_matrix *matrix)
{
    return matrix ? (size_t)hx_order(matrix) : 0;
}

int hamexp_matrix_is_complex(const hamexp_matrix *matrix)
{
    return matrix && matrix->is_complex;
}

hamexp_status hx_require_real(const hamexp_matrix *matrix, const char *command, hamexp_context *ctx)
{
    if (!matrix->is_complex)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "the matrix is complex, but %s takes real ones only; table and expm take both",
                   command);
}

bool hx_has_entry(const hamexp_matrix *matrix, size_t i, size_t j)
{
    return matrix && i < (size_t)hx_order(matrix) && j < (size_t)hx_columns(matrix);
}

void hx_matrix_forget_origin(hamexp_matrix *matrix)
{
    matrix->from_hessian = HAMEXP_NO_FORM;
    matrix->projected = HAMEXP_NO_FORM;
}

void hx_matrix_set(hamexp_matrix *matrix, slong i, slong j, const fmpq_t re, const fmpq_t im)
{
    hx_matrix_forget_origin(matrix);
    fmpq_set(fmpq_mat_entry(matrix->re, i, j), re);
    fmpq_zero(fmpq_mat_entry(matrix->im, i, j));
    if (im) {
        fmpq_set(fmpq_mat_entry(matrix->im, i, j), im);
        matrix->is_complex = true;
    }
}

static hamexp_status not_finite(hamexp_context *ctx, size_t i, size_t j)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "entry [%zu][%zu] is NaN or infinite", i, j);
}

hamexp_status hamexp_matrix_set_d(hamexp_matrix *matrix, size_t i, size_t j, double value,
                                  hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j))
        return hx_misuse(ctx, __func__);
    fmpq_t exact;
    fmpq_init(exact);
    const bool finite = hx_fmpq_set_double(exact, value);
    if (finite)
        hx_matrix_set(matrix, (slong)i, (slong)j, exact, NULL);
    fmpq_clear(exact);
    return finite ? HAMEXP_OK : not_finite(ctx, i, j);
}

static hamexp_status fill(hamexp_matrix *matrix, const double *values, hamexp_context *ctx)
{
    const double *next = values;
    for (slong i = 0; i < hx_order(matrix); i++) {
        for (slong j = 0; j < hx_columns(matrix); j++) {
            bool finite = hx_fmpq_set_double(fmpq_mat_entry(matrix->re, i, j), *next++);
            if (finite && matrix->is_complex)
                finite = hx_fmpq_set_double(fmpq_mat_entry(matrix->im, i, j), *next++);
            if (!finite)
                return not_finite(ctx, (size_t)i, (size_t)j);
        }
    }
    return HAMEXP_OK;
}

/* Fills a second matrix, so that a failure leaves the caller's as it was. */
static hamexp_status set_all(hamexp_matrix *matrix, const double *values, bool is_complex,
                             hamexp_context *ctx)
{
    hamexp_matrix *filled = hx_matrix_new(hx_order(matrix), hx_columns(matrix));
    filled->is_complex = is_complex;
    const hamexp_status status = fill(filled, values, ctx);
    if (!status) {
        fmpq_mat_swap(matrix->re, filled->re);
        fmpq_mat_swap(matrix->im, filled->im);
        matrix->is_complex = is_complex;
        hx_matrix_forget_origin(matrix);
    }
    hamexp_matrix_free(filled);
    return status;
}

hamexp_status hamexp_matrix_set_doubles(hamexp_matrix *matrix, const double *values,
                                        hamexp_context *ctx)
{
    if (!matrix || !values)
        return hx_misuse(ctx, __func__);
    return set_all(matrix, values, false, ctx);
}

hamexp_status hamexp_matrix_set_complex_doubles(hamexp_matrix *matrix, const double *values,
                                                hamexp_context *ctx)
{
    if (!matrix || !values)
        return hx_misuse(ctx, __func__);
    return set_all(matrix, values, true, ctx);
}

hamexp_status hamexp_matrix_set_q(hamexp_matrix *matrix, size_t i, size_t j, mpq_srcptr value,
                                  hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j) || !value)
        return hx_misuse(ctx, __func__);
    if (mpz_sgn(mpq_denref(value)) == 0)
        return not_finite(ctx, i, j);
    fmpq_t exact;
    fmpq_init(exact);
    fmpq_set_mpq(exact, value);
    fmpq_canonicalise(exact);
    hx_matrix_set(matrix, (slong)i, (slong)j, exact, NULL);
    fmpq_clear(exact);
    return HAMEXP_OK;
}

static hamexp_status convert_float(fmpq_t out, mpfr_srcptr x, size_t i, size_t j,
                                   hamexp_context *ctx)
{
    /* The limit on decimal exponents, in bits: log2(10) is just under 3.322. */
    const mpfr_exp_t limit = (mpfr_exp_t)(HX_MAX_INPUT_EXPONENT + 1) * 3322 / 1000;
    if (!mpfr_number_p(x))
        return not_finite(ctx, i, j);
    if (!mpfr_zero_p(x) && FLINT_ABS(mpfr_get_exp(x)) > limit)
        return hx_fail(ctx, HAMEXP_LIMIT,
                       "the exponent of entry [%zu][%zu] is beyond the limit of %d", i, j,
                       HX_MAX_INPUT_EXPONENT);
    arf_t value;
    arf_init(value);
    arf_set_mpfr(value, x);
    arf_get_fmpq(out, value);
    arf_clear(value);
    return HAMEXP_OK;
}

static hamexp_status set_floats(hamexp_matrix *matrix, size_t i, size_t j, mpfr_srcptr re,
                                mpfr_srcptr im, hamexp_context *ctx)
{
    hx_guard guard;
    hx_enter(&guard);
    fmpq *parts = _fmpq_vec_init(2);
    hamexp_status status = convert_float(parts, re, i, j, ctx);
    if (!status && im)
        status = convert_float(parts + 1, im, i, j, ctx);
    if (!status)
        hx_matrix_set(matrix, (slong)i, (slong)j, parts, im ? parts + 1 : NULL);
    _fmpq_vec_clear(parts, 2);
    return hx_leave(&guard, status);
}

hamexp_status hamexp_matrix_set_fr(hamexp_matrix *matrix, size_t i, size_t j, mpfr_srcptr value,
                                   hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j) || !value)
        return hx_misuse(ctx, __func__);
    return set_floats(matrix, i, j, value, NULL, ctx);
}

hamexp_status hamexp_matrix_set_mpc(hamexp_matrix *matrix, size_t i, size_t j, mpc_srcptr value,
                                    hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j) || !value)
        return hx_misuse(ctx, __func__);
    return set_floats(matrix, i, j, mpc_realref(value), mpc_imagref(value), ctx);
}

hamexp_status hamexp_matrix_get_q(mpq_ptr re, mpq_ptr im, const hamexp_matrix *matrix, size_t i,
                                  size_t j, hamexp_context *ctx)
{
    if (!hx_has_entry(matrix, i, j) || !re)
        return hx_misuse(ctx, __func__);
    fmpq_get_mpq(re, fmpq_mat_entry(matrix->re, (slong)i, (slong)j));
    if (im)
        fmpq_get_mpq(im, fmpq_mat_entry(matrix->im, (slong)i, (slong)j));
    return HAMEXP_OK;
}

size_t hamexp_matrix_columns(const hamexp_matrix *matrix)
{
    return matrix ? (size_t)hx_columns(matrix) : 0;
}

static hamexp_status get_parts(double *values, const hamexp_matrix *matrix, slong parts)
{
    const slong columns = hx_columns(matrix);
    hx_guard guard;
    hx_enter(&guard);
    for (slong v = 0; v < hx_order(matrix) * columns * parts; v++) {
        const fmpq_mat_struct *part = v % parts == 0 ? matrix->re : matrix->im;
        values[v] =
            hx_nearest_double(fmpq_mat_entry(part, v / parts / columns, v / parts % columns));
    }
    return hx_leave(&guard, HAMEXP_OK);
}

hamexp_status hamexp_matrix_get_doubles(double *values, const hamexp_matrix *matrix,
                                        hamexp_context *ctx)
{
    if (!values || !matrix || matrix->is_complex)
        return hx_misuse(ctx, __func__);
    return get_parts(values, matrix, 1);
}

hamexp_status hamexp_matrix_get_complex_doubles(double *values, const hamexp_matrix *matrix,
                                                hamexp_context *ctx)
{
    return values && matrix ? get_parts(values, matrix, 2) : hx_misuse(ctx, __func__);
}

static slong greatest_length(const fmpq_mat_t part)
{
    slong length = 0;
    for (slong i = 0; i < fmpq_mat_nrows(part); i++)
        for (slong j = 0; j < fmpq_mat_ncols(part); j++)
            length = FLINT_MAX(length, hx_length(fmpq_mat_entry(part, i, j)));
    return length;
}

slong hx_matrix_length(const hamexp_matrix *matrix)
{
    const slong re = greatest_length(matrix->re);
    const slong im = greatest_length(matrix->im);
    return FLINT_MAX(re, im);
}

slong hx_matrix_size_bits(const hamexp_matrix *matrix)
{
    slong bits = WORD_MIN;
    for (slong i = 0; i < hx_order(matrix); i++) {
        for (slong j = 0; j < hx_columns(matrix); j++) {
            const fmpq *parts[] = {fmpq_mat_entry(matrix->re, i, j),
                                   fmpq_mat_entry(matrix->im, i, j)};
            for (int part = 0; part < 2; part++)
                if (!fmpq_is_zero(parts[part]))
                    bits = FLINT_MAX(bits, hx_magnitude(parts[part]));
        }
    }
    return bits == WORD_MIN ? 0 : bits;
}

void hx_matrix_enclose(acb_mat_t out, const hamexp_matrix *matrix, slong prec)
{
    for (slong i = 0; i < hx_order(matrix); i++) {
        for (slong j = 0; j < hx_columns(matrix); j++) {
            acb_ptr entry = acb_mat_entry(out, i, j);
            arb_set_fmpq(acb_realref(entry), fmpq_mat_entry(matrix->re, i, j), prec);
            arb_set_fmpq(acb_imagref(entry), fmpq_mat_entry(matrix->im, i, j), prec);
        }
    }
}

void hx_matrix_norm(mag_t norm, const hamexp_matrix *matrix)
{
    arb_t x;
    mag_t size;
    arb_init(x);
    mag_init(size);
    mag_zero(norm);
    for (slong k = 0; k < 2 * hx_order(matrix) * hx_columns(matrix); k++) {
        const fmpq_mat_struct *part = k % 2 ? matrix->im : matrix->re;
        arb_set_fmpq(x,
                     fmpq_mat_entry(part, k / 2 / hx_columns(matrix), k / 2 % hx_columns(matrix)),
                     MAG_BITS);
        arb_get_mag(size, x);
        mag_addmul(norm, size, size);
    }
    mag_sqrt(norm, norm);
    arb_clear(x);
    mag_clear(size);
}

bool hx_matrix_is_doubles(const hamexp_matrix *matrix)
{
    for (slong i = 0; i < hx_order(matrix); i++)
        for (slong j = 0; j < hx_columns(matrix); j++)
            if (!hx_is_double(fmpq_mat_entry(matrix->re, i, j)) ||
                !hx_is_double(fmpq_mat_entry(matrix->im, i, j)))
                return false;
    return true;
}

/* x is a part of the entry (i, j). */
static hamexp_status round_part(hamexp_matrix *matrix, fmpq_t x, slong i, slong j,
                                hamexp_ieee format, hamexp_context *ctx)
{
    if (format == HAMEXP_BINARY64 && hx_is_double(x))
        return HAMEXP_OK;
    fmpq_t given;
    fmpq_init(given);
    fmpq_set(given, x);
    const bool finite = hx_round_to_ieee(x, format);
    if (!fmpq_equal(x, given))
        hx_matrix_forget_origin(matrix);
    fmpq_clear(given);
    if (finite)
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "row %ld, column %ld: %s overflows binary%d; use --input-as exact", i + 1, j + 1,
                   hx_brief_of(x, 6).text, (int)format);
}

hamexp_status hx_matrix_round(hamexp_matrix *matrix, hamexp_ieee format, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < hx_order(matrix) && !status; i++) {
        for (slong j = 0; j < hx_columns(matrix) && !status; j++) {
            status = round_part(matrix, fmpq_mat_entry(matrix->re, i, j), i, j, format, ctx);
            if (!status)
                status = round_part(matrix, fmpq_mat_entry(matrix->im, i, j), i, j, format, ctx);
        }
    }
    return status;
}

slong hx_count_nonzero(const fmpq_mat_t part)
{
    slong count = 0;
    for (slong i = 0; i < fmpq_mat_nrows(part); i++)
        for (slong j = 0; j < fmpq_mat_ncols(part); j++)
            if (!fmpq_is_zero(fmpq_mat_entry(part, i, j)))
                count++;
    return count;
}

/* Makes `common` a multiple of each denominator, while `copies` numbers of its length would fit. */
static hamexp_status take_denominators(fmpz_t common, const fmpq_mat_t part, slong copies,
                                       hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    for (slong i = 0; i < fmpq_mat_nrows(part) && !status; i++) {
        for (slong j = 0; j < fmpq_mat_ncols(part) && !status; j++) {
            const fmpz *denominator = fmpq_mat_entry_den(part, i, j);
            if (fmpz_divisible(common, denominator))
                continue;
            fmpz_lcm(common, common, denominator);
            const double bytes = (double)copies * (double)hx_bits(common) / 8;
            status = hx_require_memory(ctx, bytes, "a common denominator");
            if (!status)
                status = hx_poll(ctx);
        }
    }
    return status;
}

/* out = common * part, where `out` starts as 0.  Returns the bits of its largest entry. */
static slong clear_denominators(fmpz_mat_t out, const fmpq_mat_t part, const fmpz_t common)
{
    slong bits = 0;
    for (slong i = 0; i < fmpq_mat_nrows(part); i++) {
        for (slong j = 0; j < fmpq_mat_ncols(part); j++) {
            const fmpq *x = fmpq_mat_entry(part, i, j);
            if (fmpq_is_zero(x))
                continue;
            fmpz *entry = fmpz_mat_entry(out, i, j);
            fmpz_divexact(entry, common, fmpq_denref(x));
            fmpz_mul(entry, entry, fmpq_numref(x));
            bits = FLINT_MAX(bits, hx_bits(entry));
        }
    }
    return bits;
}

hamexp_status hx_cleared_init(hx_cleared *out, const hamexp_matrix *matrix, hamexp_context *ctx)
{
    fmpz_mat_init(out->re, hx_order(matrix), hx_columns(matrix));
    fmpz_mat_init(out->im, hx_order(matrix), hx_columns(matrix));
    fmpz_init_set_ui(out->denominator, 1);
    out->is_complex = !fmpq_mat_is_zero(matrix->im);
    out->bits = 1;

    const slong nonzero = hx_count_nonzero(matrix->re) + hx_count_nonzero(matrix->im);
    hamexp_status status = take_denominators(out->denominator, matrix->re, nonzero, ctx);
    if (!status)
        status = take_denominators(out->denominator, matrix->im, nonzero, ctx);
    if (status)
        return status;
    const slong re_bits = clear_denominators(out->re, matrix->re, out->denominator);
    const slong im_bits = clear_denominators(out->im, matrix->im, out->denominator);
    out->bits = FLINT_MAX(out->bits, re_bits);
    out->bits = FLINT_MAX(out->bits, im_bits);
    return HAMEXP_OK;
}

void hx_cleared_clear(hx_cleared *cleared)
{
    fmpz_mat_clear(cleared->re);
    fmpz_mat_clear(cleared->im);
    fmpz_clear(cleared->denominator);
}
