/* The one table writer. */
#ifndef HX_TABLE_WRITE_H
#define HX_TABLE_WRITE_H

#include "table/table.h"

/* Computes and writes the whole table, whose places must be rewound.  A failure in the first row
 * writes nothing; a later one leaves the rows before it, and no footer. */
hamexp_status hx_write_table(FILE *stream, hx_table *table, hamexp_context *ctx);

#endif
