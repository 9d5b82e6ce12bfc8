#include "hunt/case.h"

#include "function/subject.h"

#include <math.h>

static void drop_values(const hamexp_case *problem)
{
    const slong count = hx_subject_quantity(problem->subject).count;
    for (slong v = 0; v < count; v++)
        problem->values[v] = NAN;
}

hamexp_case *hx_case_new(const hx_specimen *s, hamexp_subject *subject)
{
    hamexp_case *problem = hx_array(1, sizeof *problem);
    hx_specimen_init_copy(&problem->given, s);
    problem->subject = subject;
    problem->values = hx_array(hx_subject_quantity(subject).count, sizeof(double));
    drop_values(problem);
    return problem;
}

void hx_case_free(hamexp_case *problem)
{
    if (!problem)
        return;
    hx_specimen_clear(&problem->given);
    hamexp_subject_free(problem->subject);
    flint_free(problem->values);
    flint_free(problem);
}

const double *hamexp_case_input(size_t shape[2], const hamexp_case *problem, hamexp_input which)
{
    if (!shape || !problem || (unsigned)which > HAMEXP_INPUT_TAUS)
        return NULL;
    const bool is_matrix = which == HAMEXP_INPUT_MATRIX;
    shape[0] = is_matrix ? (size_t)problem->given.order : 1;
    shape[1] = shape[0];
    return is_matrix ? problem->given.matrix : &problem->given.tau;
}

const hamexp_subject *hamexp_case_subject(const hamexp_case *problem)
{
    return problem ? problem->subject : NULL;
}

double *hamexp_case_values(hamexp_case *problem)
{
    return problem ? problem->values : NULL;
}

void hamexp_case_fail(hamexp_case *problem, const char *why, int timed_out)
{
    if (!problem)
        return;
    if (!why || !*why)
        why = timed_out ? "it ran out of time." : "it did not say why.";
    snprintf(problem->failure, sizeof problem->failure, "%s", why);
    problem->has_failed = true;
    problem->timed_out = timed_out != 0;
    drop_values(problem);
}
