/* The second half of a hunt: from the faulty problems to one finding for each fault. */
#ifndef HX_HUNT_FINDINGS_H
#define HX_HUNT_FINDINGS_H

#include "hunt/referee.h"

/* Each takes seconds to shrink; and once a code has so many faults, mending comes first. */
#define HX_MOST_FINDINGS 12

typedef struct {
    hx_specimen specimen;
    hamexp_case *problem;
    hamexp_report *report;
    hx_habitat habitat;
    slong count;             /* of the problems that seem to have this fault */
    hamexp_finding released; /* which hamexp_hunt fills */
} hx_finding;

struct hamexp_findings {
    hx_finding list[HX_MOST_FINDINGS];
    slong count;
    slong tried, faulty;
    slong unsorted; /* faulty problems that are of no finding */
    uint64_t seed;
    hamexp_ieee format;
    const hx_space *space;
};

/* The findings must be freed whatever the status. */
hamexp_status hx_hunt(hamexp_findings **findings, hx_referee *referee, slong tries, uint64_t seed);

bool hx_finding_is_marginal(const hx_finding *finding);

/* print.c.  The two forms of the report of `hunt`. */
void hx_print_findings(hx_text *text, const hamexp_findings *findings);
void hx_print_findings_json(hx_text *text, const hamexp_findings *findings);

#endif
