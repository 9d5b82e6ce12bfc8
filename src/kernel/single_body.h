/* The kernel of kernel/squaring.h for one matrix of any order, compiled once for each instruction
 * set.  kernel/pair_body.h says what to define first.  docs/kernels.md, "One matrix". */
#include "kernel/pattern.h"
#include "kernel/range_body.h"
#include "kernel/sheet_body.h"
#include "kernel/taylor_body.h"

/* With coarse bounds, B may have a norm of up to 2 to this, if that of B^4 is small. */
#define COARSE_BITS 1

/* Where every point is so few steps from any other, the entries are of like sizes. */
#define SHALLOW 2

/* The error of an entry of A that may have underflowed: sixteen least subnormal numbers. */
#define UNDERFLOW_RADIUS (0x1p-1070 * SHEET_UNIT)

/* The greatest entry of a sheet is kept within 2^+-this of the unit. */
#define MOST_DRIFT 50

/* Fewer squarings lose too little for the bound in norm to matter. */
#define FEWEST_IN_NORM 6

typedef struct {
    const hx_squaring_job *job;
    const double *matrix;
    double tau;
    hx_pattern_of_steps steps;
    frame f;
    sheet powers[BLOCK + 1], result, spare; /* as in squaring_body.h */
    double *paths, *factors;                /* the second by column: tau or 1 */
    slong squarings;
    slong exponent; /* the result is its sheet times 2 to this, over the unit */
    double growth;  /* at least the 2-norm of the true result; or infinite */
} single;

STEP void lay_out_single(single *w, const hx_squaring_job *job)
{
    const slong n = job->order;
    const slong step = (slong)SHEET_TILE * LANES;
    const size_t misalignment = (uintptr_t)job->room % sizeof(vector);
    double *next = (void *)((char *)job->room + sizeof(vector) - misalignment);
    frame *f = &w->f;
    *f = (frame){.n = n,
                 .stride = hx_row_stride(n),
                 .width = (n + step - 1) / step * step,
                 .rows = job->is_complex ? n / 2 : n};
    double **rows[] = {&f->row_sums,     &f->row_radii,    &f->column_sums,
                       &f->column_sizes, &f->column_radii, &w->factors};
    for (size_t k = 0; k < sizeof rows / sizeof *rows; k++, next += f->stride)
        *rows[k] = next;
    const slong plane = n * f->stride;
    sheet *sheets[] = {w->powers + 1, w->powers + 2, w->powers + 3,
                       w->powers + 4, &w->result,    &w->spare};
    for (size_t k = 0; k < sizeof sheets / sizeof(sheet *); k++, next += 4 * plane)
        *sheets[k] = (sheet){next, next + plane, next + 2 * plane, next + 3 * plane};
    w->paths = next;
    for (slong j = 0; j < f->width; j++)
        w->factors[j] = j < n && hx_takes_tau(job, j) ? w->tau : 1;
}

/* Sets B to A, and returns its norm; or infinity, if that is too large or A is not finite. */
ROUTINE double load_single(const single *w)
{
    const frame *f = &w->f;
    const sheet *b = w->powers + 1;
    integers is_usable = ~(integers){0};
    for (slong i = 0; i < f->rows; i++) {
        memset(b->high + i * f->stride, 0, (size_t)f->width * sizeof(double));
        memcpy(b->high + i * f->stride, w->matrix + i * f->n, (size_t)f->n * sizeof(double));
    }
    FOR_EACH_VECTOR (f) {
        const vector entry = *at(b->high + place);
        const pair a = two_product(entry, *at(w->factors + j));
        const integers is_whole = (entry == all(0)) | (magnitude(a.high) >= all(LEAST_EXACT));
        is_usable &= add(magnitude(a.high), magnitude(a.low)) < all(MOST_NORM); /* NaN fails */
        /* An underflow in Dekker's product can leave a low part as large as the high one. */
        const pair scaled = two_sum(mul(a.high, all(SHEET_UNIT)), mul(a.low, all(SHEET_UNIT)));
        put_ball(b, place, scaled, choose(is_whole, all(0), all(UNDERFLOW_RADIUS)), 1);
    }
    const double norm = weigh_rows(b, f) / SHEET_UNIT * INFLATION;
    return any_lane(~is_usable) || !(norm < MOST_NORM) ? INFINITY : norm;
}

/* The least s >= 0 with x < 2^(s + bits). */
static inline slong halvings_below(double x, slong bits)
{
    return x < ldexp(1, (int)bits) ? 0 : ilogb(x) + 1 - bits;
}

/* An entry that is d steps away needs the series to be as good as for a norm of d. */
ROUTINE void find_powers(single *w, double norm)
{
    const frame *f = &w->f;
    const double reach = w->steps.depth > SHALLOW ? fmax(norm, (double)w->steps.depth) : norm;
    w->squarings =
        f->is_coarse ? halvings_below(norm, COARSE_BITS) : halvings_below(reach, -SCALED_BITS);
    rescale(w->powers + 1, f, ldexp(1, -(int)w->squarings));
    for (int p = 2; p <= BLOCK; p++)
        multiply_sheets(w->powers + p, w->powers + p / 2, w->powers + p - p / 2, f);
    if (!f->is_coarse)
        return;
    const double last_norm = weigh_rows(w->powers + BLOCK, f) / SHEET_UNIT;
    const slong more = (halvings_below(last_norm, (slong)-BLOCK * SCALED_BITS) + BLOCK - 1) / BLOCK;
    for (int p = 1; p <= BLOCK && more > 0; p++)
        rescale(w->powers + p, f, ldexp(1, -p * (int)more));
    w->squarings += more;
}

/* Lemma 11: |exp(B)| <= exp(mu) in the 2-norm, by Gershgorin's bound mu on the symmetric part. */
ROUTINE double bound_growth(const single *w)
{
    if (w->squarings < FEWEST_IN_NORM)
        return INFINITY;
    const frame *f = &w->f;
    const double *b = w->powers[1].high;
    double mu = 0;
    for (slong i = 0; i < f->rows; i++) {
        double sum = 0;
        for (slong j = 0; j < f->n; j++)
            sum += j == i ? 0 : fabs(b[i * f->stride + j] + b[j * f->stride + i]);
        mu = fmax(mu, b[i * f->stride + i] + sum / 2);
    }
    mu = mu / SHEET_UNIT + 0x1p-30; /* for the low parts, the radii and the roundings */
    return mu < 1 ? 1 + 2 * mu : INFINITY;
}

/* result = c_0 + c_1 B + c_2 B^2 + c_3 B^3, plus `product` unless that is NULL. */
ROUTINE void sum_block(const single *w, const double *c, const sheet *product)
{
    FOR_EACH_VECTOR (&w->f) {
        ball terms[BLOCK];
        vector one = all(0);
        if (j <= i && i < j + LANES)
            one[i - j] = c[0] * SHEET_UNIT;
        ball_sum sum = {.size = one, .spread = all(0)};
#pragma GCC unroll 4
        for (int p = 0; p < BLOCK; p++) {
            if (p == 0 && !product)
                continue;
            terms[p] = get_ball(p == 0 ? product : w->powers + p, place);
            weigh_multiple(&sum, p == 0 ? 1 : c[p], terms + p);
        }
        start_adding(&sum);
        add_parts(&sum, one, all(0));
        if (product)
            add_parts(&sum, terms[0].midpoint.high, terms[0].midpoint.low);
#pragma GCC unroll 3
        for (int p = 1; p < BLOCK; p++)
            add_multiple(&sum, c[p], terms + p);
        const ball x = finish_sum(&sum, all(rounding_bound(BLOCK + 1)), 0);
        put_ball(&w->result, place, x.midpoint, x.radius, 1);
    }
}

/* row += factor times another row, all in the units of a sheet. */
STEP void add_row(double *row, double factor, double *other, const frame *f)
{
    for (slong j = 0; j < f->width; j += LANES)
        *at(row + j) = mul_add(mul(all(factor), *at(other + j)), all(1 / SHEET_UNIT), *at(row + j));
}

/* Lemma 7: |B^4| (1 + W), into the sizes of the spare sheet. */
ROUTINE void weigh_tail_by_paths(const single *w)
{
    const frame *f = &w->f;
    const double *last = w->powers[BLOCK].size;
    memcpy(w->paths, w->powers[1].size, (size_t)(f->n * f->stride) * sizeof(double));
    for (slong k = 0; k < f->n; k++)
        for (slong i = 0; i < f->n; i++)
            add_row(w->paths + i * f->stride, 1.25 * w->paths[i * f->stride + k],
                    w->paths + k * f->stride, f);
    memcpy(w->spare.size, last, (size_t)(f->rows * f->stride) * sizeof(double));
    for (slong i = 0; i < f->rows; i++)
        for (slong k = 0; k < f->n; k++)
            add_row(w->spare.size + i * f->stride, last[i * f->stride + k],
                    w->paths + k * f->stride, f);
}

/* The last block stands for all further terms too.  They are below that over 16; or, for a norm of
 * up to 2, below the sum of a row of |B^4| over 14.1.  The divisors cover the roundings. */
ROUTINE void add_single_tail(const single *w)
{
    const frame *f = &w->f;
    if (f->is_coarse)
        weigh_rows(w->powers + BLOCK, f);
    else
        weigh_tail_by_paths(w);
    FOR_EACH_VECTOR (f) {
        const ball x = get_ball(&w->result, place);
        const vector tail = f->is_coarse ? all(f->row_sums[i] / 14)
                                         : mul(*at(w->spare.size + place), all(1.0 / DEGREE));
        put_ball(&w->result, place, x.midpoint, add(x.radius, tail), 1);
    }
}

/* result = exp(B), by Horner's rule in B^4. */
ROUTINE void sum_single_series(const single *w)
{
    int first = DEGREE + 1 - BLOCK;
    sum_block(w, taylor_factors + first, NULL);
    add_single_tail(w);
    for (first -= BLOCK; first >= 0; first -= BLOCK) {
        mirror(&w->result, &w->f);
        multiply_sheets(&w->spare, w->powers + BLOCK, &w->result, &w->f);
        sum_block(w, taylor_factors + first, &w->spare);
    }
    FOR_EACH_VECTOR (&w->f) {
        const ball x = get_ball(&w->result, place);
        const ball y = over_factorial(&x, 0);
        put_ball(&w->result, place, y.midpoint, y.radius, 1);
    }
    mirror(&w->result, &w->f);
}

/* No entry is off by more than the whole is. */
ROUTINE void limit_radii(const single *w, double error)
{
    FOR_EACH_VECTOR (&w->f) {
        const ball x = get_ball(&w->result, place);
        put_ball(&w->result, place, x.midpoint, choose(x.radius < all(error), x.radius, all(error)),
                 1);
    }
    mirror(&w->result, &w->f);
}

/* Moves a power of two from the result's sheet to its exponent. */
ROUTINE void keep_in_range(single *w)
{
    const int drift = ilogb(largest_entry(w->result.size, &w->f)) - SHEET_BITS;
    if (FLINT_ABS(drift) < MOST_DRIFT)
        return;
    const int shift = FLINT_MAX(drift, -SHEET_BITS); /* so that the factor is a double */
    rescale(&w->result, &w->f, ldexp(1, -shift));
    w->exponent += shift;
    w->growth = INFINITY;
}

/* Lemma 11: `error` bounds that of the midpoints in the Frobenius norm. */
ROUTINE void square_single(single *w)
{
    const double n = (double)w->f.n;
    double error = n * largest_entry(w->result.radius, &w->f) * INFLATION;
    w->exponent = 0;
    for (slong done = 0; done < w->squarings; done++) {
        const sheet factor = w->result;
        w->result = w->spare;
        w->spare = factor;
        const double rounding = multiply_sheets(&w->result, &factor, &factor, &w->f);
        w->exponent *= 2;
        if (isfinite(w->growth)) {
            error = ((2 * w->growth + error / SHEET_UNIT) * error + n * rounding) * INFLATION;
            w->growth *= w->growth * INFLATION;
            limit_radii(w, error);
        }
        keep_in_range(w);
    }
}

/* Lemma 8, where no walk of two steps leads. */
STEP hx_pair_ball exact_entry(const single *w, slong i, slong j)
{
    const double entry = w->matrix[i * w->f.n + j];
    if (entry == 0 || w->factors[j] == 0)
        return (hx_pair_ball){.midpoint = {i == j ? 1 : 0, 0}};
    const pair a = two_product(all(entry), all(w->factors[j]));
    return (hx_pair_ball){.midpoint = {a.high[0], a.low[0]},
                          .radius = fabs(a.high[0]) >= LEAST_EXACT ? 0 : NAN};
}

/* One that the vectors have not rounded to a normal number, or whose ball is wanted. */
ROUTINE double settle_entry(hx_pair_ball *x, const single *w, slong i, slong j)
{
    const slong place = i * w->f.stride + j;
    const mpfr_rnd_t mode = w->job->mode;
    if (!hx_has_walk(&w->steps, i, j)) {
        *x = exact_entry(w, i, j);
        if (x->radius == 0)
            return round_lone_ball(x->midpoint, 0, mode);
    }
    *x = (hx_pair_ball){{w->result.high[place], w->result.low[place]},
                        w->result.radius[place],
                        w->exponent - SHEET_BITS};
    const bool is_positive = w->steps.is_metzler && hx_has_walk(&w->steps, i, j);
    const double value = round_at_range(*x, is_positive, mode);
    return w->job->is_scaled && !(is_normal(value) && fabs(value) < DBL_MAX) ? NAN : value;
}

/* Fills in the values that are NaN, and returns whether one still is. */
ROUTINE bool store_single(const single *w, double *values, hx_pair_ball *balls)
{
    const frame *f = &w->f;
    const slong shift = w->exponent - SHEET_BITS;
    const double unit = FLINT_ABS(shift) < DBL_MAX_EXP - 1 ? ldexp(1, (int)shift) : NAN;
    bool some_undecided = false;
    for (slong i = 0; i < f->n; i++) {
        double *rounded = f->row_sums;
        for (slong j = 0; j < f->width; j += LANES) {
            const ball x = get_ball(&w->result, i * f->stride + j);
            *at(rounded + j) = mul(round_ball(&x, w->job->mode), all(unit));
        }
        for (slong j = 0; j < f->n; j++) {
            const slong v = i * f->n + j;
            hx_pair_ball unused;
            if (!isnan(values[v]))
                continue;
            const bool is_plain = !balls && is_normal(rounded[j]);
            values[v] = is_plain ? rounded[j] : settle_entry(balls ? balls + v : &unused, w, i, j);
            some_undecided = some_undecided || isnan(values[v]);
        }
    }
    return some_undecided;
}

/* Coarse bounds decide a dense matrix, at little more than half the cost. */
ROUTINE bool single_kernel(const hx_squaring_job *job, slong index)
{
    single w = {.job = job,
                .matrix = job->matrices + index * job->matrix_stride,
                .tau = job->taus ? job->taus[index] : 1};
    lay_out_single(&w, job);
    double norm = load_single(&w);
    if (isinf(norm))
        return true;
    hx_find_steps(&w.steps, job, w.matrix, w.tau);
    w.f.is_coarse = w.steps.depth <= SHALLOW;
    bool some_undecided = true;
    for (;;) {
        find_powers(&w, norm);
        w.growth = bound_growth(&w);
        sum_single_series(&w);
        square_single(&w);
        some_undecided = store_single(&w, job->values + index * job->stride,
                                      job->balls ? job->balls + index * job->stride : NULL);
        if (!some_undecided || !w.f.is_coarse)
            break;
        w.f.is_coarse = false;
        norm = load_single(&w);
    }
    hx_clear_steps(&w.steps);
    return some_undecided;
}
