/* Going through the rows of a stored table, and checking all but their values. */
#ifndef HX_TABLE_READER_H
#define HX_TABLE_READER_H

#include "table/table.h"

typedef struct {
    hx_source *source;
    hx_table *table;
    slong rows;     /* read so far */
    fmpq_t place;   /* of the last row, as the header gives it */
    hx_span values; /* the text of that row after its label */
    hx_text line, wanted;
} hx_reader;

/* The source has passed the table's header, and the places are rewound. */
void hx_reader_init(hx_reader *reader, hx_source *source, hx_table *table);
void hx_reader_clear(hx_reader *reader);

/* HAMEXP_DIFFERENT unless the next line has the next label, and the right number of values. */
hamexp_status hx_reader_next_row(hx_reader *reader);

/* HAMEXP_DIFFERENT unless the footer comes next, and nothing after it. */
hamexp_status hx_reader_finish(hx_reader *reader);

/* For a message: "tau = 2", or the like, of the last row. */
const char *hx_reader_where(hx_text *text, const hx_reader *reader);

#endif
