#include "cli/child.h"
#include "cli/manifest.h"
#include "cli/score.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MATRIX, TAUS, OUTPUT, ERRORS, FILES };

typedef struct {
    const invocation *call;
    hamexp_quantity quantity;
    double seconds;
    char *script;
    scratch files[FILES];
    scores scores;
} suite;

/* A program in its build folder takes the dataset of its sources; one that was moved with its whole
 * prefix finds it beside itself. */
static char *default_dataset(void)
{
    static const char *const nearby[] = {"../reference", "reference", "../share/hamexp/reference"};
    char program[PATH_MAX] = "";
    char *slash =
        readlink("/proc/self/exe", program, sizeof program - 1) > 0 ? strrchr(program, '/') : NULL;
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

/* A number, a fraction, or a power such as -2^-30. */
static double parse_gap(const char *tag)
{
    char *end = NULL;
    const double x = tag ? strtod(tag, &end) : NAN;
    if (!tag || end == tag)
        return NAN;
    return *end == '^'   ? copysign(pow(fabs(x), strtod(end + 1, NULL)), x)
           : *end == '/' ? x / strtod(end + 1, NULL)
                         : x;
}

static char *describe_failure(const char *why, FILE *errors)
{
    char line[300] = "", last[300] = "";
    rewind(errors);
    while (fgets(line, sizeof line, errors))
        if (line[strspn(line, " \r\n")])
            snprintf(last, sizeof last, "%.*s", (int)strcspn(line, "\r\n"), line);
    return format("the command %s%s%s", why, *last ? ": " : "", last);
}

static hamexp_status judge(outcome *c, const suite *s)
{
    const invocation *call = s->call;
    char *taus = format("@%s", s->files[TAUS].path);
    hamexp_report *result = NULL;
    hamexp_options_set(call->options, "tau", taus, call->ctx);
    free(taus);
    const hamexp_status status = hamexp_check(&result, s->files[MATRIX].path, s->files[OUTPUT].path,
                                              call->options, call->ctx);
    const char *message = hamexp_context_message(call->ctx), *path = s->files[OUTPUT].path;
    if (!result) {
        /* Only what is wrong with the output is the fault of the code under test. */
        if (strncmp(message, path, strlen(path)) != 0)
            return report(status, call->ctx);
        c->message = format("its output%s", message + strlen(path));
        return HAMEXP_OK;
    }
    c->pass = status == HAMEXP_OK;
    c->measured = true;
    c->error = hamexp_report_figure(result, HAMEXP_FIGURE_WORST_ERROR);
    c->ulp = hamexp_report_figure(result, HAMEXP_FIGURE_MAX_ULP);
    c->condition = hamexp_report_figure(result, HAMEXP_FIGURE_CONDITION);
    c->tau = hamexp_report_figure(result, HAMEXP_FIGURE_WORST_TAU);
    c->message = format("error %.1e at tau = %g, condition %.1e. %s", c->error, c->tau,
                        c->condition, hamexp_report_diagnosis(result));
    hamexp_report_free(result);
    return HAMEXP_OK;
}

/* The shell reads the user's command, and gets the file names as arguments. */
static hamexp_status run_case(outcome *c, suite *s)
{
    char shell[] = "/bin/sh", option[] = "-c", why[200];
    char *arguments[] = {
        shell, option, s->script, shell, s->files[MATRIX].path, s->files[TAUS].path, NULL};
    const long long size =
        (long long)ftell(s->files[MATRIX].stream) * (ftell(s->files[TAUS].stream) / 2 + 1);
    const child_setup setup = {-1, fileno(s->files[OUTPUT].stream), fileno(s->files[ERRORS].stream),
                               s->seconds, (64LL << 20) + 20 * size};
    const double start = seconds_now();
    const bool ran = run_child(arguments, &setup, why, sizeof why);
    c->seconds = seconds_now() - start;
    if (ran)
        return judge(c, s);
    c->message = describe_failure(why, s->files[ERRORS].stream);
    return HAMEXP_OK;
}

static hamexp_status take_table(suite *s, entry *table)
{
    static const char *const labels[] = {"matrix", "tau", "output", "errors"};
    hamexp_context *ctx = s->call->ctx;
    hamexp_quantity quantity = s->quantity;
    hamexp_status status = HAMEXP_OK;
    for (int i = 0; i < FILES && !status; i++)
        status = scratch_open(s->files + i, labels[i]);
    const hamexp_status exported =
        status ? status
               : hamexp_table_export(s->files[MATRIX].stream, s->files[TAUS].stream, &quantity,
                                     table->path, ctx);
    if (exported == HAMEXP_DIFFERENT && quantity == s->quantity)
        fail(exported, "note: %s, and is left out", hamexp_context_message(ctx));
    else if (!status && exported != HAMEXP_DIFFERENT)
        status = report(exported, ctx);
    if (!exported && quantity == s->quantity) {
        char *ending = strrchr(table->name, '.');
        if (ending && strcmp(ending, ".txt") == 0)
            *ending = '\0';
        outcome *c = s->scores.cases + s->scores.count++;
        *c = (outcome){.name = table->name,
                       .family = table->family ? table->family : "other",
                       .gap = parse_gap(table->gap)};
        status = run_case(c, s);
    }
    for (int i = 0; i < FILES; i++)
        scratch_close(s->files + i);
    return status;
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
    const hamexp_status status = path ? output_open(&out, path) : HAMEXP_OK;
    if (!path || status)
        return status;
    print(out.stream, s);
    return output_close(&out, HAMEXP_OK);
}

static hamexp_status run_all(suite *s, const manifest *tables, const char *folder)
{
    hamexp_status status = HAMEXP_OK;
    s->scores.cases = resize(NULL, tables->count * sizeof(outcome));
    for (size_t i = 0; i < tables->count && !status; i++) {
        show_progress("tables", i, tables->count);
        status = take_table(s, tables->entries + i);
    }
    end_progress();
    if (status || s->scores.count == 0)
        return status ? status
                      : fail(HAMEXP_BAD_INPUT, "%s: holds no table of this --kind", folder);
    qsort(s->scores.cases, s->scores.count, sizeof(outcome), compare_cases);
    print_scoreboard(stdout, &s->scores);
    status = save(option_value(s->call, "junit"), print_junit, &s->scores);
    if (!status)
        status = save(option_value(s->call, "html"), print_html, &s->scores);
    for (size_t i = 0; i < s->scores.count && !status; i++)
        status = s->scores.cases[i].pass ? HAMEXP_OK : HAMEXP_DIFFERENT;
    return status;
}

static hamexp_status run(const invocation *call)
{
    const char *text = option_value(call, "command"), *kind = option_value(call, "kind"),
               *limit = option_value(call, "timeout");
    char *end = NULL;
    suite s = {
        .call = call, .seconds = limit ? strtod(limit, &end) : 30, .scores = {.command = text}};
    if (!text || !text[strspn(text, " \t")])
        return fail(HAMEXP_BAD_INPUT, "suite: needs --command CMD; see 'hamexp suite --help'");
    if (!(s.seconds > 0) || (end && *end))
        return fail(HAMEXP_BAD_INPUT, "--timeout: '%s' is not a number of seconds above 0", limit);
    s.quantity = kind && strcmp(kind, "table") == 0 ? HAMEXP_COEFFICIENTS : HAMEXP_EXPONENTIAL;
    hamexp_options_set(call->options, "kind", kind ? kind : "expm", call->ctx);
    hamexp_options_set(call->options, "input-as", "binary64", call->ctx);
    hamexp_context_set_note_handler(call->ctx, NULL, NULL);
    s.script = format("%s \"$@\"", text);
    char *folder = call->operands[0] ? format("%s", call->operands[0]) : default_dataset();
    table_list list;
    hamexp_status status = find_tables(&list, folder);
    if (status && !call->operands[0])
        fail(status, "suite: name a dataset, such as the folder reference of hamexp's sources");
    if (!status)
        status = run_all(&s, &list.tables, folder);
    for (size_t i = 0; i < s.scores.count; i++)
        free(s.scores.cases[i].message);
    free(s.scores.cases);
    table_list_free(&list);
    free(folder);
    free(s.script);
    return status;
}

const command suite_command = {
    "suite",
    "[DIR]",
    0,
    1,
    "run another code over a dataset, and print its scoreboard",
    "Run 'CMD MATRIX_FILE TAU_FILE' for each case of a dataset, by default the installed\n"
    "one, and check the rows that it prints: tau, then M row by row or the x_k.  The two\n"
    "files hold bare doubles: a row of the matrix a line, and a tau a line.",
    "hamexp suite --command 'python3 my_expm.py' --html scoreboard.html",
    {"command", "kind", "timeout", "max-ulp", "max-error", "junit", "html", CLI_LIMIT_OPTIONS},
    run,
};
