/* The header of a text or hex table, read back. */
#ifndef HX_TABLE_STORED_H
#define HX_TABLE_STORED_H

#include "table/table.h"

/* A table that is read for its problem must be one of a matrix, and its damage is HAMEXP_BAD_INPUT.
 * That of a table to be verified is HAMEXP_DIFFERENT. */
typedef enum { HX_FOR_PROBLEM, HX_TO_VERIFY } hx_purpose;

/* Reads up to the first row.  The table must be cleared whatever the status.  HAMEXP_BAD_INPUT if
 * the file is no table, or of a later format. */
hamexp_status hx_read_header(hx_table *table, hx_source *source, hx_purpose purpose);

/* The function of the table that comes next, without its operand; or NULL.  Nothing is taken from
 * the source. */
const hamexp_function *hx_announced_function(hx_source *source);

/* The next line, which is no longer than memory allows.  False if there is none. */
bool hx_stored_line(hx_source *source, hx_text *line);

/* The same, but false too for a line that the end of the file cuts off. */
bool hx_stored_whole_line(hx_source *source, hx_text *line);

/* These serve the JSON form of a header too. */

/* The characters of a line that memory allows. */
size_t hx_longest_stored_line(const hamexp_context *ctx);

/* HAMEXP_BAD_INPUT for a format that this release does not read. */
hamexp_status hx_require_table_format(uint64_t format, hamexp_context *ctx);

/* The function that a header calls so, and whose operand has this key; without a key, the first.
 * NULL if there is none. */
const hamexp_function *hx_stored_function(hx_span quantity, const hx_span *key);

/* The form of this name, or HAMEXP_NO_FORM. */
hamexp_form hx_stored_form(const char *name);

/* Sets an entry from its text.  *bytes adds up their sizes, which are held against the limit. */
hamexp_status hx_set_stored_entry(hamexp_matrix *matrix, slong i, slong j, hx_span word,
                                  double *bytes, hamexp_context *ctx);

/* HAMEXP_BAD_INPUT if a header's quantity is a function of a lattice. */
hamexp_status hx_require_matrix_table(hx_span quantity, hamexp_context *ctx);

#endif
