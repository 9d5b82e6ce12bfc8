/* The totals of a suite, and the words that its reports share. */
#include "cli/report/score.h"

#include <math.h>
#include <string.h>

/* An error follows the gap if it grows by this much: a rough choice, which affects only a hint. */
#define GROWTH 1e3

const char *result_name(case_result result)
{
    static const char *const names[] = {[CASE_FAILED] = "failed",
                                        [CASE_PASSED] = "passed",
                                        [CASE_INCONCLUSIVE] = "inconclusive",
                                        [CASE_KNOWN] = "known"};
    return names[result];
}

const char *verdict_name(run_verdict verdict)
{
    static const char *const names[] = {
        [RUN_FAILED] = "FAIL", [RUN_PASSED] = "PASS", [RUN_INCONCLUSIVE] = "INCONCLUSIVE"};
    return names[verdict];
}

const char *kind_name(const scores *s)
{
    return hamexp_function_text(s->function, HAMEXP_TEXT_NAME);
}

const char *precision_name(const scores *s)
{
    return s->single ? "binary32" : "binary64";
}

static void count_case(tally *t, const outcome *c)
{
    size_t *const counts[] = {[CASE_FAILED] = &t->failed,
                              [CASE_PASSED] = &t->passed,
                              [CASE_INCONCLUSIVE] = &t->inconclusive,
                              [CASE_KNOWN] = &t->known};
    t->count++;
    *counts[c->result] += 1;
    t->grades[c->grade]++;
    if (c->mended)
        t->mended++;
    if (!c->measured || c->result == CASE_INCONCLUSIVE)
        return;
    if (!t->worst || c->error > t->worst->error)
        t->worst = c;
}

tally tally_family(const scores *s, size_t first)
{
    tally t = {0};
    const char *family = s->cases[first].family;
    for (size_t i = first; i < s->count && strcmp(s->cases[i].family, family) == 0; i++)
        count_case(&t, s->cases + i);
    return t;
}

void sum_up(scores *s)
{
    s->total = (tally){0};
    for (size_t i = 0; i < s->count; i++)
        count_case(&s->total, s->cases + i);
    if (s->total.failed > 0)
        s->verdict = RUN_FAILED;
    else if (s->total.inconclusive == s->total.count)
        s->verdict = RUN_INCONCLUSIVE;
    else
        s->verdict = RUN_PASSED;
}

static bool is_rung(const outcome *c)
{
    return c->is_hamiltonian && c->measured && isfinite(c->gap);
}

/* Whether most cases fail, with an error far above any at the widest gap. */
static bool fails_with_gap(const outcome *cases, size_t count)
{
    double widest = 0;
    for (const outcome *c = cases; c < cases + count; c++)
        if (is_rung(c))
            widest = fmax(widest, fabs(c->gap));
    double first_error = 0;
    for (const outcome *c = cases; c < cases + count; c++)
        if (is_rung(c) && fabs(c->gap) >= widest)
            first_error = fmax(first_error, isnan(c->error) ? INFINITY : c->error);
    size_t rungs = 0;
    size_t grown = 0;
    for (const outcome *c = cases; c < cases + count; c++) {
        if (!is_rung(c))
            continue;
        rungs++;
        if (has_failed(c->result) && !(c->error <= GROWTH * first_error))
            grown++;
    }
    return isfinite(first_error) && 2 * grown > rungs;
}

const char *gap_advice(const scores *s)
{
    for (size_t first = 0; first < s->count; first += tally_family(s, first).count)
        if (fails_with_gap(s->cases + first, tally_family(s, first).count))
            return "The code fails as frequencies meet or vanish. The dataset's folder stable/ has "
                   "hamiltonian_exp, a routine to copy that divides by no gap.";
    return NULL;
}
