/* The outcomes of a suite as a JUnit report.  A case that neither passes nor fails the run, being
 * inconclusive or known from the baseline, is "skipped" there. */
#include "cli/report/score.h"

static void print_body(FILE *stream, const outcome *c)
{
    print_markup(stream, c->message);
    if (*c->stderr_end) {
        fputs("\n\nThe end of its standard error:\n", stream);
        print_markup_lines(stream, c->stderr_end);
    }
    fputs("\n\nTo repeat it:\n", stream);
    print_markup_lines(stream, c->repeat);
    fputc('\n', stream);
}

static void print_test_case(FILE *stream, const outcome *c)
{
    static const char *const preambles[] = {[CASE_FAILED] = "",
                                            [CASE_INCONCLUSIVE] = "inconclusive: ",
                                            [CASE_KNOWN] = "fails, as in the baseline: "};
    fputs("    <testcase classname=\"", stream);
    print_markup(stream, c->family);
    fputs("\" name=\"", stream);
    print_markup(stream, c->name);
    fprintf(stream, "\" time=\"%.3f\"", c->seconds);
    if (c->result == CASE_PASSED) {
        fputs("/>\n", stream);
        return;
    }
    const char *element = c->result == CASE_FAILED ? "failure" : "skipped";
    fprintf(stream, ">\n      <%s message=\"%s", element, preambles[c->result]);
    print_markup(stream, c->message);
    fputs("\">", stream);
    print_body(stream, c);
    fprintf(stream, "</%s>\n    </testcase>\n", element);
}

void print_junit(FILE *stream, const scores *s)
{
    fprintf(stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"hamexp\" tests=\"%zu\" "
            "failures=\"%zu\">\n",
            s->count, s->total.failed);
    for (size_t first = 0; first < s->count; first += tally_family(s, first).count) {
        const tally t = tally_family(s, first);
        fputs("  <testsuite name=\"", stream);
        print_markup(stream, s->cases[first].family);
        fprintf(stream, "\" tests=\"%zu\" failures=\"%zu\" errors=\"0\"", t.count, t.failed);
        if (t.inconclusive + t.known > 0)
            fprintf(stream, " skipped=\"%zu\"", t.inconclusive + t.known);
        fputs(">\n", stream);
        for (size_t i = 0; i < t.count; i++)
            print_test_case(stream, s->cases + first + i);
        fputs("  </testsuite>\n", stream);
    }
    fputs("</testsuites>\n", stream);
}
