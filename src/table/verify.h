/* Whether a stored table is right: every value is computed again from the header. */
#ifndef HX_TABLE_VERIFY_H
#define HX_TABLE_VERIFY_H

#include "table/table.h"

/* For a source that has just given the table's header.  HAMEXP_DIFFERENT, with the place. */
hamexp_status hx_verify_rows(hx_source *source, hx_table *table);

#endif
