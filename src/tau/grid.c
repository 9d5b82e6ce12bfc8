#include "tau/grid.h"

#include "core/rounding.h"

#include <float.h>

/* 15 digits take 50 bits, and the exponential loses up to 21 for the widest ratio.  The rest makes
 * a second try rare; it affects only the speed. */
#define FIRST_PRECISION 128

static void enclose_log(arb_t out, const fmpq_t x, slong prec)
{
    arb_set_fmpq(out, x, prec);
    arb_log(out, out, prec);
}

void hx_tau_grid_init(hx_tau_grid *grid)
{
    *grid = (hx_tau_grid){.spacing = HX_NO_GRID, .terms = _fmpz_vec_init(3)};
    fmpq_init(grid->start);
    fmpq_init(grid->stop);
    fmpq_init(grid->ratio);
    arb_init(grid->log_ratio);
}

void hx_tau_grid_clear(hx_tau_grid *grid)
{
    _fmpz_vec_clear(grid->terms, 3);
    fmpq_clear(grid->start);
    fmpq_clear(grid->stop);
    fmpq_clear(grid->ratio);
    arb_clear(grid->log_ratio);
}

static void find_terms(hx_tau_grid *grid)
{
    fmpq *start_and_step = _fmpq_vec_init(2);
    fmpq *step = start_and_step + 1;
    fmpq_set(start_and_step, grid->start);
    fmpq_sub(step, grid->stop, grid->start);
    fmpz_mul_si(fmpq_denref(step), fmpq_denref(step), FLINT_MAX(grid->count - 1, 1));
    fmpq_canonicalise(step);
    _fmpq_vec_get_fmpz_vec_fmpz(grid->terms, grid->terms + 2, start_and_step, 2);
    _fmpq_vec_clear(start_and_step, 2);
    /* Two numbers of 52 bits have a sum of 53, which a double holds. */
    grid->small_terms = hx_bits(grid->terms) <= 52 &&
                        hx_bits(grid->terms + 1) + hx_bit_count(grid->count) <= 52 &&
                        hx_bits(grid->terms + 2) <= 53;
}

void hx_tau_grid_prepare(hx_tau_grid *grid)
{
    if (grid->spacing == HX_LINEAR_GRID) {
        find_terms(grid);
    } else {
        fmpq_div(grid->ratio, grid->stop, grid->start);
        enclose_log(grid->log_ratio, grid->ratio, FIRST_PRECISION);
    }
}

static void linear_point(fmpq_t tau, const hx_tau_grid *grid, slong index)
{
    fmpz_mul_si(fmpq_numref(tau), grid->terms + 1, index);
    fmpz_add(fmpq_numref(tau), fmpq_numref(tau), grid->terms);
    fmpz_set(fmpq_denref(tau), grid->terms + 2);
    fmpq_canonicalise(tau);
}

/* Rounds start * ratio^(index / (count - 1)), if an enclosure at this precision decides that. */
static bool round_enclosure(hx_rounded *out, const hx_tau_grid *grid, slong index,
                            const hx_target *target, slong prec)
{
    arb_t x;
    arb_init(x);
    if (prec == FIRST_PRECISION)
        arb_set(x, grid->log_ratio);
    else
        enclose_log(x, grid->ratio, prec);
    arb_mul_si(x, x, index, prec);
    arb_div_si(x, x, grid->count - 1, prec);
    arb_exp(x, x, prec);
    arb_mul_fmpz(x, x, fmpq_numref(grid->start), prec);
    arb_div_fmpz(x, x, fmpq_denref(grid->start), prec);
    const bool decided = hx_round_ball(out, x, target, false) == HX_DECIDED;
    arb_clear(x);
    return decided;
}

/* Whether x > 0 has a whole root of this degree. */
static bool whole_root(fmpz_t root, const fmpz_t x, slong degree)
{
    if (hx_bits(x) <= degree) { /* x is below 2^degree */
        fmpz_one(root);
        return fmpz_is_one(x);
    }
    fmpz_t back;
    fmpz_init(back);
    fmpz_root(root, x, degree);
    fmpz_pow_ui(back, root, (ulong)degree);
    const bool exact = fmpz_equal(back, x);
    fmpz_clear(back);
    return exact;
}

/* Rounds the same number if it is rational.  For p/q in lowest terms, ratio^(p/q) is rational just
 * if the numerator and the denominator of the ratio are qth powers. */
static bool round_if_rational(hx_rounded *out, const hx_tau_grid *grid, slong index,
                              const hx_target *target)
{
    const slong common = (slong)n_gcd((ulong)grid->count - 1, (ulong)index);
    const slong p = index / common, q = (grid->count - 1) / common;
    fmpq_t x;
    fmpq_init(x);
    const bool rational = whole_root(fmpq_numref(x), fmpq_numref(grid->ratio), q) &&
                          whole_root(fmpq_denref(x), fmpq_denref(grid->ratio), q);
    if (rational) {
        fmpq_pow_si(x, x, p);
        fmpq_mul(x, x, grid->start);
        hx_round_rational(out, x, target);
    }
    fmpq_clear(x);
    return rational;
}

/* Only a rational point can be a tie, so for any other the loop ends. */
static hamexp_status inner_geometric_point(fmpq_t tau, const hx_tau_grid *grid, slong index,
                                           hamexp_context *ctx)
{
    const hx_target target = hx_decimal_target(HX_GEOMETRIC_DIGITS, MPFR_RNDN);
    hamexp_status status = HAMEXP_OK;
    hx_rounded rounded;
    hx_rounded_init(&rounded);
    bool decided = round_enclosure(&rounded, grid, index, &target, FIRST_PRECISION) ||
                   round_if_rational(&rounded, grid, index, &target);
    for (slong prec = WORD(2) * FIRST_PRECISION; !decided && !status; prec *= 2) {
        decided = round_enclosure(&rounded, grid, index, &target, prec);
        status = hx_poll(ctx);
    }
    if (!status)
        hx_rounded_get_fmpq(tau, &rounded, 10);
    hx_rounded_clear(&rounded);
    return status;
}

hamexp_status hx_tau_grid_point(fmpq_t tau, const hx_tau_grid *grid, slong index,
                                hamexp_context *ctx)
{
    if (grid->spacing == HX_LINEAR_GRID)
        linear_point(tau, grid, index);
    else if (index == 0)
        fmpq_set(tau, grid->start);
    else if (index == grid->count - 1)
        fmpq_set(tau, grid->stop);
    else
        return inner_geometric_point(tau, grid, index, ctx);
    return HAMEXP_OK;
}

/* A quotient of doubles is correctly rounded, where the arithmetic has no excess precision. */
bool hx_tau_grid_quick_double(double *tau, const hx_tau_grid *grid, slong index)
{
    if (!grid->small_terms || FLT_EVAL_METHOD != 0)
        return false;
    const slong numerator = fmpz_get_si(grid->terms) + index * fmpz_get_si(grid->terms + 1);
    *tau = (double)numerator / (double)fmpz_get_si(grid->terms + 2);
    return true;
}
