#include "cli/suite/cases.h"

#include <fnmatch.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static void add_case(suite *s, const entry *table, const problem *p)
{
    s->scores.cases = resize(s->scores.cases, (s->scores.count + 1) * sizeof *s->scores.cases);
    s->problems = resize(s->problems, (s->scores.count + 1) * sizeof *s->problems);
    outcome *c = s->scores.cases + s->scores.count;
    *c = (outcome){.name = p->name ? p->name : table->name,
                   .family = table->family ? table->family : "other",
                   .gap = hamexp_parse_double(table->gap),
                   .is_hamiltonian = p->is_hamiltonian,
                   .grade = HAMEXP_WRONG,
                   .error = NAN,
                   .tolerance = NAN,
                   .condition = NAN,
                   .tau = problem_largest_tau(p),
                   .ulp = NAN,
                   .max_error = NAN};
    snprintf(c->fingerprint, sizeof c->fingerprint, "%016" PRIx64, problem_fingerprint(p));
    s->problems[s->scores.count] = *p;
    s->scores.count++;
}

/* The tables that whoever made them with the wanted command may expect to be run. */
typedef struct {
    const char *first;
    size_t count;
} overlooked;

static void note_overlooked(const overlooked *tables)
{
    if (tables->count == 1)
        fail(HAMEXP_OK, "note: %s: is for a complex matrix or a state, and is left out",
             tables->first);
    else if (tables->count > 1)
        fail(HAMEXP_OK,
             "note: %zu tables are for complex matrices or states, and are left out; "
             "--complex and --kind state run them",
             tables->count);
}

/* Passes over a table of another function or class, or that the code's numbers cannot state. */
static hamexp_status take_table(suite *s, overlooked *others, const entry *table)
{
    hamexp_context *ctx = s->call->ctx;
    problem p;
    hamexp_status status = problem_load(&p, table->path, s->task, ctx);
    if (p.is_overlooked) {
        others->first = others->first ? others->first : table->path;
        others->count++;
    }
    if (!status && s->scores.single) {
        status = problem_round_to_floats(&p, ctx);
        if (status == HAMEXP_DIFFERENT)
            s->scores.skipped++;
    }
    if (!status)
        add_case(s, table, &p);
    else
        problem_clear(&p);
    return has_result(status) ? HAMEXP_OK : report(status, ctx);
}

static void cut_ending(char *name)
{
    char *ending = strrchr(name, '.');
    if (ending && strcmp(ending, ".txt") == 0)
        *ending = '\0';
}

static bool matches(const char *name, const char *pattern, bool exactly)
{
    if (exactly)
        return strcmp(name, pattern) == 0;
    const char *last_part = name + folder_length(name);
    return strstr(name, pattern) || fnmatch(pattern, name, 0) == 0 ||
           fnmatch(pattern, last_part, 0) == 0;
}

/* Its number has as many digits as the last, so that no name is a part of another. */
static hamexp_status take_element(suite *s, const entry *table, const hamexp_lattice *lattice,
                                  size_t index, const char *pattern)
{
    const int digits = snprintf(NULL, 0, "%zu", hamexp_lattice_count(lattice));
    problem p = {.task = s->task, .name = format("%s-%0*zu", table->name, digits, index + 1)};
    hamexp_status status = HAMEXP_DIFFERENT;
    if (!pattern || matches(p.name, pattern, false))
        status =
            hamexp_subject_of_element(&p.element, lattice, index, s->call->options, s->call->ctx);
    if (status)
        problem_clear(&p);
    else
        add_case(s, table, &p);
    if (status == HAMEXP_LIMIT)
        s->scores.skipped++;
    if (status == HAMEXP_BAD_INPUT)
        return fail(status, "%s: %s", table->path, hamexp_context_message(s->call->ctx));
    return HAMEXP_OK;
}

/* Each element of a table of `line --each` is a case. */
static hamexp_status take_elements(suite *s, const entry *table, const char *pattern)
{
    if (!hamexp_is_line_table(table->path))
        return HAMEXP_OK;
    hamexp_subject *line = NULL;
    hamexp_status status =
        report(hamexp_subject_of_table(&line, table->path, s->call->ctx), s->call->ctx);
    const hamexp_lattice *lattice = hamexp_subject_lattice(line);
    const bool has_each = hamexp_subject_function(line) == hamexp_function_find("line-each");
    for (size_t k = 0; has_each && k < hamexp_lattice_count(lattice) && !status; k++)
        status = take_element(s, table, lattice, k, pattern);
    hamexp_subject_free(line);
    return status;
}

hamexp_status choose_cases(suite *s, manifest *tables)
{
    const char *pattern = option_value(s->call, "only");
    /* A whole name stands for that case alone, so that each can be repeated. */
    bool is_name = false;
    for (size_t i = 0; i < tables->count; i++) {
        cut_ending(tables->entries[i].name);
        if (pattern && matches(tables->entries[i].name, pattern, true))
            is_name = true;
    }
    s->scores.cases = resize(NULL, sizeof *s->scores.cases);
    hamexp_status status = HAMEXP_OK;
    overlooked others = {0};
    for (size_t i = 0; i < tables->count && !status; i++) {
        show_progress("tables", i, tables->count);
        if (hamexp_function_takes_lattice(s->task.function))
            status = take_elements(s, tables->entries + i, pattern);
        else if (!pattern || matches(tables->entries[i].name, pattern, is_name))
            status = take_table(s, &others, tables->entries + i);
    }
    end_progress();
    if (s->call->operands[0]) /* the installed dataset is known to have such */
        note_overlooked(&others);
    if (status || s->scores.count + s->scores.skipped > 0)
        return status;
    const char *wanted = option_value(s->call, "class") ? "--kind and --class" : "--kind";
    if (hamexp_function_takes_lattice(s->task.function))
        return fail(HAMEXP_BAD_INPUT,
                    "%s: no table of 'line --each' has an element that fits these options",
                    s->folder);
    if (pattern)
        return fail(HAMEXP_BAD_INPUT,
                    "--only: '%s' matches no case of this %s in %s; give a name such as '%s', "
                    "a part of one, or a pattern with * and ?",
                    pattern, wanted, s->folder, tables->entries[0].name);
    return fail(HAMEXP_BAD_INPUT, "%s: holds no table of this %s", s->folder, wanted);
}

void free_cases(suite *s)
{
    for (size_t i = 0; i < s->scores.count; i++) {
        const outcome *c = s->scores.cases + i;
        free(c->details);
        free(c->diagnosis);
        free(c->message);
        free(c->stderr_end);
        free(c->repeat);
        problem_clear(s->problems + i);
    }
    free(s->scores.cases);
    free(s->problems);
}
