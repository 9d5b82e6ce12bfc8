/* The command hunt: the library's search, on a code that the runner runs. */
#include "cli/commands/commands.h"
#include "cli/dataset/findings.h"
#include "cli/runner/input.h"
#include "cli/runner/runner.h"

#include <stdlib.h>

/* So many time-outs before any answer end the search.  A rough choice. */
#define HOPELESS_TIMEOUTS 3

#define TIMEOUT_ADVICE "if the code is only slow, or slow to start, raise --timeout"

/* A code that takes longer for a problem needs over three minutes for the default search. */
#define SLOW_SECONDS 0.01

typedef struct {
    const invocation *call;
    runner *runner;
    hamexp_case *const *problems; /* of the present batch */
    size_t answered, timed_out;
    char *first_failure; /* NULL while there is none */
    bool has_reported;   /* why the search was ended */
    bool has_begun;
} hunter;

static bool prints_coefficients(job asked, const job_result *result, hamexp_context *ctx)
{
    hamexp_matrix *matrix = NULL;
    hamexp_report *verdict = NULL;
    hamexp_status status = hamexp_matrix_new(&matrix, asked.order, asked.order, ctx);
    if (!status)
        status = hamexp_matrix_set_doubles(matrix, asked.matrix, ctx);
    if (!status)
        status = hamexp_check_bytes(&verdict, matrix, HAMEXP_COEFFICIENTS, result->output,
                                    result->size, "its output", asked.taus, asked.count, NULL, ctx);
    hamexp_report_free(verdict);
    hamexp_matrix_free(matrix);
    return has_result(status);
}

static hamexp_status give_up(const hunter *h)
{
    return fail(HAMEXP_BAD_INPUT, "hunt: no problem was answered, so nothing can be searched: %s%s",
                h->first_failure, h->timed_out > 0 ? "; " TIMEOUT_ADVICE : "");
}

static hamexp_status take_result(size_t index, const job_result *result, void *data)
{
    hunter *h = data;
    hamexp_case *problem = h->problems[index];
    char why[HAMEXP_FAILURE_SIZE];
    hamexp_context *ctx = h->call->ctx;
    if (result->failure) {
        snprintf(why, sizeof why, "%s%s%s", result->failure, *result->last_error ? ": " : "",
                 result->last_error);
    } else {
        const hamexp_status status =
            hamexp_case_read(problem, result->output, result->size, "its output", ctx);
        if (!status) {
            h->answered++;
            return HAMEXP_OK;
        }
        if (status != HAMEXP_BAD_INPUT)
            return report(status, ctx);
        snprintf(why, sizeof why, "%s", hamexp_context_message(ctx));
        if (h->answered == 0 && !option_value(h->call, "kind") &&
            !option_value(h->call, "complex") &&
            prints_coefficients(job_of_case(problem), result, ctx))
            return fail(HAMEXP_BAD_INPUT,
                        "hunt: the command seems to print the x_k, and a search needs the matrix "
                        "exp(F tau), row by row; 'hamexp suite --kind table' judges the x_k");
    }
    hamexp_case_fail(problem, why, result->timed_out);
    if (!h->first_failure)
        h->first_failure = format("%s", why);
    if (result->timed_out)
        h->timed_out++;
    return h->answered == 0 && h->timed_out >= HOPELESS_TIMEOUTS ? give_up(h) : HAMEXP_OK;
}

/* After the first batch. */
static hamexp_status review_start(const hunter *h, double seconds_each)
{
    if (h->answered == 0)
        return give_up(h);
    if (seconds_each > SLOW_SECONDS && !option_value(h->call, "persistent"))
        fail(HAMEXP_OK,
             "note: a problem takes %.2g s, since the command is started anew for each; "
             "--persistent starts it once",
             seconds_each);
    return HAMEXP_OK;
}

static hamexp_status answer(hamexp_case *const problems[], size_t count, void *data)
{
    hunter *h = data;
    job *jobs = resize(NULL, count * sizeof *jobs);
    for (size_t i = 0; i < count; i++)
        jobs[i] = job_of_case(problems[i]);
    h->problems = problems;
    const double start = seconds_now();
    hamexp_status status = runner_run(h->runner, jobs, count, false, take_result, h);
    if (!status && !h->has_begun)
        status = review_start(h, (seconds_now() - start) / (double)count);
    h->has_begun = true;
    h->has_reported = status != HAMEXP_OK;
    free(jobs);
    return status;
}

static hamexp_status search(hamexp_findings **findings, hunter *h)
{
    hamexp_context *ctx = h->call->ctx;
    hamexp_context_set_note_handler(ctx, NULL, NULL);
    follow_progress(ctx, "problems");
    const hamexp_options *options = h->call->options;
    const hamexp_status status =
        hamexp_function_hunt(findings, hamexp_options_kind(options), answer, h, options, ctx);
    hamexp_context_set_progress_handler(ctx, NULL, NULL);
    end_progress();
    if (has_result(status) && h->timed_out > 0)
        fail(HAMEXP_OK, "note: %zu of the answers ran out of time; " TIMEOUT_ADVICE, h->timed_out);
    if (has_result(status) || h->has_reported)
        return status;
    return report(status, ctx);
}

/* The report's file is opened first, so that a long search is not lost to a bad name. */
static hamexp_status search_and_report(hamexp_findings **findings, hunter *h)
{
    const invocation *call = h->call;
    output out;
    hamexp_status status = output_open(&out, option_value(call, "output"));
    if (status)
        return status;
    status = search(findings, h);
    if (has_result(status)) {
        const hamexp_status written =
            hamexp_findings_write(out.stream, *findings, call->options, call->ctx);
        if (written)
            status = output_report(&out, written, call->ctx);
    }
    return output_close(&out, status);
}

static hamexp_status run(const invocation *call)
{
    const char *folder = option_value(call, "out");
    hunter h = {.call = call};
    hamexp_findings *findings = NULL;
    hamexp_status status = runner_open(&h.runner, call);
    if (!status && folder)
        status = prepare_findings_folder(folder);
    if (!status)
        status = search_and_report(&findings, &h);
    runner_close(h.runner);
    if (has_result(status) && folder) {
        const hamexp_status saved = save_findings(folder, findings, call);
        if (saved)
            status = saved;
    }
    hamexp_findings_free(findings);
    free(h.first_failure);
    return status;
}

const command hunt_command = {
    "hunt",
    "",
    "search for the faults of another code, and shrink them",
    "Run 'CMD MATRIX_FILE TAU_FILE', which prints exp(F tau), on problems of many\n"
    "structures and norms, and climb towards larger errors.  Each fault is reported\n"
    "once, as the smallest matrix with the shortest numbers that was seen to have it;\n"
    "the exit status is then 1.  The greatest error over its tolerance comes first, and\n"
    "a finding within ten times the tolerance is marginal.\n"
    "With --kind line, CMD reads a line 'KEYWORD GAMMA COLUMN=VALUE ...', and prints the\n"
    "36 entries of that element's matrix.",
    "hamexp hunt --command 'python3 my_expm.py' --persistent --out findings",
    {"command", "persistent", "jobs", "timeout", "kind", "index", "complex", "class", "order",
     CLI_ELEMENT_OPTIONS, "tries", "seed", "require", "precision", "json", "output", "out",
     CLI_LIMIT_OPTIONS},
    .added = {"output", "kind", "index", "complex", CLI_ELEMENT_OPTIONS},
    .own_help = {{"order", "N,...", "the orders of the matrices (default 2,3,4,5,6,8)"},
                 {"out", "DIR", "the dataset to which the findings are added"}},
    .run = run,
};
