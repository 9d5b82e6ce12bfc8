/* A whole table: written, compared with what is wanted, or verified. */
#ifndef HX_TABLE_FILE_H
#define HX_TABLE_FILE_H

#include "table/table.h"

/* write.c.  Computes and writes the whole table, whose places must be rewound.  A failure in the
 * first row writes nothing; a later one leaves the rows before it, and no footer. */
hamexp_status hx_write_table(FILE *stream, hx_table *table, hamexp_context *ctx);

/* current.c.  HAMEXP_DIFFERENT unless the file is complete and has the header of `wanted`, whose
 * places must be rewound. */
hamexp_status hx_table_is_current(const char *path, hx_table *wanted, hamexp_context *ctx);

/* verify.c.  For a source that has just given the table's header.  HAMEXP_DIFFERENT, with the
 * place. */
hamexp_status hx_verify_rows(hx_source *source, hx_table *table);

#endif
