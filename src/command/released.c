/* The calls that name their function by a constant, or by their own name.  Each is a short form of
 * a call in hamexp/function.h, which refuses what is wrong with the arguments that they pass on. */
#include "command/command.h"
#include "core/guard.h"
#include "hunt/findings.h"
#include "kernel/arguments.h"

#include <math.h>

/* A view; without a function if the arguments are no subject. */
static hamexp_subject of_matrix(const hamexp_matrix *matrix, hamexp_quantity quantity)
{
    static const char *const names[] = {
        [HAMEXP_COEFFICIENTS] = "table", [HAMEXP_EXPONENTIAL] = "expm"};
    if (!hx_is_square(matrix) || (unsigned)quantity > HAMEXP_EXPONENTIAL)
        return (hamexp_subject){0};
    return (hamexp_subject){.function = hamexp_function_find(names[quantity]), .matrix = matrix};
}

static hamexp_subject of_lattice(const hamexp_lattice *lattice, hamexp_line_view view)
{
    static const char *const names[] = {
        [HAMEXP_FROM_START] = "line", [HAMEXP_EACH] = "line-each", [HAMEXP_END] = "line-end"};
    if (!lattice || (unsigned)view > HAMEXP_END)
        return (hamexp_subject){0};
    return (hamexp_subject){.function = hamexp_function_find(names[view]), .lattice = lattice};
}

static const hamexp_subject *if_any(const hamexp_subject *subject)
{
    return subject->function ? subject : NULL;
}

/* A misuse is reported under the name that the caller knows. */
static hamexp_status named(hamexp_status status, const char *call, hamexp_context *ctx)
{
    return status == HAMEXP_MISUSE ? hx_misuse(ctx, call) : status;
}

hamexp_status hamexp_solver_new(hamexp_solver **solver, const hamexp_matrix *matrix,
                                hamexp_quantity quantity, hamexp_context *ctx)
{
    const hamexp_subject subject = of_matrix(matrix, quantity);
    return named(hamexp_solver_open(solver, if_any(&subject), ctx), __func__, ctx);
}

hamexp_status hamexp_solver_new_state(hamexp_solver **solver, const hamexp_matrix *matrix,
                                      const hamexp_matrix *state, hamexp_context *ctx)
{
    hamexp_subject *subject = NULL;
    if (solver)
        *solver = NULL;
    hamexp_status status =
        hamexp_subject_new(&subject, hamexp_function_find("state"), matrix, state, ctx);
    if (!status)
        status = hamexp_solver_open(solver, subject, ctx);
    hamexp_subject_free(subject);
    return named(status, __func__, ctx);
}

/* Writes the table to the stream, or else compares it with the file at `path`. */
static hamexp_status make_table(FILE *stream, const char *path, hamexp_subject given,
                                const hamexp_options *options, const char *call,
                                hamexp_context *ctx)
{
    if (!given.function || (!stream && !path))
        return hx_misuse(ctx, call);
    hamexp_subject *subject = NULL;
    hx_guard guard;
    hx_enter(&guard);
    hamexp_status status = hx_complete_subject(&subject, &given, hx_options(options), ctx);
    if (!status && stream)
        status = hamexp_subject_write(stream, subject, options, ctx);
    else if (!status)
        status = hamexp_subject_is_current(path, subject, options, ctx);
    hamexp_subject_free(subject);
    return hx_leave(&guard, status);
}

hamexp_status hamexp_write_table(FILE *stream, const hamexp_matrix *matrix,
                                 hamexp_quantity quantity, const hamexp_options *options,
                                 hamexp_context *ctx)
{
    return make_table(stream, NULL, of_matrix(matrix, quantity), options, __func__, ctx);
}

hamexp_status hamexp_table_is_current(const char *path, const hamexp_matrix *matrix,
                                      hamexp_quantity quantity, const hamexp_options *options,
                                      hamexp_context *ctx)
{
    return make_table(NULL, path, of_matrix(matrix, quantity), options, __func__, ctx);
}

hamexp_status hamexp_write_line(FILE *stream, const hamexp_lattice *lattice,
                                const hamexp_options *options, hamexp_context *ctx)
{
    return make_table(stream, NULL, of_lattice(lattice, HAMEXP_FROM_START), options, __func__, ctx);
}

hamexp_status hamexp_line_is_current(const char *path, const hamexp_lattice *lattice,
                                     const hamexp_options *options, hamexp_context *ctx)
{
    return make_table(NULL, path, of_lattice(lattice, HAMEXP_FROM_START), options, __func__, ctx);
}

/* Into one of the two arrays. */
static hamexp_status evaluate_line(double *doubles, mpfr_t floats[], hamexp_subject subject,
                                   mpfr_rnd_t rnd, hamexp_context *ctx)
{
    const slong places = (slong)hamexp_subject_places(&subject);
    const slong elements = subject.lattice->row_count;
    hamexp_solver *solver = NULL;
    mpq_t exact;
    mpq_init(exact);
    hamexp_status status = hamexp_solver_open(&solver, &subject, ctx);
    for (slong k = 0; k < places && !status; k++) {
        const double place = (double)k;
        mpq_set_si(exact, k, 1);
        if (doubles)
            status =
                hamexp_eval_doubles(doubles + k * HAMEXP_MAP_SIZE, solver, &place, 1, rnd, ctx);
        else
            status = hamexp_eval_fr(floats + k * HAMEXP_MAP_SIZE, NULL, solver, exact, rnd, ctx);
        hx_progress(ctx, elements - places + k + 1, elements);
    }
    hamexp_solver_free(solver);
    mpq_clear(exact);
    return status;
}

hamexp_status hamexp_line_doubles(double *values, const hamexp_lattice *lattice,
                                  hamexp_line_view view, mpfr_rnd_t rnd, hamexp_context *ctx)
{
    const hamexp_subject subject = of_lattice(lattice, view);
    if (!values || !subject.function || !hx_is_mode(rnd))
        return hx_misuse(ctx, __func__);
    return evaluate_line(values, NULL, subject, rnd, ctx);
}

hamexp_status hamexp_line_fr(mpfr_t values[], const hamexp_lattice *lattice, hamexp_line_view view,
                             mpfr_rnd_t rnd, hamexp_context *ctx)
{
    const hamexp_subject subject = of_lattice(lattice, view);
    if (!values || !subject.function || !hx_is_mode(rnd))
        return hx_misuse(ctx, __func__);
    for (size_t k = 0; k < hamexp_subject_places(&subject) * HAMEXP_MAP_SIZE; k++)
        if (mpfr_get_prec(values[k]) != mpfr_get_prec(values[0]))
            return hx_misuse(ctx, __func__);
    return evaluate_line(NULL, values, subject, rnd, ctx);
}

hamexp_status hamexp_check_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                   hamexp_quantity quantity, const double *values,
                                   const double *taus, size_t count, const hamexp_options *options,
                                   hamexp_context *ctx)
{
    const hamexp_subject subject = of_matrix(matrix, quantity);
    return named(hamexp_subject_check(report, if_any(&subject), values, taus, count, options, ctx),
                 __func__, ctx);
}

hamexp_status hamexp_check_state_doubles(hamexp_report **report, const hamexp_matrix *matrix,
                                         const hamexp_matrix *state, const double *values,
                                         const double *taus, size_t count,
                                         const hamexp_options *options, hamexp_context *ctx)
{
    hamexp_subject *subject = NULL;
    if (report)
        *report = NULL;
    hamexp_status status =
        hamexp_subject_new(&subject, hamexp_function_find("state"), matrix, state, ctx);
    if (!status)
        status = hamexp_subject_check(report, subject, values, taus, count, options, ctx);
    hamexp_subject_free(subject);
    return named(status, __func__, ctx);
}

hamexp_status hamexp_check_bytes(hamexp_report **report, const hamexp_matrix *matrix,
                                 hamexp_quantity quantity, const char *bytes, size_t size,
                                 const char *name, const double *taus, size_t count,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    const hamexp_subject subject = of_matrix(matrix, quantity);
    const hamexp_status status = hamexp_subject_check_bytes(report, if_any(&subject), bytes, size,
                                                            name, taus, count, options, ctx);
    return named(status, __func__, ctx);
}

struct hamexp_line_report {
    hamexp_report *report;
};

hamexp_status hamexp_line_check(hamexp_line_report **report, const hamexp_lattice *lattice,
                                const hamexp_options *options, hamexp_context *ctx)
{
    if (!report)
        return hx_misuse(ctx, __func__);
    const hamexp_subject subject = of_lattice(lattice, HAMEXP_FROM_START);
    hamexp_options without_limits = *hx_options(options);
    without_limits.ulp_limit = -1;
    without_limits.error_limit = -1;
    hamexp_report *inner = NULL;
    const hamexp_status status = hamexp_subject_check(
        &inner, if_any(&subject), NULL, NULL, hamexp_lattice_count(lattice), &without_limits, ctx);
    *report = NULL;
    if (inner) {
        *report = hx_array(1, sizeof **report);
        (*report)->report = inner;
    }
    return named(status, __func__, ctx);
}

void hamexp_line_report_free(hamexp_line_report *report)
{
    if (!report)
        return;
    hamexp_report_free(report->report);
    flint_free(report);
}

hamexp_status hamexp_line_report_write(FILE *stream, const hamexp_line_report *report,
                                       const hamexp_options *options, hamexp_context *ctx)
{
    return named(hamexp_report_write(stream, report ? report->report : NULL, options, ctx),
                 __func__, ctx);
}

hamexp_outcome hamexp_line_report_outcome(const hamexp_line_report *report)
{
    return report ? report->report->outcome : HAMEXP_UNDECIDED;
}

const char *hamexp_line_report_first_failure(const hamexp_line_report *report)
{
    return report ? hamexp_report_first_failure(report->report) : NULL;
}

int hamexp_line_report_point(hamexp_line_point *point, const hamexp_line_report *report,
                             size_t element)
{
    if (!point || !report || element >= (size_t)report->report->rows)
        return 0;
    const hx_point *p = report->report->points + element;
    *point = (hamexp_line_point){p->label, p->error, p->tolerance, p->grade,
                                 hamexp_report_point_outcome(report->report, element)};
    return 1;
}

typedef struct {
    hamexp_code *code;
    void *data;
} code_of_trials;

static hamexp_status answer_as_trials(hamexp_case *const problems[], size_t count, void *data)
{
    const code_of_trials *c = data;
    hamexp_trial *trials = hx_array((slong)count, sizeof *trials);
    for (size_t k = 0; k < count; k++)
        trials[k] = (hamexp_trial){.order = (size_t)problems[k]->inputs[HAMEXP_INPUT_MATRIX].rows,
                                   .matrix = problems[k]->inputs[HAMEXP_INPUT_MATRIX].numbers,
                                   .tau = problems[k]->taus[0],
                                   .values = problems[k]->values};
    const hamexp_status status = c->code(trials, count, c->data);
    for (size_t k = 0; k < count; k++) {
        trials[k].failure[HAMEXP_FAILURE_SIZE - 1] = '\0';
        if (trials[k].failure[0] || trials[k].timed_out)
            hamexp_case_fail(problems[k], trials[k].failure, trials[k].timed_out);
    }
    flint_free(trials);
    return status;
}

static void show_finding(hx_finding *f)
{
    f->released =
        (hamexp_finding){.order = (size_t)f->specimen.order,
                         .matrix = f->specimen.matrix,
                         .tau = f->specimen.tau,
                         .grade = hamexp_report_grade(f->report),
                         .error = hamexp_report_figure(f->report, HAMEXP_FIGURE_WORST_ERROR),
                         .condition = hamexp_report_figure(f->report, HAMEXP_FIGURE_CONDITION),
                         .tolerance = hamexp_report_figure(f->report, HAMEXP_FIGURE_TOLERANCE),
                         .least_norm = f->habitat.least_norm,
                         .most_norm = f->habitat.most_norm,
                         .count = (size_t)f->count,
                         .diagnosis = hamexp_report_diagnosis(f->report)};
}

hamexp_status hamexp_hunt(hamexp_findings **findings, hamexp_code *code, void *data,
                          const hamexp_options *options, hamexp_context *ctx)
{
    if (findings)
        *findings = NULL;
    if (!findings || !code)
        return hx_misuse(ctx, __func__);
    code_of_trials c = {code, data};
    const hamexp_status status = hamexp_function_hunt(findings, hamexp_function_find("expm"),
                                                      answer_as_trials, &c, options, ctx);
    for (slong k = 0; *findings && k < (*findings)->count; k++)
        show_finding((*findings)->list + k);
    return status;
}

const hamexp_finding *hamexp_findings_get(const hamexp_findings *findings, size_t index)
{
    if (!hamexp_findings_case(findings, index) || !findings->list[index].released.matrix)
        return NULL;
    return &findings->list[index].released;
}

hamexp_status hamexp_trial_read(const hamexp_trial *trial, const char *bytes, size_t size,
                                const char *name, hamexp_context *ctx)
{
    if (!trial || !trial->values || !isfinite(trial->tau) || (!bytes && size > 0) || !name)
        return hx_misuse(ctx, __func__);
    hamexp_matrix *matrix = NULL; /* only its order matters */
    hamexp_status status = hamexp_matrix_new(&matrix, trial->order, trial->order, ctx);
    const hamexp_subject subject = of_matrix(matrix, HAMEXP_EXPONENTIAL);
    if (!status)
        status = hx_read_answer(trial->values, &subject, &trial->tau, 1, bytes, size, name, ctx);
    hamexp_matrix_free(matrix);
    return status;
}
