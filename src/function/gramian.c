/* G(tau), the integral of exp(F s) Q exp(F s)* from 0 to tau.  docs/method.md, "The Gramian". */
#include "function/truth.h"

#include <math.h>

extern const hamexp_function hx_integral;

/* A product of order 200 takes seconds, and a value needs a hundred of them. */
#define MOST_ORDER 200

/* As for the direct route: each doubling needs more precision. */
#define MOST_DOUBLINGS 20000

/* What is known of G without evaluating it. */
typedef struct {
    bool is_hermitian;
    hamexp_matrix *f; /* F; or a multiple of the identity, once that is seen to give the same G */
    bool is_simplest; /* that has been looked into */
    bool_mat_t reach; /* whether a walk along the entries of f leads from i to j */
    bool_mat_t fed;   /* whether G_ij takes in an entry of Q that is not 0 */
} pattern;

/* G(h) / h is the sum of L^k(Q) / (k + 1)!, where L(X) = B X + X B* and B = F h.  It replaces Q. */
static void sum_series(acb_mat_t g, const acb_mat_t b, const hamexp_solver *solver, slong prec)
{
    const pattern *p = solver->state;
    const slong n = acb_mat_nrows(g);
    acb_mat_t adjoint, term, left, right;
    mag_t ratio, rest;
    acb_mat_init(adjoint, n, n);
    acb_mat_init(term, n, n);
    acb_mat_init(left, n, n);
    acb_mat_init(right, n, n);
    mag_init(ratio);
    mag_init(rest);
    acb_mat_conjugate_transpose(adjoint, b);
    acb_mat_set(term, g);
    acb_mat_bound_frobenius_norm(ratio, b);
    mag_mul_2exp_si(ratio, ratio, 1); /* at least the norm of L */
    ulong terms = 1;
    for (mag_exp_tail(rest, ratio, terms); mag_cmp_2exp_si(rest, -prec) > 0; terms++)
        mag_exp_tail(rest, ratio, terms + 1);
    acb_mat_bound_frobenius_norm(ratio, g);
    mag_mul(rest, rest, ratio);
    for (ulong k = 1; k < terms; k++) {
        acb_mat_mul(left, b, term, prec);
        if (p->is_hermitian) /* as every term then is */
            acb_mat_conjugate_transpose(right, left);
        else
            acb_mat_mul(right, term, adjoint, prec);
        acb_mat_add(term, left, right, prec);
        acb_mat_scalar_div_si(term, term, (slong)k + 1, prec);
        acb_mat_add(g, g, term, prec);
    }
    for (slong k = 0; k < n * n; k++) {
        arb_add_error_mag(acb_realref(acb_mat_entry(g, k / n, k % n)), rest);
        if (hx_quantity_is_complex(&solver->quantity))
            arb_add_error_mag(acb_imagref(acb_mat_entry(g, k / n, k % n)), rest);
    }
    acb_mat_clear(adjoint);
    acb_mat_clear(term);
    acb_mat_clear(left);
    acb_mat_clear(right);
    mag_clear(ratio);
    mag_clear(rest);
}

/* G(2t) = G(t) + M(t) G(t) M(t)*, and M(2t) = M(t)^2. */
static hamexp_status double_up(acb_mat_t g, acb_mat_t m, slong doublings, slong prec,
                               hamexp_context *ctx)
{
    const slong n = acb_mat_nrows(g);
    hamexp_status status = HAMEXP_OK;
    acb_mat_t adjoint, moved;
    acb_mat_init(adjoint, n, n);
    acb_mat_init(moved, n, n);
    for (slong k = 0; k < doublings && !status; k++) {
        acb_mat_conjugate_transpose(adjoint, m);
        acb_mat_mul(moved, m, g, prec);
        acb_mat_mul(moved, moved, adjoint, prec);
        acb_mat_add(g, g, moved, prec);
        acb_mat_sqr(m, m, prec);
        status = hx_poll(ctx);
    }
    acb_mat_clear(adjoint);
    acb_mat_clear(moved);
    return status;
}

/* Those that bring the norm of F tau below 1.  It is roughly right, and decides nothing. */
static slong size_of(const hx_evaluation *e)
{
    const hamexp_matrix *f = e->solver->subject->matrix;
    return FLINT_MAX(hx_matrix_size_bits(f) + hx_magnitude(e->tau) + hx_bit_count(hx_order(f)) + 3,
                     0);
}

static hamexp_status enclose(hx_loop *loop, void *data, hamexp_context *ctx)
{
    enum { MATRICES = 40 }; /* of real balls, with Arb's powers; roughly */
    const hx_evaluation *e = data;
    const hx_quantity *quantity = &e->solver->quantity;
    const slong n = quantity->order;
    const slong prec = loop->prec;
    hamexp_status status =
        hx_require_memory(ctx, hx_ball_bytes(MATRICES * n * n, prec), "the Gramian");
    if (status)
        return status;
    /* At a high precision, more doublings save terms. */
    const slong doublings = size_of(e) + (slong)sqrt((double)prec) / 4;
    acb_mat_t m, g;
    arb_t step;
    acb_mat_init(m, n, n);
    acb_mat_init(g, n, n);
    arb_init(step);
    arb_set_fmpq(step, e->tau, prec);
    arb_mul_2exp_si(step, step, -doublings);
    hx_matrix_enclose(m, e->solver->subject->matrix, prec);
    hx_matrix_enclose(g, e->solver->subject->operand, prec);
    acb_mat_scalar_mul_arb(m, m, step, prec);
    sum_series(g, m, e->solver, prec);
    acb_mat_scalar_mul_arb(g, g, step, prec);
    acb_mat_exp(m, m, prec);
    status = double_up(g, m, doublings, prec, ctx);
    for (slong value = 0; value < quantity->count; value++) {
        const hx_place place = hx_value_place(quantity, value);
        acb_ptr entry = acb_mat_entry(g, place.row, place.column);
        arb_swap(loop->balls + value, place.part ? acb_imagref(entry) : acb_realref(entry));
    }
    acb_mat_clear(m);
    acb_mat_clear(g);
    arb_clear(step);
    return status;
}

/* ---- Exact values ---- */

static void find_support(bool_mat_t out, const hamexp_matrix *matrix)
{
    for (slong i = 0; i < hx_order(matrix); i++)
        for (slong j = 0; j < hx_order(matrix); j++)
            bool_mat_set_entry(out, i, j,
                               !fmpq_is_zero(fmpq_mat_entry(matrix->re, i, j)) ||
                                   !fmpq_is_zero(fmpq_mat_entry(matrix->im, i, j)));
}

static bool is_hermitian(const hamexp_matrix *q)
{
    fmpq_mat_t mirror;
    fmpq_mat_init(mirror, hx_order(q), hx_order(q));
    fmpq_mat_transpose(mirror, q->re);
    const bool is_symmetric = fmpq_mat_equal(mirror, q->re);
    fmpq_mat_transpose(mirror, q->im);
    fmpq_mat_neg(mirror, mirror);
    const bool is_skew = fmpq_mat_equal(mirror, q->im);
    fmpq_mat_clear(mirror);
    return is_symmetric && is_skew;
}

static void trace_walks(pattern *p, const hamexp_matrix *q)
{
    const slong n = hx_order(q);
    bool_mat_t backward;
    bool_mat_init(backward, n, n);
    find_support(p->reach, p->f);
    for (slong i = 0; i < n; i++)
        bool_mat_set_entry(p->reach, i, i, 1);
    bool_mat_transitive_closure(p->reach, p->reach);
    bool_mat_transpose(backward, p->reach);
    find_support(p->fed, q);
    bool_mat_mul(p->fed, p->reach, p->fed);
    bool_mat_mul(p->fed, p->fed, backward);
    bool_mat_clear(backward);
}

/* Part 0 or 1 of an entry of F Q + Q F*. */
static void find_slope(fmpq_t slope, const hamexp_matrix *f, const hamexp_matrix *q, hx_place at)
{
    const fmpq_mat_struct *same = at.part ? q->im : q->re;
    const fmpq_mat_struct *other = at.part ? q->re : q->im;
    fmpq_t crossed;
    fmpq_init(crossed);
    fmpq_zero(slope);
    for (slong k = 0; k < hx_order(f); k++) {
        fmpq_addmul(slope, fmpq_mat_entry(f->re, at.row, k), fmpq_mat_entry(same, k, at.column));
        fmpq_addmul(slope, fmpq_mat_entry(same, at.row, k), fmpq_mat_entry(f->re, at.column, k));
        fmpq_addmul(crossed, fmpq_mat_entry(f->im, at.row, k), fmpq_mat_entry(other, k, at.column));
        fmpq_submul(crossed, fmpq_mat_entry(other, at.row, k), fmpq_mat_entry(f->im, at.column, k));
    }
    if (at.part == 0)
        fmpq_neg(crossed, crossed);
    fmpq_add(slope, slope, crossed);
    fmpq_clear(crossed);
}

/* Whether F Q + Q F* = rate Q for a real rate, as for a damped rotation with Q = 1. */
static bool find_rate(fmpq_t rate, const hamexp_solver *solver)
{
    const hamexp_matrix *q = solver->subject->operand;
    fmpq_t slope;
    fmpq_init(slope);
    bool fits = true;
    bool has_rate = false;
    for (slong value = 0; value < solver->quantity.count && fits; value++) {
        const hx_place at = hx_value_place(&solver->quantity, value);
        const fmpq *entry = fmpq_mat_entry(at.part ? q->im : q->re, at.row, at.column);
        find_slope(slope, solver->subject->matrix, q, at);
        if (!has_rate && !fmpq_is_zero(entry)) {
            fmpq_div(rate, slope, entry);
            has_rate = true;
        }
        fmpq_submul(slope, rate, entry);
        fits = fmpq_is_zero(slope);
    }
    fmpq_clear(slope);
    return fits;
}

/* With such a rate, G is that of the matrix rate / 2, whose walks lead nowhere. */
static void simplify(pattern *p, const hamexp_solver *solver)
{
    fmpq_t rate;
    fmpq_init(rate);
    if (find_rate(rate, solver)) {
        fmpq_mat_zero(p->f->re);
        fmpq_mat_zero(p->f->im);
        for (slong i = 0; i < hx_order(p->f); i++)
            fmpq_div_2exp(fmpq_mat_entry(p->f->re, i, i), rate, 1);
        trace_walks(p, solver->subject->operand);
    }
    p->is_simplest = true;
    fmpq_clear(rate);
}

static hamexp_status open_gramian(hamexp_solver *solver, hamexp_context *ctx)
{
    (void)ctx;
    const slong n = solver->quantity.order;
    pattern *p = hx_array(1, sizeof *p);
    p->is_hermitian = is_hermitian(solver->subject->operand);
    p->f = hx_matrix_copy(solver->subject->matrix);
    bool_mat_init(p->reach, n, n);
    bool_mat_init(p->fed, n, n);
    trace_walks(p, solver->subject->operand);
    solver->state = p;
    return HAMEXP_OK;
}

static void close_gramian(void *state)
{
    pattern *p = state;
    hamexp_matrix_free(p->f);
    bool_mat_clear(p->reach);
    bool_mat_clear(p->fed);
    flint_free(p);
}

static void settle_zeros(hx_loop *loop, const hx_evaluation *e)
{
    const pattern *p = e->solver->state;
    fmpq_t zero;
    fmpq_init(zero);
    for (slong k = 0; k < loop->pending_count; k++) {
        const hx_place at = hx_value_place(&e->solver->quantity, loop->pending[k]);
        const bool is_real = p->is_hermitian && at.row == at.column;
        if (fmpq_is_zero(e->tau) || !bool_mat_get_entry(p->fed, at.row, at.column) ||
            (is_real && at.part == 1))
            hx_loop_settle(loop, loop->pending[k], zero);
    }
    hx_loop_tidy(loop);
    fmpq_clear(zero);
}

/* Numbers the entries of G that the pending ones depend on, and gives the others -1.  Returns how
 * many there are. */
static slong number_entries(slong *numbers, const hx_loop *loop, const hx_evaluation *e)
{
    const pattern *p = e->solver->state;
    const slong n = e->solver->quantity.order;
    bool_mat_t needed, backward;
    bool_mat_init(needed, n, n);
    bool_mat_init(backward, n, n);
    bool_mat_zero(needed);
    for (slong k = 0; k < loop->pending_count; k++) {
        const hx_place at = hx_value_place(&e->solver->quantity, loop->pending[k]);
        bool_mat_set_entry(needed, at.row, at.column, 1);
    }
    bool_mat_transpose(backward, p->reach);
    bool_mat_mul(needed, backward, needed);
    bool_mat_mul(needed, needed, p->reach);
    slong count = 0;
    for (slong k = 0; k < n * n; k++)
        numbers[k] = bool_mat_get_entry(needed, k / n, k % n) ? count++ : -1;
    bool_mat_clear(needed);
    bool_mat_clear(backward);
    return count;
}

/* Adds F_ik, or its conjugate, to an entry of the other matrix.  For a column of -1 it is 0. */
static void add_entry(hamexp_matrix *to, slong row, slong column, const hamexp_matrix *f, slong i,
                      slong k, bool conjugated)
{
    if (column < 0)
        return;
    fmpq *re = fmpq_mat_entry(to->re, row, column);
    fmpq *im = fmpq_mat_entry(to->im, row, column);
    fmpq_add(re, re, fmpq_mat_entry(f->re, i, k));
    if (conjugated)
        fmpq_sub(im, im, fmpq_mat_entry(f->im, i, k));
    else
        fmpq_add(im, im, fmpq_mat_entry(f->im, i, k));
}

/* As a column, G is the integral of exp(K s) Q, where K is the matrix of X -> F X + X F*. */
static hamexp_status open_as_integral(hamexp_solver **integral, const hamexp_solver *solver,
                                      const slong *numbers, slong count, hamexp_context *ctx)
{
    const hamexp_subject *subject = solver->subject;
    const pattern *p = solver->state;
    const slong n = hx_order(p->f);
    hamexp_matrix *kronecker = hx_matrix_new(count, count);
    hamexp_matrix *q = hx_matrix_new(count, 1);
    kronecker->is_complex = subject->matrix->is_complex;
    q->is_complex = subject->operand->is_complex;
    for (slong entry = 0; entry < n * n; entry++) {
        const slong i = entry / n;
        const slong j = entry % n;
        if (numbers[entry] < 0)
            continue;
        add_entry(q, numbers[entry], 0, subject->operand, i, j, false);
        for (slong k = 0; k < n; k++) {
            add_entry(kronecker, numbers[entry], numbers[k * n + j], p->f, i, k, false);
            add_entry(kronecker, numbers[entry], numbers[i * n + k], p->f, j, k, true);
        }
    }
    const hamexp_subject column = {.function = &hx_integral, .matrix = kronecker, .operand = q};
    const hamexp_status status = hx_open(integral, &column, ctx);
    hamexp_matrix_free(kronecker);
    hamexp_matrix_free(q);
    return status;
}

/* The solver of that integral has the exact test, and so decides every pending value. */
static hamexp_status hand_over(hx_loop *loop, const hx_evaluation *e, const slong *numbers,
                               slong count, hamexp_context *ctx)
{
    const slong parts = e->solver->quantity.parts;
    hx_target *targets = hx_array(count * parts, sizeof *targets);
    bool *skip = hx_array(count * parts, sizeof *skip);
    for (slong v = 0; v < count * parts; v++)
        skip[v] = true;
    for (slong k = 0; k < loop->pending_count; k++) {
        const slong value = loop->pending[k];
        const slong v = numbers[value / parts] * parts + value % parts;
        skip[v] = false;
        targets[v] = *hx_loop_target(loop, value);
    }
    const hx_request request = {
        .targets = targets, .ternary = loop->request->ternary, .skip = skip};
    hamexp_solver *integral = NULL;
    hamexp_status status = open_as_integral(&integral, e->solver, numbers, count, ctx);
    if (!status)
        status = hx_round(integral->row, integral, e->tau, &request, ctx);
    for (slong k = 0; k < loop->pending_count && !status; k++) {
        const slong value = loop->pending[k];
        hx_loop_take(loop, value, integral->row + numbers[value / parts] * parts + value % parts);
    }
    hx_loop_tidy(loop);
    if (status == HAMEXP_LIMIT)
        hx_locate(ctx, "the Gramian, as an integral of order %ld", count);
    hamexp_solver_free(integral);
    flint_free(targets);
    flint_free(skip);
    return status;
}

/* The integral's order is up to the square of F's, so more precision is tried first, the longer the
 * larger that order.  The figures are rough, and affect only the time. */
static hamexp_status advance(hx_loop *loop, void *data, hamexp_context *ctx)
{
    enum { CHEAP_ORDER = 10, BITS_FOR_A_ROW = 16 };
    const hx_evaluation *e = data;
    pattern *p = e->solver->state;
    if (!p->is_simplest) {
        simplify(p, e->solver);
        settle_zeros(loop, e);
    }
    if (loop->pending_count == 0)
        return HAMEXP_OK;
    const slong n = e->solver->quantity.order;
    slong *numbers = hx_array(n * n, sizeof *numbers);
    const slong count = number_entries(numbers, loop, e);
    const slong spare_bits = loop->prec - loop->target_bits - 2 * size_of(e);
    const bool is_time =
        count <= CHEAP_ORDER + spare_bits / BITS_FOR_A_ROW || loop->prec >= e->max_bits;
    hamexp_status status = HAMEXP_OK;
    if (is_time && count <= HAMEXP_MAX_ORDER)
        status = hand_over(loop, e, numbers, count, ctx);
    else if (is_time)
        status = hx_fail(ctx, HAMEXP_LIMIT,
                         "a value of the Gramian may be exact, and the test for that needs a "
                         "matrix of order %ld, which is above the limit of %d",
                         count, HAMEXP_MAX_ORDER);
    else
        loop->prec = FLINT_MIN(2 * loop->prec, e->max_bits);
    flint_free(numbers);
    return status;
}

static hamexp_status round_gramian(hx_rounded *out, hamexp_solver *solver, const fmpq_t tau,
                                   const hx_request *request, hamexp_context *ctx)
{
    hx_evaluation e;
    hx_loop loop;
    hx_loop_init(&loop, out, solver->quantity.count, NULL, request);
    hamexp_status status = hx_evaluation_init(&e, solver, tau, &loop, ctx);
    e.problem.enclose = enclose;
    e.problem.advance = advance;
    settle_zeros(&loop, &e);
    if (!status && loop.pending_count > 0 && size_of(&e) > MOST_DOUBLINGS)
        status = hx_fail(ctx, HAMEXP_LIMIT, "F tau is beyond the Gramian's limit of 2^%d",
                         MOST_DOUBLINGS);
    const slong prec = loop.target_bits + 2 * (HX_GUARD_BITS + size_of(&e));
    if (!status)
        status = hx_loop_run(&loop, &e.problem, FLINT_MIN(prec, e.max_bits), ctx);
    hx_loop_clear(&loop);
    return status;
}

const hamexp_function hx_gramian = {
    .name = "gramian",
    .command = "gramian",
    .words = "the Gramian",
    .formula = "the integral of exp(F s) Q exp(F s)*",
    .summary = "the integral of exp(F s) Q exp(F s)*: the process noise",
    .description =
        "Print rows of tau and the integral of exp(F s) Q exp(F s)* from s = 0 to tau, row\n"
        "by row.  --with gives Q, which has the shape of F; * is the conjugate transpose.",
    .example = "hamexp gramian matrix.txt --with matrix.txt --tau 0.01",
    .naming = &(const hx_naming){.symbol = "G", .joint = "_", .indices = 2, .base = 1},
    .operand =
        &(const hx_operand){
            .key = "Q", .symbol = "Q", .shape = HX_AS_MATRIX, .in_tests = HX_TESTED_ON_COVARIANCE},
    .most_order = MOST_ORDER,
    .open = open_gramian,
    .round = round_gramian,
    .close = close_gramian,
    .probe = hx_probe_entries,
    .condition = hx_condition_by_changes,
    .slips = HX_TRANSPOSED | HX_REVERSED};
