/* The calls on stacks, and the array call at few tau, against the rounding loop. */
#include "support/support.h"

#include "core/ieee.h"
#include "function/fast.h"

#include <fenv.h>
#include <float.h>
#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __SSE2__
#include <xmmintrin.h>

#define FLUSHING 0x8040U /* the bits of MXCSR that flush subnormal results and operands */
#endif

SUITE(stack);

static const mpfr_rnd_t modes[] = {MPFR_RNDN, MPFR_RNDZ, MPFR_RNDU, MPFR_RNDD, MPFR_RNDA};

typedef struct {
    size_t order, count, parts;
    hamexp_ieee format;
    double *entries; /* each a number of that format */
    double *taus;    /* or NULL */
} problem;

static size_t width(const problem *p)
{
    return p->order * p->order * p->parts;
}

static double uniform(uint64_t *seed)
{
    return ldexp((double)hx_random(seed, -(WORD(1) << 53), WORD(1) << 53), -53);
}

/* One in `rarity` of the entries is not 0. */
static problem draw(size_t order, size_t count, size_t parts, hamexp_ieee format, slong rarity,
                    uint64_t seed)
{
    problem p = {order, count, parts, format, NULL, hx_array((slong)count, sizeof(double))};
    p.entries = hx_array((slong)(count * width(&p)), sizeof(double));
    for (size_t k = 0; k < count * width(&p); k++) {
        const double x = hx_random(&seed, 1, rarity) == 1 ? uniform(&seed) : 0;
        p.entries[k] = format == HAMEXP_BINARY32 ? (float)x : x;
    }
    for (size_t k = 0; k < count; k++)
        p.taus[k] = 3 * uniform(&seed);
    return p;
}

static void release(const problem *p)
{
    flint_free(p->entries);
    flint_free(p->taus);
}

static hamexp_status call(void *values, const problem *p, mpfr_rnd_t mode, hamexp_context *ctx)
{
    if (p->format == HAMEXP_BINARY64 && p->parts == 1)
        return hamexp_expm_doubles(values, p->entries, p->order, p->count, p->taus, mode, ctx);
    if (p->format == HAMEXP_BINARY64)
        return hamexp_expm_complex_doubles(values, p->entries, p->order, p->count, p->taus, mode,
                                           ctx);
    float *floats = hx_array((slong)(p->count * width(p)), sizeof *floats);
    for (size_t k = 0; k < p->count * width(p); k++)
        floats[k] = (float)p->entries[k];
    hamexp_status status = HAMEXP_OK;
    if (p->parts == 1)
        status = hamexp_expm_floats(values, floats, p->order, p->count, p->taus, mode, ctx);
    else
        status = hamexp_expm_complex_floats(values, floats, p->order, p->count, p->taus, mode, ctx);
    flint_free(floats);
    return status;
}

static hamexp_solver *solver_of(const problem *p, size_t index)
{
    hamexp_matrix *matrix = hx_matrix_new((slong)p->order, (slong)p->order);
    hamexp_solver *solver = NULL;
    const double *entry = p->entries + index * width(p);
    matrix->is_complex = p->parts == 2;
    for (slong i = 0; i < (slong)p->order; i++) {
        for (slong j = 0; j < (slong)p->order; j++, entry += p->parts) {
            hx_fmpq_set_double(fmpq_mat_entry(matrix->re, i, j), entry[0]);
            if (matrix->is_complex)
                hx_fmpq_set_double(fmpq_mat_entry(matrix->im, i, j), entry[1]);
        }
    }
    cr_assert_eq(hamexp_solver_new(&solver, matrix, HAMEXP_EXPONENTIAL, NULL), HAMEXP_OK);
    hamexp_matrix_free(matrix);
    return solver;
}

/* Whether these are the bits of hamexp_eval_ieee, which uses no kernel. */
static bool is_right(const void *values, const problem *p, size_t index, double tau,
                     mpfr_rnd_t mode)
{
    const size_t bytes = width(p) * p->format / 8;
    hamexp_solver *solver = solver_of(p, index);
    void *wanted = flint_malloc(bytes);
    mpq_t exact;
    mpq_init(exact);
    mpq_set_d(exact, tau);
    cr_assert_eq(hamexp_eval_ieee(wanted, NULL, solver, exact, p->format, mode, NULL), HAMEXP_OK);
    const bool same = memcmp(values, wanted, bytes) == 0;
    mpq_clear(exact);
    flint_free(wanted);
    hamexp_solver_free(solver);
    return same;
}

static void expect_right(const char *values, const problem *p, mpfr_rnd_t mode)
{
    for (size_t k = 0; k < p->count; k++) {
        const double tau = p->taus ? p->taus[k] : 1;
        if (!is_right(values + k * width(p) * p->format / 8, p, k, tau, mode))
            cr_assert_fail("order %zu, %zu parts of %d bits, mode %d: matrix %zu, tau %a", p->order,
                           p->parts, p->format, mode, k, tau);
    }
}

static double *new_values(const problem *p)
{
    return hx_array((slong)(p->count * width(p)), sizeof(double));
}

static void compare(const problem *p, mpfr_rnd_t mode, hamexp_context *ctx)
{
    double *values = new_values(p);
    cr_assert_eq(call(values, p, mode, ctx), HAMEXP_OK);
    expect_right((char *)values, p, mode);
    flint_free(values);
}

Test(stack, every_type_in_every_mode_dense_and_sparse)
{
    for (uint64_t seed = 0; seed < 140; seed++) {
        const hamexp_ieee format = seed / 2 % 2 ? HAMEXP_BINARY32 : HAMEXP_BINARY64;
        const problem p = draw(1 + seed % 7, 11, 1 + seed % 2, format, 1 + (slong)seed % 3, seed);
        problem at_one = p;
        at_one.taus = NULL;
        p.taus[3] = 0;
        compare(seed % 11 ? &p : &at_one, modes[seed % 5], NULL);
        release(&p);
    }
}

Test(stack, overflow_and_subnormals_of_both_formats)
{
    /* Logarithms about the largest and the least numbers.  The last gives the greatest float, or
     * infinity, depending on the mode. */
    double taus[] = {88.7, 88.8,  100,   -87.4, -95,  -103.2, -103.9, -104.1,
                     -200, 709.7, 709.8, 800,   -710, -744.9, -745.2, log(0x1.fffffe8p127)};
    double entries[8 * COUNT(taus)];
    for (slong round = 0; round < 20; round++) {
        const hamexp_ieee format = round / 2 % 2 ? HAMEXP_BINARY32 : HAMEXP_BINARY64;
        const problem p = {2, COUNT(taus), 1 + (size_t)round % 2, format, entries, taus};
        const double real[] = {1, -0x1p-8, 0, 1}, imaginary[] = {0, 0.25, 0, -0.5};
        for (size_t k = 0; k < p.count * 4; k++) {
            entries[k * p.parts] = real[k % 4];
            if (p.parts == 2)
                entries[2 * k + 1] = imaginary[k % 4];
        }
        compare(&p, modes[round % 5], NULL);
    }
}

/* The corner of exp(F tau) is a tau, for a float a.  As a double it is a tie between two floats,
 * which the true value may miss on either side. */
Test(stack, floats_are_not_rounded_twice)
{
    static const double ties[] = {0x1.000001p0, -0x1.000003p0, 0x1.ffffffp127,
                                  0x1p-150,     -0x1p-150,     0x3p-150};
    enum { FACTORS = 24, ALL = FACTORS * COUNT(ties) };
    double entries[4 * ALL] = {0}, taus[ALL];
    slong hidden = 0;
    for (slong k = 0; k < ALL; k++) {
        const double a = (double)(1 + k % FACTORS), tie = ties[k / FACTORS];
        entries[4 * k + 1] = a;
        taus[k] = tie / a;
        if ((double)(a * taus[k]) == tie && fma(a, taus[k], -tie) != 0)
            hidden++;
    }
    cr_assert_gt(hidden, ALL / 4);
    for (slong m = 0; m < COUNT(modes); m++)
        compare(&(problem){2, ALL, 1, HAMEXP_BINARY32, entries, taus}, modes[m], NULL);
}

Test(stack, orders_at_and_beyond_the_kernels_limit)
{
    static const size_t shapes[][2] = {{64, 1}, {65, 1}, {32, 2}, {33, 2}};
    for (slong k = 0; k < COUNT(shapes); k++) {
        const hamexp_ieee format = k < 3 ? HAMEXP_BINARY64 : HAMEXP_BINARY32;
        const problem p = draw(shapes[k][0], 1, shapes[k][1], format, 1, (uint64_t)k);
        compare(&p, modes[k], NULL);
        release(&p);
    }
}

Test(stack, a_forced_method_gives_the_same_bits)
{
    const problem p = draw(3, 5, 2, HAMEXP_BINARY32, 2, 1);
    compare(&p, MPFR_RNDU, &(hamexp_context){.method = HAMEXP_DIRECT});
    compare(&p, MPFR_RNDA, &(hamexp_context){.method = HAMEXP_SPECTRAL});
    release(&p);
}

/* The entries times 2^shift, in their format. */
static void *packed(const problem *p, int shift)
{
    double *doubles = new_values(p);
    for (size_t k = 0; k < p->count * width(p); k++) {
        if (p->format == HAMEXP_BINARY32)
            ((float *)(void *)doubles)[k] = (float)ldexp(p->entries[k], shift);
        else
            doubles[k] = ldexp(p->entries[k], shift);
    }
    return doubles;
}

/* The operand is of moderate size, or takes the values to either end of the format's range. */
static void compare_bordered(const char *name, hamexp_ieee format, size_t parts, uint64_t round)
{
    static const int shifts[][3] = {{0, -135, 127}, {0, -1025, 1023}};
    static const double taus[] = {1, -2.5, 0, 0x1p-300, 37.1};
    uint64_t seed = round;
    const size_t order = (size_t)hx_random(&seed, 9, 11) / parts + parts - 1;
    const problem f = draw(order, 1, parts, format, hx_random(&seed, 1, 6), 2 * round);
    const problem w = draw(order, 1, parts, format, hx_random(&seed, 1, 6), 2 * round + 1);
    void *matrix = packed(&f, 0);
    void *operand = packed(&w, shifts[format == HAMEXP_BINARY64][hx_random(&seed, 0, 2)]);
    const double *tau = taus + hx_random(&seed, 0, COUNT(taus) - 1);
    double *values[] = {new_values(&f), new_values(&f)};
    for (int k = 0; k < 2; k++) {
        hamexp_context ctx = {.method = k == 0 ? HAMEXP_AUTO : HAMEXP_DIRECT};
        const hamexp_status status = hamexp_function_stack(
            values[k], hamexp_function_find(name), 2, matrix, operand, order, order, 1, tau, format,
            parts == 2, modes[round % COUNT(modes)], &ctx);
        cr_assert_eq(status, HAMEXP_OK, "%s, seed %lu: %s", name, round, ctx.message);
    }
    cr_assert_eq(memcmp(values[0], values[1], width(&f) * format / 8), 0, "%s, seed %lu", name,
                 round);
    flint_free(values[0]);
    flint_free(values[1]);
    flint_free(matrix);
    flint_free(operand);
    release(&f);
    release(&w);
}

Test(stack, bordered_matrices_too_large_for_the_lanes)
{
    static const char *const names[] = {"frechet", "integral", "phi"};
    for (uint64_t round = 0; round < 60; round++)
        compare_bordered(names[round % 3], round / 2 % 2 ? HAMEXP_BINARY32 : HAMEXP_BINARY64,
                         1 + round % 2, round);
}

Test(stack, misuse_is_refused_and_an_empty_stack_is_none)
{
    double a[24] = {0};
    float b[16] = {0};
    cr_expect_eq(hamexp_expm_doubles(NULL, NULL, 2, 0, NULL, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_expm_doubles(NULL, a, 2, 1, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a, NULL, 2, 1, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, 0, 1, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, 2, 1, NULL, MPFR_RNDF, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, 2, SIZE_MAX, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, SIZE_MAX, 1, NULL, MPFR_RNDN, NULL), HAMEXP_LIMIT);
    cr_expect_eq(hamexp_expm_doubles(a + 7, a, 2, 2, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, 2, 2, a + 15, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_doubles(a + 8, a, 2, 2, a + 16, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_expect_eq(hamexp_expm_complex_floats(b, b + 7, 2, 1, NULL, MPFR_RNDN, NULL), HAMEXP_MISUSE);
    cr_expect_eq(hamexp_expm_complex_floats(b, b + 8, 2, 1, NULL, MPFR_RNDN, NULL), HAMEXP_OK);
}

static void expect_failure(const problem *p, hamexp_status status, const char *start)
{
    double *values = new_values(p);
    for (unsigned round = 0; round < 8; round++) {
        hamexp_context ctx = {.threads = 1 + round % 4};
        cr_assert_eq(call(values, p, MPFR_RNDN, &ctx), status, "%s", ctx.message);
        cr_assert_eq(strncmp(ctx.message, start, strlen(start)), 0, "%s", ctx.message);
    }
    flint_free(values);
}

Test(stack, the_first_bad_matrix_is_named_whatever_the_threads)
{
    for (size_t parts = 1; parts <= 2; parts++) {
        const problem p =
            draw(4, 5000, parts, parts == 1 ? HAMEXP_BINARY64 : HAMEXP_BINARY32, 1, 2);
        /* Other threads meet these sooner than one meets the last matrix of its piece. */
        for (size_t k = 2048; k < p.count; k++)
            p.entries[k * width(&p)] = INFINITY;
        p.entries[2047 * width(&p) + 7 * parts - 1] = NAN;
        p.taus[2047] = 0;
        expect_failure(&p, HAMEXP_BAD_INPUT, "matrix 2047: entry [1][2] is NaN or infinite");
        memset(p.entries + 9 * width(&p), 0, width(&p) * sizeof(double));
        p.taus[9] = -INFINITY;
        expect_failure(&p, HAMEXP_BAD_INPUT, "matrix 9: its tau is NaN or infinite");
        release(&p);
    }
}

Test(stack, a_limit_names_its_matrix)
{
    double rotations[] = {0, 1, -2, 0, 0, 1, -2, 0}, taus[] = {1, 1e300}, values[8];
    hamexp_context ctx = {.max_bits = 128};
    cr_assert_eq(hamexp_expm_doubles(values, rotations, 2, 2, taus, MPFR_RNDN, &ctx), HAMEXP_LIMIT);
    cr_expect_eq(strstr(ctx.message, "matrix 1: "), ctx.message, "%s", ctx.message);
}

Test(stack, threads_give_the_same_bits_also_after_a_fork)
{
    const problem p = draw(5, 3001, 1, HAMEXP_BINARY64, 1, 3);
    const size_t bytes = p.count * width(&p) * sizeof(double);
    double *one = new_values(&p), *three = new_values(&p);
    hamexp_context ctx = {.threads = 3};
    cr_assert_eq(call(one, &p, MPFR_RNDN, &(hamexp_context){.threads = 1}), HAMEXP_OK);
    cr_assert_eq(call(three, &p, MPFR_RNDN, &ctx), HAMEXP_OK);
    cr_expect_eq(memcmp(one, three, bytes), 0);
    const pid_t child = fork();
    cr_assert_geq(child, 0);
    memset(three, 0, bytes);
    const bool same = call(three, &p, MPFR_RNDN, &ctx) == HAMEXP_OK && !memcmp(one, three, bytes);
    flint_free(one);
    flint_free(three);
    release(&p);
    if (child == 0) {
        flint_cleanup_master();
        _exit(same ? 0 : 1);
    }
    int status = -1;
    waitpid(child, &status, 0);
    cr_expect(same && status == 0);
}

static void *cancel_soon(void *ctx)
{
    sched_yield();
    hamexp_context_cancel(ctx);
    return NULL;
}

Test(stack, cancelling_stops_every_thread)
{
    /* By the direct route these would take many seconds. */
    const problem p = draw(8, 30000, 1, HAMEXP_BINARY64, 1, 4);
    double *values = new_values(&p);
    hamexp_context ctx = {.method = HAMEXP_DIRECT, .threads = 2};
    pthread_t thread;
    cr_assert_eq(pthread_create(&thread, NULL, cancel_soon, &ctx), 0);
    cr_expect_eq(call(values, &p, MPFR_RNDN, &ctx), HAMEXP_CANCELLED);
    pthread_join(thread, NULL);
    cr_expect_str_eq(ctx.message, "the call was cancelled");
    ctx.method = HAMEXP_AUTO;
    cr_expect_eq(call(values, &p, MPFR_RNDN, &ctx), HAMEXP_CANCELLED);
    flint_free(values);
    release(&p);
}

Test(stack, the_callers_arithmetic_is_neither_used_nor_changed)
{
    const problem p = draw(4, 2000, 1, HAMEXP_BINARY64, 1, 5);
    double *plain = new_values(&p), *values = new_values(&p);
    for (size_t k = 0; k < p.count; k += 250) {
        p.taus[k] = 0x1p-1060;
        p.entries[(k + 1) * width(&p) + 1] = DBL_TRUE_MIN;
    }
    cr_assert_eq(call(plain, &p, MPFR_RNDN, NULL), HAMEXP_OK);
    cr_assert_eq(fpclassify(plain[1]), FP_SUBNORMAL);
    fesetround(FE_UPWARD);
    feclearexcept(FE_ALL_EXCEPT);
#ifdef __SSE2__
    _mm_setcsr(_mm_getcsr() | FLUSHING);
    const unsigned before = _mm_getcsr();
#endif
    const hamexp_status status = call(values, &p, MPFR_RNDN, &(hamexp_context){.threads = 2});
#ifdef __SSE2__
    cr_expect_eq(_mm_getcsr(), before);
#endif
    cr_expect_eq(fegetround(), FE_UPWARD);
    fesetenv(FE_DFL_ENV);
    cr_assert_eq(status, HAMEXP_OK);
    cr_expect_eq(memcmp(plain, values, p.count * width(&p) * sizeof *values), 0);
    flint_free(plain);
    flint_free(values);
    release(&p);
}

Test(stack, the_array_call_at_few_tau)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        const problem p =
            draw(1 + seed / 2 % 6, 11, 1 + seed % 2, HAMEXP_BINARY64, 1 + (slong)seed / 30, seed);
        const mpfr_rnd_t mode = modes[seed % 5];
        double *values = new_values(&p);
        hamexp_solver *solver = solver_of(&p, 0);
        p.taus[2] = 0;
        p.taus[9] = 1000;
        if (seed % 7 == 0)
            p.taus[4] = 0x1p-1040;
        cr_assert_eq(hamexp_eval_doubles(values, solver, p.taus, p.count, mode, NULL), HAMEXP_OK);
        cr_assert(hx_few_applies(solver->few) && !solver->kernel, "seed %lu", seed);
        for (size_t k = 0; k < p.count; k++)
            cr_assert(is_right(values + k * width(&p), &p, 0, p.taus[k], mode), "seed %lu", seed);
        hamexp_solver_free(solver);
        flint_free(values);
        release(&p);
    }
}

Test(stack, one_tau_a_call_ends_on_the_spectral_kernel)
{
    for (size_t parts = 1; parts <= 2; parts++) {
        const problem p = draw(6 / parts, 300, parts, HAMEXP_BINARY64, 1, 6);
        hamexp_solver *solver = solver_of(&p, 0);
        double values[36];
        for (size_t k = 0; k < p.count; k++) {
            cr_assert_eq(hamexp_eval_doubles(values, solver, p.taus + k, 1, MPFR_RNDN, NULL),
                         HAMEXP_OK);
            cr_assert(is_right(values, &p, 0, p.taus[k], MPFR_RNDN), "tau %zu", k);
            cr_assert(k > 10 || !solver->kernel);
        }
        cr_expect_not_null(solver->kernel);
        hamexp_solver_free(solver);
        release(&p);
    }
}
