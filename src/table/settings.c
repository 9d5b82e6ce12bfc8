#include "table/settings.h"

_Static_assert(MPFR_RNDN == 0 && MPFR_RNDZ == 1 && MPFR_RNDU == 2 && MPFR_RNDD == 3,
               "the order of hx_mode_names");

const char *const hx_mode_names[] = {"nearest", "zero", "up", "down", NULL};
const char *const hx_output_names[] = {"decimal", "binary32", "binary64", "binary128", NULL};
const char *const hx_format_names[] = {"text", "csv", "json", "hex", "npy", NULL};

const char *hx_output_name(hx_output output)
{
    return hx_output_names[output - HX_DECIMAL];
}

hamexp_ieee hx_output_ieee(hx_output output)
{
    if (output == HX_BINARY32)
        return HAMEXP_BINARY32;
    return output == HX_BINARY64 ? HAMEXP_BINARY64 : HAMEXP_BINARY128;
}
