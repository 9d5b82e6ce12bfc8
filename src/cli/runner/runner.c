#include "cli/runner/runner.h"

#include "cli/common/strays.h"
#include "cli/runner/input.h"
#include "cli/runner/worker.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_SECONDS 30

/* If so many jobs time out before any is answered, the fault is hardly with the problems.  A rough
 * choice. */
#define HOPELESS_TIMEOUTS 3

struct runner {
    crew crew;
    const char *text; /* of --command */
    size_t count;     /* of workers */
    worker workers[CLI_MOST_CHILDREN];
    bool has_given_up;
};

static hamexp_status read_limits(runner *r, const invocation *call)
{
    const char *seconds = option_value(call, "timeout");
    r->crew.seconds = seconds ? hamexp_parse_double(seconds) : DEFAULT_SECONDS;
    if (!(r->crew.seconds > 0))
        return fail(HAMEXP_BAD_INPUT, "--timeout: '%s' is not a number of seconds above 0",
                    seconds);
    uint64_t jobs = 1;
    const hamexp_status status = option_count(&jobs, call, "jobs");
    r->count = jobs < CLI_MOST_CHILDREN ? (size_t)jobs : CLI_MOST_CHILDREN;
    return status;
}

hamexp_status runner_open(runner **out, const invocation *call)
{
    const char *text = option_value(call, "command"), *name = call->command->name;
    runner *r = checked(calloc(1, sizeof *r));
    *out = r;
    if (!text || !text[strspn(text, " \t")])
        return fail(HAMEXP_BAD_INPUT, "%s: needs --command CMD; see 'hamexp %s --help'", name,
                    name);
    r->text = text;
    r->crew.persistent = option_value(call, "persistent") != NULL;
    /* The file of an element is its standard input too. */
    const bool has_elements = hamexp_function_takes_lattice(hamexp_options_kind(call->options));
    r->crew.script = r->crew.persistent
                         ? format("%s", text)
                         : format("%s%s \"$@\"", has_elements ? "exec < \"$1\"; " : "", text);
    for (size_t i = 0; i < CLI_MOST_CHILDREN; i++)
        r->workers[i].crew = &r->crew;
    sigset_t before;
    hold_signals(&before);
    strays_adopt();
    release_signals(&before);
    return read_limits(r, call);
}

static bool is_busy(const runner *r)
{
    for (size_t i = 0; i < r->count; i++)
        if (r->workers[i].state != WORKER_IDLE)
            return true;
    return false;
}

/* Waits until something may have happened, and lets each worker see to it. */
static hamexp_status advance(runner *r)
{
    struct pollfd watches[CLI_MOST_CHILDREN * PROCESS_WATCHES];
    int milliseconds = INT_MAX;
    for (size_t i = 0; i < r->count; i++) {
        const int wanted = worker_watch(watches + i * PROCESS_WATCHES, r->workers + i);
        if (wanted < milliseconds)
            milliseconds = wanted;
    }
    poll(watches, (nfds_t)(r->count * PROCESS_WATCHES), milliseconds);
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 0; i < r->count && !status; i++)
        status = worker_step(r->workers + i);
    return status;
}

static bool is_hopeless(const runner *r)
{
    if (!r->crew.persistent || r->crew.answered > 0 || r->crew.timed_out < HOPELESS_TIMEOUTS)
        return false;
    for (size_t i = 0; i < r->count; i++)
        if (r->workers[i].held.output)
            return false;
    return true;
}

static hamexp_status pass_over(runner *r, size_t index)
{
    static const job_result result = {
        .failure = "the command was not run, as it had answered no case within the time limit",
        .output = "",
        .errors = "",
        .last_error = "",
        .timed_out = true};
    if (!r->has_given_up)
        print_note("the command has answered no case within the time limit, so the others are not "
                   "run; with --persistent it must read standard input, and flush after each case; "
                   "if it is only slow, or slow to start, raise --timeout",
                   NULL);
    r->has_given_up = true;
    return r->crew.handle(index, &result, r->crew.data);
}

/* Gives the jobs from *next on to the idle workers. */
static hamexp_status assign(runner *r, const job jobs[], size_t count, size_t *next)
{
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 0; i < r->count && *next < count && !status; i++) {
        if (r->workers[i].state != WORKER_IDLE)
            continue;
        if (is_hopeless(r))
            status = pass_over(r, *next);
        else
            status = worker_begin(r->workers + i, *next, jobs + *next);
        *next += 1;
    }
    return status;
}

static hamexp_status dismiss_all(runner *r)
{
    hamexp_status status = HAMEXP_OK;
    for (size_t i = 0; i < r->count; i++)
        worker_dismiss(r->workers + i);
    while (!status && is_busy(r))
        status = advance(r);
    return status;
}

static void clear_all(runner *r)
{
    for (size_t i = 0; i < r->count; i++)
        worker_clear(r->workers + i);
}

hamexp_status runner_run(runner *r, const job jobs[], size_t count, bool last, job_handler *handle,
                         void *data)
{
    hamexp_status status = HAMEXP_OK;
    size_t next = 0;
    r->crew.handle = handle;
    r->crew.data = data;
    while (!status && (next < count || is_busy(r))) {
        status = assign(r, jobs, count, &next);
        if (!status && is_busy(r))
            status = advance(r);
    }
    if (!status && last)
        status = dismiss_all(r);
    for (size_t i = 0; i < r->count && !status; i++)
        status = worker_release(r->workers + i);
    if (status)
        clear_all(r);
    return status;
}

void runner_close(runner *r)
{
    if (!r)
        return;
    dismiss_all(r); /* no answer is held, so no handler is called */
    clear_all(r);
    strays_end_all();
    free(r->crew.script);
    free(r);
}

hamexp_status runner_keep(const runner *r, const job *j, const char *stem)
{
    if (r->crew.persistent || j->element)
        return save_job(stem, ".input", print_job, j);
    hamexp_status status = save_job(stem, ".matrix", print_job_matrix, j);
    if (!status && j->operand)
        status = save_job(stem, ".operand", print_job_operand, j);
    return status ? status : save_job(stem, ".tau", print_job_taus, j);
}

char *runner_repeat_command(const runner *r, const job *j, const char *stem)
{
    const char *prefix = *stem == '-' ? "./" : ""; /* so that it is not taken for an option */
    char *word = shell_quote(stem), *script = shell_quote(r->text), *line = NULL;
    if (!r->crew.persistent && j->element)
        line = format("{ %s %s%s.input; } < %s.input", r->text, prefix, word, word);
    else if (!r->crew.persistent && j->operand)
        line = format("%s %s%s.matrix %s%s.tau %s%s.operand", r->text, prefix, word, prefix, word,
                      prefix, word);
    else if (!r->crew.persistent)
        line = format("%s %s%s.matrix %s%s.tau", r->text, prefix, word, prefix, word);
    else if (strpbrk(r->text, "|&;#\n")) /* the input must go to the whole of it */
        line = format("sh -c %s < %s.input", script, word);
    else
        line = format("%s < %s.input", r->text, word);
    free(word);
    free(script);
    return line;
}
