/* The principal logarithm of a matrix M, over tau.  It is the sum of solver/expansion.h, with the
 * derivatives of log in place of those of exp.  docs/method.md, "The logarithm". */
#include "function/truth.h"
#include "solver/expansion.h"
#include "solver/residue.h"

/* The spectral route takes some N^4 steps: about a minute at this order. */
#define MOST_ORDER 100

/* 400 digits: see is_taken_for_zero. */
#define ZERO_BITS 1329

/* A value of log M is r + S, with a rational r and S = sum of w_0(z) log z over the roots. */
typedef struct {
    fmpq_t rational;
    bool *has_log; /* by factor: whether it has a part in S; NULL until the exact test has run */
    bool is_rational;
} split;

typedef struct {
    hx_solver *spectral; /* of M */
    split *splits;       /* by value */
    arb_ptr basis;
    slong prec; /* of the basis and the weights */
} logarithm;

static void close_logm(void *state)
{
    logarithm *l = state;
    const hx_expansion *expansion = hx_solver_expansion(l->spectral);
    for (slong value = 0; value < expansion->count; value++) {
        fmpq_clear(l->splits[value].rational);
        flint_free(l->splits[value].has_log);
    }
    _arb_vec_clear(l->basis, expansion->order);
    hx_solver_free(l->spectral);
    flint_free(l->splits);
    flint_free(l);
}

/* That a root is real is proved, and the ball of a real one other than 0 has a sign. */
static hamexp_status require_logarithm(const hx_spectrum *spectrum, hamexp_context *ctx)
{
    for (const hx_root *root = spectrum->roots; root < spectrum->roots + spectrum->root_count;
         root++)
        if (acb_is_zero(root->value))
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "an eigenvalue is zero, so there is no logarithm");
    for (const hx_root *root = spectrum->roots; root < spectrum->roots + spectrum->root_count;
         root++)
        if (hx_root_is_real(root) && !arb_is_positive(acb_realref(root->value)))
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "an eigenvalue is negative, so there is no principal logarithm");
    return HAMEXP_OK;
}

static hamexp_status open_logm(hamexp_solver *solver, hamexp_context *ctx)
{
    enum { ROUGH_PREC = 64 };
    const hx_exponential wanted = {.a = solver->subject->matrix, .naming = solver->quantity.naming};
    hx_solver *spectral = NULL;
    hamexp_status status = hx_solver_new(&spectral, &wanted, ctx);
    if (status)
        return status;
    const hx_expansion *expansion = hx_solver_expansion(spectral);
    logarithm *l = hx_array(1, sizeof *l);
    *l = (logarithm){.spectral = spectral,
                     .splits = hx_array(expansion->count, sizeof(split)),
                     .basis = _arb_vec_init(expansion->order)};
    for (slong value = 0; value < expansion->count; value++)
        fmpq_init(l->splits[value].rational);
    solver->state = l;
    status = hx_expand_coefficients(spectral, ROUGH_PREC,
                                    hx_subject_max_bits(solver->subject, ROUGH_PREC, ctx), ctx);
    return status ? status : require_logarithm(expansion->spectrum, ctx);
}

/* In the order of solver/basis.h: log z, and then its derivatives over j!, (-1)^(j-1) / (j z^j). */
static void find_basis(arb_ptr basis, const hx_spectrum *spectrum, slong prec)
{
    acb_t term;
    acb_init(term);
    for (const hx_root *root = spectrum->roots; root < spectrum->roots + spectrum->root_count;
         root++) {
        for (slong j = 0; j < root->multiplicity; j++) {
            if (j == 0) {
                acb_log(term, root->value, prec);
            } else {
                acb_pow_si(term, root->value, -j, prec);
                acb_div_si(term, term, j % 2 ? j : -j, prec);
            }
            arb_set(basis++, acb_realref(term));
            if (hx_root_width(root) == 2)
                arb_set(basis++, acb_imagref(term));
        }
    }
    acb_clear(term);
}

/* The modulus of one or two parts, from below. */
static void get_modulus(mag_t out, arb_srcptr parts, slong width)
{
    mag_t other;
    mag_init(other);
    arb_get_mag_lower(out, parts);
    arb_get_mag_lower(other, parts + width - 1);
    mag_max(out, out, other);
    mag_clear(other);
}

/* S, and a lower bound on the sum of the sizes of its terms. */
static void sum_logs(arb_t sum, mag_t size, const logarithm *l, slong value, slong prec)
{
    const hx_expansion *expansion = hx_solver_expansion(l->spectral);
    const hx_spectrum *spectrum = expansion->spectrum;
    mag_t weight, term;
    mag_init(weight);
    mag_init(term);
    arb_zero(sum);
    mag_zero(size);
    for (slong r = 0, first = 0; r < spectrum->root_count; r++) {
        const hx_root *root = spectrum->roots + r;
        arb_srcptr weights = expansion->weights[value] + first;
        if (l->splits[value].has_log[root->factor]) {
            arb_dot(sum, sum, 0, weights, 1, l->basis + first, 1, hx_root_width(root), prec);
            get_modulus(weight, weights, hx_root_width(root));
            get_modulus(term, l->basis + first, hx_root_width(root));
            mag_mul_lower(term, term, weight);
            mag_add_lower(size, size, term);
        }
        first += hx_term_count(root);
    }
    mag_clear(weight);
    mag_clear(term);
}

typedef struct {
    hx_evaluation at; /* first, for its `describe` */
    logarithm *l;
    fmpq *rationals; /* by value: r / tau */
} evaluation;

static hamexp_status enclose(hx_loop *loop, void *data, hamexp_context *ctx)
{
    const evaluation *e = data;
    logarithm *l = e->l;
    const hx_expansion *expansion = hx_solver_expansion(l->spectral);
    if (l->prec < loop->prec) {
        const hamexp_status status = hx_expand_values(l->spectral, loop->prec, ctx);
        if (status)
            return status;
        find_basis(l->basis, expansion->spectrum, loop->prec);
        l->prec = loop->prec;
    }
    mag_t size;
    mag_init(size);
    for (slong k = 0; k < loop->pending_count; k++) {
        const slong value = loop->pending[k];
        arb_ptr ball = loop->balls + value;
        if (l->splits[value].has_log) {
            sum_logs(ball, size, l, value, loop->prec);
            fmpq_div(e->rationals + value, l->splits[value].rational, e->at.tau);
            loop->rationals[value] = e->rationals + value;
        } else {
            arb_dot(ball, NULL, 0, expansion->weights[value], 1, l->basis, 1, expansion->order,
                    loop->prec);
        }
        arb_mul_fmpz(ball, ball, fmpq_denref(e->at.tau), loop->prec);
        arb_div_fmpz(ball, ball, fmpq_numref(e->at.tau), loop->prec);
    }
    mag_clear(size);
    return HAMEXP_OK;
}

/* Adds the sum, over the roots z of f, of w_j(z) (-1)^(j-1) / (j z^j) for 0 < j < terms. */
static void add_rational_part(fmpq_t sum, const fmpq_poly_struct *w, slong terms,
                              const fmpz_poly_t f)
{
    fmpq_poly_t factor, g, multiple;
    fmpq_t x, y;
    fmpq_poly_init(factor);
    fmpq_poly_init(g);
    fmpq_poly_init(multiple);
    fmpq_init(x);
    fmpq_init(y);
    fmpq_poly_set_fmpz_poly(factor, f);
    for (slong j = terms - 1; j > 0; j--) {
        fmpq_poly_scalar_div_si(multiple, w + j, j % 2 ? j : -j);
        fmpq_poly_add(g, g, multiple);
        /* A multiple of f takes away the constant term, so that z divides. */
        fmpq_poly_get_coeff_fmpq(x, g, 0);
        fmpq_div_fmpz(x, x, fmpz_poly_get_coeff_ptr(f, 0));
        fmpq_poly_scalar_mul_fmpq(multiple, factor, x);
        fmpq_poly_sub(g, g, multiple);
        fmpq_poly_shift_right(g, g, 1);
    }
    fmpq_poly_power_sums(multiple, factor, fmpz_poly_degree(f));
    for (slong k = 0; k < fmpz_poly_degree(f); k++) {
        fmpq_poly_get_coeff_fmpq(x, g, k);
        fmpq_poly_get_coeff_fmpq(y, multiple, k);
        fmpq_addmul(sum, x, y);
    }
    fmpq_poly_clear(factor);
    fmpq_poly_clear(g);
    fmpq_poly_clear(multiple);
    fmpq_clear(x);
    fmpq_clear(y);
}

static bool has_root_one(const fmpz_poly_t f)
{
    return fmpz_poly_degree(f) == 1 && fmpz_is_one(f->coeffs + 1) && fmpz_equal_si(f->coeffs, -1);
}

static hamexp_status find_split(const logarithm *l, slong value, hamexp_context *ctx)
{
    const hx_spectrum *spectrum = hx_solver_expansion(l->spectral)->spectrum;
    split *s = l->splits + value;
    bool *has_log = hx_array(spectrum->factor_count, sizeof *has_log);
    bool has_any = false;
    fmpq_zero(s->rational);
    for (slong f = 0; f < spectrum->factor_count; f++) {
        const fmpq_poly_struct *w = NULL;
        slong terms = 0;
        const hamexp_status status = hx_expand_exactly(&w, &terms, l->spectral, value, f, ctx);
        if (status) {
            flint_free(has_log);
            return status;
        }
        const bool has_weight = w ? !fmpq_poly_is_zero(w) : terms > 0;
        has_log[f] = has_weight && !has_root_one(spectrum->factors[f].polynomial);
        has_any = has_any || has_log[f];
        if (w)
            add_rational_part(s->rational, w, terms, spectrum->factors[f].polynomial);
    }
    s->has_log = has_log;
    s->is_rational = !has_any;
    return HAMEXP_OK;
}

/* The one step that is not proved.  S is taken for 0 if its ball holds 0, and lies below its terms
 * by 400 digits and 2N times those of the longest entry. */
static bool is_taken_for_zero(const evaluation *e, slong value)
{
    const hamexp_matrix *m = e->at.solver->subject->matrix;
    arb_t sum;
    mag_t size, bound;
    arb_init(sum);
    mag_init(size);
    mag_init(bound);
    sum_logs(sum, size, e->l, value, e->l->prec);
    arb_get_mag(bound, sum);
    mag_mul_2exp_si(bound, bound, ZERO_BITS + 2 * hx_order(m) * hx_matrix_length(m));
    const bool is_zero = arb_contains_zero(sum) && mag_cmp(bound, size) < 0;
    arb_clear(sum);
    mag_clear(size);
    mag_clear(bound);
    return is_zero;
}

static void settle_rationals(hx_loop *loop, const evaluation *e)
{
    for (slong k = 0; k < loop->pending_count; k++) {
        const slong value = loop->pending[k];
        if (!e->l->splits[value].is_rational)
            continue;
        fmpq_div(e->rationals + value, e->l->splits[value].rational, e->at.tau);
        hx_loop_settle(loop, value, e->rationals + value);
    }
    hx_loop_tidy(loop);
}

static hamexp_status advance(hx_loop *loop, void *data, hamexp_context *ctx)
{
    const evaluation *e = data;
    for (slong k = 0; k < loop->pending_count; k++) {
        split *s = e->l->splits + loop->pending[k];
        const hamexp_status status =
            s->has_log ? HAMEXP_OK : find_split(e->l, loop->pending[k], ctx);
        if (status)
            return status;
        s->is_rational = s->is_rational || is_taken_for_zero(e, loop->pending[k]);
    }
    settle_rationals(loop, e);
    if (loop->pending_count > 0 && loop->prec >= e->at.max_bits)
        return hx_loop_give_up(loop, &e->at.problem, e->at.max_bits, "", ctx);
    loop->prec = FLINT_MIN(2 * loop->prec, e->at.max_bits);
    return HAMEXP_OK;
}

static hamexp_status round_logm(hx_rounded *out, hamexp_solver *solver, const fmpq_t tau,
                                const hx_request *request, hamexp_context *ctx)
{
    if (fmpq_is_zero(tau))
        return hx_refuse_zero_tau(ctx);
    const slong count = solver->quantity.count;
    evaluation e = {.l = solver->state, .rationals = _fmpq_vec_init(count)};
    hx_loop loop;
    hx_loop_init(&loop, out, count, NULL, request);
    hamexp_status status = hx_evaluation_init(&e.at, solver, tau, &loop, ctx);
    e.at.problem.enclose = enclose;
    e.at.problem.advance = advance;
    settle_rationals(&loop, &e);
    const slong cancelled = hx_solver_expansion(e.l->spectral)->spectrum->cluster_bits;
    const slong prec = loop.target_bits + 2 * HX_GUARD_BITS + cancelled;
    if (!status)
        status = hx_loop_run(&loop, &e.at.problem, FLINT_MIN(prec, e.at.max_bits), ctx);
    hx_loop_clear(&loop);
    _fmpq_vec_clear(e.rationals, count);
    return status;
}

const hamexp_function hx_logm = {
    .name = "logm",
    .command = "logm",
    .words = "the logarithm",
    .formula = "log(M) / tau",
    .summary = "the principal logarithm of a map, over tau: its generator",
    .description =
        "Print rows of tau and the F with exp(F tau) = MATRIX, row by row: the principal\n"
        "logarithm over tau.  No eigenvalue may be zero or negative, and tau is not 0.",
    .example = "hamexp logm matrix.txt --digits 20",
    .naming = &(const hx_naming){.symbol = "log", .joint = "_", .indices = 2, .base = 1},
    .is_inverse = true,
    .most_order = MOST_ORDER,
    .open = open_logm,
    .round = round_logm,
    .close = close_logm,
    .probe = hx_probe_entries,
    .condition = hx_condition_by_changes,
    .slips = HX_TRANSPOSED};
