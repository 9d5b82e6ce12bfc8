/* The parts of the page that print_html writes. */
#ifndef HX_CLI_REPORT_HTML_H
#define HX_CLI_REPORT_HTML_H

#include "cli/report/score.h"

/* html_failures.c.  The cases with this result, worst first, and together if they share a
 * diagnosis.  Each has the id "case-K", where K is its index in the scores. */
void print_html_failures(FILE *stream, const scores *s, case_result result);

/* html_plot.c.  The key to the marks; every case against the norm of F tau; and the cases of one
 * family against their gap, or nothing if none has one. */
void print_html_key(FILE *stream, const scores *s);
void print_html_norm_plot(FILE *stream, const scores *s);
void print_html_gap_plot(FILE *stream, const scores *s, size_t first, size_t count);

/* Whether a case has a place in the plot against the gap. */
bool has_gap(const outcome *c);

#endif
