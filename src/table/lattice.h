/* A lattice as a table shows it. */
#ifndef HX_TABLE_LATTICE_H
#define HX_TABLE_LATTICE_H

#include "beam/lattice.h"

/* A cell of CSV on one line.  A spreadsheet takes one that starts with a sign for a formula, unless
 * an apostrophe comes first. */
void hx_print_element_name(hx_text *text, const char *name, bool for_spreadsheet);

/* Lines of a header, which after their key are a lattice file. */
void hx_print_lattice(hx_text *text, const hamexp_lattice *lattice);

#endif
