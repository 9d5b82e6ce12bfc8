/* What comes before the rows of a table, in each format. */
#ifndef HX_TABLE_HEADER_H
#define HX_TABLE_HEADER_H

#include "table/table.h"

/* Takes a piece of a header out of the text, or as much of it as it can use so far. */
typedef hamexp_status hx_sink(hx_text *text, void *data, hamexp_context *ctx);

/* Goes through the tau of a list, so the caller must rewind them afterwards. */
hamexp_status hx_make_header(hx_table *table, hx_sink *sink, void *data, hamexp_context *ctx);

/* The names of the columns. */
void hx_print_columns(hx_text *text, const hx_table *table, char separator);

#endif
