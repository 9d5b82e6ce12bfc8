#include "grade/standing.h"

hx_standing hx_standing_of(const hx_errors *errors, hamexp_grade grade, const hx_demand *demand)
{
    const bool misses_ulp = demand->ulp_limit >= 0 && errors->ulp > demand->ulp_limit;
    const bool misses_error = demand->error_limit >= 0 && errors->error > demand->error_limit;
    if (errors->non_finite || (demand->by_grade && grade == HAMEXP_WRONG))
        return HX_IS_WRONG;
    if (misses_ulp || misses_error)
        return HX_FALLS_SHORT;
    if (!demand->by_grade || grade <= demand->required)
        return HX_PASSES;
    return grade == HAMEXP_INCONCLUSIVE ? HX_UNDECIDED_ROW : HX_FALLS_SHORT;
}
