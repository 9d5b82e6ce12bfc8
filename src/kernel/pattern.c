#include "kernel/pattern.h"

#include <string.h>

/* Adds to `out` the rows of `table` that the bits of `chosen` name. */
static void join_rows(uint64_t *out, const uint64_t *chosen, const uint64_t *table, slong words)
{
    for (slong word = 0; word < words; word++) {
        for (uint64_t bits = chosen[word]; bits != 0; bits &= bits - 1) {
            const uint64_t *row = table + (64 * word + __builtin_ctzll(bits)) * words;
            for (slong k = 0; k < words; k++)
                out[k] |= row[k];
        }
    }
}

/* Breadth first, from the ends of one step.  Returns the steps to the furthest point. */
static slong find_walks_from(uint64_t *walks, const uint64_t *steps, slong i, slong words,
                             uint64_t *scratch)
{
    uint64_t *front = scratch;
    uint64_t *seen = scratch + words;
    memcpy(front, steps + i * words, (size_t)words * sizeof *front);
    memcpy(seen, front, (size_t)words * sizeof *front);
    for (slong depth = 1;; depth++) {
        uint64_t any = 0;
        join_rows(walks, front, steps, words);
        for (slong k = 0; k < words; k++) {
            front[k] = walks[k] & ~seen[k];
            seen[k] |= front[k];
            any |= front[k];
        }
        if (any == 0)
            return depth;
    }
}

static void find_walks(hx_pattern_of_steps *p, const hx_squaring_job *job, const double *f,
                       double tau)
{
    const slong n = job->order;
    p->walks = hx_array((2 * n + 2) * p->words, sizeof(uint64_t));
    uint64_t *steps = p->walks + n * p->words;
    for (slong j = 0; j < n; j++)
        for (slong i = 0; i < n && (tau != 0 || !hx_takes_tau(job, j)); i++)
            steps[i * p->words + j / 64] |= (uint64_t)(f[i * n + j] != 0) << j % 64;
    for (slong i = 0; i < n; i++) {
        const slong depth =
            find_walks_from(p->walks + i * p->words, steps, i, p->words, steps + n * p->words);
        p->depth = FLINT_MAX(p->depth, depth);
    }
}

static bool is_metzler(const hx_squaring_job *job, const double *f, double tau)
{
    const slong n = job->order;
    for (slong j = 0; j < n; j++) {
        const double sign = tau < 0 && hx_takes_tau(job, j) ? -1 : 1;
        for (slong i = 0; i < n; i++)
            if (i != j && sign * f[i * n + j] < 0)
                return false;
    }
    return true;
}

/* With every step between different points, and three of those, every walk exists. */
static bool is_dense(slong n, const double *f, double tau)
{
    for (slong i = 0; i < n; i++)
        for (slong j = 0; j < n; j++)
            if (f[i * n + j] == 0 && i != j)
                return false;
    return tau != 0 && n >= 3;
}

void hx_find_steps(hx_pattern_of_steps *p, const hx_squaring_job *job, const double *f, double tau)
{
    *p = (hx_pattern_of_steps){
        .words = (job->order + 63) / 64, .depth = 1, .is_metzler = is_metzler(job, f, tau)};
    if (!is_dense(job->order, f, tau))
        find_walks(p, job, f, tau);
}

void hx_clear_steps(hx_pattern_of_steps *p)
{
    flint_free(p->walks);
}
