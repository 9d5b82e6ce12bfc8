#include "grade/standing.h"

hx_standing hx_standing_of(const hx_errors *errors, const hx_grading *grading,
                           const hx_demand *demand)
{
    const hamexp_grade grade = grading->grade;
    const bool misses_ulp = demand->ulp_limit >= 0 && errors->ulp > demand->ulp_limit;
    const bool misses_error = demand->error_limit >= 0 && errors->error > demand->error_limit;
    if (errors->non_finite || (demand->by_grade && grade == HAMEXP_WRONG))
        return HX_IS_WRONG;
    if (misses_ulp || misses_error)
        return HX_FALLS_SHORT;
    if (!demand->by_grade || grade <= demand->required)
        return HX_PASSES;
    if (grade != HAMEXP_INCONCLUSIVE || demand->required == HAMEXP_ROUNDED)
        return HX_FALLS_SHORT;
    const bool misses_entries = demand->required == HAMEXP_ENTRYWISE && grading->loss > 1;
    return misses_entries ? HX_FALLS_SHORT : HX_UNDECIDED_ROW;
}
