/* The paper's t_k and p_k, for the public interface. */
#include "core/guard.h"
#include "matrix/charpoly.h"

/* The traces take N^4 / 2 products of growing length.  Beyond this order hamexp_invariants_fr lets
 * hx_charpoly choose its algorithm.  A rough choice, which affects the time and no value. */
#define TRACES_MAX_ORDER 24

typedef struct {
    slong count;
    fmpq *t, *p;
} invariants;

/* `exact` must be cleared whatever the status. */
static hamexp_status invariants_init(invariants *exact, const hamexp_matrix *matrix,
                                     hx_algorithm algorithm, hamexp_context *ctx)
{
    exact->count = hx_order(matrix) / 2 + 1;
    exact->t = _fmpq_vec_init(exact->count);
    exact->p = _fmpq_vec_init(exact->count);
    fmpq_poly_t re, im;
    fmpq_poly_init(re);
    fmpq_poly_init(im);
    const bool is_real = fmpq_mat_is_zero(matrix->im);
    hamexp_status status = is_real ? hx_charpoly(re, im, matrix, algorithm, ctx) : HAMEXP_OK;
    if (!status && !(is_real && hx_is_even(re)))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "t_k and p_k need a real matrix with an even characteristic polynomial; "
                         "hamexp_charpoly takes any matrix");
    if (!status)
        hx_invariants(exact->t, exact->p, re);
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
    return status;
}

static void invariants_clear(invariants *exact)
{
    _fmpq_vec_clear(exact->t, exact->count);
    _fmpq_vec_clear(exact->p, exact->count);
}

hamexp_status hamexp_invariants(mpq_t t[], mpq_t p[], const hamexp_matrix *matrix,
                                hamexp_context *ctx)
{
    if (!hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    invariants exact;
    const hamexp_status status = invariants_init(&exact, matrix, HX_FASTEST, ctx);
    for (slong k = 0; k < exact.count && !status; k++) {
        if (t)
            fmpq_get_mpq(t[k], exact.t + k);
        if (p)
            fmpq_get_mpq(p[k], exact.p + k);
    }
    invariants_clear(&exact);
    return hx_leave(&guard, status);
}

/* The only rounding.  mpfr_check_range uses the ternary value, so that an underflow is no second
 * one. */
static void round_for_caller(mpfr_ptr out, const fmpq_t x, mpfr_rnd_t rnd, const hx_guard *caller)
{
    const int ternary = fmpq_get_mpfr(out, x, rnd);
    mpfr_set_emin(caller->emin);
    mpfr_set_emax(caller->emax);
    mpfr_check_range(out, ternary, rnd);
    mpfr_set_emin(mpfr_get_emin_min());
    mpfr_set_emax(mpfr_get_emax_max());
}

/* The recurrence cancels without bound, and a p_k may be exactly 0 or a tie.  So the MPFR layer
 * works on the matrix cleared of denominators, at precisions that round nothing. */
hamexp_status hamexp_invariants_fr(mpfr_t t[], mpfr_t p[], const hamexp_matrix *matrix,
                                   mpfr_rnd_t rnd, hamexp_context *ctx)
{
    if (!hx_is_square(matrix) || rnd < MPFR_RNDN || rnd > MPFR_RNDA)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    const hx_algorithm algorithm = hx_order(matrix) <= TRACES_MAX_ORDER ? HX_LEVERRIER : HX_FASTEST;
    invariants exact;
    const hamexp_status status = invariants_init(&exact, matrix, algorithm, ctx);
    for (slong k = 0; k < exact.count && !status; k++) {
        if (t)
            round_for_caller(t[k], exact.t + k, rnd, &guard);
        if (p)
            round_for_caller(p[k], exact.p + k, rnd, &guard);
    }
    invariants_clear(&exact);
    return hx_leave(&guard, status);
}
