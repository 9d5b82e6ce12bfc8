/* The storage of a list of tau: in memory while it is short, and then in a temporary file.
 * Failures of that file are HAMEXP_BAD_OUTPUT. */
#ifndef HX_TAU_LIST_H
#define HX_TAU_LIST_H

#include "core/text.h"
#include "read/span.h"

/* Start from {0}. */
typedef struct {
    hx_text records;
    size_t at; /* where the next record is read, if there is no spool */
    FILE *spool;
} hx_tau_list;

void hx_tau_list_clear(hx_tau_list *list);

/* A tau is kept as a double, or as its spelling, which may be far shorter than its value. */
hamexp_status hx_tau_list_add_double(hx_tau_list *list, double tau, hamexp_context *ctx);
hamexp_status hx_tau_list_add_text(hx_tau_list *list, hx_span spelling, hamexp_context *ctx);

/* Ends the adding, and goes back to the first. */
hamexp_status hx_tau_list_rewind(hx_tau_list *list, hamexp_context *ctx);

/* `flags` are for the number parser. */
hamexp_status hx_tau_list_next(fmpq_t tau, hx_tau_list *list, unsigned flags, hamexp_context *ctx);

/* For a list of doubles alone. */
hamexp_status hx_tau_list_next_double(double *tau, hx_tau_list *list, hamexp_context *ctx);

#endif
