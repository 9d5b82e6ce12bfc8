/* A problem as the code under test sees it, with that code's answer. */
#ifndef HX_HUNT_CASE_H
#define HX_HUNT_CASE_H

#include "hunt/specimen.h"

struct hamexp_case {
    /* By hamexp_input, as the public call gives them: copies, which the code may spoil. */
    struct {
        double *numbers;
        slong rows, columns;
    } inputs[HAMEXP_INPUT_OPERAND + 1];
    slong parts;
    double *taus; /* our own */
    slong count;
    hamexp_subject *subject;
    double *values;
    bool has_failed, timed_out;
    char failure[HAMEXP_FAILURE_SIZE];
};

/* It takes the subject over, and has no inputs.  Its places start as 0, and its values as NaN. */
hamexp_case *hx_case_of(hamexp_subject *subject, slong places);

/* That of a matrix. */
hamexp_case *hx_case_new(const hx_specimen *s, const hx_domain *domain);
void hx_case_free(hamexp_case *problem);

#endif
