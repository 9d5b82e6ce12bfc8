/* The code around a list in brackets: 2 * np.array(..., dtype=float), Float64[...], {"F": ...}.
 * Only what is known to leave the numbers as they are, or is honoured, may stand there. */
#ifndef HX_READ_WRAPPER_H
#define HX_READ_WRAPPER_H

#include "read/dtype.h"

typedef struct {
    hx_span factor; /* empty if there is none */
    hx_dtype dtype;
    bool is_call;   /* of a constructor, which a parenthesis must close */
    bool is_python; /* then a line end divides nothing, and // is no fraction */
    bool is_object; /* of JSON, with one key */
} hx_wrapper;

/* Takes what stands before the list off `rest`, which then starts with its bracket.  False if
 * anything else stands there. */
bool hx_take_opening(hx_wrapper *wrapper, hx_span *rest);

/* Takes all that follows the list.  After a failure `rest` starts at the fault. */
hamexp_status hx_take_closing(hx_wrapper *wrapper, hx_span *rest, hamexp_context *ctx);

#endif
