#include "hunt/repertoire.h"

#include <float.h>
#include <math.h>

bool hx_repertoire_has_keyword(const hx_repertoire *repertoire, const hx_keyword *keyword,
                               hx_derivative derivative)
{
    return (repertoire->keywords & hx_keyword_bit(keyword)) != 0 &&
           (!derivative.is_on || hx_kind_uses(keyword->kind, derivative.parameter));
}

bool hx_repertoire_has(const hx_repertoire *repertoire, const hx_magnet *magnet,
                       hx_derivative derivative)
{
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
        if (repertoire->is_barred[p] && hx_magnet_has(magnet, p))
            return false;
    return hx_repertoire_has_keyword(repertoire, magnet->keyword, derivative);
}

hx_magnet hx_plain_magnet(const hx_keyword *keyword)
{
    hx_magnet magnet = {.keyword = keyword, .gamma = 2, .pc = keyword->kind == HX_CAVITY};
    for (hx_parameter p = HX_L; p < HX_PARAMETERS; p++)
        if (hx_kind_uses(keyword->kind, p))
            magnet.of[p] = p == HX_L ? 1 : hx_parameter_default(p);
    return magnet;
}

bool hx_magnet_has(const hx_magnet *magnet, hx_parameter parameter)
{
    return hx_kind_uses(magnet->keyword->kind, parameter) &&
           magnet->of[parameter] != hx_parameter_default(parameter);
}

/* Adding 0 turns -0 into 0. */
static bool round_number(double *x, hamexp_ieee format)
{
    const double rounded = format == HAMEXP_BINARY32 ? (float)*x : *x;
    const bool fits = isfinite(rounded) && (rounded == *x || fabs(rounded) >= FLT_MIN);
    *x = rounded + 0.0;
    return fits;
}

bool hx_magnet_round(hx_magnet *magnet, hamexp_ieee format)
{
    bool fits = round_number(&magnet->gamma, format) && round_number(&magnet->pc, format);
    for (hx_parameter p = HX_L; p < HX_PARAMETERS && fits; p++)
        fits = round_number(magnet->of + p, format);
    return fits && magnet->gamma > 1;
}
