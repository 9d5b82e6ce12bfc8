/* Runs the code under test on problems, and scores its answers. */
#ifndef HX_HUNT_REFEREE_H
#define HX_HUNT_REFEREE_H

#include "core/guard.h"
#include "hunt/case.h"
#include "hunt/space.h"
#include "judge/verdict.h"

struct hx_referee {
    const hx_space *space;
    hamexp_answerer *answer;
    void *data;
    hx_guard *guard; /* which is left for the time of each call of the code */
    hx_domain domain;
    hamexp_grade required;
    hamexp_context *ctx;
    slong timeouts; /* so far, without those that a second try has made good */
    slong retries;  /* the second tries that are used up */
};

hamexp_case *hx_referee_case(const hx_referee *referee, const hx_specimen *s);

/* Sets the symptom and the score of each. */
hamexp_status hx_referee_try(hx_referee *referee, hx_specimen *specimens, slong count);

/* Tries one more time, and gives the finished report.  The diagnosis of a code that gave no result
 * is what it said of that.  A problem that does not fail again is wrong all the same. */
hamexp_status hx_referee_report(hamexp_report **report, hx_referee *referee, const hx_specimen *s);

#endif
