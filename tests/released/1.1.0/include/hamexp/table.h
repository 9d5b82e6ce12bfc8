/* The problem that a stored table solves.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_TABLE_H
#define HAMEXP_TABLE_H

/* What the header of a text or hex table states. */
typedef struct hamexp_table hamexp_table;

/* Read the header of a file, or of standard input if path is "-".  The rows are not looked at:
 * hamexp_table_verify does that.  HAMEXP_BAD_INPUT, with the place, if the file is no such table or
 * its header is damaged; HAMEXP_LIMIT; HAMEXP_BAD_OUTPUT if a long list of tau finds no room in a
 * temporary file. */
hamexp_status hamexp_table_open(hamexp_table **table, const char *path, hamexp_context *ctx);
void hamexp_table_free(hamexp_table *table);

/* F, and the state or NULL if there is none.  Both belong to the table, and end with it. */
const hamexp_matrix *hamexp_table_matrix(const hamexp_table *table);
const hamexp_matrix *hamexp_table_state(const hamexp_table *table);

hamexp_quantity hamexp_table_quantity(const hamexp_table *table);

/* The number of tau, which is that of the rows. */
size_t hamexp_table_tau_count(const hamexp_table *table);

/* Fill an array of that length with the tau, each rounded to the nearest double; one beyond their
 * range becomes an infinity.  HAMEXP_BAD_OUTPUT if the temporary file cannot be read back. */
hamexp_status hamexp_table_get_taus(double taus[], hamexp_table *table, hamexp_context *ctx);

#endif
