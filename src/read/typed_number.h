/* Numbers as people type them in an option: those of read/number.h, and powers such as 2^-20. */
#ifndef HX_READ_TYPED_NUMBER_H
#define HX_READ_TYPED_NUMBER_H

#include "read/number.h"

/* As the hx_parse_ functions of number.h.  The sign stands outside a power: -2^2 is -4. */
hamexp_status hx_parse_typed_number(hx_number *out, hx_span text, unsigned flags,
                                    hamexp_context *ctx);
hamexp_status hx_parse_typed_real(fmpq_t out, hx_span text, unsigned flags, hamexp_context *ctx);
hamexp_status hx_parse_typed_count(uint64_t *out, hx_span text, hamexp_context *ctx);

#endif
