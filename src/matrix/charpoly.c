#include "matrix/charpoly.h"

#include "core/guard.h"
#include "matrix/floating.h"

/* Up to this order the time is negligible; beyond it the modular algorithm is much the faster.  For
 * a Hamiltonian matrix of doubles it took 17 us against 51 at order 6, and 0.43 ms against 5.2 at
 * order 20 (FLINT 2.9, Zen 5). */
#define LEVERRIER_MAX_ORDER 6

/* The modular algorithm is quadratic in the length of the entries, so the traces take over again
 * where an entry has more bits than this for each row.  A rough choice; it affects only time. */
#define LEVERRIER_MIN_BITS_PER_ROW 500

/* Nearly a word for each prime, with room to double a residue. */
#define PRIMES_FROM (UWORD(1) << 61)

/* Each eigenvalue of the integer matrix is below 2 N 2^bits, so this bounds the coefficients, the
 * traces and every partial sum of the recurrence. */
static slong coefficient_bits(const hx_cleared *f)
{
    const slong order = fmpz_mat_nrows(f->re);
    return order * (f->bits + hx_bit_count(2 * order) + 1) + 2 * hx_bit_count(order) + 4;
}

static void set_coefficient(fmpz_poly_t polynomial, slong degree, mpfr_srcptr integer)
{
    mpz_t gmp;
    fmpz_t flint;
    mpz_init(gmp);
    fmpz_init(flint);
    mpfr_get_z(gmp, integer, MPFR_RNDN);
    fmpz_set_mpz(flint, gmp);
    fmpz_poly_set_coeff_fmpz(polynomial, degree, flint);
    mpz_clear(gmp);
    fmpz_clear(flint);
}

/* t[1 ... count], exactly.  Sets `rounded` if that failed. */
static hamexp_status exact_traces(mpc_ptr t, bool *rounded, const hx_cleared *integers, slong count,
                                  bool half, hamexp_context *ctx)
{
    hx_floating f;
    hx_powers powers;
    hx_floating_init_exact(&f, integers);
    *rounded = hx_powers_init(&powers, &f, half, HX_EXACT);
    hamexp_status status = HAMEXP_OK;
    for (slong k = 1; k <= count && !status; k++) {
        *rounded |= hx_powers_next_trace(t + k, &powers);
        status = hx_poll(ctx);
    }
    hx_powers_clear(&powers);
    hx_floating_clear(&f);
    return status;
}

/* With `half`, the polynomial is known to be even, and only even powers are formed. */
static hamexp_status by_leverrier(fmpz_poly_t re, fmpz_poly_t im, const hx_cleared *integers,
                                  bool half, hamexp_context *ctx)
{
    const slong stride = half ? 2 : 1;
    const slong count = fmpz_mat_nrows(integers->re) / stride;
    mpc_ptr t = hx_mpc_vec_init(count + 1, coefficient_bits(integers));
    mpc_ptr p = hx_mpc_vec_init(count + 1, coefficient_bits(integers));
    bool rounded = false;
    hamexp_status status = exact_traces(t, &rounded, integers, count, half, ctx);
    if (!status)
        rounded |= hx_faddeev_leverrier(p, t, count);
    /* The precisions chosen should rule this out. */
    if (!status && rounded)
        status = hx_fail(ctx, HAMEXP_LIMIT, "the exact traces exceed the limits of MPFR");
    for (slong k = 0; k <= count && !status; k++) {
        set_coefficient(re, (count - k) * stride, mpc_realref(p + k));
        set_coefficient(im, (count - k) * stride, mpc_imagref(p + k));
    }
    hx_mpc_vec_clear(t, count + 1);
    hx_mpc_vec_clear(p, count + 1);
    return status;
}

/* The polynomial of re + unit im, modulo the prime of `out`. */
static void image_polynomial(nmod_poly_t out, const hx_cleared *f, ulong unit)
{
    const slong order = fmpz_mat_nrows(f->re);
    nmod_mat_t a, b;
    nmod_mat_init(a, order, order, out->mod.n);
    nmod_mat_init(b, order, order, out->mod.n);
    fmpz_mat_get_nmod_mat(a, f->re);
    fmpz_mat_get_nmod_mat(b, f->im);
    nmod_mat_scalar_mul(b, b, unit);
    nmod_mat_add(a, a, b);
    nmod_mat_charpoly(out, a);
    nmod_mat_clear(a);
    nmod_mat_clear(b);
}

/* Modulo a prime 4k + 1, the unit i has two images, which give re + i im and re - i im. */
static hamexp_status by_gaussian_primes(fmpz_poly_t re, fmpz_poly_t im, const hx_cleared *f,
                                        hamexp_context *ctx)
{
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    hamexp_status status = HAMEXP_OK;
    ulong prime = PRIMES_FROM;
    while (hx_bits(modulus) <= coefficient_bits(f) + 1 && !status) {
        prime = n_nextprime(prime, 1);
        if (prime % 4 != 1)
            continue;
        const ulong unit = n_sqrtmod(prime - 1, prime);
        nmod_poly_t plus, minus, part;
        nmod_poly_init(plus, prime);
        nmod_poly_init(minus, prime);
        nmod_poly_init(part, prime);
        image_polynomial(plus, f, unit);
        image_polynomial(minus, f, prime - unit);
        nmod_poly_add(part, plus, minus);
        nmod_poly_scalar_mul_nmod(part, part, n_invmod(2, prime));
        fmpz_poly_CRT_ui(re, re, modulus, part, 1);
        nmod_poly_sub(part, plus, minus);
        nmod_poly_scalar_mul_nmod(part, part, n_invmod(2 * unit % prime, prime));
        fmpz_poly_CRT_ui(im, im, modulus, part, 1);
        fmpz_mul_ui(modulus, modulus, prime);
        nmod_poly_clear(plus);
        nmod_poly_clear(minus);
        nmod_poly_clear(part);
        status = hx_poll(ctx);
    }
    fmpz_clear(modulus);
    return status;
}

/* From the polynomial of d F to that of F. */
static void restore_denominator(fmpq_poly_t out, const fmpz_poly_t scaled, const hx_cleared *f)
{
    fmpq_t d;
    fmpq_init(d);
    fmpz_set(fmpq_numref(d), f->denominator);
    fmpq_poly_set_fmpz_poly(out, scaled);
    fmpq_poly_rescale(out, out, d);
    fmpq_pow_si(d, d, fmpz_mat_nrows(f->re));
    fmpq_poly_scalar_div_fmpq(out, out, d);
    fmpq_clear(d);
}

static hamexp_status run(fmpq_poly_t re, fmpq_poly_t im, const hx_cleared *f, bool hamiltonian,
                         hx_algorithm algorithm, hamexp_context *ctx)
{
    const double order = (double)fmpz_mat_nrows(f->re);
    const double bits = (double)coefficient_bits(f) + order * (double)hx_bits(f->denominator);
    /* Roughly, the numbers of that length held at once: a few matrices, or a few polynomials. */
    const double numbers = algorithm == HX_LEVERRIER ? 4 * order * order : 16 * order;
    hamexp_status status =
        hx_require_memory(ctx, numbers * bits / 8, "the characteristic polynomial");
    if (!status)
        status = hx_poll(ctx);
    if (status)
        return status;
    fmpz_poly_t a, b;
    fmpz_poly_init(a);
    fmpz_poly_init(b);
    if (algorithm == HX_LEVERRIER)
        status = by_leverrier(a, b, f, hamiltonian, ctx);
    else if (f->is_complex)
        status = by_gaussian_primes(a, b, f, ctx);
    else
        fmpz_mat_charpoly(a, f->re);
    restore_denominator(re, a, f);
    restore_denominator(im, b, f);
    fmpz_poly_clear(a);
    fmpz_poly_clear(b);
    return status;
}

static hamexp_status run_both(fmpq_poly_t re, fmpq_poly_t im, const hx_cleared *f, bool hamiltonian,
                              hamexp_context *ctx)
{
    fmpq_poly_t other_re, other_im;
    fmpq_poly_init(other_re);
    fmpq_poly_init(other_im);
    hamexp_status status = run(re, im, f, hamiltonian, HX_LEVERRIER, ctx);
    if (!status)
        status = run(other_re, other_im, f, hamiltonian, HX_MODULAR, ctx);
    if (!status && !(fmpq_poly_equal(re, other_re) && fmpq_poly_equal(im, other_im)))
        status = hx_fail(ctx, HAMEXP_DIFFERENT,
                         "the two algorithms disagree on the characteristic polynomial: this "
                         "installation of hamexp, FLINT or MPFR is faulty");
    fmpq_poly_clear(other_re);
    fmpq_poly_clear(other_im);
    return status;
}

static hx_algorithm fastest(const hx_cleared *f)
{
    const slong order = fmpz_mat_nrows(f->re);
    if (order <= LEVERRIER_MAX_ORDER || f->bits > LEVERRIER_MIN_BITS_PER_ROW * order)
        return HX_LEVERRIER;
    return HX_MODULAR;
}

hamexp_status hx_charpoly(fmpq_poly_t re, fmpq_poly_t im, const hamexp_matrix *matrix,
                          hx_algorithm algorithm, hamexp_context *ctx)
{
    const bool hamiltonian = hamexp_matrix_form(matrix) != HAMEXP_NO_FORM;
    hx_cleared f;
    hamexp_status status = hx_cleared_init(&f, matrix, ctx);
    if (algorithm == HX_FASTEST)
        algorithm = fastest(&f);
    hx_begin(ctx, "finding the characteristic polynomial", 0);
    if (!status && algorithm == HX_BOTH)
        status = run_both(re, im, &f, hamiltonian, ctx);
    else if (!status)
        status = run(re, im, &f, hamiltonian, algorithm, ctx);
    hx_end(ctx);
    hx_cleared_clear(&f);
    return status;
}

hamexp_matrix *hx_companion(const fmpq_poly_t re, const fmpq_poly_t im)
{
    const slong n = fmpq_poly_degree(re);
    hamexp_matrix *g = hx_matrix_new(n, n);
    for (slong k = 0; k < n; k++) {
        fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(g->re, k, n - 1), re, k);
        fmpq_poly_get_coeff_fmpq(fmpq_mat_entry(g->im, k, n - 1), im, k);
    }
    fmpq_mat_neg(g->re, g->re);
    fmpq_mat_neg(g->im, g->im);
    for (slong k = 1; k < n; k++)
        fmpq_one(fmpq_mat_entry(g->re, k, k - 1));
    g->is_complex = !fmpq_poly_is_zero(im);
    return g;
}

void hx_polynomial_norm(fmpq_poly_t out, const fmpq_poly_t re, const fmpq_poly_t im)
{
    fmpq_poly_t square;
    fmpq_poly_init(square);
    fmpq_poly_mul(square, im, im);
    fmpq_poly_mul(out, re, re);
    fmpq_poly_add(out, out, square);
    fmpq_poly_clear(square);
}

bool hx_is_even(const fmpq_poly_t polynomial)
{
    for (slong k = 1; k < fmpq_poly_length(polynomial); k += 2)
        if (!fmpz_is_zero(fmpq_poly_numref(polynomial) + k))
            return false;
    return true;
}

void hx_invariants(fmpq *t, fmpq *p, const fmpq_poly_t polynomial)
{
    const slong n = fmpq_poly_degree(polynomial) / 2;
    for (slong k = 0; k <= n; k++)
        fmpq_poly_get_coeff_fmpq(p + k, polynomial, 2 * (n - k));
    /* The Faddeev-LeVerrier recurrence, solved for its last trace. */
    fmpq_set_si(t, n, 1);
    for (slong m = 1; m <= n; m++) {
        fmpq_mul_si(t + m, p + m, m);
        for (slong k = 1; k < m; k++) {
            if (k % 2)
                fmpq_submul(t + m, p + m - k, t + k);
            else
                fmpq_addmul(t + m, p + m - k, t + k);
        }
        if (m % 2 == 0)
            fmpq_neg(t + m, t + m);
    }
}

static void export_coefficients(mpq_t out[], const fmpq_poly_t polynomial, slong count)
{
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (slong k = 0; k < count; k++) {
        fmpq_poly_get_coeff_fmpq(coefficient, polynomial, k);
        fmpq_get_mpq(out[k], coefficient);
    }
    fmpq_clear(coefficient);
}

hamexp_status hamexp_charpoly(mpq_t re[], mpq_t im[], const hamexp_matrix *matrix,
                              hamexp_context *ctx)
{
    if (!hx_is_square(matrix) || !re || (matrix->is_complex && !im))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    fmpq_poly_t a, b;
    fmpq_poly_init(a);
    fmpq_poly_init(b);
    const hamexp_status status = hx_charpoly(a, b, matrix, HX_FASTEST, ctx);
    export_coefficients(re, a, hx_order(matrix) + 1);
    if (im)
        export_coefficients(im, b, hx_order(matrix) + 1);
    fmpq_poly_clear(a);
    fmpq_poly_clear(b);
    return hx_leave(&guard, status);
}
