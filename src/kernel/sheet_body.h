/* One matrix of balls, with the lanes of a vector along its rows, and the product of two such.
 * kernel/pair_body.h says what to define first.  docs/kernels.md, "One matrix". */
#ifndef HX_KERNEL_SHEET_BODY_H
#define HX_KERNEL_SHEET_BODY_H

#include "kernel/ball_body.h"

#include <string.h>

/* A sheet holds its entries times this.  Its products then stay below overflow, and the least
 * subnormal number is far above underflow. */
#define SHEET_BITS 430
#define SHEET_UNIT 0x1p430

/* A high part below the first is dropped, as is a low part below the second, since subnormal
 * numbers are slow.  Every computed radius is at least the third, which covers that and any
 * underflow. */
#define LEAST_HIGH 0x1p-900
#define LEAST_LOW 0x1p-1000
#define SHEET_RADIUS 0x1p-898

/* The rows, and the vectors in each, that are computed together; they just fit 16 registers. */
#define SHEET_TILE 2

typedef struct {
    double *high, *low, *radius, *size;
} sheet;

/* What all sheets of a problem share. */
typedef struct {
    slong n, stride;
    slong width; /* n, filled up with columns of zeros to whole tiles */
    slong rows; /* that are computed: of a real form only the upper half, which the lower mirrors */

    /* Whether the sums of a product are bounded by these figures of its factors' rows and columns,
     * which is faster, or term by term. */
    bool is_coarse;
    double *row_sums, *row_radii, *column_sums, *column_sizes, *column_radii;
} frame;

STEP vector *at(double *place)
{
    return (vector *)(void *)place;
}

STEP ball get_ball(const sheet *x, slong place)
{
    return (ball){
        {*at(x->high + place), *at(x->low + place)}, *at(x->radius + place), *at(x->size + place)};
}

/* Stores x times a power of two. */
STEP void put_ball(const sheet *out, slong place, pair x, vector radius, double factor)
{
    const vector high = mul(x.high, all(factor));
    const vector low = mul(x.low, all(factor));
    const integers is_kept = magnitude(high) >= all(LEAST_HIGH);
    const ball stored =
        make_ball((pair){choose(is_kept, high, all(0)),
                         choose((magnitude(low) >= all(LEAST_LOW)) & is_kept, low, all(0))},
                  mul_add(radius, all(factor * INFLATION), all(SHEET_RADIUS)));
    *at(out->high + place) = stored.midpoint.high;
    *at(out->low + place) = stored.midpoint.low;
    *at(out->radius + place) = stored.radius;
    *at(out->size + place) = stored.size;
}

ROUTINE void mirror_plane(double *x, const frame *f, double sign)
{
    const slong half = f->rows;
    for (slong i = 0; i < half; i++) {
        const double *upper = x + i * f->stride;
        double *lower = x + (half + i) * f->stride;
        for (slong j = 0; j < half; j++)
            lower[j] = sign * upper[half + j];
        memcpy(lower + half, upper, (size_t)half * sizeof *x);
        for (slong j = f->n; j < f->width; j++)
            lower[j] = upper[j];
    }
}

/* Completes [A -B; B A] from its upper half. */
STEP void mirror(const sheet *x, const frame *f)
{
    if (f->rows == f->n)
        return;
    mirror_plane(x->high, f, -1);
    mirror_plane(x->low, f, -1);
    mirror_plane(x->radius, f, 1);
    mirror_plane(x->size, f, 1);
}

/* It declares the row i, the column j and their place. */
#define FOR_EACH_VECTOR(f)                                                                         \
    for (slong i = 0; i < (f)->rows; i++)                                                          \
        for (slong j = 0, place = i * (f)->stride; j < (f)->width; j += LANES, place += LANES)

ROUTINE void rescale(const sheet *x, const frame *f, double factor)
{
    FOR_EACH_VECTOR (f) {
        const ball entry = get_ball(x, place);
        put_ball(x, place, entry.midpoint, entry.radius, factor);
    }
    mirror(x, f);
}

STEP double sum_of_lanes(vector x)
{
    double sum = x[0];
    for (int lane = 1; lane < LANES; lane++)
        sum += x[lane];
    return sum;
}

STEP double largest_lane(vector x)
{
    double largest = x[0];
    for (int lane = 1; lane < LANES; lane++)
        largest = x[lane] > largest ? x[lane] : largest;
    return largest;
}

/* Of numbers that are not negative. */
ROUTINE double largest_entry(double *plane, const frame *f)
{
    vector largest = all(0);
    FOR_EACH_VECTOR (f)
        largest = larger(*at(plane + place), largest);
    return largest_lane(largest);
}

/* Sets the sum of the sizes and the greatest radius of each row, and returns the greatest sum. */
ROUTINE double weigh_rows(const sheet *a, const frame *f)
{
    double norm = 0;
    for (slong i = 0; i < f->rows; i++) {
        vector sum = all(0);
        vector radius = all(0);
        for (slong place = i * f->stride; place < i * f->stride + f->width; place += LANES) {
            sum = add(sum, *at(a->size + place));
            radius = larger(*at(a->radius + place), radius);
        }
        f->row_sums[i] = sum_of_lanes(sum);
        f->row_radii[i] = largest_lane(radius);
        norm = f->row_sums[i] > norm ? f->row_sums[i] : norm;
    }
    return norm;
}

ROUTINE void weigh_columns(const sheet *b, const frame *f)
{
    for (slong j = 0; j < f->width; j += LANES) {
        vector sum = all(0);
        vector size = all(0);
        vector radius = all(0);
        for (slong place = j; place < f->n * f->stride; place += f->stride) {
            sum = add(sum, *at(b->size + place));
            size = larger(*at(b->size + place), size);
            radius = larger(*at(b->radius + place), radius);
        }
        *at(f->column_sums + j) = sum;
        *at(f->column_sizes + j) = size;
        *at(f->column_radii + j) = radius;
    }
}

/* At the edge of an odd count, a row comes twice. */
typedef struct {
    slong rows[SHEET_TILE], column;
    ball_sum sums[SHEET_TILE][SHEET_TILE];
} sheet_tile;

/* It declares the row r and the vector s. */
#define FOR_EACH_IN_SHEET_TILE()                                                                   \
    _Pragma("GCC unroll 2") for (slong r = 0; r < SHEET_TILE; r++)                                 \
        _Pragma("GCC unroll 2") for (slong s = 0; s < SHEET_TILE; s++)

STEP void weigh_coarsely(sheet_tile *t, const frame *f)
{
    FOR_EACH_IN_SHEET_TILE () {
        const slong j = t->column + s * LANES;
        const vector row_sum = all(f->row_sums[t->rows[r]]);
        const vector from_a = mul(all(f->row_radii[t->rows[r]]), *at(f->column_sums + j));
        t->sums[r][s].size = mul_add(row_sum, *at(f->column_sizes + j), t->sums[r][s].size);
        t->sums[r][s].spread = mul_add(row_sum, *at(f->column_radii + j), from_a);
    }
}

STEP void weigh_by_terms(sheet_tile *t, const sheet *a, const sheet *b, const frame *f)
{
    for (slong k = 0; k < f->n; k++) {
        FOR_EACH_IN_SHEET_TILE () {
            const slong left = t->rows[r] * f->stride + k;
            const ball x = {.radius = all(a->radius[left]), .size = all(a->size[left])};
            const slong right = k * f->stride + t->column + s * LANES;
            const ball y = {.radius = *at(b->radius + right), .size = *at(b->size + right)};
            weigh_term(&t->sums[r][s], &x, &y);
        }
    }
}

/* Lemma 10.  The running sum stays near its offset, so that its change is exact. */
STEP void add_product(ball_sum *sum, pair x, pair y)
{
#ifdef FUSED
    const vector total = mul_add(x.high, y.high, sum->high);
    const vector rest = mul_add(x.high, y.high, sub(sum->high, total));
    sum->high = total;
    sum->low = add(sum->low, mul_add(x.high, y.low, mul_add(x.low, y.high, rest)));
#else
    add_term(sum, &(ball){.midpoint = x}, &(ball){.midpoint = y});
#endif
}

/* Lemma 10: as rounding_bound, for add_product. */
static inline double product_rounding(slong terms)
{
    return (double)(3 * terms * terms + 20 * terms + 16) * HX_PAIR_ROUNDOFF;
}

STEP void add_by_terms(sheet_tile *t, const sheet *a, const sheet *b, const frame *f)
{
    FOR_EACH_IN_SHEET_TILE ()
        start_adding(&t->sums[r][s]);
    for (slong k = 0; k < f->n; k++) {
        FOR_EACH_IN_SHEET_TILE () {
            const slong left = t->rows[r] * f->stride + k;
            const slong right = k * f->stride + t->column + s * LANES;
            add_product(&t->sums[r][s], (pair){all(a->high[left]), all(a->low[left])},
                        (pair){*at(b->high + right), *at(b->low + right)});
        }
    }
}

/* a b, where `out` is neither.  Returns a bound on what rounding has added to any entry. */
ROUTINE double multiply_sheets(const sheet *out, const sheet *a, const sheet *b, const frame *f)
{
    const double rounding = product_rounding(f->n);
    vector largest = all(0);
    if (f->is_coarse) {
        weigh_rows(a, f);
        weigh_columns(b, f);
    }
    for (slong j = 0; j < f->width; j += (slong)SHEET_TILE * LANES) {
        for (slong i = 0; i < f->rows; i += SHEET_TILE) {
            sheet_tile t = {.rows = {i, FLINT_MIN(i + 1, f->rows - 1)}, .column = j};
            FOR_EACH_IN_SHEET_TILE ()
                t.sums[r][s].size = all(SHEET_RADIUS); /* above what underflow takes from it */
            if (f->is_coarse)
                weigh_coarsely(&t, f);
            else
                weigh_by_terms(&t, a, b, f);
            add_by_terms(&t, a, b, f);
            FOR_EACH_IN_SHEET_TILE () {
                const ball x = finish_sum(&t.sums[r][s], all(rounding), 0);
                put_ball(out, t.rows[r] * f->stride + j + s * LANES, x.midpoint, x.radius,
                         1 / SHEET_UNIT);
                largest = larger(t.sums[r][s].size, largest);
            }
        }
    }
    mirror(out, f);
    return largest_lane(largest) * rounding / SHEET_UNIT * INFLATION + SHEET_RADIUS;
}

#endif
