/* The kernel of kernel/squaring.h with a matrix in each lane, compiled once for each instruction
 * set.  kernel/pair_body.h says what to define first.  The comments give the lemmas of
 * docs/kernels.md. */
#include "kernel/squaring.h"
#include "kernel/taylor_body.h"

/* Every computed radius is at least this.  It is far above all errors from underflow; and the
 * product of two such radii is still normal, since subnormal numbers are slow. */
#define LEAST_RADIUS 0x1p-450

/* The sums of a tile of 2 x 2 and their factors just fit into 16 registers. */
#define TILE 2

/* Far enough below overflow for the last sums and the step to a neighbour. */
#define MOST_VALUE 0x1p1000

typedef struct {
    slong n;
    pair *argument;          /* A = F tau */
    ball *powers[BLOCK + 1]; /* B^1 ... B^BLOCK, of the scaled matrix B */
    ball *result, *spare;
    vector *paths;
    integers usable, squarings;

    /* Bit j of row i: whether F_ij tau is not 0; and whether a walk of two such steps or more leads
     * from i to j. */
    integers steps[HX_MOST_LANE_ORDER], walks[HX_MOST_LANE_ORDER];
} workspace;

STEP void lay_out(workspace *w, const hx_squaring_job *job)
{
    const slong entries = job->order * job->order;
    const size_t misalignment = (uintptr_t)job->room % sizeof(vector);
    ball *next = (void *)((char *)job->room + sizeof(vector) - misalignment);
    w->n = job->order;
    for (int k = 1; k <= BLOCK; k++, next += entries)
        w->powers[k] = next;
    w->result = next;
    w->spare = w->result + entries;
    w->argument = (void *)(w->spare + entries);
    w->paths = (void *)(w->argument + entries);
}

/* Sets the argument and its pattern, and returns its norm.  Spare lanes repeat the last matrix. */
ROUTINE vector load(workspace *w, const hx_squaring_job *job, slong first)
{
    const slong n = w->n;
    const double *matrices[LANES];
    vector tau = all(1), norm = all(0);
    for (int lane = 0; lane < LANES; lane++) {
        const slong index = FLINT_MIN(first + lane, job->count - 1);
        matrices[lane] = job->matrices + index * job->matrix_stride;
        if (job->taus)
            tau[lane] = job->taus[index];
    }
    w->usable = ~(integers){0};
    for (slong i = 0; i < n; i++) {
        vector row_sum = all(0);
        w->steps[i] = (integers){0};
        for (slong j = 0; j < n; j++) {
            vector entry = all(0);
#pragma GCC unroll 8
            for (int lane = 0; lane < LANES; lane++)
                entry[lane] = matrices[lane][i * n + j];
            const vector factor = hx_takes_tau(job, j) ? tau : all(1);
            const pair a = two_product(entry, factor);
            w->argument[i * n + j] = a;
            w->steps[i] |= (entry != all(0)) & (factor != all(0)) & (int64_t)(UINT64_C(1) << j);
            /* The low part counts so that an overflow in finding it shows. */
            row_sum = add(row_sum, add(magnitude(a.high), magnitude(a.low)));
        }
        w->usable &= row_sum < all(MOST_NORM); /* NaN fails this */
        norm = larger(row_sum, norm);
    }
    return choose(w->usable, norm, all(0));
}

/* The lanes in which bit j is set. */
STEP integers has_bit(integers bits, slong j)
{
    return (bits & (int64_t)(UINT64_C(1) << j)) != 0;
}

/* Warshall's closure gives the walks of one step or more, and a first step those of two or more. */
ROUTINE void find_walks(workspace *w)
{
    integers reach[HX_MOST_LANE_ORDER];
    for (slong i = 0; i < w->n; i++)
        reach[i] = w->steps[i];
    for (slong k = 0; k < w->n; k++)
        for (slong i = 0; i < w->n; i++)
            reach[i] |= has_bit(reach[i], k) & reach[k];
    for (slong i = 0; i < w->n; i++) {
        w->walks[i] = (integers){0};
        for (slong k = 0; k < w->n; k++)
            w->walks[i] |= has_bit(w->steps[i], k) & reach[k];
    }
}

/* B = A / 2^squarings, where the norm of B is below 2^-SCALED_BITS. */
ROUTINE void scale(workspace *w, vector norm)
{
    enum { FRACTION_BITS = 52, BIAS = 1023 };
    const integers exponent = ((integers)mul(norm, all(INFLATION)) >> FRACTION_BITS) - BIAS;
    const integers wanted = exponent + 1 + SCALED_BITS;
    w->squarings = wanted & (wanted > 0);
    const vector power = (vector)((BIAS - w->squarings) << FRACTION_BITS);
    for (slong k = 0; k < w->n * w->n; k++) {
        const vector high = choose(w->usable, mul(w->argument[k].high, power), all(0));
        const vector low = choose(w->usable, mul(w->argument[k].low, power), all(0));
        w->powers[1][k] = make_ball((pair){high, low}, all(LEAST_RADIUS));
    }
}

/* A square of entries that are computed together, since they share the loads of their factors.  At
 * the edge of an odd order, a row or a column comes twice. */
typedef struct {
    slong rows[TILE], columns[TILE];
    ball_sum sums[TILE][TILE];
} tile;

/* It declares the indices r and s. */
#define FOR_EACH_IN_TILE()                                                                         \
    _Pragma("GCC unroll 2") for (int r = 0; r < TILE; r++)                                         \
        _Pragma("GCC unroll 2") for (int s = 0; s < TILE; s++)

/* The first pass over c_0 + c_1 B + c_2 B^2 + c_3 B^3 at one entry. */
STEP void weigh_block(ball_sum *sum, const workspace *w, const double *c, slong i, slong j)
{
    if (i == j)
        sum->size = add(sum->size, all(c[0]));
#pragma GCC unroll 3
    for (int p = 1; p < BLOCK; p++)
        weigh_multiple(sum, c[p], w->powers[p] + i * w->n + j);
}

STEP void add_block(ball_sum *sum, const workspace *w, const double *c, slong i, slong j)
{
    if (i == j)
        add_parts(sum, all(c[0]), all(0));
#pragma GCC unroll 3
    for (int p = 1; p < BLOCK; p++)
        add_multiple(sum, c[p], w->powers[p] + i * w->n + j);
}

/* A tile of a b, where these are not NULL, plus a block of the series, where c is not. */
STEP void combine(ball *out, tile *t, const workspace *w, const ball *a, const ball *b,
                  const double *c, vector rounding)
{
    const slong n = w->n, products = a ? n : 0;
    for (slong k = 0; k < products; k++) {
        FOR_EACH_IN_TILE ()
            weigh_term(&t->sums[r][s], a + t->rows[r] * n + k, b + k * n + t->columns[s]);
    }
    FOR_EACH_IN_TILE () {
        if (c)
            weigh_block(&t->sums[r][s], w, c, t->rows[r], t->columns[s]);
        start_adding(&t->sums[r][s]);
    }
    for (slong k = 0; k < products; k++) {
        FOR_EACH_IN_TILE ()
            add_term(&t->sums[r][s], a + t->rows[r] * n + k, b + k * n + t->columns[s]);
    }
    FOR_EACH_IN_TILE () {
        if (c)
            add_block(&t->sums[r][s], w, c, t->rows[r], t->columns[s]);
        out[t->rows[r] * n + t->columns[s]] = finish_sum(&t->sums[r][s], rounding, LEAST_RADIUS);
    }
}

STEP void combine_all(ball *out, const workspace *w, const ball *a, const ball *b, const double *c,
                      slong terms)
{
    const vector rounding = all(rounding_bound(terms));
    const slong last = w->n - 1;
    for (slong i = 0; i <= last; i += TILE) {
        for (slong j = 0; j <= last; j += TILE) {
            tile t = {.rows = {i, FLINT_MIN(i + 1, last)}, .columns = {j, FLINT_MIN(j + 1, last)}};
            combine(out, &t, w, a, b, c, rounding);
        }
    }
}

ROUTINE __attribute__((nonnull)) void multiply(ball *out, const workspace *w, const ball *a,
                                               const ball *b)
{
    combine_all(out, w, a, b, NULL, w->n);
}

/* Lemma 7: `paths` becomes a bound on |B| + |B|^2 + ..., by Kleene's elimination.  The sum over the
 * returns to a pivot, 1 / (1 - paths_kk), is below 7/6. */
ROUTINE void bound_paths(const workspace *w)
{
    const slong n = w->n;
    const vector returns = all(1.25);
    for (slong k = 0; k < n * n; k++)
        w->paths[k] = w->powers[1][k].size;
    for (slong k = 0; k < n; k++) {
        for (slong i = 0; i < n; i++) {
            const vector to_pivot = mul(w->paths[i * n + k], returns);
            for (slong j = 0; j < n; j++)
                w->paths[i * n + j] = mul_add(to_pivot, w->paths[k * n + j], w->paths[i * n + j]);
        }
    }
}

/* Lemma 7: the last block stands for all further terms too, which are below |B^4| (1 + paths) / 16.
 * Dividing by 15 covers the roundings. */
ROUTINE void add_tail(const workspace *w)
{
    const slong n = w->n;
    const ball *last_power = w->powers[BLOCK];
    bound_paths(w);
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            ball *entry = w->result + i * n + j;
            vector tail = last_power[i * n + j].size;
            for (slong k = 0; k < n; k++)
                tail = mul_add(last_power[i * n + k].size, w->paths[k * n + j], tail);
            const vector radius = mul_add(tail, all(1.0 / DEGREE), entry->radius);
            *entry = make_ball(entry->midpoint, mul(radius, all(INFLATION)));
        }
    }
}

STEP void swap_results(workspace *w)
{
    ball *result = w->spare;
    w->spare = w->result;
    w->result = result;
}

/* result = 15! exp(B), by Horner's rule in B^4. */
ROUTINE void sum_series(workspace *w)
{
    for (int p = 2; p <= BLOCK; p++)
        multiply(w->powers[p], w, w->powers[p / 2], w->powers[p - p / 2]);
    int first = DEGREE + 1 - BLOCK;
    combine_all(w->result, w, NULL, NULL, taylor_factors + first, BLOCK);
    add_tail(w);
    for (first -= BLOCK; first >= 0; first -= BLOCK) {
        combine_all(w->spare, w, w->powers[BLOCK], w->result, taylor_factors + first, w->n + BLOCK);
        swap_results(w);
    }
}

ROUTINE void divide_by_factorial(const workspace *w)
{
    for (ball *entry = w->result; entry < w->result + w->n * w->n; entry++)
        *entry = over_factorial(entry, LEAST_RADIUS);
}

/* A lane that has had its squarings keeps its result while the others go on. */
ROUTINE void square(workspace *w)
{
    for (int64_t done = 0; any_lane(w->squarings > done); done++) {
        const integers goes_on = w->squarings > done;
        multiply(w->spare, w, w->result, w->result);
        swap_results(w);
        if (!any_lane(~goes_on))
            continue;
        for (slong k = 0; k < w->n * w->n; k++) {
            const ball *new = w->result + k, *old = w->spare + k;
            const pair midpoint = {choose(goes_on, new->midpoint.high, old->midpoint.high),
                                   choose(goes_on, new->midpoint.low, old->midpoint.low)};
            w->result[k] = make_ball(midpoint, choose(goes_on, new->radius, old->radius));
        }
    }
}

/* Lemma 8: where no walk of two steps leads, the entry is exactly that of 1 + A. */
STEP ball final_entry(const workspace *w, slong i, slong j)
{
    const ball *computed = w->result + i * w->n + j;
    pair exact = w->argument[i * w->n + j];
    const integers is_step = has_bit(w->steps[i], j);
    const integers is_whole = ~is_step | (magnitude(exact.high) >= all(LEAST_EXACT));
    const integers is_exact = ~has_bit(w->walks[i], j) & is_whole;
    exact.high = choose(is_step, exact.high, all(i == j ? 1 : 0));
    const pair midpoint = {choose(is_exact, exact.high, computed->midpoint.high),
                           choose(is_exact, exact.low, computed->midpoint.low)};
    const vector radius = choose(is_exact, all(0), computed->radius);
    const integers is_known = w->usable & (magnitude(midpoint.high) < all(MOST_VALUE));
    return (ball){.midpoint = midpoint, .radius = choose(is_known, radius, all(NAN))};
}

/* Returns whether a value is undecided. */
ROUTINE bool store(const workspace *w, const hx_squaring_job *job, slong first)
{
    const slong n = w->n, lanes = FLINT_MIN(LANES, job->count - first);
    integers undecided = {0};
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < n; j++) {
            const ball x = final_entry(w, i, j);
            const vector rounded = round_ball(&x, job->mode);
            const slong place = first * job->stride + i * n + j;
            undecided |= ~(magnitude(rounded) >= all(0)); /* only NaN fails this */
            for (slong lane = 0; lane < lanes; lane++)
                job->values[place + lane * job->stride] = rounded[lane];
            for (slong lane = 0; lane < lanes && job->balls; lane++)
                job->balls[place + lane * job->stride] = (hx_pair_ball){
                    {x.midpoint.high[lane], x.midpoint.low[lane]}, x.radius[lane], 0};
        }
    }
    return any_lane(undecided);
}

ROUTINE bool squaring_kernel(const hx_squaring_job *job)
{
    workspace w;
    bool some_undecided = false;
    lay_out(&w, job);
    for (slong first = 0; first < job->count; first += LANES) {
        scale(&w, load(&w, job, first));
        find_walks(&w);
        sum_series(&w);
        divide_by_factorial(&w);
        square(&w);
        if (store(&w, job, first))
            some_undecided = true;
    }
    return some_undecided;
}
