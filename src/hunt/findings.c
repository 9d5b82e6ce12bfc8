#include "hunt/findings.h"

#include "hunt/search.h"

#include <math.h>

/* Shrinkings in all, since some end at a fault that is known already. */
#define MOST_SHRINKINGS ((slong)2 * HX_MOST_FINDINGS)

typedef struct {
    hamexp_findings *out;
    hx_referee *referee;
    hx_catch caught;
    hx_trait *traits;
    bool *sorted; /* by faulty problem: it is counted with a finding */
    uint64_t seed;
} sorter;

/* A clear fault comes before a slight one; then the smaller problem, and then the worse. */
static bool is_better_start(const hx_specimen *a, const hx_specimen *b)
{
    const double clear = 100;
    if ((a->score >= clear) != (b->score >= clear))
        return a->score >= clear;
    return a->order != b->order ? a->order < b->order : a->score > b->score;
}

/* -1 if none is left. */
static slong next_start(const sorter *s)
{
    slong best = -1;
    for (slong k = 0; k < s->caught.count; k++)
        if (!s->sorted[k] &&
            (best < 0 || is_better_start(s->caught.faulty + k, s->caught.faulty + best)))
            best = k;
    return best;
}

static void sort_into(hx_finding *finding, const sorter *s, const hx_habitat *habitat)
{
    for (slong k = 0; k < s->caught.count; k++) {
        if (s->sorted[k] || !s->out->space->holds(habitat, s->caught.faulty + k, s->traits[k]))
            continue;
        s->sorted[k] = true;
        finding->count++;
    }
}

/* The habitat of a marginal fault cannot be traced, so all such count as one. */
static hx_finding *known_finding(hamexp_findings *findings, const hx_finding *next)
{
    for (hx_finding *known = findings->list; known < findings->list + findings->count; known++) {
        if (findings->space->meet(&known->habitat, &next->habitat))
            return known;
        if (hx_specimen_is_marginal(&known->specimen) && hx_specimen_is_marginal(&next->specimen))
            return known;
    }
    return NULL;
}

/* Shrinks one faulty problem, and counts it and its kin with a finding, new or known. */
static hamexp_status follow(sorter *s, slong start)
{
    hx_finding next = {0};
    hx_specimen_init_copy(&next.specimen, s->caught.faulty + start);
    hamexp_status status = s->out->space->shrink(&next.specimen, s->referee);
    if (!status)
        status = s->out->space->find_habitat(&next.habitat, &next.specimen, s->referee, &s->seed);
    hx_finding *finding = status ? NULL : known_finding(s->out, &next);
    if (status || finding) {
        hx_specimen_clear(&next.specimen);
    } else {
        finding = s->out->list + s->out->count++;
        *finding = next;
        if (s->out->space->polish)
            status = s->out->space->polish(&finding->specimen, s->referee);
        finding->problem = hx_referee_case(s->referee, &finding->specimen);
        if (!status)
            status = hx_referee_report(&finding->report, s->referee, &finding->specimen);
    }
    if (status)
        return status;
    s->sorted[start] = true;
    finding->count++;
    sort_into(finding, s, &next.habitat);
    /* Shrinking may have changed its trait, and problems like the original would end there too. */
    next.habitat.trait = s->traits[start];
    sort_into(finding, s, &next.habitat);
    return HAMEXP_OK;
}

/* As the report shows them.  The error of a code that gave no result is infinite. */
static double error_over_tolerance(const hx_finding *finding)
{
    const double ratio = finding->report->worst.error / finding->report->grading.tolerance;
    return isnan(ratio) ? INFINITY : ratio;
}

/* The tolerance in norm says nothing of a fault that only a stricter grade shows, nor of one that
 * did not come again; the score does. */
bool hx_finding_is_marginal(const hx_finding *finding)
{
    const double ratio = error_over_tolerance(finding);
    return ratio > 1 ? ratio <= HX_MARGINAL_SCORE : hx_specimen_is_marginal(&finding->specimen);
}

static bool is_worse(const hx_finding *a, const hx_finding *b)
{
    if (hx_finding_is_marginal(a) != hx_finding_is_marginal(b))
        return hx_finding_is_marginal(b);
    return error_over_tolerance(a) > error_over_tolerance(b);
}

/* By insertion, which keeps the order of equal ones on every machine. */
static void put_worst_first(hamexp_findings *findings)
{
    for (slong f = 1; f < findings->count; f++) {
        const hx_finding moved = findings->list[f];
        slong at = f;
        for (; at > 0 && is_worse(&moved, findings->list + at - 1); at--)
            findings->list[at] = findings->list[at - 1];
        findings->list[at] = moved;
    }
}

static hamexp_status sort_catch(sorter *s)
{
    hamexp_status status = HAMEXP_OK;
    for (slong k = 0; k < s->caught.count && !status; k++) {
        s->traits[k] = s->out->space->trait(s->caught.faulty + k);
        status = hx_poll(s->referee->ctx);
    }
    for (slong round = 0; round < MOST_SHRINKINGS && !status; round++) {
        const slong start = next_start(s);
        if (start < 0 || s->out->count == HX_MOST_FINDINGS)
            break;
        status = follow(s, start);
    }
    for (slong k = 0; k < s->caught.count; k++)
        if (!s->sorted[k])
            s->out->unsorted++;
    if (!status)
        put_worst_first(s->out);
    return status;
}

hamexp_status hx_hunt(hamexp_findings **findings, hx_referee *referee, slong tries, uint64_t seed)
{
    sorter s = {.out = hx_array(1, sizeof **findings), .referee = referee, .seed = seed};
    *findings = s.out;
    s.out->seed = seed;
    s.out->space = referee->space;
    s.out->format = referee->domain.format;
    hamexp_status status = hx_search(&s.caught, referee, tries, &s.seed);
    s.out->tried = s.caught.tried;
    s.out->faulty = s.caught.count;
    s.traits = hx_array(s.caught.count, sizeof *s.traits);
    s.sorted = hx_array(s.caught.count, sizeof *s.sorted);
    if (!status)
        status = sort_catch(&s);
    flint_free(s.traits);
    flint_free(s.sorted);
    hx_catch_clear(&s.caught);
    return status;
}

void hamexp_findings_free(hamexp_findings *findings)
{
    if (!findings)
        return;
    for (slong f = 0; f < findings->count; f++) {
        hx_specimen_clear(&findings->list[f].specimen);
        hx_case_free(findings->list[f].problem);
        hamexp_report_free(findings->list[f].report);
    }
    flint_free(findings);
}

const hamexp_case *hamexp_findings_case(const hamexp_findings *findings, size_t index)
{
    return findings && index < (size_t)findings->count ? findings->list[index].problem : NULL;
}

const hamexp_report *hamexp_findings_report(const hamexp_findings *findings, size_t index)
{
    return hamexp_findings_case(findings, index) ? findings->list[index].report : NULL;
}

size_t hamexp_findings_spread(double norms[2], const hamexp_findings *findings, size_t index)
{
    if (!norms || !hamexp_findings_case(findings, index))
        return 0;
    const hx_finding *finding = findings->list + index;
    norms[0] = finding->habitat.least_norm;
    norms[1] = finding->habitat.most_norm;
    return (size_t)finding->count;
}

int hamexp_findings_is_marginal(const hamexp_findings *findings, size_t index)
{
    return hamexp_findings_case(findings, index) && hx_finding_is_marginal(findings->list + index);
}

size_t hamexp_findings_tried(const hamexp_findings *findings)
{
    return findings ? (size_t)findings->tried : 0;
}
