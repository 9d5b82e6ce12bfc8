/* Functions that are a corner of the exponential of a bordered matrix:
 *
 *     [F W]                            [F W 0 0]
 *     [0 F]   for the derivative, and  [0 0 1 0]   for a chain of k = 3 integrations.
 *                                      [0 0 0 1]
 *                                      [0 0 0 0]
 *
 * The values are the first rows of its last columns. */
#ifndef HX_FUNCTION_BORDER_H
#define HX_FUNCTION_BORDER_H

#include "core/backend.h"

typedef struct {
    bool repeats_f;
    slong links;  /* the blocks to the right of F; with none, the values are exp(F tau) W */
    bool is_mean; /* the corner is divided by tau^links */
} hx_border;

/* For an F of order n and a W with c columns. */
static inline slong hx_bordered_order(hx_border border, slong n, slong c)
{
    return n + border.links * c;
}

/* What stands at a place of the bordered matrix. */
typedef struct {
    enum { HX_ZERO_ENTRY, HX_ENTRY_OF_F, HX_ENTRY_OF_W, HX_LINK } kind;
    slong row, column; /* in F or W */
} hx_border_entry;

static inline hx_border_entry hx_border_at(hx_border border, slong n, slong c, slong i, slong j)
{
    if (i < n && j < n)
        return (hx_border_entry){HX_ENTRY_OF_F, i, j};
    if (i < n && j < n + c)
        return (hx_border_entry){HX_ENTRY_OF_W, i, j - n};
    if (i >= n && j >= n && border.repeats_f)
        return (hx_border_entry){HX_ENTRY_OF_F, i - n, j - n};
    return (hx_border_entry){.kind = i >= n && j == i + c ? HX_LINK : HX_ZERO_ENTRY};
}

#endif
