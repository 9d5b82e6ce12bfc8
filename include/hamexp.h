/* hamexp: exp(F tau) and its Cayley-Hamilton coefficients, correctly rounded.
 *
 * Include this file only; it brings in GMP, MPFR, MPC and the parts below, which hold the
 * documentation.  Compile and link with `pkg-config --cflags --libs hamexp`.
 *
 * Conventions of the whole interface:
 *  - Outputs come first and the context last.  Matrices are indexed from 0 and stored by rows.
 *  - Arrays of mpq_t, mpfr_t and mpc_t are allocated and initialised by the caller.
 *  - A function that can fail returns a status.  Its outputs are then unspecified but valid, and
 *    an object that it was to create is NULL.
 *  - There is no global state.  Nothing is printed, the locale is not consulted, and MPFR's flags
 *    and exponent range and the floating-point environment are left as they were found.
 *  - Threads may share an object through const pointers.  A context or a solver serves one
 *    thread at a time.
 */
#ifndef HAMEXP_H
#define HAMEXP_H

#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <gmp.h>
#include <mpc.h>
#include <mpfr.h>

#ifdef __cplusplus
extern "C" {
#endif

#include "hamexp/base.h"

#include "hamexp/matrix.h"

#include "hamexp/solver.h"

#include "hamexp/files.h"

#include "hamexp/table.h"

#include "hamexp/analysis.h"

#include "hamexp/explain.h"

#include "hamexp/validate.h"

#include "hamexp/hunt.h"

#include "hamexp/beam.h"

#include "hamexp/function.h"

#include "hamexp/json.h"

#ifdef __cplusplus
}
#endif

#endif
