/* The cases of a suite: which tables of a dataset a code is given, and how it fares on each. */
#ifndef HX_CLI_SUITE_CASES_H
#define HX_CLI_SUITE_CASES_H

#include "cli/dataset/manifest.h"
#include "cli/report/score.h"
#include "cli/runner/runner.h"
#include "cli/suite/problem.h"

typedef struct {
    const invocation *call;
    const char *folder; /* of the dataset */
    task task;
    runner *runner;
    scores scores;
    problem *problems; /* beside scores.cases; held here, as the code could change its files */
    size_t judged;
} suite;

/* cases.c.  Takes the tables of the right quantity that --only matches, and cuts the ending off
 * their names.  HAMEXP_BAD_INPUT if there is none. */
hamexp_status choose_cases(suite *s, manifest *tables);
void free_cases(suite *s);

/* trial.c.  Runs the code on each case, and fills in the outcomes. */
hamexp_status try_cases(suite *s);

#endif
