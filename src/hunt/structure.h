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

bool hx_draw_coin(const hx_dice *dice);

/* For which tau the exponential stays far from overflow, however large the norm. */
typedef enum { HX_GROWS, HX_BOUNDED_FORWARD, HX_BOUNDED } hx_growth;

typedef struct {
    void (*fill)(const hx_specimen *zero, const hx_dice *dice);
    bool is_hamiltonian;
    int least_order;
    hx_growth growth;
} hx_structure;

/* Dense and general; and dense and Hamiltonian. */
enum { HX_DENSE, HX_DENSE_HAMILTONIAN };

extern const hx_structure hx_structures[];
extern const slong hx_structure_count;

#endif
