#include "hunt/findings.h"

#include "core/json.h"
#include "core/print.h"
#include "hunt/shrinker.h"

/* Of a figure that is read by eye, and of one in JSON. */
#define BRIEF_DIGITS 3
#define JSON_DIGITS 8

static void print_entry(hx_text *text, const hx_finding *finding, const hamexp_findings *findings)
{
    size_t index = 0, row = 0;
    double value = 0, expected = 0;
    const hx_quantity *quantity = hx_gauge_quantity(&finding->report->gauge);
    hamexp_report_entry(&index, &row, &value, &expected, finding->report);
    if (findings->format == HAMEXP_BINARY32)
        expected = (float)expected;
    hx_text_printf(text, "  %s", hx_value_name(quantity, (slong)index).text);
    hx_print_figure(text, " = ", value, hx_shown_digits(value, findings->format));
    if (finding->problem->count > 1)
        hx_print_figure(text, " at tau = ", finding->problem->taus[row],
                        hx_shown_digits(finding->problem->taus[row], findings->format));
    hx_print_figure(text, ", but should be ", expected,
                    hx_shown_digits(expected, findings->format));
    hx_text_char(text, '\n');
}

static void print_finding(hx_text *text, const hamexp_findings *findings, slong index)
{
    const hx_finding *finding = findings->list + index;
    const hamexp_report *r = finding->report;
    hx_text_printf(text, "\nFinding %ld: %s%s.  ", index + 1,
                   hx_grade_names[hamexp_report_grade(r)],
                   hx_finding_is_marginal(finding) ? ", but marginal" : "");
    /* It may quote the code, whose control characters must not reach a terminal. */
    for (const char *c = hamexp_report_diagnosis(r); *c; c++) {
        if ((unsigned char)*c < ' ')
            hx_text_char(text, ' ');
        else
            hx_text_char(text, *c);
    }
    hx_text_char(text, '\n');
    findings->space->describe(text, finding->problem, findings->format);
    if (r->mismatch.length == 0) { /* or else there is no wrong value to show */
        print_entry(text, finding, findings);
        hx_text_printf(text, "  The error of %s", hx_report_function(r)->formula);
        hx_print_figure(text, " is ", r->worst.error, BRIEF_DIGITS);
        hx_print_figure(text, " in norm, where a stable code may have ", r->grading.tolerance,
                        BRIEF_DIGITS);
        hx_print_figure(text, "; its condition is ", r->grading.condition, BRIEF_DIGITS);
        hx_text_put(text, ".\n");
    }
    hx_text_put(text, "  ");
    if (finding->habitat.most_norm > 0) {
        hx_text_put(text, findings->space->multiples);
        hx_print_figure(text, " from ", finding->habitat.least_norm, BRIEF_DIGITS);
        hx_print_figure(text, " to ", finding->habitat.most_norm, BRIEF_DIGITS);
        hx_text_put(text, ".  ");
    }
    hx_text_printf(text, "Problems like it: %ld.\n", finding->count);
}

void hx_print_findings(hx_text *text, const hamexp_findings *findings)
{
    if (findings->count == 0)
        hx_text_put(text, "Found nothing");
    else
        hx_text_printf(text, "Found %ld %s", findings->count,
                       findings->count == 1 ? "fault" : "faults");
    hx_text_printf(text, " in %ld problems, with the seed %lu.\n", findings->tried,
                   (ulong)findings->seed);
    for (slong f = 0; f < findings->count; f++)
        print_finding(text, findings, f);
    if (findings->unsorted > 0)
        hx_text_printf(text, "\nFailing problems that are like none of these: %ld.\n",
                       findings->unsorted);
}

static void print_finding_json(hx_json *json, const hx_finding *finding,
                               const hamexp_findings *findings)
{
    const hamexp_report *r = finding->report;
    hx_json_object(json, NULL, HX_JSON_LINES);
    findings->space->describe_json(json, finding->problem, findings->format);
    hx_json_string(json, "grade", hx_grade_names[hamexp_report_grade(r)]);
    hx_json_boolean(json, "marginal", hx_finding_is_marginal(finding));
    hx_json_double(json, "error", r->worst.error, JSON_DIGITS);
    hx_json_double(json, "condition", r->grading.condition, JSON_DIGITS);
    hx_json_double(json, "tolerance", r->grading.tolerance, JSON_DIGITS);
    hx_json_array(json, "norms", HX_JSON_INLINE);
    hx_json_double(json, NULL, finding->habitat.least_norm, JSON_DIGITS);
    hx_json_double(json, NULL, finding->habitat.most_norm, JSON_DIGITS);
    hx_json_end(json);
    hx_json_integer(json, "count", finding->count);
    hx_json_string(json, "diagnosis", hamexp_report_diagnosis(r));
    hx_json_end(json);
}

void hx_print_findings_json(hx_text *text, const hamexp_findings *findings)
{
    hx_json json = {.text = text};
    char seed[24];
    snprintf(seed, sizeof seed, "%lu", (ulong)findings->seed);
    hx_json_object(&json, NULL, HX_JSON_LINES);
    hx_json_integer(&json, "tried", findings->tried);
    hx_json_integer(&json, "failed", findings->faulty);
    hx_json_number(&json, "seed", seed);
    hx_json_string(&json, "precision",
                   findings->format == HAMEXP_BINARY32 ? "binary32" : "binary64");
    hx_json_array(&json, "findings", HX_JSON_LINES);
    for (slong f = 0; f < findings->count; f++)
        print_finding_json(&json, findings->list + f, findings);
    hx_json_end(&json);
    hx_json_end(&json);
}
