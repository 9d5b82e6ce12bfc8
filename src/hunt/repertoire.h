/* The elements that a code under test can be given. */
#ifndef HX_HUNT_REPERTOIRE_H
#define HX_HUNT_REPERTOIRE_H

#include "beam/lattice.h"

typedef struct {
    uint64_t keywords;             /* by hx_keyword_bit */
    bool has_columns;              /* which were named */
    bool is_barred[HX_PARAMETERS]; /* from differing from its default */
} hx_repertoire;

static inline uint64_t hx_keyword_bit(const hx_keyword *keyword)
{
    return UINT64_C(1) << (keyword - hx_keywords);
}

/* For a derivative, only those that have its parameter. */
bool hx_repertoire_has_keyword(const hx_repertoire *repertoire, const hx_keyword *keyword,
                               hx_derivative derivative);
bool hx_repertoire_has(const hx_repertoire *repertoire, const hx_magnet *magnet,
                       hx_derivative derivative);

/* With the defaults of its parameters, but L = 1 unless it is thin. */
hx_magnet hx_plain_magnet(const hx_keyword *keyword);

/* Whether its keyword has the parameter, and that is not the default. */
bool hx_magnet_has(const hx_magnet *magnet, hx_parameter parameter);

/* To nearest.  False if a number overflows or loses digits by underflow, or gamma becomes 1. */
bool hx_magnet_round(hx_magnet *magnet, hamexp_ieee format);

#endif
