/* A map is a matrix in the six coordinates of a beam.  One that has a slope, as in jet.h, holds it
 * in six more rows.  The maps of one call all have a slope, or none has. */
#ifndef HX_BEAM_MAP_H
#define HX_BEAM_MAP_H

#include "core/context.h"

typedef enum { HX_X, HX_PX, HX_Y, HX_PY, HX_T, HX_PT, HX_COORDINATES } hx_coordinate;

#define HX_MAP_ENTRIES ((slong)HX_COORDINATES * HX_COORDINATES)

static inline void hx_map_init(arb_mat_t map, bool has_slope)
{
    arb_mat_init(map, has_slope ? 2 * HX_COORDINATES : HX_COORDINATES, HX_COORDINATES);
}

static inline bool hx_map_has_slope(const arb_mat_t map)
{
    return arb_mat_nrows(map) > HX_COORDINATES;
}

/* Its entries, with those of the slope. */
static inline slong hx_map_size(const arb_mat_t map)
{
    return arb_mat_nrows(map) * HX_COORDINATES;
}

/* By rows, from 0; those of the slope come last. */
static inline arb_ptr hx_map_entry(const arb_mat_t map, slong index)
{
    return arb_mat_entry(map, index / HX_COORDINATES, index % HX_COORDINATES);
}

/* Of what was asked for: the slope, if there is one. */
static inline arb_ptr hx_map_result(const arb_mat_t map, slong index)
{
    return hx_map_entry(map, hx_map_size(map) - HX_MAP_ENTRIES + index);
}

/* a b, where `out` is neither.  It is quick for factors with many exact zeros. */
void hx_map_mul(arb_mat_t out, const arb_mat_t a, const arb_mat_t b, slong prec);

/* -J M^T J, which is the inverse of a symplectic M.  It is exact, and `out` is not `map`. */
void hx_symplectic_inverse(arb_mat_t out, const arb_mat_t map);

/* W M W^-1, for maps without a slope.  It is indeterminate if W is not seen to have an inverse.
 * `out` is neither. */
void hx_map_conjugate(arb_mat_t out, const arb_mat_t w, const arb_mat_t m, bool is_symplectic,
                      slong prec);

#endif
