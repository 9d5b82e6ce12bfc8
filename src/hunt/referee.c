#include "hunt/referee.h"

#include "core/ieee.h"
#include "judge/array.h"
#include "judge/report.h"

#include <math.h>

/* An answer within 2^this of overflow is skipped too, as a sound code's steps may pass it. */
#define OVERFLOW_MARGIN 24

/* The condition number is pursued until the score is known to be below this. */
#define NEGLIGIBLE_SCORE 0.05

/* A row is taken for wrong if it is so many times beyond what a rough condition number allows.  A
 * sound code would need one that is some thousand times too low; and a finding is judged in full.
 */
#define PATIENCE 30

/* The score of a row without a finite error. */
#define MOST_SCORE 1e300

/* Second tries after a time-out: one for each problem of a batch, as so many copies of a code may
 * be starting at once. */
#define MOST_RETRIES 32

hamexp_case *hx_referee_case(const hx_referee *referee, const hx_specimen *s)
{
    return referee->space->pose(s, &referee->domain);
}

static hamexp_status call_code(hamexp_case *const problems[], slong count, hx_referee *referee)
{
    hamexp_status status = hx_poll(referee->ctx);
    if (status)
        return status;
    hx_leave(referee->guard, HAMEXP_OK);
    status = referee->answer(problems, (size_t)count, referee->data);
    hx_enter(referee->guard);
    if (status)
        return hx_fail(referee->ctx, status == HAMEXP_DIFFERENT ? HAMEXP_MISUSE : status,
                       "the search was ended by its caller");
    return HAMEXP_OK;
}

/* A code that was only slow to start answers the second time.  If one does not, it hangs, and
 * further tries would only double the wait. */
static hamexp_status try_again(hamexp_case **problem, const hx_specimen *s, hx_referee *referee)
{
    hx_case_free(*problem);
    *problem = hx_referee_case(referee, s);
    const hamexp_status status = call_code(problem, 1, referee);
    referee->retries = (*problem)->timed_out ? MOST_RETRIES : referee->retries + 1;
    return status;
}

/* Makes a case of each specimen, which is to be freed whatever the status. */
static hamexp_status run_code(hamexp_case *problems[], const hx_specimen *specimens, slong count,
                              hx_referee *referee)
{
    for (slong k = 0; k < count; k++)
        problems[k] = hx_referee_case(referee, specimens + k);
    hamexp_status status = call_code(problems, count, referee);
    for (slong k = 0; k < count && !status; k++) {
        if (problems[k]->timed_out && referee->retries < MOST_RETRIES)
            status = try_again(problems + k, specimens + k, referee);
        if (problems[k]->timed_out)
            referee->timeouts++;
    }
    return status;
}

static hx_question question_of(const hamexp_case *problem, const hx_referee *referee)
{
    return (hx_question){.subject = problem->subject, .format = referee->domain.format};
}

/* To four bits, so that the last bits of a condition number, which depend on FLINT's version, do
 * not steer the search. */
static double coarse(double score)
{
    int exponent = 0;
    const double significand = frexp(fmin(score, MOST_SCORE), &exponent);
    return ldexp(ceil(16 * significand) / 16, exponent);
}

/* The error over the tolerance in norm, if that is at most 1 and settles that the row is not wrong;
 * this costs far less than a grade.  Otherwise infinity. */
static hamexp_status score_in_norm(double *score, hx_gauge *gauge, hamexp_context *ctx)
{
    const hx_errors *e = &gauge->row.errors;
    const double u = gauge->unit_roundoff;
    const double plain = e->error / (HX_ALLOWANCE * u);
    double condition = 1;
    hamexp_status status = HAMEXP_OK;
    *score = INFINITY;
    if (e->error > sqrt(u))
        return HAMEXP_OK;
    gauge->own.patience = 1;
    if (plain > NEGLIGIBLE_SCORE)
        status = hx_gauge_condition(&condition, plain / NEGLIGIBLE_SCORE, gauge, ctx);
    *score = plain / fmax(condition, 1);
    return status;
}

static hamexp_status grade(hx_specimen *s, hx_gauge *gauge, const hx_referee *referee)
{
    const hx_errors *e = &gauge->row.errors;
    hamexp_status status = score_in_norm(&s->score, gauge, referee->ctx);
    s->symptom = HX_SOUND;
    if (status || (s->score <= 1 && referee->required == HAMEXP_NORMWISE))
        return status;
    hx_grading grading;
    gauge->own.patience = PATIENCE;
    status = hx_gauge_grade(&grading, gauge, false, referee->ctx);
    /* A grade needs only a lower bound on the tolerance, which may lie decades below it. */
    if (!status && grading.grade == HAMEXP_WRONG && grading.tolerance < grading.norm_tolerance)
        status = hx_gauge_grade(&grading, gauge, true, referee->ctx);
    if (status)
        return status;
    if (grading.grade == HAMEXP_INCONCLUSIVE) {
        s->symptom = HX_SKIPPED;
    } else if (grading.grade <= referee->required) {
        s->score = s->score <= 1 ? s->score : 0; /* its true tolerance is not known */
    } else {
        s->symptom = HX_INACCURATE;
        if (grading.grade == HAMEXP_WRONG)
            s->score = e->error / grading.tolerance;
        else
            s->score = grading.grade == HAMEXP_NORMWISE ? grading.loss : 1 + e->ulp;
    }
    return HAMEXP_OK;
}

static bool is_near_overflow(const hx_gauge *gauge)
{
    return gauge->errors.overflows > 0 ||
           mag_cmp_2exp_si(gauge->row.norm, gauge->row.format.emax - OVERFLOW_MARGIN) >= 0;
}

/* Sets the symptom and the score of one row. */
static hamexp_status judge_row(hx_specimen *s, hx_gauge *gauge, const hamexp_case *problem,
                               slong row, const hx_referee *referee)
{
    fmpq_t tau;
    fmpq_init(tau);
    s->symptom = HX_SKIPPED;
    s->score = MOST_SCORE;
    hx_fmpq_set_double(tau, problem->taus[row]);
    const double *values = problem->values + row * hx_gauge_quantity(gauge)->count;
    hamexp_status status = hx_gauge_measure(gauge, tau, values, referee->ctx);
    if (!status && !is_near_overflow(gauge)) {
        if (problem->has_failed)
            s->symptom = HX_NO_RESULT;
        else if (gauge->row.errors.non_finite)
            s->symptom = HX_NON_FINITE_RESULT;
        else
            status = grade(s, gauge, referee);
    }
    fmpq_clear(tau);
    s->score = s->symptom == HX_SKIPPED ? 0 : coarse(s->score);
    return status;
}

/* A problem has the symptom of its worst row; but one row near overflow may spoil all. */
static hamexp_status judge(hx_specimen *s, const hamexp_case *problem, const hx_referee *referee)
{
    hx_gauge gauge;
    const hx_question question = question_of(problem, referee);
    hamexp_status status = hx_gauge_init(&gauge, &question, referee->ctx);
    bool is_void = status == HAMEXP_BAD_INPUT; /* a map that has no logarithm */
    hx_specimen worst = {.symptom = HX_SKIPPED};
    for (slong row = 0; row < problem->count && !status && !is_void; row++) {
        status = judge_row(s, &gauge, problem, row, referee);
        is_void = !status && is_near_overflow(&gauge);
        if (s->symptom > worst.symptom || (s->symptom == worst.symptom && s->score > worst.score))
            worst = *s;
    }
    hx_gauge_clear(&gauge);
    s->symptom = is_void ? HX_SKIPPED : worst.symptom;
    s->score = is_void ? 0 : worst.score;
    return is_void ? HAMEXP_OK : status;
}

hamexp_status hx_referee_try(hx_referee *referee, hx_specimen *specimens, slong count)
{
    hamexp_case **problems = hx_array(count, sizeof(hamexp_case *));
    hamexp_status status = run_code(problems, specimens, count, referee);
    for (slong k = 0; k < count; k++) {
        if (!status)
            status = judge(specimens + k, problems[k], referee);
        hx_case_free(problems[k]);
    }
    flint_free(problems);
    return status;
}

static void conclude(hamexp_report *r, const hamexp_case *problem, const hx_specimen *s)
{
    if (problem->has_failed) {
        hx_text_printf(&r->mismatch, "The code gave no result: %s", problem->failure);
    } else if (r->outcome != HAMEXP_FAILED) {
        hx_text_put(&r->mismatch, s->symptom == HX_NO_RESULT
                                      ? "The code gave no result here once, but did the next time: "
                                        "at times it crashes, or runs out of time."
                                      : "The code failed here once, but not again: its results "
                                        "depend on more than the problem.");
        r->grades[HAMEXP_WRONG]++;
        r->outcome = HAMEXP_FAILED;
    }
    hx_diagnose(r);
}

hamexp_status hx_referee_report(hamexp_report **report, hx_referee *referee, const hx_specimen *s)
{
    const hx_demand demand = {
        .ulp_limit = -1, .error_limit = -1, .by_grade = true, .required = referee->required};
    hamexp_case *problem = NULL;
    hamexp_status status = run_code(&problem, s, 1, referee);
    const hx_question question = question_of(problem, referee);
    const hx_array_of_rows rows = {.values = problem->values,
                                   .taus = problem->subject->lattice ? NULL : problem->taus,
                                   .count = problem->count};
    *report = hx_report_new(&demand);
    if (!status)
        status = hx_judge_array(*report, &question, &rows, referee->ctx);
    if (!status)
        conclude(*report, problem, s);
    hx_case_free(problem);
    return status;
}
