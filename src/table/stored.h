/* The header of a text or hex table, read back. */
#ifndef HX_TABLE_STORED_H
#define HX_TABLE_STORED_H

#include "table/table.h"

/* Reads up to the first row.  The table must be cleared whatever the status.  HAMEXP_DIFFERENT if
 * the header is damaged or cut; HAMEXP_BAD_INPUT if it is none, or of a later format. */
hamexp_status hx_read_header(hx_table *table, hx_source *source);

/* The next line, which is no longer than memory allows.  False if there is none. */
bool hx_stored_line(hx_source *source, hx_text *line);

/* The same, but false too for a line that the end of the file cuts off. */
bool hx_stored_whole_line(hx_source *source, hx_text *line);

/* These serve the JSON form of a header too. */

/* The characters of a line that memory allows. */
size_t hx_longest_stored_line(const hamexp_context *ctx);

/* HAMEXP_BAD_INPUT for a format that this release does not read. */
hamexp_status hx_require_table_format(uint64_t format, hamexp_context *ctx);

/* The form of this name, or HAMEXP_NO_FORM. */
hamexp_form hx_stored_form(const char *name);

/* Sets an entry from its text.  *bytes adds up their sizes, which are held against the limit. */
hamexp_status hx_set_stored_entry(hamexp_matrix *matrix, slong i, slong j, hx_span word,
                                  double *bytes, hamexp_context *ctx);

/* HAMEXP_BAD_INPUT, for a beam line's table where that of a matrix is needed. */
hamexp_status hx_refuse_line_table(hamexp_context *ctx);

#endif
