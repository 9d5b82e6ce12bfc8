/* What can be asked of any subject, whatever its function is. */
#ifndef HX_FUNCTION_SUBJECT_H
#define HX_FUNCTION_SUBJECT_H

#include "function/function.h"

/* For hamexp_subject_free. */
hamexp_subject *hx_subject_copy(const hamexp_subject *subject);

/* A view of the same input, for another function. */
hamexp_subject hx_subject_as(const hamexp_subject *subject, const hamexp_function *function);

/* The layout of a row. */
hx_quantity hx_subject_quantity(const hamexp_subject *subject);

/* "tau" or "s", which heads the first column of a table; NULL where there is no axis. */
const char *hx_label_name(const hamexp_subject *subject);

/* What that column has at a place. */
const fmpq *hx_label(const hamexp_subject *subject, const fmpq_t place);

/* The element of a lattice at one of its places. */
slong hx_element_at(const hamexp_subject *subject, const fmpq_t place);

/* The form in which the subject is Hamiltonian, if any; `wanted` if that is one. */
hamexp_form hx_subject_form(const hamexp_subject *subject, hamexp_form wanted);

#endif
