/* Columns of results that bear hamexp's own names, in any order. */
#ifndef HX_RESULTS_COLUMNS_H
#define HX_RESULTS_COLUMNS_H

#include "function/subject.h"
#include "read/span.h"

typedef struct {
    slong *places; /* the column of each value; NULL if the labels are not hamexp's */
    slong tau;     /* its column, or -1 */
    slong count;   /* of the labels */
    const hamexp_function *function;
    bool is_split;   /* real and imaginary parts have columns of their own */
    bool is_ordered; /* as hamexp writes them */
} hx_named_columns;

/* Once one label is the name of a value, an unknown, missing or repeated name is HAMEXP_BAD_INPUT.
 * It must be cleared whatever the status; so may one that is all zero. */
hamexp_status hx_named_columns_init(hx_named_columns *columns, const hx_span *labels, slong count,
                                    const hamexp_subject *subject, hamexp_context *ctx);

/* Looks above the numbers of a text, in comments too, for a line that names every value in another
 * order than hamexp's.  Returns whether there is one; only then are the columns set. */
bool hx_named_columns_search(hx_named_columns *columns, hx_span text,
                             const hamexp_subject *subject);

/* Those of the subject's values, or of M if that has more. */
slong hx_most_named_entries(const hamexp_subject *subject);

void hx_named_columns_clear(hx_named_columns *columns);

#endif
