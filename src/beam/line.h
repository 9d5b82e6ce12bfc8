/* The rounded matrices of a lattice.
 *
 * Exact zeros and ties are common in a line, and no ball can settle them.  So a value is defined as
 * the true one, first taken to the nearest point of a grid, and then rounded.  The grid's step is
 * 10^-(D+400) for D digits, and 2^-(p+1400) for p bits.  A value that lies halfway between two
 * points of the grid itself may end in HAMEXP_LIMIT. */
#ifndef HX_BEAM_LINE_H
#define HX_BEAM_LINE_H

#include "beam/walk.h"
#include "core/rounding.h"

typedef struct hx_line hx_line;

/* The lattice must last as long as the line. */
hx_line *hx_line_new(hx_course course, const hx_target *target);
void hx_line_free(hx_line *line);

/* Whether it is for this target, and has not passed this row. */
bool hx_line_serves(const hx_line *line, const hx_target *target, slong row);

/* The 36 values of a row that it serves, by rows of the matrix. */
hamexp_status hx_line_round(hx_rounded *out, hx_line *line, slong row, bool ternary,
                            hamexp_context *ctx);

#endif
