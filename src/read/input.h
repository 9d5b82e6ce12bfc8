/* How the numbers of the input are taken: exactly, or rounded first. */
#ifndef HX_READ_INPUT_H
#define HX_READ_INPUT_H

#include "core/context.h"

typedef enum { HX_INPUT_UNSET, HX_INPUT_EXACT, HX_INPUT_BINARY64, HX_INPUT_BINARY32 } hx_input;

/* From HX_INPUT_EXACT on; the list ends with NULL. */
extern const char *const hx_input_names[];
const char *hx_input_name(hx_input input);

static inline bool hx_input_is_rounded(hx_input input)
{
    return input == HX_INPUT_BINARY64 || input == HX_INPUT_BINARY32;
}

/* To a format and back; 0 stands for exact input. */
hamexp_ieee hx_input_ieee(hx_input input);
hx_input hx_input_of(hamexp_ieee format);

/* Rounds x to nearest, if the input is rounded.  HAMEXP_BAD_INPUT if that overflows. */
hamexp_status hx_round_input(fmpq_t x, hx_input input, hamexp_context *ctx);

#endif
