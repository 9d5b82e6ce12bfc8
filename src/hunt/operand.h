/* What a problem has beside F and one tau: an operand, or a grid. */
#ifndef HX_HUNT_OPERAND_H
#define HX_HUNT_OPERAND_H

#include "hunt/structure.h"

/* Gives the specimen the operand that a code for this function is tested on, if any. */
void hx_draw_operand(hx_specimen *s, const hamexp_function *function, const hx_dice *dice);

/* Replaces its tau by a grid, at about the same norm of F tau. */
void hx_draw_grid(hx_specimen *s, const hx_dice *dice);

#endif
