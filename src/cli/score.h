/* The outcomes of a suite, and their three reports. */
#ifndef HX_CLI_SCORE_H
#define HX_CLI_SCORE_H

#include "cli/cli.h"

typedef struct {
    const char *name, *family;
    double gap; /* NaN without the tag */
    bool pass, measured;
    double error, ulp, condition, tau, seconds; /* error, condition and tau are of the worst row */
    char *message;
} outcome;

typedef struct {
    const char *command;
    outcome *cases; /* sorted by family */
    size_t count;
} scores;

/* The cases of one family, from `first` on. */
typedef struct {
    size_t count, passed;
    const outcome *worst; /* of those that were measured, or NULL */
} tally;

tally tally_family(const scores *s, size_t first);

void print_scoreboard(FILE *stream, const scores *s);
void print_junit(FILE *stream, const scores *s);
void print_html(FILE *stream, const scores *s);

/* Users' text as the content of an element or an attribute, in valid UTF-8. */
void print_markup(FILE *stream, const char *text);

#endif
