/* The failures on the page of a suite. */
#include "cli/report/html.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The rest is folded away, so that the failures of a bad code take a screen or two. */
#define DIAGNOSES_SHOWN 3
#define CASES_SHOWN 8

typedef struct {
    const outcome *outcome;
    bool printed;
} failure;

static const char *diagnosis_of(const outcome *c)
{
    return c->measured ? c->diagnosis : c->details;
}

static double error_of(const outcome *c)
{
    return isnan(c->error) ? INFINITY : c->error;
}

/* No result is the worst; then the grade decides, and then the error. */
static int compare_worst_first(const void *left, const void *right)
{
    const outcome *a = ((const failure *)left)->outcome, *b = ((const failure *)right)->outcome;
    if (a->measured != b->measured)
        return a->measured ? 1 : -1;
    if (a->grade != b->grade)
        return a->grade > b->grade ? -1 : 1;
    if (error_of(a) != error_of(b))
        return error_of(a) > error_of(b) ? -1 : 1;
    return strcmp(a->name, b->name);
}

static bool share_diagnosis(const failure *a, const failure *b)
{
    return strcmp(diagnosis_of(a->outcome), diagnosis_of(b->outcome)) == 0;
}

static void print_figure(FILE *stream, double x)
{
    if (isfinite(x))
        fprintf(stream, "<span>%.1e</span>", x);
    else
        fprintf(stream, "<span>%s</span>", isinf(x) ? "&infin;" : "&ndash;");
}

static void print_failure(FILE *stream, const scores *s, const outcome *c)
{
    fprintf(stream, "<details class='case' id='case-%td'><summary class='row'><span>",
            c - s->cases);
    print_markup(stream, c->name);
    fputs("</span>", stream);
    if (c->measured && !isfinite(c->error))
        fputs("<span>NaN or &infin;</span>", stream);
    else
        print_figure(stream, c->error);
    print_figure(stream, c->tolerance);
    print_figure(stream, c->condition);
    fprintf(stream, "<span>%.3g</span>", c->tau);
    print_figure(stream, c->norm);
    fputs("</summary>\n<p>To run this case again:</p>\n<pre class='repeat'>", stream);
    print_markup_lines(stream, c->repeat);
    fputs("</pre>\n", stream);
    if (*c->stderr_end) {
        fputs("<p>The end of its standard error:</p>\n<pre class='stderr'>", stream);
        print_markup_lines(stream, c->stderr_end);
        fputs("</pre>\n", stream);
    }
    fputs("</details>\n", stream);
}

/* The first of the list, and those after it that have its diagnosis.  Returns how many. */
static size_t print_group(FILE *stream, const scores *s, failure *list, size_t count)
{
    size_t members = 0, shown = 0;
    for (size_t i = 0; i < count; i++)
        if (share_diagnosis(list, list + i))
            members++;
    fprintf(stream, "<section class='group'>\n<h3><b>%zu %s%s:</b> ", members,
            members == 1 ? "case" : "cases", list->outcome->measured ? "" : " without a result");
    print_markup(stream, diagnosis_of(list->outcome));
    fputs("</h3>\n<div class='row head'><span>Case</span><span>Error</span><span>Tolerance</span>"
          "<span>Condition</span><span>&tau;</span><span>&#8214;F&tau;&#8214;</span></div>\n",
          stream);
    for (size_t i = 0; i < count; i++) {
        if (!share_diagnosis(list, list + i))
            continue;
        if (shown == CASES_SHOWN)
            fprintf(stream, "<details><summary>%zu more</summary>\n", members - shown);
        print_failure(stream, s, list[i].outcome);
        list[i].printed = true;
        shown++;
    }
    if (shown > CASES_SHOWN)
        fputs("</details>\n", stream);
    fputs("</section>\n", stream);
    return members;
}

static void print_groups(FILE *stream, const scores *s, failure *list, size_t count)
{
    size_t groups = 0, left = count;
    for (size_t i = 0; i < count; i++) {
        if (list[i].printed)
            continue;
        if (groups == DIAGNOSES_SHOWN)
            fprintf(stream, "<details><summary>%zu more %s</summary>\n", left,
                    list->outcome->measured ? "with other diagnoses"
                                            : "without a result, for other reasons");
        left -= print_group(stream, s, list + i, count - i);
        groups++;
    }
    if (groups > DIAGNOSES_SHOWN)
        fputs("</details>\n", stream);
}

void print_html_failures(FILE *stream, const scores *s, case_result result)
{
    failure *list = resize(NULL, s->count * sizeof *list);
    size_t count = 0, unmeasured = 0;
    for (const outcome *c = s->cases; c < s->cases + s->count; c++) {
        if (c->result != result)
            continue;
        list[count++] = (failure){.outcome = c};
        if (!c->measured)
            unmeasured++;
    }
    qsort(list, count, sizeof *list, compare_worst_first);
    /* Apart, since crashes with many different messages must not fold the wrong results away. */
    print_groups(stream, s, list, unmeasured);
    print_groups(stream, s, list + unmeasured, count - unmeasured);
    free(list);
}
