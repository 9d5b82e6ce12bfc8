/* What a code was asked to compute, as far as that is known. */
#ifndef HX_RESULTS_TASK_H
#define HX_RESULTS_TASK_H

#include "function/subject.h"
#include "tau/taus.h"

typedef struct {
    const hamexp_subject *subject; /* along tau */
    const hamexp_function *guess;  /* that the layout may show the results to be of; or NULL */
    hamexp_form form;
    hamexp_ieee format; /* in which the code works */
    hx_taus *taus;      /* NULL if the rows alone tell their tau */
    hx_input input;     /* how the tau that a row tells is taken; if unset, as a double */
} hx_task;

#endif
