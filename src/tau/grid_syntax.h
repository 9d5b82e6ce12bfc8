/* The spellings of a grid: START:STOP:COUNT, START:STOP:step=H and START:STOP:log=COUNT. */
#ifndef HX_TAU_GRID_SYNTAX_H
#define HX_TAU_GRID_SYNTAX_H

#include "read/span.h"
#include "tau/grid.h"

/* Sets and prepares a grid that is freshly initialised.  Steps of H become the grid that has the
 * same points, and so stops at the last of them.  `flags` are for the number parser. */
hamexp_status hx_parse_tau_grid(hx_tau_grid *grid, hx_span text, unsigned flags,
                                hamexp_context *ctx);

/* For a grid and the text that gave it: a note if that looks like MATLAB's START:STEP:STOP,
 * or like a range with a dash. */
void hx_note_doubtful_range(const hx_tau_grid *grid, hx_span text, const hamexp_context *ctx);

/* HAMEXP_LIMIT, with its message. */
hamexp_status hx_too_many_taus(hamexp_context *ctx);

#endif
