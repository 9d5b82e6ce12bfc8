/* Tells the lines that may be skipped from those that hold data or code. */
#ifndef HX_READ_TITLE_H
#define HX_READ_TITLE_H

#include "read/use.h"

/* Takes a prompt, and "F =" or "Out[3]:", off the front of a line. */
hx_span hx_after_assignment(hx_span line);

/* Whether a line is a call, or leaves an operator or a bracket open. */
bool hx_is_code(hx_span line);

/* HAMEXP_BAD_INPUT, with the message for such a line. */
hamexp_status hx_refuse_code(hx_span line, hamexp_context *ctx);

/* Whether a line above rows of `width` numbers is a title or labels, and surely neither data nor
 * code.  The width is 0 if unknown. */
bool hx_is_title(hx_span line, slong width, const hx_use *use);

/* Whether a word that is no number may be a mistyped one, or marks a gap in the data. */
bool hx_is_suspect(hx_span word);

/* Whether a line is Julia's "2x2 Matrix{Float32}:" or MATLAB's "2x2 single matrix".  If so, sets
 * the type and the count of numbers, where it states them. */
bool hx_is_typed_heading(hx_dtype *dtype, uint64_t *count, hx_span line);

#endif
