/* The outcomes of a suite as JSON, which baseline.c reads back. */
#include "cli/report/score.h"

#include <math.h>
#include <stdlib.h>

/* As in the JSON of check: the digits of a figure, of one that rests on the condition number, and
 * of a double that must read back as itself. */
#define FIGURE_DIGITS 10
#define CONDITION_DIGITS 8
#define DOUBLE_DIGITS 17

/* NaN is null, and infinity 1e999, which readers take for it. */
static void put_figure(hamexp_json *json, const char *key, double value, int digits)
{
    char *text =
        isinf(value) ? format("%.0fe999", copysign(1, value)) : format("%.*g", digits, value);
    hamexp_json_put(json, HAMEXP_JSON_WORD, key, isnan(value) ? NULL : text);
    free(text);
}

static void put_line(hamexp_json *json, const char *key, const char *text)
{
    hamexp_json_break(json);
    put_string(json, key, text);
}

/* The time is left out, so that the same results give the same bytes. */
static void put_case(hamexp_json *json, const outcome *c)
{
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, NULL, NULL);
    put_string(json, "name", c->name);
    put_string(json, "family", c->family);
    put_string(json, "fingerprint", c->fingerprint);
    put_line(json, "outcome", result_name(c->result));
    put_boolean(json, "mended", c->mended);
    put_string(json, "grade", hamexp_grade_name(c->grade));
    hamexp_json_break(json);
    put_boolean(json, "measured", c->measured);
    put_figure(json, "error", c->error, FIGURE_DIGITS);
    put_figure(json, "tolerance", c->tolerance, CONDITION_DIGITS);
    put_figure(json, "condition", c->condition, CONDITION_DIGITS);
    put_figure(json, "tau", c->tau, DOUBLE_DIGITS);
    put_figure(json, "norm", c->norm, FIGURE_DIGITS);
    put_figure(json, "max_ulp", c->ulp, FIGURE_DIGITS);
    hamexp_json_break(json);
    put_count(json, "rows", c->rows);
    put_figure(json, "max_error", c->max_error, FIGURE_DIGITS);
    put_line(json, "details", c->details);
    put_line(json, "diagnosis", c->diagnosis);
    if (has_failed(c->result)) {
        put_line(json, "stderr", c->stderr_end);
        put_line(json, "repeat", c->repeat);
    }
    put_end(json);
}

static void put_totals(hamexp_json *json, const scores *s)
{
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, "totals", NULL);
    put_count(json, "cases", s->total.count);
    put_count(json, "passed", s->total.passed);
    put_count(json, "failed", s->total.failed);
    put_count(json, "inconclusive", s->total.inconclusive);
    put_count(json, "known", s->total.known);
    put_count(json, "mended", s->total.mended);
    put_count(json, "skipped", s->skipped);
    put_end(json);
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, "grades", NULL);
    for (hamexp_grade grade = HAMEXP_ROUNDED; grade <= HAMEXP_WRONG; grade++)
        put_count(json, hamexp_grade_name(grade), s->total.grades[grade]);
    put_end(json);
}

void print_json(FILE *stream, const scores *s)
{
    hamexp_json *json = start_report();
    put_string(json, "verdict", verdict_name(s->verdict));
    put_boolean(json, "pass", s->verdict == RUN_PASSED);
    put_string(json, "command", s->command);
    put_string(json, "kind", kind_name(s));
    put_string(json, "precision", precision_name(s));
    put_string(json, "require", s->required);
    put_string(json, "limit_ulp", s->max_ulp);
    put_string(json, "limit_error", s->max_error);
    put_string(json, "baseline", s->baseline);
    put_totals(json, s);
    if (s->count == 0) { /* with the bytes that release 1.1.0 gives it */
        hamexp_json_put(json, HAMEXP_JSON_WORD, "cases", "[\n  ]");
    } else {
        hamexp_json_put(json, HAMEXP_JSON_ARRAY, "cases", NULL);
        for (size_t i = 0; i < s->count; i++)
            put_case(json, s->cases + i);
        put_end(json);
    }
    finish_report(stream, json);
}
