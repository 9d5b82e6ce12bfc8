/* Times the exponentials of a stack.  usage: stack ORDER COUNT PER_CALL THREADS [complex] <
 * MATRICES, which are raw doubles.  Prints the seconds that the calls took, of the processor and by
 * the clock, and how many matrices the kernels leave to the rounding loop. */
#include "hamexp.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    size_t order, count, per_call, parts;
    double *matrices, *values;
} work;

static double seconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static hamexp_status call(const work *w, size_t first, size_t end, hamexp_context *ctx)
{
    const size_t start = first * w->order * w->order * w->parts;
    return hamexp_function_stack(w->values + start, hamexp_function_find("expm"), 1,
                                 w->matrices + start, NULL, w->order, w->order, end - first, NULL,
                                 HAMEXP_BINARY64, w->parts == 2, MPFR_RNDN, ctx);
}

/* With so few bits, the loop refuses whatever it is given.  This also touches all the values, so
 * that no page is first mapped while the clock runs. */
static long count_fallbacks(const work *w)
{
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_set_threads(ctx, 1);
    hamexp_context_set_max_bits(ctx, 2);
    long fallbacks = 0;
    for (size_t k = 0; k < w->count && call(w, k, w->count, ctx) == HAMEXP_LIMIT; fallbacks++)
        k += (size_t)hamexp_context_failed_matrix(ctx) + 1;
    hamexp_context_free(ctx);
    return fallbacks;
}

static hamexp_status measure(const work *w, hamexp_context *ctx)
{
    const long fallbacks = count_fallbacks(w);
    const double processor = seconds(CLOCK_PROCESS_CPUTIME_ID), wall = seconds(CLOCK_MONOTONIC);
    hamexp_status status = HAMEXP_OK;
    for (size_t k = 0; k < w->count && !status; k += w->per_call)
        status = call(w, k, k + w->per_call < w->count ? k + w->per_call : w->count, ctx);
    printf("%g %g %ld\n", seconds(CLOCK_PROCESS_CPUTIME_ID) - processor,
           seconds(CLOCK_MONOTONIC) - wall, fallbacks);
    return status;
}

int main(int argc, char **argv)
{
    if (argc < 5)
        return 2;
    work w = {.order = strtoul(argv[1], NULL, 10),
              .count = strtoul(argv[2], NULL, 10),
              .per_call = strtoul(argv[3], NULL, 10),
              .parts = argc > 5 && strcmp(argv[5], "complex") == 0 ? 2 : 1};
    const size_t size = w.count * w.order * w.order * w.parts;
    if (size == 0 || w.per_call == 0)
        return 2;
    w.matrices = calloc(2 * size, sizeof(double));
    w.values = w.matrices + size;
    hamexp_context *ctx = hamexp_context_new();
    hamexp_context_set_threads(ctx, (unsigned)strtoul(argv[4], NULL, 10));
    hamexp_status status = HAMEXP_BAD_INPUT;
    if (w.matrices && fread(w.matrices, sizeof(double), size, stdin) == size)
        status = measure(&w, ctx);
    hamexp_context_free(ctx);
    free(w.matrices);
    return (int)status;
}
