#include "cli/commands/commands.h"
#include "cli/suite/baseline.h"
#include "cli/suite/cases.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A program in its build folder takes the dataset of its sources; one that was moved with its whole
 * prefix finds it beside itself. */
static char *default_dataset(void)
{
    static const char *const nearby[] = {"../reference", "reference", "../share/hamexp/reference"};
    char program[PATH_MAX] = "";
    const ssize_t length = readlink("/proc/self/exe", program, sizeof program - 1);
    const char *slash = length > 0 ? strrchr(program, '/') : NULL;
    for (size_t i = 0; i < sizeof nearby / sizeof *nearby && slash; i++) {
        char *path =
            format("%.*s/%s/drivers/../MANIFEST", (int)(slash - program), program, nearby[i]);
        const bool found = access(path, R_OK) == 0;
        free(path);
        if (found)
            return format("%.*s/%s", (int)(slash - program), program, nearby[i]);
    }
    return format("%s", REFERENCE_DIR);
}

static int compare_cases(const void *left, const void *right)
{
    const outcome *a = left, *b = right;
    const int order = strcmp(a->family, b->family);
    return order ? order : strcmp(a->name, b->name);
}

static hamexp_status save(const char *path, void (*print)(FILE *, const scores *), const scores *s)
{
    output out;
    const hamexp_status status = output_open(&out, path);
    if (status)
        return status;
    print(out.stream, s);
    return output_close(&out, HAMEXP_OK);
}

static hamexp_status present(const invocation *call, const scores *s)
{
    const char *junit = option_value(call, "junit"), *html = option_value(call, "html");
    hamexp_status status = save(option_value(call, "output"),
                                option_value(call, "json") ? print_json : print_scoreboard, s);
    if (!status && junit)
        status = save(junit, print_junit, s);
    if (!status && html)
        status = save(html, print_html, s);
    return status;
}

static hamexp_status status_of(const scores *s)
{
    if (s->verdict == RUN_PASSED)
        return HAMEXP_OK;
    if (s->verdict == RUN_FAILED)
        return HAMEXP_DIFFERENT;
    if (s->count == 0)
        return fail(HAMEXP_LIMIT, "floats can hold none of the cases, so there is no verdict");
    return fail(HAMEXP_LIMIT, "every case has an inconclusive row, so there is no verdict");
}

static hamexp_status run_dataset(suite *s, const baseline *earlier)
{
    table_list list;
    hamexp_status status = find_tables(&list, s->folder);
    if (status && !s->call->operands[0])
        fail(status, "suite: name a dataset, such as the folder reference of hamexp's sources");
    if (!status)
        status = choose_cases(s, &list.tables);
    if (!status)
        status = try_cases(s);
    if (!status) {
        qsort(s->scores.cases, s->scores.count, sizeof(outcome), compare_cases);
        if (s->scores.baseline)
            baseline_apply(&s->scores, earlier);
        sum_up(&s->scores);
        status = present(s->call, &s->scores);
    }
    if (!status)
        status = status_of(&s->scores);
    free_cases(s);
    table_list_free(&list);
    return status;
}

static bool option_is(const invocation *call, const char *name, const char *value)
{
    const char *given = option_value(call, name);
    return given && strcmp(given, value) == 0;
}

static hamexp_status check_options(const invocation *call)
{
    /* These come from a variable of the shell that was not set. */
    static const char *const never_empty[] = {"only", "keep", "baseline"};
    for (size_t i = 0; i < sizeof never_empty / sizeof *never_empty; i++)
        if (option_is(call, never_empty[i], ""))
            return fail(HAMEXP_BAD_INPUT, "--%s: the value is empty", never_empty[i]);
    const hamexp_status status = require_format(option_value(call, "precision"));
    return status ? status : report(hamexp_options_admit(call->options, call->ctx), call->ctx);
}

static scores start_scores(const invocation *call)
{
    scores s = {.command = option_value(call, "command"),
                .function = hamexp_options_kind(call->options),
                .single = option_is(call, "precision", "binary32"),
                .required = option_value(call, "require"),
                .max_ulp = option_value(call, "max-ulp"),
                .max_error = option_value(call, "max-error"),
                .baseline = option_value(call, "baseline")};
    if (!s.required && !s.max_ulp && !s.max_error)
        s.required = hamexp_grade_name(HAMEXP_NORMWISE);
    return s;
}

static hamexp_status run(const invocation *call)
{
    hamexp_status status = check_options(call);
    if (status)
        return status;
    char *folder = call->operands[0] ? format("%s", call->operands[0]) : default_dataset();
    suite s = {.call = call, .folder = folder, .scores = start_scores(call)};
    s.task = (task){s.scores.function, hamexp_options_index(call->options),
                    option_value(call, "complex") != NULL, call->options};
    baseline earlier = {0};
    /* The run sets the precision, whatever type the code's output may state for itself. */
    hamexp_options_set(call->options, "precision", precision_name(&s.scores), call->ctx);
    hamexp_options_set(call->options, "input-as", precision_name(&s.scores), call->ctx);
    hamexp_context_set_note_handler(call->ctx, NULL, NULL);
    status = runner_open(&s.runner, call);
    if (!status && s.scores.baseline)
        status = baseline_read(&earlier, &s.scores, call->ctx);
    if (!status)
        status = run_dataset(&s, &earlier);
    runner_close(s.runner);
    baseline_clear(&earlier);
    free(folder);
    return status;
}

const command suite_command = {
    "suite",
    "[DIR]",
    "run another code over a dataset, and print its scoreboard",
    "Run 'CMD MATRIX_FILE TAU_FILE' for each case of a dataset, by default the\n"
    "installed one, and grade the rows that it prints: tau, then M row by row or the\n"
    "x_k.  The two files hold bare doubles: a row of the matrix a line, and a tau a\n"
    "line.  A case with an inconclusive row is counted apart from those that pass.\n"
    "With --precision binary32 the numbers are rounded to floats, and a case that\n"
    "floats cannot hold is skipped.",
    "hamexp suite --command 'python3 my_expm.py' --html scoreboard.html",
    {"command",        "persistent", "jobs",    "timeout",   "kind",
     "index",          "complex",    "class",   "only",      "keep",
     "require",        "precision",  "max-ulp", "max-error", "baseline",
     "json",           "output",     "junit",   "html",      CLI_ELEMENT_OPTIONS,
     CLI_LIMIT_OPTIONS},
    .added = {"index", "complex", "class", CLI_ELEMENT_OPTIONS},
    .own_help = {{"keywords", "LIST", "with --kind line, only the elements with these keywords"},
                 {"columns", "LIST", "and only those that have no other parameter beside L"}},
    .run = run,
};
