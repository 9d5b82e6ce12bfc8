/* The fifth and sixth coordinates, in which codes differ.  docs/beam.md lists them. */
#ifndef HX_BEAM_CONVENTION_H
#define HX_BEAM_CONVENTION_H

#include "beam/lattice.h"

/* Where two codes agree, the second comes after the last that differs. */
typedef enum {
    HX_MADX,
    HX_OCELOT,
    HX_IMPACTX,
    HX_BMAD,
    HX_ELEGANT,
    HX_AT,
    HX_CONVENTIONS,
    HX_CHEETAH = HX_CONVENTIONS,
    HX_XSUITE
} hx_convention;

/* It ends with NULL. */
extern const char *const hx_convention_names[];

/* Whether the distance leaves out the effect of the speed; and whether it comes last. */
bool hx_is_by_path(hx_convention convention);
bool hx_is_swapped(hx_convention convention);

/* That in which the maps are symplectic. */
hamexp_form hx_convention_form(hx_convention convention);

/* HAMEXP_BAD_INPUT for a path, if an element has timing. */
hamexp_status hx_admit_convention(const hamexp_lattice *lattice, hx_convention convention,
                                  hamexp_context *ctx);

/* From MAD-X's coordinates; for a path, from a t that is without the effect of the speed.  `out` is
 * not `map`. */
void hx_convert(arb_mat_t out, const arb_mat_t map, hx_convention convention, const fmpq_t gamma,
                slong prec);

#endif
