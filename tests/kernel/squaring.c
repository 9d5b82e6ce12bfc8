/* The kernels for a new matrix against the rounding loop: each variant's values in every mode, and
 * their balls.  HAMEXP_TEST_VALUES sets how many values are tried, and asks for a report. */
#include "support/support.h"

#include "core/ieee.h"
#include "kernel/variant.h"
#include "solver/solver.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

TestSuite(squaring, .fini = flint_cleanup_master);

/* A batch fills the widest vector once, and leaves spare lanes in every variant. */
enum { BATCH = HX_MOST_LANES + 3, KINDS = 11, TRUE_BITS = 200, ROOMY_BITS = 2 * TRUE_BITS };

static const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};

/* Sets a matrix that was 0, and returns its tau. */
typedef double maker(double *f, slong n, uint64_t *seed);

/* Where the lanes of a vector lie: on different matrices, or along a row of one. */
typedef enum { ACROSS, ALONG, LAYOUTS } layout;

typedef struct {
    bool is_complex; /* the matrices that are made are real forms */
    slong values;
    slong undecided[LAYOUTS][HX_VARIANTS][COUNT(modes)];
    double sharpest[LAYOUTS]; /* the largest error of a midpoint, as a share of its radius */
} tally;

typedef struct {
    slong order, count;
    uint64_t seed;
    double *matrices, taus[BATCH];
    mpfr_ptr truths; /* NaN for a matrix that is not finite */
} batch;

static mpfr_ptr new_numbers(slong count)
{
    mpfr_ptr x = hx_array(count, sizeof *x);
    for (slong k = 0; k < count; k++)
        mpfr_init2(x + k, TRUE_BITS + 2);
    return x;
}

static void free_numbers(mpfr_ptr x, slong count)
{
    for (slong k = 0; k < count; k++)
        mpfr_clear(x + k);
    flint_free(x);
}

static void get_number(mpfr_t out, const hx_rounded *x)
{
    fmpz_get_mpfr(out, x->mantissa, MPFR_RNDN);
    mpfr_mul_2si(out, out, x->exponent, MPFR_RNDN);
    mpfr_mul_si(out, out, x->sign, MPFR_RNDN);
}

static void solve(hx_rounded *out, hx_solver *solver, const fmpq_t tau, mpfr_rnd_t mode,
                  const bool *skip)
{
    const hx_target target = {2, TRUE_BITS, MPFR_EMIN_DEFAULT, MPFR_EMAX_DEFAULT, false, mode};
    hamexp_context ctx = {0};
    if (hx_solve(out, solver, tau, &(hx_request){.target = &target, .skip = skip}, &ctx))
        cr_assert_fail("%s", ctx.message);
}

/* Numbers within 2^(1 - TRUE_BITS) of the true ones, which round to the same doubles in every mode.
 * One that was cut to a boundary is moved half way to its rounding away from 0. */
static void find_truths(mpfr_ptr truths, const double *f, slong n, double time)
{
    hamexp_matrix *matrix = hx_matrix_new(n, n);
    hx_rounded *values = hx_rounded_vec_init(n * n);
    bool *is_clear = hx_array(n * n, sizeof *is_clear), all_clear = true;
    hx_solver *solver = NULL;
    fmpq_t tau;
    fmpq_init(tau);
    hx_fmpq_set_double(tau, time);
    for (slong v = 0; v < n * n; v++)
        hx_fmpq_set_double(fmpq_mat_entry(matrix->re, v / n, v % n), f[v]);
    cr_assert_eq(
        hx_solver_new(&solver, &(hx_exponential){.a = matrix, .naming = &hx_names_of_m}, NULL),
        HAMEXP_OK);
    solve(values, solver, tau, MPFR_RNDZ, NULL);
    for (slong v = 0; v < n * n; v++) {
        get_number(truths + v, values + v);
        is_clear[v] = values[v].sign == 0 || mpfr_min_prec(truths + v) > DBL_MANT_DIG + 1;
        all_clear = all_clear && is_clear[v];
    }
    if (!all_clear)
        solve(values, solver, tau, MPFR_RNDA, is_clear);
    MPFR_DECL_INIT(away, TRUE_BITS);
    for (slong v = 0; v < n * n; v++) {
        if (is_clear[v])
            continue;
        get_number(away, values + v);
        mpfr_add(truths + v, truths + v, away, MPFR_RNDN);
        mpfr_div_2ui(truths + v, truths + v, 1, MPFR_RNDN);
    }
    fmpq_clear(tau);
    hx_solver_free(solver);
    flint_free(is_clear);
    hx_rounded_vec_clear(values, n * n);
    hamexp_matrix_free(matrix);
}

/* The error of the midpoint, beyond the truth's own, as a share of the radius. */
static double share_of_radius(const hx_pair_ball *ball, mpfr_srcptr truth)
{
    MPFR_DECL_INIT(error, ROOMY_BITS);
    mpfr_mul_2si(error, truth, -ball->exponent, MPFR_RNDN);
    mpfr_sub_d(error, error, ball->midpoint.high, MPFR_RNDN);
    mpfr_sub_d(error, error, ball->midpoint.low, MPFR_RNDN);
    if (mpfr_zero_p(error))
        return 0;
    if (mpfr_regular_p(error) && mpfr_regular_p(truth) &&
        mpfr_get_exp(error) + ball->exponent <= mpfr_get_exp(truth) - TRUE_BITS)
        return 0;
    mpfr_div_d(error, error, ball->radius, MPFR_RNDN);
    return fabs(mpfr_get_d(error, MPFR_RNDA));
}

static bool run(const hx_squaring_job *job, hx_variant variant, layout way)
{
    if (way == ACROSS)
        return hx_kernel_variant(variant)->squaring(job);
    for (slong v = 0; v < job->count * job->stride; v++)
        job->values[v] = NAN;
    bool any = false;
    for (slong k = 0; k < job->count; k++)
        any = hx_kernel_variant(variant)->single(job, k) || any;
    return any;
}

/* Returns the largest share.  This is a run of its own, since without balls, as in the library, the
 * values are rounded by other code. */
static double check_balls(const batch *b, hx_squaring_job job, hx_variant variant, layout way)
{
    const slong total = b->count * job.stride;
    hx_pair_ball *balls = hx_array(total, sizeof *balls);
    for (slong v = 0; v < total; v++)
        balls[v].radius = NAN;
    job.balls = balls;
    run(&job, variant, way);
    double sharpest = 0;
    for (slong v = 0; v < total; v++) {
        if (isnan(balls[v].radius))
            continue;
        const double share = share_of_radius(balls + v, b->truths + v);
        if (isnan(share) || share > 1)
            cr_assert_fail("seed %lu, variant %d, value %ld: %a + %a errs by %g times %a", b->seed,
                           variant, v, balls[v].midpoint.high, balls[v].midpoint.low, share,
                           balls[v].radius);
        sharpest = fmax(sharpest, share);
    }
    flint_free(balls);
    return sharpest;
}

/* Returns how many values are undecided. */
static slong check_values(const batch *b, const hx_squaring_job *job, hx_variant variant,
                          layout way, const double *wanted)
{
    const bool any = run(job, variant, way);
    slong undecided = 0, bad = 0;
    for (slong v = 0; v < b->count * job->stride; v++) {
        const double got = job->values[v];
        if (isnan(got) && isnan(wanted[v]))
            bad++;
        else if (isnan(got))
            undecided++;
        else if (got != wanted[v] || !signbit(got) != !signbit(wanted[v]))
            cr_assert_fail("seed %lu, variant %d, %s, value %ld: %a, expected %a", b->seed, variant,
                           mpfr_print_rnd_mode(job->mode), v, got, wanted[v]);
    }
    if (any != (undecided + bad > 0))
        cr_assert_fail("seed %lu, variant %d: the flag belies the values", b->seed, variant);
    return undecided;
}

static void check_batch(tally *t, const batch *b)
{
    const slong entries = b->order * b->order, total = b->count * entries;
    double *wanted = hx_array(total, sizeof(double));
    hx_squaring_job job = {.order = b->order,
                           .count = b->count,
                           .matrices = b->matrices,
                           .matrix_stride = entries,
                           .taus = b->taus,
                           .is_complex = t->is_complex,
                           .values = hx_array(total, sizeof(double)),
                           .stride = entries,
                           .room = flint_malloc(hx_squaring_room(b->order))};
    for (slong m = 0; m < COUNT(modes); m++) {
        job.mode = modes[m];
        for (slong v = 0; v < total; v++)
            wanted[v] = mpfr_get_d(b->truths + v, job.mode);
        for (hx_variant variant = HX_PORTABLE; variant < HX_VARIANTS; variant++) {
            const layout first = b->order <= HX_MOST_LANE_ORDER ? ACROSS : ALONG;
            for (layout way = first; way < LAYOUTS && hx_kernel_variant(variant); way++) {
                t->undecided[way][variant][m] += check_values(b, &job, variant, way, wanted);
                if (m == 0) /* the balls hardly depend on the mode */
                    t->sharpest[way] = fmax(t->sharpest[way], check_balls(b, job, variant, way));
            }
        }
    }
    flint_free(job.room);
    flint_free(job.values);
    flint_free(wanted);
}

/* In every fourth batch one matrix, or its tau, is not finite. */
static void try_batch(tally *t, maker *make, slong n, slong count, uint64_t round)
{
    static const double bad_numbers[] = {NAN, INFINITY, -INFINITY};
    uint64_t seed = round;
    batch b = {.order = n,
               .count = count,
               .seed = round,
               .matrices = hx_array(count * n * n, sizeof(double)),
               .truths = new_numbers(count * n * n)};
    const slong spoiled = round % 4 == 3 ? hx_random(&seed, 0, count - 1) : -1;
    for (slong k = 0; k < count; k++) {
        double *f = b.matrices + k * n * n;
        b.taus[k] = make(f, n, &seed);
        if (k != spoiled) {
            find_truths(b.truths + k * n * n, f, n, b.taus[k]);
            t->values += n * n;
        } else if (hx_random(&seed, 0, 2) == 0) {
            b.taus[k] = bad_numbers[hx_random(&seed, 0, 2)];
        } else {
            const slong place = hx_random(&seed, 0, n * n / (t->is_complex ? 2 : 1) - 1);
            f[place] = bad_numbers[hx_random(&seed, 0, 2)];
        }
    }
    check_batch(t, &b);
    free_numbers(b.truths, count * n * n);
    flint_free(b.matrices);
}

static double worst_share(const tally *t, layout way, slong first_mode, slong last_mode)
{
    slong most = 0;
    for (hx_variant variant = HX_PORTABLE; variant < HX_VARIANTS; variant++)
        for (slong m = first_mode; m <= last_mode; m++)
            most = FLINT_MAX(most, t->undecided[way][variant][m]);
    return (double)most / (double)t->values;
}

/* The shares of values that fell back, in the worst variant and mode. */
typedef struct {
    double across, along;
} shares;

static shares try_orders(const char *name, maker *make, tally t, const slong *orders, slong kinds)
{
    const char *asked = getenv("HAMEXP_TEST_VALUES");
    const slong wanted = asked ? strtol(asked, NULL, 10) : 100000;
    if (!hx_best_kernels())
        cr_skip_test("doubles have excess precision");
    for (uint64_t round = 0; t.values * KINDS < wanted; round++) {
        const slong n = orders[round % (uint64_t)kinds];
        try_batch(&t, make, n, n <= 12 ? BATCH : 2, round);
    }
    for (layout way = ACROSS; way < LAYOUTS && asked; way++)
        fprintf(stderr,
                "%s, %s: of %ld values, %.3g%% fell back to nearest, %.3g%% directed; "
                "errors reached %.3g of the radius\n",
                name, way == ACROSS ? "many matrices" : "one matrix", t.values,
                100 * worst_share(&t, way, 0, 0), 100 * worst_share(&t, way, 1, COUNT(modes) - 1),
                t.sharpest[way]);
    return (shares){worst_share(&t, ACROSS, 0, COUNT(modes) - 1),
                    worst_share(&t, ALONG, 0, COUNT(modes) - 1)};
}

static shares try_kind(const char *name, maker *make)
{
    static const slong orders[] = {1, 2, 3, 4, 5, 6, 6, 7, 8, 9, 12, 17};
    return try_orders(name, make, (tally){0}, orders, COUNT(orders));
}

static void expect_below(shares found, double across, double along)
{
    cr_expect_lt(found.across, across);
    cr_expect_lt(found.along, along);
}

/* Of either sign and 53 bits, with a size from 2^(e - 1) to 2^e for an e in this range. */
static double draw(uint64_t *seed, slong least, slong most)
{
    const double mantissa = (double)hx_random(seed, WORD(1) << 52, (WORD(1) << 53) - 1);
    const double size = ldexp(mantissa, (int)hx_random(seed, least, most) - DBL_MANT_DIG);
    return hx_random(seed, 0, 1) ? size : -size;
}

static double dense(double *f, slong n, uint64_t *seed)
{
    for (slong v = 0; v < n * n; v++)
        f[v] = draw(seed, -2, 1) / (double)n;
    return draw(seed, -12, 6);
}

/* Nothing cancels, so that the errors come closest to the bound.  Half have a norm just below a
 * power of two, where the tail of the series is largest. */
static double positive(double *f, slong n, uint64_t *seed)
{
    for (slong v = 0; v < n * n; v++)
        f[v] = (1 - fabs(draw(seed, -20, -6))) / (double)n;
    if (hx_random(seed, 0, 1))
        return ldexp(1, (int)hx_random(seed, -3, 5));
    return fabs(draw(seed, -12, 0));
}

/* D F / D for a diagonal D of powers of two. */
static double graded(double *f, slong n, uint64_t *seed)
{
    const double tau = dense(f, n, seed);
    for (slong i = 0; i < n; i++) {
        const int grade = (int)hx_random(seed, -8, 8);
        for (slong j = 0; j < n; j++) {
            f[i * n + j] = ldexp(f[i * n + j], grade);
            f[j * n + i] = ldexp(f[j * n + i], -grade);
        }
    }
    return tau;
}

/* With zeros of both signs, ones, and tau = 0.  A product of 3 and a double is often a tie. */
static double sparse(double *f, slong n, uint64_t *seed)
{
    static const double plain[] = {0.0, -0.0, 1, -1, 3, 0.5};
    for (slong v = 0; v < n * n; v++) {
        if (hx_random(seed, 0, n) > 0)
            f[v] = plain[hx_random(seed, 0, 1)];
        else if (hx_random(seed, 0, 1))
            f[v] = plain[hx_random(seed, 2, COUNT(plain) - 1)];
        else
            f[v] = draw(seed, -3, 2);
    }
    if (hx_random(seed, 0, 3) == 0)
        return plain[hx_random(seed, 0, COUNT(plain) - 1)];
    return draw(seed, -3, 3);
}

static double non_normal(double *f, slong n, uint64_t *seed)
{
    const slong most = hx_random(seed, 0, 20);
    for (slong i = 0; i < n; i++) {
        f[i * n + i] = draw(seed, -2, 2);
        for (slong j = i + 1; j < n; j++)
            f[i * n + j] = draw(seed, 0, most);
    }
    return draw(seed, -2, 2);
}

/* A strict triangle and a small corner, mixed by a similarity that is rounded. */
static double nearly_nilpotent(double *f, slong n, uint64_t *seed)
{
    for (slong i = 0; i < n; i++)
        for (slong j = i + 1; j < n; j++)
            f[i * n + j] = draw(seed, -1, 1);
    f[(n - 1) * n] = draw(seed, -60, -20);
    for (slong i = hx_random(seed, 1, n); i < n; i++) {
        for (slong j = 0; j < n; j++)
            f[i * n + j] += f[(i - 1) * n + j];
        for (slong j = 0; j < n; j++)
            f[j * n + i - 1] -= f[j * n + i];
    }
    return draw(seed, -2, 5);
}

/* Antisymmetric, so that the values stay below 1 up to the largest norm, and beyond it. */
static double rotating(double *f, slong n, uint64_t *seed)
{
    for (slong i = 0; i < n; i++) {
        for (slong j = 0; j < i; j++) {
            f[i * n + j] = draw(seed, -1, 0);
            f[j * n + i] = -f[i * n + j];
        }
    }
    return draw(seed, 5, 46);
}

/* A tau of any size, and a few entries whose products with it are far apart. */
static double scattered(double *f, slong n, uint64_t *seed)
{
    const slong shift = hx_random(seed, -1020, 1020), least = -hx_random(seed, 0, 600);
    for (slong v = 0; v < n * n; v++)
        if (hx_random(seed, 0, n) == 0)
            f[v] = draw(seed, least - shift, 3 - shift);
    return draw(seed, shift, shift);
}

/* Values from 2^930 to beyond the largest double; or factors too large for Veltkamp's split. */
static double overflowing(double *f, slong n, uint64_t *seed)
{
    dense(f, n, seed);
    if (hx_random(seed, 0, 3) == 0) {
        const int shift = (int)hx_random(seed, 990, 1022);
        for (slong v = 0; v < n * n; v++)
            f[v] = ldexp(f[v], shift);
        return ldexp(draw(seed, 0, 1), -shift);
    }
    const double growth = (double)hx_random(seed, 650, 715);
    for (slong i = 0; i < n; i++)
        f[i * n + i] += growth;
    return 1;
}

/* Values that decay through the least radius or the subnormal numbers; subnormal entries with a
 * large tau; or a block of entries that lemma 8 covers, whose products with tau underflow. */
static double underflowing(double *f, slong n, uint64_t *seed)
{
    const slong way = hx_random(seed, 0, 3);
    if (way == 0) {
        for (slong i = 0; i < n / 2; i++)
            for (slong j = n / 2; j < n; j++)
                f[i * n + j] = draw(seed, -600, -380);
        return draw(seed, -520, -480);
    }
    dense(f, n, seed);
    if (way == 1) {
        for (slong v = 0; v < n * n; v++)
            f[v] = ldexp(f[v], -1030);
        return draw(seed, 980, 1024);
    }
    const slong decay = way == 2 ? hx_random(seed, 230, 320) : hx_random(seed, 660, 760);
    for (slong i = 0; i < n; i++)
        f[i * n + i] -= (double)decay;
    return 1;
}

/* Of order 2.  The corner is within a few places of the least normal number, the least subnormal
 * one, half of that, or overflow. */
static double at_an_end_of_the_range(double *f, slong n, uint64_t *seed)
{
    static const slong ends[] = {-1022, -1074, -1075, 1024};
    const slong end = ends[hx_random(seed, 0, COUNT(ends) - 1)];
    const double share = end < 0 && hx_random(seed, 0, 1) ? 0.5 : 1; /* that the diagonal gives */
    f[0] = f[n + 1] = share * (double)end * log(2) + (double)hx_random(seed, -3, 3);
    MPFR_DECL_INIT(factor, DBL_MANT_DIG);
    mpfr_set_d(factor, -f[0], MPFR_RNDN);
    mpfr_exp(factor, factor, MPFR_RNDN);
    mpfr_mul_2si(factor, factor, end, MPFR_RNDN);
    const double size = mpfr_get_d(factor, MPFR_RNDN);
    f[1] = size + size * ldexp((double)hx_random(seed, -3, 3), -DBL_MANT_DIG);
    f[1] *= hx_random(seed, 0, 1) ? 1 : -1;
    return 1;
}

/* No step leads into the first third of the indices, or out of the last.  So a value from the one
 * to the other is its entry of F plus a rest, and the entry can take it to within 2^-80 to 2^-110
 * of a double or a tie.  A row is also linear in that of F, which makes some rests about 1. */
static double near_a_boundary(double *f, slong n, uint64_t *seed)
{
    const slong third = n / 3;
    if (third == 0) { /* 1 + x is a double or a tie, and x^2 / 2 is tiny */
        for (slong i = 0; i < n; i++)
            f[i * n + i] = ldexp((double)hx_random(seed, -2000, 2000), -54);
        return 1;
    }
    for (slong i = 0; i < n - third; i++)
        for (slong j = third; j < n; j++)
            f[i * n + j] = i < third && j >= n - third ? 0 : draw(seed, -2, 0);
    mpfr_ptr rests = new_numbers(n * n);
    find_truths(rests, f, n, 1);
    if (hx_random(seed, 0, 3) == 0) {
        for (slong j = 0; j < n; j++)
            f[j] /= mpfr_get_d(rests + n - 1, MPFR_RNDN);
        find_truths(rests, f, n, 1);
    }
    MPFR_DECL_INIT(boundary, DBL_MANT_DIG + 1);
    MPFR_DECL_INIT(gap, TRUE_BITS);
    for (slong i = 0; i < third; i++) {
        for (slong v = i * n + n - third; v < (i + 1) * n; v++) {
            mpfr_set(boundary, rests + v, MPFR_RNDN);
            mpfr_mul_d(gap, boundary, draw(seed, -110, -80), MPFR_RNDN);
            mpfr_add(gap, gap, boundary, MPFR_RNDN);
            mpfr_sub(gap, gap, rests + v, MPFR_RNDN);
            f[v] = mpfr_get_d(gap, MPFR_RNDN);
        }
    }
    free_numbers(rests, n * n);
    return 1;
}

Test(squaring, dense_matrices)
{
    expect_below(try_kind("dense", dense), 1e-3, 1e-3);
}

Test(squaring, positive_matrices)
{
    expect_below(try_kind("positive", positive), 1e-3, 1e-3);
}

Test(squaring, graded_matrices)
{
    expect_below(try_kind("graded", graded), 1e-2, 1e-2);
}

Test(squaring, sparse_matrices)
{
    expect_below(try_kind("sparse", sparse), 0.05, 0.05);
}

Test(squaring, non_normal_matrices)
{
    expect_below(try_kind("non-normal", non_normal), 1e-2, 1e-2);
}

Test(squaring, nearly_nilpotent_matrices)
{
    expect_below(try_kind("nearly nilpotent", nearly_nilpotent), 0.05, 0.05);
}

Test(squaring, rotations_through_large_angles)
{
    expect_below(try_kind("rotations", rotating), 0.9, 0.6);
}

Test(squaring, entries_and_tau_of_any_size)
{
    expect_below(try_kind("scattered", scattered), 0.5, 0.5);
}

Test(squaring, the_range_of_overflow)
{
    expect_below(try_kind("overflow", overflowing), 0.7, 0.35);
}

Test(squaring, the_range_of_underflow)
{
    expect_below(try_kind("underflow", underflowing), 0.7, 0.3);
}

Test(squaring, values_at_the_ends_of_the_range)
{
    static const slong order = 2;
    const shares found = try_orders("ends", at_an_end_of_the_range, (tally){0}, &order, 1);
    cr_expect_lt(found.along, 0.2);
}

/* About a tenth of the values are aimed, and both sides of the bound must be tried. */
Test(squaring, values_built_to_lie_near_a_boundary)
{
    const shares found = try_kind("near a boundary", near_a_boundary);
    expect_below(found, 0.06, 0.08);
    cr_expect(found.across > 0.01 && found.along > 0.01);
}

/* Pairs of indices that are coupled across the whole width, and a drift on one pair. */
static double wide(double *f, slong n, uint64_t *seed)
{
    for (slong i = 0; i < n; i++)
        f[i * n + n - 1 - i] = (double)hx_random(seed, 1, 3);
    f[hx_random(seed, 0, 1) ? n - 1 : (n - 1) * n] = 0;
    return draw(seed, -3, 1);
}

Test(squaring, patterns_of_one_word_and_of_more)
{
    tally t = {0};
    if (!hx_best_kernels())
        cr_skip_test("doubles have excess precision");
    try_batch(&t, wide, HX_MOST_LANE_ORDER, 2, 0);
    for (slong n = 63; n <= 65; n++)
        try_batch(&t, wide, n, 1, 1);
    for (layout way = ACROSS; way < LAYOUTS; way++)
        cr_expect_eq(worst_share(&t, way, 0, COUNT(modes) - 1), 0);
}

/* One step from each index to the next, in a shuffled order. */
static double chain(double *f, slong n, uint64_t *seed)
{
    const slong stride = hx_random(seed, 1, n - 1); /* n is prime */
    for (slong k = 0; k + 1 < n; k++)
        f[k * stride % n * n + (k + 1) * stride % n] = fabs(draw(seed, 0, 0));
    return draw(seed, -6, -1);
}

/* The far end of a chain is beyond the series, or at its very end, so lemma 7 must cover it. */
Test(squaring, walks_that_are_longer_than_the_series)
{
    tally t = {0};
    if (!hx_best_kernels())
        cr_skip_test("doubles have excess precision");
    try_batch(&t, chain, 23, BATCH, 0);
    cr_expect_eq(worst_share(&t, ALONG, 0, 0), 0);
}

/* Every other step is there too, but too faint to matter.  So the depth asks for no squaring. */
static double chain_with_shortcuts(double *f, slong n, uint64_t *seed)
{
    for (slong v = 0; v < n * n; v++)
        f[v] = draw(seed, -400, -300);
    return chain(f, n, seed);
}

Test(squaring, long_walks_that_outweigh_short_ones)
{
    if (!hx_best_kernels())
        cr_skip_test("doubles have excess precision");
    try_batch(&(tally){0}, chain_with_shortcuts, 23, 4, 0);
}

/* At order 3 the far end is about 2^-1330, below which a sheet drops a high part. */
static double faint_chain(double *f, slong n, uint64_t *seed)
{
    for (slong k = 0; k + 1 < n; k++)
        f[k * n + k + 1] = draw(seed, -665, -663);
    return 1;
}

Test(squaring, values_that_a_sheet_drops)
{
    if (!hx_best_kernels())
        cr_skip_test("doubles have excess precision");
    for (uint64_t round = 0; round < 3; round++)
        try_batch(&(tally){0}, faint_chain, 3, BATCH, round);
}

/* Rates of any size from each state to the next; in half of them, to the one before too. */
static double decaying(double *f, slong n, uint64_t *seed)
{
    const slong most = hx_random(seed, 0, 20);
    const bool goes_back = hx_random(seed, 0, 1);
    for (slong i = 0; i < n; i++) {
        const double forth = fabs(draw(seed, -20, most));
        const double back = goes_back && i > 0 ? fabs(draw(seed, -2, most)) : 0;
        f[i * n + i] = -forth - back;
        if (i + 1 < n)
            f[(i + 1) * n + i] = forth;
        if (i > 0)
            f[(i - 1) * n + i] = back;
    }
    return fabs(draw(seed, -3, 2));
}

/* The far corners lie among the subnormal numbers or below them, with one sign or with both. */
static double heat(double *f, slong n, uint64_t *seed)
{
    for (slong i = 0; i < n; i++) {
        f[i * n + i] = -2;
        if (i > 0)
            f[i * n + i - 1] = f[(i - 1) * n + i] = 1;
    }
    return draw(seed, -1200 / n, 3);
}

static const slong large_orders[] = {17, 24, 31, 33};

Test(squaring, decay_chains_and_markov_chains)
{
    cr_expect_lt(try_orders("decay", decaying, (tally){0}, large_orders, 4).along, 0.02);
}

Test(squaring, the_heat_equation)
{
    cr_expect_lt(try_orders("heat", heat, (tally){0}, large_orders, 4).along, 0.1);
}

/* The real form of two matrices of one of the kinds above. */
static double complex_form(double *f, slong n, uint64_t *seed)
{
    static maker *const makers[] = {dense, dense, graded, sparse, rotating, decaying};
    maker *make = makers[hx_random(seed, 0, COUNT(makers) - 1)];
    const slong m = n / 2;
    double *re = hx_array(2 * m * m, sizeof(double)), *im = re + m * m;
    make(re, m, seed);
    const double tau = fmin(make(im, m, seed), 1e3);
    for (slong i = 0; i < m; i++) {
        for (slong j = 0; j < m; j++) {
            f[i * n + j] = f[(m + i) * n + m + j] = re[i * m + j];
            f[(m + i) * n + j] = im[i * m + j];
            f[i * n + m + j] = -im[i * m + j];
        }
    }
    flint_free(re);
    return fmax(tau, -1e3);
}

Test(squaring, complex_matrices)
{
    static const slong orders[] = {2, 4, 6, 10, 18, 34};
    const tally t = {.is_complex = true};
    expect_below(try_orders("complex", complex_form, t, orders, COUNT(orders)), 0.2, 0.2);
}
