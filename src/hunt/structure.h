/* The kinds of matrix that a search draws, each with entries of about the size 1. */
#ifndef HX_HUNT_STRUCTURE_H
#define HX_HUNT_STRUCTURE_H

#include "hunt/specimen.h"

typedef struct {
    uint64_t *seed;
    slong bits; /* of the code's significand, which bound the gaps */
} hx_dice;

/* From 2^least to 2^most, evenly in the logarithm but for a factor of 2. */
double hx_draw_size(const hx_dice *dice, slong least, slong most);

/* From -1 to 1. */
double hx_draw_uniform(const hx_dice *dice);

bool hx_draw_coin(const hx_dice *dice);

/* A relative gap, from 1/8 down to an ulp; one in four is a few ulps, or 0. */
double hx_draw_gap(const hx_dice *dice);

static inline hx_dice hx_dice_for(const hx_domain *domain, uint64_t *seed)
{
    return (hx_dice){seed, hx_ieee_target(domain->format, MPFR_RNDN).digits};
}

/* The double nearest to pi. */
#define HX_PI 0x1.921fb54442d18p+1

/* For which tau the exponential stays far from overflow, however large the norm. */
typedef enum {
    HX_GROWS,
    HX_BOUNDED_FORWARD,
    HX_BOUNDED,
    HX_HALF_TURN /* and its norm is as it should be */
} hx_growth;

typedef struct {
    void (*fill)(const hx_specimen *zero, const hx_dice *dice);
    hx_matrix_class matrix_class; /* the narrowest */
    int least_order;
    hx_growth growth;
    bool is_complex; /* it fills both parts; any other fills one */
} hx_structure;

extern const hx_structure hx_structures[];

/* A search for real exponentials of any class draws from the first few alone, and has always done
 * so. */
extern const slong hx_structure_count, hx_usual_structure_count;

/* The first of a class, which is dense. */
const hx_structure *hx_dense_structure(const hx_domain *domain);

/* Whether the domain has matrices of this structure. */
bool hx_structure_suits(const hx_structure *structure, const hx_domain *domain);

/* Both parts of a zero matrix, if it has two. */
void hx_structure_fill(const hx_specimen *zero, const hx_structure *structure, const hx_dice *dice);

#endif
