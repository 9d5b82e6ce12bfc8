/* How hamexp's own tables start.  Neither test takes anything from the source. */
#ifndef HX_READ_SIGNATURE_H
#define HX_READ_SIGNATURE_H

#include "read/source.h"

#define HX_TABLE_TITLE "# hamexp reference table, format "

/* Whether a table in text or hex comes next. */
bool hx_starts_table(hx_source *source);

/* The same, or one in JSON. */
bool hx_holds_table(hx_source *source);

#endif
