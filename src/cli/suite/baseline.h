/* The JSON of an earlier run of a suite, whose failures do not fail this one. */
#ifndef HX_CLI_SUITE_BASELINE_H
#define HX_CLI_SUITE_BASELINE_H

#include "cli/report/score.h"

/* The members of the run and of each case that are read. */
enum { KEY_KIND, KEY_PRECISION, KEY_ULP, KEY_ERROR, KEY_REQUIRE, RULE_KEYS };
enum { KEY_NAME = RULE_KEYS, KEY_OUTCOME, KEY_FINGERPRINT, KEY_CASES, STRING_KEYS };
enum { KEY_MEASURED = STRING_KEYS, KEY_ROWS, KEY_WORST_ERROR, KEY_MAX_ERROR, KEYS };

typedef struct {
    char *texts[KEYS]; /* NULL unless the key stands there once, and with a value of its type */
    size_t times[KEYS];
} members;

/* Start from {0}. */
typedef struct {
    members run, *cases;
    size_t count;
    bool has_cases, is_in_cases;
} baseline;

/* Reads the whole of the file s->baseline, so that the run may replace it.  HAMEXP_BAD_INPUT, with
 * a message, unless it is the JSON of a run that was judged by the same rules as `s` will be.
 * It must be cleared whatever the status. */
hamexp_status baseline_read(baseline *b, const scores *s, hamexp_context *ctx);
void baseline_clear(baseline *b);

/* Marks the cases that failed there as known or as mended; and a known or inconclusive one that
 * has grown worse as failed.  Nothing is known in a run that has no result at all. */
void baseline_apply(scores *s, const baseline *b);

#endif
