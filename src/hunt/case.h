/* A problem as the code under test sees it, with that code's answer. */
#ifndef HX_HUNT_CASE_H
#define HX_HUNT_CASE_H

#include "hunt/specimen.h"

struct hamexp_case {
    hx_specimen given; /* a copy, which the code may spoil */
    hamexp_subject *subject;
    double *values;
    bool has_failed, timed_out;
    char failure[HAMEXP_FAILURE_SIZE];
};

/* It takes the subject over.  Its values start as NaN. */
hamexp_case *hx_case_new(const hx_specimen *s, hamexp_subject *subject);
void hx_case_free(hamexp_case *problem);

#endif
