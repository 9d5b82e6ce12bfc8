/* How the matrices of a lattice move when its numbers change in their last bits. */
#ifndef HX_FUNCTION_LINE_PROBE_H
#define HX_FUNCTION_LINE_PROBE_H

#include "beam/walk.h"

/* One random draw of relative changes: in gamma and PC, in the parameters of each element, which
 * are the same wherever it comes again, and in the entries of each row's own matrix. */
typedef struct hx_line_probe hx_line_probe;

/* The lattice must last as long as the probe. */
hx_line_probe *hx_line_probe_new(hx_course course, slong index, const hamexp_context *ctx);
void hx_line_probe_free(hx_line_probe *probe);

/* The sizes of the changes in a row with these true values.  Rows may not fall. */
hamexp_status hx_line_probe_changes(arb_ptr changes, hx_line_probe *probe, slong row,
                                    arb_srcptr truth, hamexp_context *ctx);

/* The same for the step to a row from the matrix `before`, whose entries change too. */
hamexp_status hx_line_probe_step(arb_ptr changes, hx_line_probe *probe, slong row,
                                 const arb_mat_t before, arb_srcptr truth, hamexp_context *ctx);

/* That step, across an element with this matrix: E R, or in a ring E R E^-1. */
void hx_carry(arb_mat_t after, const arb_mat_t own, const arb_mat_t before, hx_view view);

#endif
