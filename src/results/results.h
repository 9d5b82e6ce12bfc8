/* The numbers that a code under test has written, in any form that the reader knows.  They are held
 * until whoever judges them lets them go. */
#ifndef HX_RESULTS_RESULTS_H
#define HX_RESULTS_RESULTS_H

#include "read/source.h"
#include "read/use.h"
#include "results/columns.h"

/* A row of an array, or a line of a text. */
typedef struct {
    slong start; /* its first cell */
    slong line;  /* in the file; or 0 */
    fmpq_t tau;  /* exactly, the cell that would be tau; only with `wants_exact_tau` */
} hx_results_row;

/* Cells and rows count from the start of the results, whichever of them are still held. */
typedef struct {
    /* Set these first, and the rest to zero. */
    const hamexp_subject *subject;
    bool wants_exact_tau;
    hamexp_status (*take_batch)(void *data); /* called now and then, and at the end */
    void *data;

    hx_source *source;
    hx_shape shape; /* as the reader tells it */
    hx_named_columns columns;
    bool has_names;        /* the columns have */
    bool has_named_labels; /* and the names are in the line right above them */
    bool has_ended;
    bool is_complex; /* some cell is written so */
    bool is_counted; /* the first row is 0,1,2,... in separated cells, as pandas heads a table */
    slong cells, whole_cells; /* so far; and of them, those in rows that have ended */
    slong rows;               /* that have ended */
    slong width;              /* of the first row, once it has ended */
    slong odd_row, odd_width; /* the first row of another width; both 0 if there is none */

    double *parts; /* two for each cell, from `first_cell` on */
    slong first_cell, cell_room;
    hx_results_row *held_rows; /* from `first_row` on */
    slong first_row, held_row_count, row_room;
    double exact_bytes; /* that their tau take */
    hx_text failure;    /* of take_batch */
} hx_results;

/* The results can be looked at only from take_batch, whose message is passed on as it is. */
hamexp_status hx_read_results(hx_results *results, hx_source *source);

/* The real and the imaginary part of a cell that is held. */
static inline const double *hx_results_cell(const hx_results *results, slong cell)
{
    return results->parts + 2 * (cell - results->first_cell);
}

/* The row of a cell that is held. */
const hx_results_row *hx_results_row_of(const hx_results *results, slong cell);

/* Lets go of the cells before this one. */
void hx_results_release(hx_results *results, slong cell);

/* Puts the file, and the line or row of a cell that is held, before the message of a failure. */
hamexp_status hx_results_locate(const hx_results *results, slong cell, hamexp_status status);

#endif
