#include "explain/study.h"

#include "core/rounding.h"
#include "explain/paper.h"
#include "matrix/charpoly.h"
#include "matrix/hint.h"

#include <float.h>
#include <math.h>

/* True values have this many bits more than those under study, so that their own rounding is
 * 2^-32 of the least error that counts. */
#define REFERENCE_GUARD 32

/* The search for advice.  These are rough choices, which change how many precisions are tried and
 * which one is named; the one named has always been tried. */
#define FIRST_MARGIN 3        /* bits beyond those of the digits, at the first try */
#define STEP_MARGIN 2         /* bits beyond those that were missing, at the next */
#define WASTED_BITS 8         /* a surplus of so many is worth one try with fewer */
#define MAX_SEARCH_BITS 65536 /* it gives up at this, */
#define MAX_SEARCH_FACTOR 4   /* plus so many times the bits of the digits */

/* A precision may give the digits by lucky roundings, so it is advised only if these, counted from
 * it, give them too.  Errors halve with each bit: to fail just beyond the unbroken run, the method
 * must have been lucky all along it.  The lengths are rough choices, and each try costs a row. */
#define UNBROKEN_RUN 8
static const slong confirmations[] = {1, 2, 3, 4, 5, 6, 7, UNBROKEN_RUN, 16, 32, 64};

/* A frequency without a correct digit is rounding noise.  If it is tiny, x and M may not feel that,
 * but at another precision the noise is 0, and the closed form divides by it. */
#define FREQUENCY_DIGITS 1

/* What is known exactly, and is the same at every precision. */
typedef struct {
    const hamexp_matrix *matrix;
    const hx_study_settings *settings;
    fmpq *t, *p; /* 0 ... n */
    bool singular, repeated;
} subject;

/* log10 |z|, and NaN for NaN. */
static double log_size(mpc_srcptr z)
{
    mpfr_t size;
    mpfr_init2(size, DBL_MANT_DIG);
    mpc_abs(size, z, MPFR_RNDN);
    mpfr_log10(size, size, MPFR_RNDN);
    const double result = mpfr_get_d(size, MPFR_RNDN);
    mpfr_clear(size);
    return result;
}

static double log_distance(mpc_srcptr a, mpc_srcptr b)
{
    mpc_t difference;
    mpc_init2(difference, DBL_MANT_DIG);
    mpc_sub(difference, a, b, MPC_RNDNN);
    const double result = log_size(difference);
    mpc_clear(difference);
    return result;
}

/* Each value is measured against its own size, an exact 0 against the largest, and a stage that is
 * all 0 against 1. */
static void measure(hx_study_result *result, hx_stage stage, mpc_srcptr got, mpc_srcptr truth,
                    slong count)
{
    double largest = -INFINITY;
    for (slong i = 0; i < count; i++)
        largest = fmax(largest, log_size(truth + i));
    const double size_for_zero = isinf(largest) ? 0 : largest;
    for (slong i = 0; i < count; i++) {
        const double own = log_size(truth + i);
        const double size = isinf(own) ? size_for_zero : own;
        const double error = log_distance(got + i, truth + i);
        if (error < INFINITY) {
            result->digits[stage] = fmax(fmin(result->digits[stage], size - error), 0);
        } else {
            result->digits[stage] = 0;
            result->broke_down = true;
        }
    }
}

static void measure_rationals(hx_study_result *result, hx_stage stage, mpc_srcptr got,
                              const fmpq *exact, slong count)
{
    mpc_ptr truth = hx_mpc_vec_init(count, result->bits + REFERENCE_GUARD);
    for (slong i = 0; i < count; i++)
        fmpq_get_mpfr(mpc_realref(truth + i), exact + i, MPFR_RNDN);
    measure(result, stage, got, truth, count);
    hx_mpc_vec_clear(truth, count);
}

/* Each eigenvalue +-i w that was computed is paired with the nearest true one still free. */
static hamexp_status measure_frequencies(hx_study_result *result, const hx_paper *paper,
                                         const hamexp_matrix *matrix, hamexp_context *ctx)
{
    const slong order = hx_order(matrix);
    mpc_ptr truth = hx_mpc_vec_init(order, result->bits + REFERENCE_GUARD);
    mpc_ptr got = hx_mpc_vec_init(order, result->bits);
    hamexp_status status = hamexp_eigenvalues((mpc_t *)truth, matrix, ctx);
    for (slong i = 0; i < order && !status; i++) {
        const int sign = i % 2 ? -1 : 1;
        mpc_mul_i(got + i, paper->w + i / 2, sign, MPC_RNDNN);
        slong nearest = i;
        for (slong j = i + 1; j < order; j++)
            if (log_distance(got + i, truth + j) < log_distance(got + i, truth + nearest))
                nearest = j;
        mpc_swap(truth + i, truth + nearest);
        status = hx_poll(ctx);
    }
    if (!status)
        measure(result, HX_FREQUENCIES, got, truth, order);
    hx_mpc_vec_clear(truth, order);
    hx_mpc_vec_clear(got, order);
    return status;
}

static hamexp_status measure_values(hx_study_result *result, hx_stage stage, mpc_srcptr got,
                                    hamexp_solver *solver, const mpq_t tau, hamexp_context *ctx)
{
    const slong count = (slong)hamexp_solver_count(solver);
    mpc_ptr truth = hx_mpc_vec_init(count, result->bits + REFERENCE_GUARD);
    const hamexp_status status = hamexp_eval_mpc((mpc_t *)truth, NULL, solver, tau, MPC_RNDNN, ctx);
    if (!status)
        measure(result, stage, got, truth, count);
    hx_mpc_vec_clear(truth, count);
    return status;
}

/* The stages x and M, at every tau. */
static hamexp_status measure_taus(hx_study_result *result, hx_paper *paper, const subject *s,
                                  hamexp_context *ctx)
{
    hamexp_solver *x_solver = NULL, *m_solver = NULL;
    mpq_t tau;
    mpq_init(tau);
    hamexp_status status = hamexp_solver_new(&x_solver, s->matrix, HAMEXP_COEFFICIENTS, ctx);
    if (!status)
        status = hamexp_solver_new(&m_solver, s->matrix, HAMEXP_EXPONENTIAL, ctx);
    for (slong k = 0; k < s->settings->tau_count && !status; k++) {
        fmpq_get_mpq(tau, s->settings->taus + k);
        hx_paper_evaluate(paper, s->settings->taus + k);
        status = measure_values(result, HX_STAGE_X, paper->x, x_solver, tau, ctx);
        if (!status)
            status = measure_values(result, HX_STAGE_M, paper->m, m_solver, tau, ctx);
        if (!status)
            status = hx_poll(ctx);
    }
    mpq_clear(tau);
    hamexp_solver_free(x_solver);
    hamexp_solver_free(m_solver);
    return status;
}

/* Runs the paper's method at one precision. */
static hamexp_status try_precision(hx_study_result *result, const subject *s, slong bits,
                                   hamexp_context *ctx)
{
    /* A complex number has two parts of bits / 8 bytes; 128 allows for their headers. */
    const double entry_bytes = (double)bits / 4 + 128;
    const double entries = pow((double)hx_order(s->matrix) + 1, 3);
    hamexp_status status =
        hx_require_memory(ctx, entries * entry_bytes, "the powers of the matrix");
    if (status)
        return status;
    *result = (hx_study_result){.bits = bits};
    for (int stage = 0; stage < HX_STAGES; stage++)
        result->digits[stage] = (double)bits * log10(2);
    hx_paper paper;
    status = hx_paper_init(&paper, s->matrix, bits, ctx);
    if (!status) {
        measure_rationals(result, HX_TRACES, paper.t + 1, s->t + 1, paper.n);
        measure_rationals(result, HX_COEFFICIENTS, paper.p + 1, s->p + 1, paper.n);
        status = measure_frequencies(result, &paper, s->matrix, ctx);
    }
    if (!status)
        status = measure_taus(result, &paper, s, ctx);
    hx_paper_clear(&paper);
    return status;
}

/* What the precisions tried so far have shown, those of the table among them. */
typedef struct {
    slong digits;   /* that are wanted */
    slong failed;   /* the highest precision that fell short, or 0 */
    slong next;     /* the precision that this failure suggests */
    slong highest;  /* of all */
    bool ever_gave; /* the digits in x and M, if only by luck */
} evidence;

static double final_digits(const hx_study_result *result)
{
    return fmin(result->digits[HX_STAGE_X], result->digits[HX_STAGE_M]);
}

/* The bits by which a result falls short; or minus those that it has to spare. */
static slong missing_bits(const hx_study_result *result, slong digits)
{
    const double missing = fmax((double)digits - final_digits(result),
                                FREQUENCY_DIGITS - result->digits[HX_FREQUENCIES]);
    return (slong)ceil(missing * log2(10));
}

static void record(evidence *seen, const hx_study_result *result)
{
    seen->highest = FLINT_MAX(seen->highest, result->bits);
    if (final_digits(result) >= (double)seen->digits)
        seen->ever_gave = true;
    const slong missing = missing_bits(result, seen->digits);
    if (missing <= 0 || result->bits < seen->failed)
        return;
    seen->failed = result->bits;
    /* With no digit right, nothing tells how many are lost. */
    if (final_digits(result) < 1 || result->digits[HX_FREQUENCIES] <= 0)
        seen->next = 2 * result->bits;
    else
        seen->next = result->bits + missing + STEP_MARGIN;
}

/* Tries the precisions that confirm `bits`, until one has failed. */
static hamexp_status confirm(evidence *seen, const subject *s, slong bits, hamexp_context *ctx)
{
    const size_t count = sizeof confirmations / sizeof *confirmations;
    for (size_t i = 0; i < count && seen->failed < bits; i++) {
        hx_study_result result;
        const hamexp_status status = try_precision(&result, s, bits + confirmations[i], ctx);
        if (status)
            return status;
        record(seen, &result);
    }
    return HAMEXP_OK;
}

/* Raises the precision past every failure, until one is confirmed.  *found is 0 if none is. */
static hamexp_status search_precision(slong *found, evidence *seen, const subject *s,
                                      hamexp_context *ctx)
{
    const slong digit_bits = hx_digit_bits(seen->digits);
    const slong limit = FLINT_MAX(MAX_SEARCH_BITS + MAX_SEARCH_FACTOR * digit_bits, seen->highest);
    const slong least = digit_bits + FIRST_MARGIN;
    slong bits = FLINT_MAX(least, seen->next);
    bool stepped_back = false;
    *found = 0;
    while (seen->failed < limit) {
        bits = FLINT_MIN(bits, limit);
        hx_study_result result;
        hamexp_status status = try_precision(&result, s, bits, ctx);
        if (status)
            return status;
        record(seen, &result);
        const slong spare = -missing_bits(&result, seen->digits);
        if (spare >= WASTED_BITS && !stepped_back) {
            stepped_back = true;
            bits = FLINT_MAX(bits - spare + STEP_MARGIN, seen->failed + 1);
            continue;
        }
        status = confirm(seen, s, bits, ctx);
        if (status)
            return status;
        if (seen->failed < bits) {
            *found = bits;
            break;
        }
        bits = seen->next;
    }
    return HAMEXP_OK;
}

static hamexp_status advise_precision(hx_study *study, const subject *s, hamexp_context *ctx)
{
    evidence seen = {.digits = s->settings->digits};
    for (slong i = 0; i < study->count; i++)
        record(&seen, study->results + i);
    slong bits;
    const hamexp_status status = search_precision(&bits, &seen, s, ctx);
    study->advice = (hx_advice){.digits = seen.digits, .highest = seen.highest};
    if (bits) {
        study->advice.kind = HX_BITS_SUFFICE;
        study->advice.bits = bits;
        study->advice.each_up_to = bits + UNBROKEN_RUN;
    } else {
        study->advice.kind = seen.ever_gave ? HX_NO_BITS_RELIABLE : HX_NO_BITS_SUFFICE;
    }
    return status;
}

static hamexp_status advise(hx_study *study, const subject *s, hamexp_context *ctx)
{
    if (s->singular)
        study->advice.kind = HX_ZERO_FREQUENCY;
    else if (s->repeated)
        study->advice.kind = HX_REPEATED_FREQUENCY;
    else
        return advise_precision(study, s, ctx);
    return HAMEXP_OK;
}

static hamexp_status refuse(const subject *s, hamexp_context *ctx)
{
    static const char cause[] =
        "the matrix is not Hamiltonian, and the paper's method does not apply";
    if (hx_order(s->matrix) % 2)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s; its order is odd", cause);
    hx_defect defect;
    hx_defect_init(&defect, s->matrix, s->settings->form);
    const hamexp_form form = defect.form;
    hx_defect_clear(&defect);
    const hx_hint hint = hx_hint_for(s->matrix, form);
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s; analyze shows where it is off%s%s", cause,
                   hint ? "; " : "", hx_hint_words(hint, form));
}

static hamexp_status find_invariants(subject *s, hamexp_context *ctx)
{
    fmpq_poly_t re, im;
    fmpq_poly_init(re);
    fmpq_poly_init(im);
    hamexp_status status = hx_charpoly(re, im, s->matrix, HX_FASTEST, ctx);
    if (!status && !hx_is_even(re))
        status = refuse(s, ctx);
    if (!status) {
        hx_invariants(s->t, s->p, re);
        s->singular = fmpq_is_zero(s->p + hx_order(s->matrix) / 2);
        s->repeated = !fmpq_poly_is_squarefree(re);
    }
    fmpq_poly_clear(re);
    fmpq_poly_clear(im);
    return status;
}

hamexp_status hx_study_init(hx_study *study, const hamexp_matrix *matrix,
                            const hx_study_settings *settings, hamexp_context *ctx)
{
    const slong n = hx_order(matrix) / 2;
    subject s = {.matrix = matrix,
                 .settings = settings,
                 .t = _fmpq_vec_init(n + 1),
                 .p = _fmpq_vec_init(n + 1)};
    *study = (hx_study){.results = hx_array(settings->precision_count, sizeof *study->results),
                        .count = settings->precision_count};
    hamexp_status status = find_invariants(&s, ctx);
    for (slong i = 0; i < study->count && !status; i++)
        status = try_precision(study->results + i, &s, settings->precisions[i], ctx);
    if (!status && settings->digits > 0)
        status = advise(study, &s, ctx);
    _fmpq_vec_clear(s.t, n + 1);
    _fmpq_vec_clear(s.p, n + 1);
    return status;
}

void hx_study_clear(hx_study *study)
{
    flint_free(study->results);
}
