/* What the columns of a lattice file mean.  docs/beam.md describes the file. */
#ifndef HX_READ_LATTICE_H
#define HX_READ_LATTICE_H

#include "beam/lattice.h"
#include "read/source.h"

/* What the user has said beside the file. */
typedef struct {
    const fmpq *gamma, *pc; /* NULL for those of the header */
    hamexp_ieee format;     /* to which each parameter is rounded; 0 for none */
    const char *as_drift;   /* a list of keywords, or NULL */
    hx_derivative derivative;
    bool is_stored; /* in a table, whose writer has had the notes on it */
} hx_lattice_settings;

/* lattice_cell.c.  NULL for a word that is none, in any letter case; and HX_PARAMETERS. */
const hx_keyword *hx_keyword_named(hx_span word);
hx_parameter hx_parameter_named(hx_span word);

/* The lattice has a row at least. */
hamexp_status hx_read_lattice(hamexp_lattice **lattice, hx_source *source,
                              const hx_lattice_settings *settings);

#endif
