/* The rows and the end of a table, in each format that is text. */
#ifndef HX_TABLE_ROW_H
#define HX_TABLE_ROW_H

#include "table/table.h"

/* A row is its start, which holds the label; each value after the separator; and its end.  Rows
 * count from 0, and can be printed in any order. */
void hx_start_row(hx_text *text, const hx_table *table, slong index, const fmpq_t place);
const char *hx_separator(const hx_table *table);
void hx_print_value(hx_text *text, const hx_table *table, const hx_rounded *value);
void hx_end_row(hx_text *text, const hx_table *table);

/* hx_print_value, made faster for a table of binary64. */
void hx_print_double(hx_text *text, const hx_table *table, double value);

/* All that follows the last row. */
void hx_print_footer(hx_text *text, const hx_table *table);

#endif
