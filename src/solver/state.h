/* What a solver keeps from one tau to the next. */
#ifndef HX_SOLVER_STATE_H
#define HX_SOLVER_STATE_H

#include "solver/exact.h"
#include "solver/expansion.h"
#include "solver/series.h"
#include "solver/spectral.h"
#include "solver/zeros.h"

struct hx_solver {
    hx_system system;
    hx_exact exact;
    hx_spectral spectral;
    hx_expansion expansion; /* a view of the three above */
    hx_series series;
    hx_vanishing *vanishing; /* by value */

    /* By route: what the last tau lost.  The next starts there. */
    slong lost_bits[HAMEXP_SERIES + 1];
    double rent_paid; /* the estimated time that the direct and the series route have had */
    slong taus_ahead; /* see hx_solver_expect */
    slong taus_done;
    slong handed_over;
};

#endif
