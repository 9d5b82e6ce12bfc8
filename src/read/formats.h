/* The readers of the formats in text, among which array.c and text.c choose. */
#ifndef HX_READ_FORMATS_H
#define HX_READ_FORMATS_H

#include "read/feed.h"
#include "read/window.h"

/* market.c.  The Matrix Market exchange format. */
bool hx_is_market(hx_source *source);
hamexp_status hx_read_market(hx_feed *feed);

/* octave.c.  The text that Octave's `save` writes, whose comments say what its numbers mean. */
bool hx_is_octave(hx_source *source);
hamexp_status hx_read_octave(hx_feed *feed);

/* text.c.  An array in text that names no format. */
hamexp_status hx_read_text(hx_feed *feed);

/* plain.c.  The first window decides how the text is read, and the rest of a long one must follow
 * suit. */
hamexp_status hx_read_plain(hx_feed *feed, hx_window *window);

/* literal.c.  A list in brackets, as MATLAB, Julia, Python, JSON and Mathematica have it. */
bool hx_starts_literal(hx_span text);

/* From that place in the window to the end of the source. */
hamexp_status hx_read_literal(hx_feed *feed, hx_window *window, const char *start);

#endif
