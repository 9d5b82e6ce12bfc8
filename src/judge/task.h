/* What a code was asked to compute, as far as that is known. */
#ifndef HX_JUDGE_TASK_H
#define HX_JUDGE_TASK_H

#include "matrix/matrix.h"
#include "tau/taus.h"

typedef struct {
    const hamexp_matrix *matrix;
    const hamexp_matrix *state; /* if the code gives exp(F tau) state; otherwise NULL */
    hamexp_form form;
    hamexp_ieee format;             /* in which the code works */
    bool may_be_table, may_be_expm; /* if both, the layout decides; a state overrides them */
    hx_taus *taus;                  /* NULL if the rows alone tell their tau */
    hx_input input; /* how the tau that a row tells is taken; if unset, as a double */
} hx_task;

#endif
