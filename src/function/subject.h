/* What can be asked of any subject, whatever its function is. */
#ifndef HX_FUNCTION_SUBJECT_H
#define HX_FUNCTION_SUBJECT_H

#include "function/function.h"

/* For hamexp_subject_free. */
hamexp_subject *hx_subject_copy(const hamexp_subject *subject);

/* The same, with the identity for an operand that may be left out and is.  HAMEXP_BAD_INPUT if the
 * operand, the index or the convention does not fit; HAMEXP_LIMIT for the order. */
hamexp_status hx_subject_new(hamexp_subject **subject, const hamexp_subject *given,
                             hamexp_context *ctx);

/* That of one element's own matrix; see hx_lattice_of_magnet. */
hamexp_status hx_subject_of_magnet(hamexp_subject **subject, const hx_magnet *magnet,
                                   hx_derivative derivative, hx_convention convention,
                                   hamexp_context *ctx);

/* Those checks alone: for a subject, or for an operand of so many rows and columns. */
hamexp_status hx_admit_subject(const hamexp_subject *subject, hamexp_context *ctx);
hamexp_status hx_admit(const hamexp_function *function, slong order, const slong operand[2],
                       slong index, hamexp_context *ctx);

/* The default limit on the working precision, for values of so many bits. */
slong hx_subject_max_bits(const hamexp_subject *subject, slong bits, const hamexp_context *ctx);

/* HAMEXP_BAD_INPUT, for a function that is an inverse. */
hamexp_status hx_refuse_zero_tau(hamexp_context *ctx);

/* A view of the same input, for another function. */
hamexp_subject hx_subject_as(const hamexp_subject *subject, const hamexp_function *function);

/* Of a lattice, in this view. */
static inline hx_course hx_course_of(const hamexp_subject *subject, hx_view view)
{
    return (hx_course){subject->lattice, view, subject->convention};
}

/* The layout of a row. */
hx_quantity hx_subject_quantity(const hamexp_subject *subject);

/* "tau" or "s", which heads the first column of a table; NULL where there is no axis. */
const char *hx_label_name(const hamexp_subject *subject);

/* What that column has at a place. */
const fmpq *hx_label(const hamexp_subject *subject, const fmpq_t place);

/* The element of a lattice at one of its places. */
slong hx_element_at(const hamexp_subject *subject, const fmpq_t place);

/* The row from which a step leads to this one; -1 at the start of a line. */
static inline slong hx_row_before(const hamexp_subject *subject, slong row)
{
    const bool goes_round = row == 0 && subject->function->view == HX_ONE_TURN;
    return goes_round ? subject->lattice->row_count - 1 : row - 1;
}

/* The form in which the subject is Hamiltonian, if any; `wanted` if that is one. */
hamexp_form hx_subject_form(const hamexp_subject *subject, hamexp_form wanted);

#endif
