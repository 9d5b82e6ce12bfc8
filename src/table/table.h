/* A table: all that defines its values.  docs/formats.md has the layout of its file. */
#ifndef HX_TABLE_TABLE_H
#define HX_TABLE_TABLE_H

#include "function/subject.h"
#include "read/signature.h"
#include "table/settings.h"
#include "tau/taus.h"

#define HX_TABLE_FORMAT 1

typedef struct {
    hamexp_subject *subject;
    hx_taus places;
    hx_format format;
    hx_output output; /* never unset */
    hx_target target;
    bool is_bare; /* without a header and a footer, in text and hex */
} hx_table;

/* Without a subject or a place. */
void hx_table_init(hx_table *table);
void hx_table_clear(hx_table *table);

/* Comes before any tau is added.  HAMEXP_BAD_INPUT if the format cannot hold the output. */
hamexp_status hx_table_configure(hx_table *table, const hx_table_settings *settings,
                                 hamexp_context *ctx);

/* Takes a copy.  A lattice brings its places with it. */
void hx_table_set_subject(hx_table *table, const hamexp_subject *subject);

/* A place has one row: its label, and then its values.  But where there is no axis, the rows are
 * those of the one matrix, and have no label. */
typedef struct {
    slong rows_per_place, rows;
    slong labels, width; /* in a row: 1 or 0 of the first, and so many values */
} hx_table_shape;

hx_table_shape hx_shape_of(const hx_table *table);

/* Whether its header and its footer are comments, as in text and hex. */
bool hx_has_comments(const hx_table *table);

#endif
