/* A table with named columns of words and numbers: MAD-X's TFS, or CSV. */
#ifndef HX_READ_RECORDS_H
#define HX_READ_RECORDS_H

#include "read/source.h"

/* Takes a line "@ NAME %type VALUE" of the header. */
typedef hamexp_status hx_header_handler(hx_span name, hx_span value, void *data);

typedef struct {
    hx_source *source;
    char separator; /* a blank stands for any run of blanks */
    bool is_tfs;    /* the names come after a star */
    slong columns;
    slong line; /* on which the present row starts */

    hx_text raw;
    bool is_ahead; /* `raw` is the next line, not the present one */
    hx_text cells; /* without their quotes, each ended by a NUL */
    size_t *starts;
    slong count, capacity;
} hx_records;

/* Reads up to the line of names, which is the first with a column of one of the `keys`, and leaves
 * those as the present row.  That list ends with NULL; in a comment and in a message only its first
 * counts.  The records must be cleared whatever the status.  Messages have their place. */
hamexp_status hx_records_open(hx_records *records, hx_source *source, const char *const keys[],
                              hx_header_handler *handler, void *data);
void hx_records_clear(hx_records *records);

/* Goes on to the next row, which has a cell for each column; at the end, *found is false. */
hamexp_status hx_records_next(hx_records *records, bool *found);

/* It is followed by a NUL. */
hx_span hx_records_cell(const hx_records *records, slong column);

#endif
