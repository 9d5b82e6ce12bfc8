/* The JSON of an earlier run of a suite, whose failures do not fail this one. */
#ifndef HX_CLI_SUITE_BASELINE_H
#define HX_CLI_SUITE_BASELINE_H

#include "cli/report/score.h"
#include "cli/suite/json_reader.h"

/* Reads the whole of the file s->baseline, so that the run may replace it.  HAMEXP_BAD_INPUT, with
 * a message, unless it is the JSON of a run that was judged by the same rules as `s` will be.
 * The value must be cleared whatever the status. */
hamexp_status baseline_read(json_value *baseline, const scores *s);

/* Marks the cases that failed there as known or as mended. */
void baseline_apply(scores *s, const json_value *baseline);

#endif
