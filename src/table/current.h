/* Whether a stored table is the one that is wanted.  No value is computed. */
#ifndef HX_TABLE_CURRENT_H
#define HX_TABLE_CURRENT_H

#include "table/table.h"

/* HAMEXP_DIFFERENT unless the file is complete and has the header of `wanted`, whose places must be
 * rewound. */
hamexp_status hx_table_is_current(const char *path, hx_table *wanted, hamexp_context *ctx);

#endif
