/* Runs a code on the cases of a suite, judges its answers, and keeps their files. */
#include "cli/suite/cases.h"

#include "cli/runner/input.h"

#include <stdlib.h>
#include <string.h>

static void append_word(FILE *stream, const char *word)
{
    char *quoted = shell_quote(word);
    fprintf(stream, " %s", quoted);
    free(quoted);
}

/* With the options that bear on one case's outcome.  It needs no file that this run made. */
static char *repeating_command(const suite *s, const char *name)
{
    static const char *const options[] = {
        "command",   "kind",     "index",      "timeout",  "require",     "precision", "max-ulp",
        "max-error", "max-bits", "max-memory", "keywords", "coordinates", "derivative"};
    char *text = NULL, *program = shell_quote(s->call->program);
    size_t size = 0;
    FILE *stream = checked(open_memstream(&text, &size));
    fprintf(stream, "%s suite", program);
    if (s->call->operands[0]) {
        char *folder = format("%s%s", *s->folder == '-' ? "./" : "", s->folder);
        append_word(stream, folder);
        free(folder);
    }
    for (size_t i = 0; i < sizeof options / sizeof *options; i++) {
        const char *value = option_value(s->call, options[i]);
        if (!value)
            continue;
        fprintf(stream, " --%s", options[i]);
        append_word(stream, value);
    }
    if (option_value(s->call, "persistent"))
        fputs(" --persistent", stream);
    if (option_value(s->call, "complex"))
        fputs(" --complex", stream);
    fputs(" --only", stream);
    append_word(stream, name);
    fclose(stream);
    free(program);
    return checked(text);
}

static job job_of(const problem *p)
{
    return (job){.order = p->order,
                 .columns = p->columns,
                 .parts = p->parts,
                 .matrix = p->entries,
                 .operand = p->operand,
                 .count = p->count,
                 .taus = p->taus,
                 .element = hamexp_subject_lattice(p->element)};
}

static hamexp_status keep_bytes(const char *stem, const char *ending, const char *bytes,
                                size_t size)
{
    char *path = format("%s.%s", stem, ending);
    output out;
    hamexp_status status = output_open(&out, path);
    if (!status) {
        if (size > 0)
            fwrite(bytes, 1, size, out.stream);
        status = output_close(&out, HAMEXP_OK);
    }
    free(path);
    return status;
}

static hamexp_status keep_lines(const char *stem, const char *ending, const char *text)
{
    char *lines = format("%s%s", text, *text ? "\n" : "");
    const hamexp_status status = keep_bytes(stem, ending, lines, strlen(lines));
    free(lines);
    return status;
}

/* Those of either protocol, and before the first case is run. */
static hamexp_status claim_kept_files(const suite *s)
{
    static const char *const endings[] = {"input",  "matrix", "tau", "operand",
                                          "output", "stderr", "sh",  NULL};
    const char *folder = option_value(s->call, "keep");
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 0; folder && i < s->scores.count; i++) {
        for (const char *const *ending = endings; *ending && !status; ending++) {
            char *path = format("%s/%s.%s", folder, s->scores.cases[i].name, *ending);
            status = claim_output(path, "file of --keep");
            free(path);
        }
    }
    return status;
}

static hamexp_status keep_case(const suite *s, size_t index, const job_result *result)
{
    const char *folder = option_value(s->call, "keep");
    if (!folder)
        return HAMEXP_OK;
    const job input = job_of(s->problems + index);
    char *stem = format("%s/%s", folder, s->scores.cases[index].name);
    char *script = runner_repeat_command(s->runner, &input, stem);
    hamexp_status status = make_folders(stem);
    if (!status)
        status = runner_keep(s->runner, &input, stem);
    if (!status)
        status = keep_bytes(stem, "output", result->output, result->size);
    if (!status)
        status = keep_lines(stem, "stderr", result->errors);
    if (!status)
        status = keep_lines(stem, "sh", script);
    free(script);
    free(stem);
    return status;
}

static void record_no_result(outcome *c, const char *why, const char *last_error)
{
    c->details = format("%s%s%s", why, *last_error ? ": " : "", last_error);
    c->diagnosis = format("%s", "");
    c->message = format("%s", c->details);
}

static void record_report(outcome *c, const problem *p, const hamexp_report *verdict)
{
    static const case_result results[] = {[HAMEXP_PASSED] = CASE_PASSED,
                                          [HAMEXP_FAILED] = CASE_FAILED,
                                          [HAMEXP_UNDECIDED] = CASE_INCONCLUSIVE};
    c->measured = true;
    c->result = results[hamexp_report_outcome(verdict)];
    if (c->result == CASE_PASSED && hamexp_report_count(verdict, HAMEXP_INCONCLUSIVE) > 0)
        c->result = CASE_INCONCLUSIVE;
    for (hamexp_grade grade = HAMEXP_ROUNDED; grade <= HAMEXP_WRONG; grade++)
        c->rows += hamexp_report_count(verdict, grade);
    c->grade = hamexp_report_grade(verdict);
    c->error = hamexp_report_figure(verdict, HAMEXP_FIGURE_WORST_ERROR);
    c->tolerance = hamexp_report_figure(verdict, HAMEXP_FIGURE_TOLERANCE);
    c->condition = hamexp_report_figure(verdict, HAMEXP_FIGURE_CONDITION);
    c->tau = hamexp_report_figure(verdict, HAMEXP_FIGURE_WORST_TAU);
    c->ulp = hamexp_report_figure(verdict, HAMEXP_FIGURE_MAX_ULP);
    c->max_error = hamexp_report_figure(verdict, HAMEXP_FIGURE_MAX_ERROR);
    char *place = p->element ? element_words(hamexp_subject_lattice(p->element), false)
                             : format("tau = %g", c->tau);
    c->details = format("error %.1e at %s, condition %.1e", c->error, place, c->condition);
    free(place);
    c->diagnosis = format("%s", hamexp_report_diagnosis(verdict));
    c->message = format("%s. %s", c->details, c->diagnosis);
}

static hamexp_status judge(outcome *c, const problem *p, const job_result *result,
                           const invocation *call)
{
    hamexp_subject *subject = NULL;
    hamexp_report *verdict = NULL;
    hamexp_status status = p->element ? HAMEXP_OK : problem_subject(&subject, p, call->ctx);
    if (!status)
        status = hamexp_subject_check_bytes(&verdict, p->element ? p->element : subject,
                                            result->output, result->size, "its output", p->taus,
                                            p->count, call->options, call->ctx);
    if (has_result(status))
        record_report(c, p, verdict);
    else if (status == HAMEXP_BAD_INPUT)
        record_no_result(c, hamexp_context_message(call->ctx), "");
    hamexp_report_free(verdict);
    hamexp_subject_free(subject);
    if (has_result(status) || status == HAMEXP_BAD_INPUT)
        return HAMEXP_OK;
    return fail(status, "%s: %s", c->name, hamexp_context_message(call->ctx));
}

static hamexp_status take_result(size_t index, const job_result *result, void *data)
{
    suite *s = data;
    outcome *c = s->scores.cases + index;
    const problem *p = s->problems + index;
    c->seconds = result->seconds;
    c->stderr_end = format("%s", result->errors);
    c->repeat = repeating_command(s, c->name);
    hamexp_status status = keep_case(s, index, result);
    if (status)
        return status;
    if (result->failure)
        record_no_result(c, result->failure, result->last_error);
    else
        status = judge(c, p, result, s->call);
    c->norm = problem_norm(p, c->tau);
    s->judged++;
    show_progress("cases", s->judged, s->scores.count);
    return status;
}

hamexp_status try_cases(suite *s)
{
    const size_t count = s->scores.count;
    hamexp_status status = claim_kept_files(s);
    if (status || count == 0)
        return status;
    job *jobs = resize(NULL, count * sizeof *jobs);
    for (size_t i = 0; i < count; i++)
        jobs[i] = job_of(s->problems + i);
    show_progress("cases", 0, count);
    status = runner_run(s->runner, jobs, count, true, take_result, s);
    end_progress();
    free(jobs);
    return status;
}
