#include "read/input.h"

#include "core/ieee.h"
#include "core/print.h"

const char *const hx_input_names[] = {"exact", "binary64", "binary32", NULL};

const char *hx_input_name(hx_input input)
{
    return hx_input_names[hx_input_is_rounded(input) ? input - HX_INPUT_EXACT : 0];
}

hamexp_ieee hx_input_ieee(hx_input input)
{
    if (!hx_input_is_rounded(input))
        return 0;
    return input == HX_INPUT_BINARY32 ? HAMEXP_BINARY32 : HAMEXP_BINARY64;
}

hx_input hx_input_of(hamexp_ieee format)
{
    if (!format)
        return HX_INPUT_EXACT;
    return format == HAMEXP_BINARY32 ? HX_INPUT_BINARY32 : HX_INPUT_BINARY64;
}

hamexp_status hx_round_input(fmpq_t x, hx_input input, hamexp_context *ctx)
{
    if (!hx_input_is_rounded(input) || (input == HX_INPUT_BINARY64 && hx_is_double(x)))
        return HAMEXP_OK;
    if (hx_round_to_ieee(x, hx_input_ieee(input)))
        return HAMEXP_OK;
    return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s overflows %s; use --input-as exact",
                   hx_brief_of(x, 6).text, hx_input_name(input));
}
