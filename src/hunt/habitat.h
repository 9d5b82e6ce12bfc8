/* Where a fault lives, so that it is reported once.  All of this is heuristic: it decides only
 * which faulty problems are shown. */
#ifndef HX_HUNT_HABITAT_H
#define HX_HUNT_HABITAT_H

#include "hunt/specimen.h"

typedef struct hx_referee hx_referee;

/* What a matrix or a bend has that a code may treat apart; the first that applies. */
typedef enum {
    HX_TRIANGULAR,
    HX_MARKOV,
    HX_CLOSE_EIGENVALUES,
    HX_BALANCED,

    HX_NO_TRAIT
} hx_trait;

typedef struct {
    hx_symptom symptom;
    double least_norm, most_norm; /* between which multiples of the problem fail */
    double tau;                   /* if the fault needs it; otherwise 1 */
    unsigned grid;                /* what it needs of a grid; 0 if one that rises from 0 has it */
    bool needs_structure;         /* dense matrices of that norm do not fail */
    hx_trait trait;
    hx_magnet magnet; /* whose parameters the fault of an element needs */
} hx_habitat;

/* Sets its two norms, in any space. */
hamexp_status hx_habitat_scan(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee);

/* Whether they come near to this range. */
bool hx_habitat_meets_norms(const hx_habitat *habitat, double least, double most);

/* The rest is for matrices.  From experiments around a problem that has been shrunk. */
hamexp_status hx_habitat_find(hx_habitat *habitat, const hx_specimen *s, hx_referee *referee,
                              uint64_t *seed);

hx_trait hx_trait_of(const hx_specimen *s);

/* Whether a faulty problem with this trait seems to have that fault. */
bool hx_habitat_holds(const hx_habitat *habitat, const hx_specimen *s, hx_trait trait);

/* Whether b seems to be a habitat of the fault that is known from a. */
bool hx_habitats_meet(const hx_habitat *a, const hx_habitat *b);

#endif
