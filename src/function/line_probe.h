/* How the matrices of a lattice move when its numbers change in their last bits. */
#ifndef HX_FUNCTION_LINE_PROBE_H
#define HX_FUNCTION_LINE_PROBE_H

#include "beam/walk.h"

/* One random draw of relative changes: in gamma and PC, in the parameters of each element, which
 * are the same wherever it comes again, and in the entries of each row's own matrix. */
typedef struct hx_line_probe hx_line_probe;

/* The view is HX_FROM_START or HX_ONE_TURN.  The lattice must last as long as the probe. */
hx_line_probe *hx_line_probe_new(const hamexp_lattice *lattice, hx_view view, slong index,
                                 const hamexp_context *ctx);
void hx_line_probe_free(hx_line_probe *probe);

/* The sizes of the changes in a row with these true values.  Rows may not fall. */
hamexp_status hx_line_probe_changes(arb_ptr changes, hx_line_probe *probe, slong row,
                                    arb_srcptr truth, hamexp_context *ctx);

#endif
