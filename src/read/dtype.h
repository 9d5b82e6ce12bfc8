/* The types that files declare for their numbers: dtype=int, Float32[...], "# type: int8". */
#ifndef HX_READ_DTYPE_H
#define HX_READ_DTYPE_H

#include "read/number.h"

typedef enum {
    HX_AS_WRITTEN, /* doubles and wider: their digits are taken exactly, like those of any text */
    HX_SIGNED,
    HX_UNSIGNED,
    HX_SHORT_FLOAT /* narrower than a double */
} hx_dtype_kind;

/* All zero where nothing is declared. */
typedef struct {
    const char *name;
    hx_dtype_kind kind;
    bool is_real;
    int bits; /* of an integer, or of the significand of a short float */
    int emax; /* of a short float, as in hx_target */
} hx_dtype;

/* The type of this name in NumPy, PyTorch, Julia or Octave.  False if it is none. */
bool hx_dtype_find(hx_dtype *dtype, hx_span name);

/* The name without a module before it, such as "np." */
hx_span hx_without_module(hx_span name);

/* Takes quotes, and a type as in np.float64(0.5), off a cell. */
hx_span hx_dtype_unwrap(hx_dtype *dtype, hx_span cell);

/* Whether a cell is one number, wrapped or not. */
bool hx_is_cell(hx_span cell, unsigned flags);

/* Rounds x to a short float, and sets *rounded if that changed it.  HAMEXP_BAD_INPUT where the
 * type cannot hold x, since programs differ in what they then make of it. */
hamexp_status hx_dtype_apply(hx_number *x, bool *rounded, const hx_dtype *dtype,
                             hamexp_context *ctx);

#endif
