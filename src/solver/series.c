#include "solver/series.h"

#include <math.h>

/* So many terms go into one dot product, and then the tail is looked at. */
#define BLOCK 16

/* For the roundings of some thousands of terms. */
#define SPARE_BITS 12

/* The sums of some values in one column. */
typedef struct {
    hx_series *series;
    arb_ptr balls; /* by value */
    const slong *values;
    slong count;
    slong goal, prec; /* the relative accuracy that is wanted, and the working precision */
    double reach;     /* at least the norm of A tau */
    slong most_kept;  /* terms */
    arb_ptr powers;   /* of tau: for one block, and for the term after it */
    arb_t tau;
} summation;

static void free_terms(hx_series *series)
{
    for (slong k = 0; k < series->capacity * series->system->order; k++)
        arb_clear(series->terms + k);
    flint_free(series->terms);
    series->terms = NULL;
    series->count = series->capacity = 0;
}

void hx_series_clear(hx_series *series)
{
    if (series->numerators)
        _arb_vec_clear(series->numerators, series->system->nonzero + 1);
    free_terms(series);
}

static void make_room(hx_series *series, slong capacity)
{
    const slong n = series->system->order;
    if (capacity <= series->capacity)
        return;
    series->terms = flint_realloc(series->terms, (size_t)(capacity * n) * sizeof(arb_struct));
    for (slong k = series->capacity * n; k < capacity * n; k++)
        arb_init(series->terms + k);
    series->capacity = capacity;
}

static void set_precision(hx_series *series, slong prec)
{
    const hx_system *system = series->system;
    if (!series->numerators)
        series->numerators = _arb_vec_init(system->nonzero + 1); /* never of no length */
    for (slong e = 0; e < system->nonzero; e++)
        arb_set_round_fmpz(series->numerators + e, system->sparse->numerators + e, prec);
    series->prec = prec;
    free_terms(series); /* as many longer ones might not fit */
}

static void start_column(hx_series *series, slong column)
{
    if (series->count > 0 && series->first == 0 && series->column == column)
        return;
    make_room(series, BLOCK + 1);
    for (slong i = 0; i < series->system->order; i++)
        arb_set_fmpq(series->terms + i, fmpq_mat_entry(series->system->v->re, i, column),
                     series->prec);
    series->column = column;
    series->first = 0;
    series->count = 1;
}

static void add_term(hx_series *series)
{
    const hx_sparse *a = series->system->sparse;
    arb_ptr next = series->terms + series->count * a->order;
    arb_srcptr last = next - a->order;
    arb_ptr gathered = hx_array(a->order, sizeof *gathered); /* copies that own nothing */
    arb_t divisor;
    arb_init(divisor);
    arb_set_fmpz(divisor, a->cleared.denominator);
    arb_mul_si(divisor, divisor, series->first + series->count, series->prec);
    for (slong i = 0; i < a->order; i++) {
        const slong start = a->starts[i], length = a->starts[i + 1] - start;
        for (slong e = 0; e < length; e++)
            gathered[e] = last[a->columns[start + e]];
        arb_dot(next + i, NULL, 0, series->numerators + start, 1, gathered, 1, length,
                series->prec);
        if (!arb_is_zero(next + i))
            arb_div(next + i, next + i, divisor, series->prec);
    }
    series->count++;
    arb_clear(divisor);
    flint_free(gathered);
}

/* The terms from k to k + BLOCK.  Those before are forgotten if there are too many. */
static arb_srcptr get_block(const summation *s, slong k)
{
    hx_series *series = s->series;
    const slong n = series->system->order;
    const slong needed = k - series->first + BLOCK + 1;
    if (needed > FLINT_MAX(series->capacity, s->most_kept)) {
        _arb_vec_swap(series->terms, series->terms + (k - series->first) * n, n);
        series->first = k;
        series->count = 1;
    } else if (needed > series->capacity) {
        make_room(series, FLINT_MIN(2 * needed, s->most_kept));
    }
    while (series->first + series->count <= k + BLOCK)
        add_term(series);
    return series->terms + (k - series->first) * n;
}

/* Whether a tail of this size, after k terms, would hardly widen any ball.  A sum that is exactly 0
 * has not been reached yet, or else never will be after N terms. */
static bool is_negligible(const mag_t tail, const summation *s, slong k)
{
    mag_t bound;
    mag_init(bound);
    bool is_small = true;
    for (slong i = 0; i < s->count && is_small && !mag_is_zero(tail); i++) {
        arb_srcptr ball = s->balls + s->values[i];
        arf_get_mag(bound, arb_midref(ball));
        mag_mul_2exp_si(bound, bound, -s->goal);
        mag_max(bound, bound, arb_radref(ball));
        is_small = arb_is_zero(ball) ? k >= s->series->system->order : mag_cmp(tail, bound) <= 0;
    }
    mag_clear(bound);
    return is_small;
}

/* Adds the terms from k on that make a block, and sets twice the norm of the next. */
static void add_block(mag_t tail, const summation *s, slong k)
{
    const hx_system *system = s->series->system;
    const slong n = system->order;
    arb_srcptr terms = get_block(s, k);
    arb_swap(s->powers, s->powers + BLOCK);
    for (slong j = 0; j < BLOCK; j++)
        arb_mul(s->powers + j + 1, s->powers + j, s->tau, s->prec);
    for (slong i = 0; i < s->count; i++) {
        arb_ptr ball = s->balls + s->values[i];
        arb_dot(ball, ball, 0, terms + hx_system_row(system, s->values[i]), n, s->powers, 1, BLOCK,
                s->prec);
    }
    mag_t size;
    mag_init(size);
    mag_zero(tail);
    for (slong i = 0; i < n; i++) {
        arb_get_mag(size, terms + BLOCK * n + i);
        mag_max(tail, tail, size);
    }
    arb_get_mag(size, s->powers + BLOCK);
    mag_mul(tail, tail, size);
    mag_mul_2exp_si(tail, tail, 1);
    mag_clear(size);
}

/* From twice the reach on, each term is at most half of the one before. */
static hamexp_status sum_column(const summation *s, hamexp_context *ctx)
{
    start_column(s->series, hx_system_column(s->series->system, s->values[0]));
    for (slong i = 0; i < s->count; i++)
        arb_zero(s->balls + s->values[i]);
    arb_one(s->powers + BLOCK);
    mag_t tail;
    mag_init(tail);
    hamexp_status status = HAMEXP_OK;
    slong k = 0;
    do {
        add_block(tail, s, k);
        k += BLOCK;
        status = hx_poll(ctx);
    } while (!status && ((double)k < 2 * s->reach || !is_negligible(tail, s, k)));
    for (slong i = 0; i < s->count; i++)
        arb_add_error_mag(s->balls + s->values[i], tail);
    mag_clear(tail);
    return status;
}

static double reach_of(const hx_system *system, const fmpq_t tau)
{
    arb_t product;
    mag_t bound;
    arb_init(product);
    mag_init(bound);
    arb_set_fmpq(product, tau, MAG_BITS);
    arb_get_mag(bound, product);
    mag_mul(bound, bound, system->norm);
    const double reach = mag_get_d(bound); /* an upper bound */
    mag_clear(bound);
    arb_clear(product);
    return reach;
}

/* The terms may be exp(reach) times their sum.  Kept ones get more bits, for larger tau. */
static hamexp_status prepare(summation *s, slong max_bits, bool keeps, hamexp_context *ctx)
{
    const hx_system *system = s->series->system;
    const double cancelled = s->reach / log(2);
    if ((double)s->goal + cancelled > (double)max_bits)
        return hx_precision_limit(ctx, max_bits, "sum the series at this norm of F tau");
    s->prec = FLINT_MIN(s->goal + (slong)cancelled + SPARE_BITS, max_bits);
    const slong roomy = keeps ? FLINT_MIN(s->prec + s->prec / 2, max_bits) : s->prec;
    const double term_bytes = hx_ball_bytes(system->order, FLINT_MAX(roomy, s->series->prec));
    const double bytes = (BLOCK + 2) * term_bytes + hx_ball_bytes(system->nonzero, system->length);
    hamexp_status status = hx_require_memory(ctx, bytes, "the series");
    if (!status)
        status = hx_system_sparse(s->series->system, ctx);
    if (!status && s->series->prec < s->prec)
        set_precision(s->series, roomy);
    if (keeps)
        s->most_kept = (slong)(fmin(HX_SERIES_CACHE, hx_max_memory(ctx) / 4) / term_bytes);
    return status;
}

hamexp_status hx_series_enclose(hx_loop *loop, hx_series *series, const fmpq_t tau, slong max_bits,
                                bool is_wanted_again, hamexp_context *ctx)
{
    const hx_system *system = series->system;
    summation s = {.series = series,
                   .balls = loop->balls,
                   .goal = loop->prec,
                   .reach = reach_of(system, tau),
                   .powers = _arb_vec_init(BLOCK + 1)};
    hamexp_status status =
        prepare(&s, max_bits, is_wanted_again && system->quantity.columns == 1, ctx);
    arb_init(s.tau);
    if (!status)
        arb_set_fmpq(s.tau, tau, s.prec);
    for (slong i = 0; i < loop->pending_count && !status; i += s.count) {
        s.values = loop->pending + i;
        s.count = hx_system_run(system, s.values, loop->pending_count - i);
        status = sum_column(&s, ctx);
    }
    arb_clear(s.tau);
    _arb_vec_clear(s.powers, BLOCK + 1);
    return status;
}
