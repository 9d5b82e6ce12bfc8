/* The ways in which results can be laid out, and the rule that picks one.  The rule looks at their
 * shape, their labels and their tau, and never at whether their values are right. */
#ifndef HX_RESULTS_LAYOUT_H
#define HX_RESULTS_LAYOUT_H

#include "results/results.h"
#include "results/task.h"

/* A record is the cells for one tau.  With K values of tau, the records may be: */
typedef enum {
    HX_IN_MATRICES, /* N rows each: (K, N, N) */
    HX_IN_ROWS,     /* one row each: (K, N*N), (K, N) */
    HX_IN_COLUMNS,  /* one column each: (N, N, K), (N*N, K), (N, K) */
    HX_IN_SEQUENCE  /* one after another, wherever the lines end */
} hx_arrangement;

typedef struct {
    hx_arrangement arrangement;
    const hamexp_function *function;
    bool has_tau;  /* in each record; first, unless the columns are named */
    bool is_split; /* each entry is two cells: its real and its imaginary part */
    slong width;   /* the cells of a record */
} hx_layout;

/* Seven forms, split or not, of a function or of its guess. */
#define HX_MOST_LAYOUTS 28

typedef struct {
    bool is_made;
    hx_layout taken;
    slong start;      /* the first cell that is no heading */
    bool is_doubtful; /* another layout could have been taken, but for the rule */

    /* Those that account for every cell too, and mean something else. */
    hx_layout others[HX_MOST_LAYOUTS];
    slong other_count;
} hx_choice;

/* Which rows begin with the tau of the task. */
typedef enum { HX_NO_ROW_TELLS, HX_FIRST_ROW_TELLS, HX_ROWS_TELL } hx_tau_clue;

/* Before the results have ended, a choice is made only if the records can be judged as they come.
 * HAMEXP_BAD_INPUT if no layout fits. */
hamexp_status hx_choose_layout(hx_choice *choice, const hx_results *results, const hx_task *task,
                               hx_tau_clue clue);

/* Refuses the first row that is not as wide as those above it, if there is one. */
hamexp_status hx_require_even_rows(const hx_results *results);

/* Appends a phrase such as "a column of M for each tau". */
void hx_describe_layout(hx_text *text, const hx_layout *layout);

#endif
