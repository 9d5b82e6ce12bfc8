/* The outcomes of a suite, and their reports. */
#ifndef HX_CLI_REPORT_SCORE_H
#define HX_CLI_REPORT_SCORE_H

#include "cli/common/cli.h"

#define CLI_GRADES (HAMEXP_WRONG + 1)

typedef enum {
    CASE_FAILED, /* first, so that a case that was never judged has not passed */
    CASE_PASSED,
    CASE_INCONCLUSIVE, /* in some row, and no row fails */
    CASE_KNOWN         /* failed, as it did in the baseline */
} case_result;

static inline bool has_failed(case_result result)
{
    return result == CASE_FAILED || result == CASE_KNOWN;
}

/* 64 bits in hexadecimal. */
#define CLI_FINGERPRINT_SIZE 17

/* A case that was run.  Its strings are users' text, of any bytes; only `stderr_end` has lines. */
typedef struct {
    const char *name, *family;
    double gap; /* NaN without the tag */
    bool is_hamiltonian;
    char fingerprint[CLI_FINGERPRINT_SIZE]; /* of the numbers that the code was given */
    case_result result;
    bool mended;        /* passed, and failed in the baseline */
    bool measured;      /* false if the code gave no rows that could be read */
    hamexp_grade grade; /* the worst of any row; HAMEXP_WRONG if not measured */

    /* Of the worst row, and NaN if not measured.  The error is infinite or NaN if a value is. */
    double error, tolerance, condition;
    /* tau and the Frobenius norm of F tau: of the worst row, or if not measured of the largest
     * |tau|.  The norm may be 0 or infinite. */
    double tau, norm;
    double ulp, max_error; /* the most in any row */
    size_t rows;           /* that were judged */
    double seconds;

    /* None of these is NULL. */
    char *details;    /* "error 1e-3 at tau = 2, condition 10", or why there is no result */
    char *diagnosis;  /* a sentence that other cases may share; "" if not measured */
    char *message;    /* both in one line */
    char *stderr_end; /* the last lines of the code's standard error, or "" */
    char *repeat;     /* a shell command that runs this case again */
} outcome;

/* Some cases in a row. */
typedef struct {
    size_t count;
    size_t passed, failed, inconclusive, known; /* these add up to `count` */
    size_t mended;
    size_t grades[CLI_GRADES];
    const outcome *worst; /* in error, of the conclusive ones that were measured; or NULL */
} tally;

typedef enum {
    RUN_FAILED,      /* some case is CASE_FAILED */
    RUN_PASSED,      /* none is, and some case is conclusive */
    RUN_INCONCLUSIVE /* there is no conclusive case */
} run_verdict;

typedef struct {
    const char *command;
    const hamexp_function *function;
    bool single;                     /* the precision is binary32, not binary64 */
    const char *required;            /* the name of a grade; NULL if only the next two decide */
    const char *max_ulp, *max_error; /* as given, or NULL */
    const char *baseline;            /* its path, or NULL */
    outcome *cases;                  /* sorted by family, then by name */
    size_t count;
    size_t skipped; /* cases that floats cannot hold, which are not among `cases` */
    tally total;
    run_verdict verdict;
} scores;

/* The cases of one family, from `first` on. */
tally tally_family(const scores *s, size_t first);

/* Sets the total and the verdict from the cases. */
void sum_up(scores *s);

/* A sentence on a family of Hamiltonian cases that fail as their gap closes; or NULL. */
const char *gap_advice(const scores *s);

/* "failed", "passed", "inconclusive" or "known"; and "FAIL", "PASS" or "INCONCLUSIVE". */
const char *result_name(case_result result);
const char *verdict_name(run_verdict verdict);

/* The values of --kind and --precision. */
const char *kind_name(const scores *s);
const char *precision_name(const scores *s);

void print_scoreboard(FILE *stream, const scores *s);
void print_junit(FILE *stream, const scores *s);
void print_json(FILE *stream, const scores *s);
void print_html(FILE *stream, const scores *s);

/* Users' text as the content of an element or an attribute, in valid UTF-8.  The first makes one
 * line of it, and the second keeps its line breaks and tabs. */
void print_markup(FILE *stream, const char *text);
void print_markup_lines(FILE *stream, const char *text);

#endif
