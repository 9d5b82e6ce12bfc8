/* The scoreboard as one page that needs no other file and no script. */
#include "cli/report/html.h"

#include "cli/report/plot.h"

#include <math.h>
#include <string.h>

static const char text_style[] =
    "body { font: 15px/1.4 sans-serif; max-width: 1040px; margin: 2em auto; padding: 0 1em;"
    " color: #222; background: white }\n"
    "h1 { font-size: 26px; padding: .3em .6em; border-left: 8px solid " COLOUR_NEUTRAL ";"
    " background: #f3f3f3 }\n"
    "h1.FAIL { border-color: " COLOUR_FAILED " } h1.PASS { border-color: " COLOUR_PASSED " }\n"
    "h2 { margin: 1.5em 0 .4em } h3 { font: inherit; margin: .6em 0 .3em }\n"
    "h3, code, .row span:first-child { overflow-wrap: anywhere }\n"
    "pre { background: #f3f3f3; padding: .5em; margin: .3em 0; white-space: pre-wrap;"
    " overflow-wrap: anywhere }\n"
    "summary { cursor: pointer } details:not(.case) > summary { color: " COLOUR_PASSED ";"
    " padding: 3px 10px }\n"
    "table { border-collapse: collapse } .group, .wide { overflow-x: auto }\n"
    ".group { margin-bottom: .8em }\n"
    "td, th { padding: 3px 10px; border-bottom: 1px solid #ddd; text-align: right }\n"
    "td:first-child, th:first-child, .words { text-align: left }\n"
    "th, .head { font-size: 13px; font-weight: bold; color: #555 }\n"
    "tr.bad { color: " COLOUR_FAILED "; font-weight: bold }\n"
    ".totals { display: flex; flex-wrap: wrap; gap: 1em 3em; align-items: start }\n"
    ".row { display: grid; grid-template-columns: minmax(14em, 1fr) repeat(5, 100px);"
    " min-width: 720px; padding: 3px 10px; border-bottom: 1px solid #ddd }\n"
    ".row span + span { text-align: right } summary.row:hover, :target { background: #fff6d8 }\n"
    ".case > summary span:first-child::before { content: '\\25B8\\A0' }\n"
    ".case[open] > summary span:first-child::before { content: '\\25BE\\A0' }\n"
    ".case p, .case pre { margin: .4em 10px .4em 24px } .repeat { user-select: all }\n";

static const char plot_style[] =
    "svg { max-width: 100%; font-size: 12px } svg .title { font-size: 15px }\n"
    ".key span { margin-right: 1.2em; white-space: nowrap }\n"
    ".band { fill: #eee } .grid { stroke: #e4e4e4 } .frame { fill: none; stroke: #555 }\n"
    ".roundoff { stroke: #555; stroke-dasharray: 5 4 }\n"
    ".condition { fill: none; stroke: " COLOUR_NEUTRAL " }\n"
    ".passed { fill: " COLOUR_PASSED "; fill-opacity: .65 }\n"
    ".failed { stroke: " COLOUR_FAILED "; stroke-width: 1.8 }\n"
    ".known { fill: white; fill-opacity: .5; stroke: " COLOUR_FAILED " }\n"
    ".inconclusive { fill: white; fill-opacity: .5; stroke: #222 }\n";

static void print_headline(FILE *stream, const scores *s)
{
    const char *cases = s->count == 1 ? "case" : "cases";
    fprintf(stream, "%s: ", verdict_name(s->verdict));
    if (s->verdict == RUN_INCONCLUSIVE)
        fputs("no case says whether the code is right", stream);
    else if (s->verdict == RUN_FAILED)
        fprintf(stream, "%zu of %zu %s %sfailed", s->total.failed, s->count, cases,
                s->baseline ? "newly " : "");
    else if (s->total.known > 0)
        fprintf(stream, "no new failure in %zu %s, and %zu known", s->count, cases, s->total.known);
    else
        fprintf(stream, "%zu of %zu %s passed", s->total.passed, s->count, cases);
}

/* A sentence around the user's text, if there is such a text. */
static void print_setting(FILE *stream, const char *before, const char *text, const char *after)
{
    if (!text)
        return;
    fprintf(stream, "%s <code>", before);
    print_markup(stream, text);
    fprintf(stream, "</code>%s\n", after);
}

/* With a subscript after "_", and a Greek tau. */
static void print_formula(FILE *stream, const char *text)
{
    static const char tau[] = " tau";
    while (*text) {
        if (strncmp(text, tau, strlen(tau)) == 0) {
            fputs("&tau;", stream);
            text += strlen(tau);
        } else if (*text == '_') {
            fprintf(stream, "<sub>%c</sub>", text[1]);
            text += 2;
        } else {
            fputc(*text++, stream);
        }
    }
}

static void print_settings(FILE *stream, const scores *s)
{
    print_setting(stream, "<p>The code is", s->command, ",");
    fputs("which gives ", stream);
    print_formula(stream, hamexp_function_text(s->function, HAMEXP_TEXT_FORMULA));
    fprintf(stream, " in %s precision.\n", s->single ? "single" : "double");
    print_setting(stream, "A case needs the grade", s->required, " or better.");
    print_setting(stream, "A value may be off by", s->max_ulp, " ulp.");
    print_setting(stream, "The error may be", s->max_error, " at most.");
    print_setting(stream, "The baseline is", s->baseline, ".");
    fputs("</p>\n", stream);
}

static void print_count(FILE *stream, const char *name, size_t count, const char *meaning)
{
    fprintf(stream, "<tr><td>%s</td><td>%zu</td>", name, count);
    if (meaning)
        fprintf(stream, "<td class='words'>%s</td>", meaning);
    fputs("</tr>\n", stream);
}

static void print_totals(FILE *stream, const scores *s)
{
    static const char *const meanings[CLI_GRADES] = {
        [HAMEXP_ROUNDED] = "Every value is correctly rounded",
        [HAMEXP_ENTRYWISE] = "Every value is as accurate as the rounding of the input allows",
        [HAMEXP_NORMWISE] = "Accurate in norm, but small entries have lost digits",
        [HAMEXP_INCONCLUSIVE] = "At some &tau; the problem is too ill-conditioned to tell",
        [HAMEXP_WRONG] = "No result, NaN, or an error that the problem does not explain"};
    fputs("<div class='totals'>\n<table id='results'>\n<tr><th>Result</th><th>Cases</th></tr>\n",
          stream);
    print_count(stream, "passed", s->total.passed, NULL);
    print_count(stream, "failed", s->total.failed, NULL);
    print_count(stream, "inconclusive", s->total.inconclusive, NULL);
    if (s->baseline)
        print_count(stream, "known from the baseline", s->total.known, NULL);
    if (s->skipped > 0)
        print_count(stream, "skipped: floats cannot hold them", s->skipped, NULL);
    fputs("</table>\n<table id='grades'>\n"
          "<tr><th>Worst grade</th><th>Cases</th><th class='words'>Meaning</th></tr>\n",
          stream);
    for (hamexp_grade grade = HAMEXP_ROUNDED; grade <= HAMEXP_WRONG; grade++)
        print_count(stream, hamexp_grade_name(grade), s->total.grades[grade], meanings[grade]);
    fprintf(stream,
            "</table>\n</div>\n<p>A case is %s. Errors are relative, in the Frobenius norm, "
            "against the true values.</p>\n",
            hamexp_function_takes_lattice(s->function)
                ? "one element of a beam line; &tau; stands for its length"
                : "a matrix F with some values of &tau;; its figures are those of the worst &tau;");
}

static void print_failures(FILE *stream, const scores *s)
{
    if (s->total.failed > 0) {
        fputs("<h2>Failures</h2>\n<p>The worst come first. Open one for the command that repeats "
              "it.</p>\n",
              stream);
        print_html_failures(stream, s, CASE_FAILED);
    }
    if (s->total.known > 0) {
        fprintf(stream,
                "<h2>Known failures</h2>\n<details><summary>%zu failed in the baseline too"
                "</summary>\n",
                s->total.known);
        print_html_failures(stream, s, CASE_KNOWN);
        fputs("</details>\n", stream);
    }
    if (s->total.mended > 0) {
        fprintf(stream,
                "<h2>Mended</h2>\n<details><summary>%zu failed in the baseline, but no longer"
                "</summary>\n<p>",
                s->total.mended);
        for (const outcome *c = s->cases; c < s->cases + s->count; c++)
            if (c->mended)
                print_setting(stream, "", c->name, "<br>");
        fputs("</p>\n</details>\n", stream);
    }
}

static void print_plots(FILE *stream, const scores *s)
{
    if (hamexp_function_takes_lattice(s->function))
        return;
    fputs("<h2>Error against norm</h2>\n<p>Codes choose their method by the norm, so a fault often "
          "shows in one range of it. Point at a mark for its case.</p>\n",
          stream);
    print_html_key(stream, s);
    print_html_norm_plot(stream, s);
    size_t first = 0;
    while (first < s->count && !has_gap(s->cases + first))
        first++;
    if (first == s->count)
        return;
    fputs("<h2>Error against gap</h2>\n<p>The gap is the distance between two eigenvalues, or "
          "whatever else a family varies. A square marks u times the condition number; a stable "
          "code stays near the squares, or below, however small the gap.</p>\n",
          stream);
    if (gap_advice(s))
        fprintf(stream, "<p>%s</p>\n", gap_advice(s));
    fputs("<div>", stream);
    for (first = 0; first < s->count; first += tally_family(s, first).count)
        print_html_gap_plot(stream, s, first, tally_family(s, first).count);
    fputs("</div>\n", stream);
}

static void start_row(FILE *stream, const char *name, bool failed)
{
    fprintf(stream, "<tr%s><td>", failed ? " class='bad'" : "");
    print_markup(stream, name);
    fputs("</td>", stream);
}

static void print_error(FILE *stream, const outcome *c)
{
    if (!c || !c->measured)
        fputs("<td>&ndash;</td><td>&ndash;</td>", stream);
    else if (!isfinite(c->error))
        fprintf(stream, "<td>NaN or &infin;</td><td>%.1e</td>", c->condition);
    else
        fprintf(stream, "<td>%.1e</td><td>%.1e</td>", c->error, c->condition);
}

static void print_families(FILE *stream, const scores *s)
{
    fprintf(stream,
            "<h2>Families</h2>\n<div class='wide'><table>\n<tr><th>Family</th><th>Passed</th>"
            "<th>Failed</th><th>Inconclusive</th>%s<th>Worst error</th><th>Its condition</th>"
            "</tr>\n",
            s->baseline ? "<th>Known</th>" : "");
    for (size_t first = 0; first < s->count; first += tally_family(s, first).count) {
        const tally t = tally_family(s, first);
        start_row(stream, s->cases[first].family, t.failed > 0);
        fprintf(stream, "<td>%zu</td><td>%zu</td><td>%zu</td>", t.passed, t.failed, t.inconclusive);
        if (s->baseline)
            fprintf(stream, "<td>%zu</td>", t.known);
        print_error(stream, t.worst);
        fputs("</tr>\n", stream);
    }
    fputs("</table></div>\n", stream);
}

static void print_cases(FILE *stream, const scores *s)
{
    fputs("<h2>Cases</h2>\n<details class='wide'><summary>All cases, by family</summary>\n<table>\n"
          "<tr><th>Case</th><th>Result</th><th>Grade</th><th>&tau;</th><th>Error</th>"
          "<th>Condition</th><th>Most ulps</th></tr>\n",
          stream);
    for (const outcome *c = s->cases; c < s->cases + s->count; c++) {
        start_row(stream, c->name, c->result == CASE_FAILED);
        fprintf(stream, "<td>%s</td><td>%s</td><td>%.3g</td>", result_name(c->result),
                hamexp_grade_name(c->grade), c->tau);
        print_error(stream, c);
        if (c->measured)
            fprintf(stream, "<td>%.2g</td></tr>\n", c->ulp);
        else
            fputs("<td>&ndash;</td></tr>\n", stream);
    }
    fputs("</table>\n</details>\n", stream);
}

void print_html(FILE *stream, const scores *s)
{
    fputs("<!DOCTYPE html>\n<html lang='en'>\n<head>\n<meta charset='utf-8'>\n"
          "<meta name='viewport' content='width=device-width, initial-scale=1'>\n<title>",
          stream);
    print_headline(stream, s);
    fprintf(stream,
            " &ndash; hamexp scoreboard</title>\n<style>\n%s%s</style>\n</head>\n<body>\n"
            "<h1 class='%s'>",
            text_style, plot_style, verdict_name(s->verdict));
    print_headline(stream, s);
    fputs("</h1>\n", stream);
    print_settings(stream, s);
    print_totals(stream, s);
    print_failures(stream, s);
    print_plots(stream, s);
    print_families(stream, s);
    print_cases(stream, s);
    fputs("</body>\n</html>\n", stream);
}
