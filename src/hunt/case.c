#include "hunt/case.h"

#include "function/subject.h"

#include <math.h>

static void drop_values(const hamexp_case *problem)
{
    const slong count = problem->count * hx_subject_quantity(problem->subject).count;
    for (slong v = 0; v < count; v++)
        problem->values[v] = NAN;
}

/* The parts of an entry go side by side. */
static void set_input(hamexp_case *problem, hamexp_input which, const double *numbers, slong rows,
                      slong columns, slong parts)
{
    double *copy = hx_array(rows * columns * parts, sizeof *copy);
    for (slong v = 0; v < rows * columns * parts; v++)
        copy[v] = numbers[v % parts * rows * columns + v / parts];
    problem->inputs[which].numbers = copy;
    problem->inputs[which].rows = rows;
    problem->inputs[which].columns = columns;
}

hamexp_case *hx_case_of(hamexp_subject *subject, slong places)
{
    hamexp_case *problem = hx_array(1, sizeof *problem);
    problem->subject = subject;
    problem->count = places;
    problem->taus = hx_array(places, sizeof(double));
    problem->values = hx_array(places * hx_subject_quantity(subject).count, sizeof(double));
    drop_values(problem);
    return problem;
}

static hamexp_subject *subject_of(const hx_specimen *s, const hx_domain *domain)
{
    hamexp_matrix *matrix = hx_specimen_matrix(s);
    hamexp_matrix *operand = hx_specimen_operand(s);
    const hamexp_subject given = {
        .function = domain->function, .matrix = matrix, .operand = operand, .index = domain->index};
    hamexp_subject *subject = NULL;
    hx_subject_new(&subject, &given, NULL); /* the domain's orders were admitted */
    hamexp_matrix_free(matrix);
    hamexp_matrix_free(operand);
    return subject;
}

hamexp_case *hx_case_new(const hx_specimen *s, const hx_domain *domain)
{
    hx_specimen given;
    hx_specimen_init_copy(&given, s);
    if (domain->function->is_inverse && !s->is_map)
        hx_specimen_exponentiate(&given, domain->format);
    hamexp_case *problem = hx_case_of(subject_of(&given, domain), s->steps + 1);
    problem->parts = s->parts;
    for (slong k = 0; k < problem->count; k++)
        problem->taus[k] = hx_specimen_tau(s, k);
    set_input(problem, HAMEXP_INPUT_MATRIX, given.matrix, s->order, s->order, s->parts);
    set_input(problem, HAMEXP_INPUT_TAUS, problem->taus, problem->count, 1, 1);
    if (s->columns > 0)
        set_input(problem, HAMEXP_INPUT_OPERAND, hx_operand_entry(s, 0, 0, 0), s->order, s->columns,
                  s->parts);
    hx_specimen_clear(&given);
    return problem;
}

void hx_case_free(hamexp_case *problem)
{
    if (!problem)
        return;
    for (hamexp_input which = HAMEXP_INPUT_MATRIX; which <= HAMEXP_INPUT_OPERAND; which++)
        flint_free(problem->inputs[which].numbers);
    hamexp_subject_free(problem->subject);
    flint_free(problem->taus);
    flint_free(problem->values);
    flint_free(problem);
}

const double *hamexp_case_input(size_t shape[2], const hamexp_case *problem, hamexp_input which)
{
    if (!shape || !problem || (unsigned)which > HAMEXP_INPUT_OPERAND)
        return NULL;
    shape[0] = (size_t)problem->inputs[which].rows;
    shape[1] = (size_t)problem->inputs[which].columns;
    return problem->inputs[which].numbers;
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
