/* The outcomes of a suite as JSON, which baseline.c reads back. */
#include "cli/report/score.h"

#include <math.h>

/* As in the JSON of check: the digits of a figure, of one that rests on the condition number, and
 * of a double that must read back as itself. */
#define FIGURE_DIGITS 10
#define CONDITION_DIGITS 8
#define DOUBLE_DIGITS 17

/* Each prints a member, and before it a comma and then `space`. */
static void print_key(FILE *stream, const char *space, const char *key)
{
    fprintf(stream, ",%s\"%s\": ", space, key);
}

static void print_string(FILE *stream, const char *space, const char *key, const char *text)
{
    print_key(stream, space, key);
    print_json_string(stream, text);
}

static void print_boolean(FILE *stream, const char *space, const char *key, bool value)
{
    print_key(stream, space, key);
    fputs(value ? "true" : "false", stream);
}

/* NaN is null, and infinity 1e999, which readers take for it. */
static void print_number(FILE *stream, const char *key, double value, int digits)
{
    print_key(stream, " ", key);
    if (isnan(value))
        fputs("null", stream);
    else if (isinf(value))
        fputs(value < 0 ? "-1e999" : "1e999", stream);
    else
        fprintf(stream, "%.*g", digits, value);
}

/* The time is left out, so that the same results give the same bytes. */
static void print_case(FILE *stream, const outcome *c)
{
    static const char line[] = "\n     ";
    fputs("    {\"name\": ", stream);
    print_json_string(stream, c->name);
    print_string(stream, " ", "family", c->family);
    print_string(stream, " ", "fingerprint", c->fingerprint);
    print_string(stream, line, "outcome", result_name(c->result));
    print_boolean(stream, " ", "mended", c->mended);
    print_string(stream, " ", "grade", hamexp_grade_name(c->grade));
    print_boolean(stream, line, "measured", c->measured);
    print_number(stream, "error", c->error, FIGURE_DIGITS);
    print_number(stream, "tolerance", c->tolerance, CONDITION_DIGITS);
    print_number(stream, "condition", c->condition, CONDITION_DIGITS);
    print_number(stream, "tau", c->tau, DOUBLE_DIGITS);
    print_number(stream, "norm", c->norm, FIGURE_DIGITS);
    print_number(stream, "max_ulp", c->ulp, FIGURE_DIGITS);
    print_string(stream, line, "details", c->details);
    print_string(stream, line, "diagnosis", c->diagnosis);
    if (has_failed(c->result)) {
        print_string(stream, line, "stderr", c->stderr_end);
        print_string(stream, line, "repeat", c->repeat);
    }
    fputc('}', stream);
}

static void print_totals(FILE *stream, const scores *s, const char *line)
{
    const tally *t = &s->total;
    print_key(stream, line, "totals");
    fprintf(stream,
            "{\"cases\": %zu, \"passed\": %zu, \"failed\": %zu, \"inconclusive\": %zu, "
            "\"known\": %zu, \"mended\": %zu, \"skipped\": %zu}",
            t->count, t->passed, t->failed, t->inconclusive, t->known, t->mended, s->skipped);
    print_key(stream, line, "grades");
    for (hamexp_grade grade = HAMEXP_ROUNDED; grade <= HAMEXP_WRONG; grade++)
        fprintf(stream, "%s\"%s\": %zu", grade == HAMEXP_ROUNDED ? "{" : ", ",
                hamexp_grade_name(grade), t->grades[grade]);
    fputc('}', stream);
}

void print_json(FILE *stream, const scores *s)
{
    static const char line[] = "\n  ";
    fprintf(stream, "{%s\"verdict\": \"%s\"", line, verdict_name(s->verdict));
    print_boolean(stream, line, "pass", s->verdict == RUN_PASSED);
    print_string(stream, line, "command", s->command);
    print_string(stream, line, "kind", kind_name(s));
    print_string(stream, line, "precision", precision_name(s));
    print_string(stream, line, "require", s->required);
    print_string(stream, line, "limit_ulp", s->max_ulp);
    print_string(stream, line, "limit_error", s->max_error);
    print_string(stream, line, "baseline", s->baseline);
    print_totals(stream, s, line);
    print_key(stream, line, "cases");
    fputc('[', stream);
    for (size_t i = 0; i < s->count; i++) {
        fputs(i == 0 ? "\n" : ",\n", stream);
        print_case(stream, s->cases + i);
    }
    fprintf(stream, "%s]\n}\n", line);
}
