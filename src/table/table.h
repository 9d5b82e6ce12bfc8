/* A table: all that defines its values.  docs/formats.md has the layout of its file. */
#ifndef HX_TABLE_TABLE_H
#define HX_TABLE_TABLE_H

#include "read/signature.h"
#include "solver/quantity.h"
#include "table/settings.h"
#include "tau/taus.h"

#define HX_TABLE_FORMAT 1

typedef struct {
    hamexp_matrix *matrix; /* F, which also tells whether it came from a Hessian or a projection */
    hamexp_matrix *state;  /* or NULL */
    hamexp_quantity quantity;
    hx_taus taus;
    hx_format format;
    hx_output output; /* never unset */
    hx_target target;
} hx_table;

/* Without a matrix or a tau.  The table owns the matrices that it is then given. */
void hx_table_init(hx_table *table);
void hx_table_clear(hx_table *table);

/* Comes before any tau is added.  HAMEXP_BAD_INPUT if the format cannot hold the output. */
hamexp_status hx_table_configure(hx_table *table, const hx_table_settings *settings,
                                 hamexp_context *ctx);

/* What the values of a row are. */
hx_quantity hx_table_layout(const hx_table *table);

/* The values in a row, without its tau. */
slong hx_table_width(const hx_table *table);

#endif
