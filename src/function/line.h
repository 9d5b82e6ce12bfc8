/* What the functions of a lattice share. */
#ifndef HX_FUNCTION_LINE_H
#define HX_FUNCTION_LINE_H

#include "function/function.h"

/* In a slow beam R56 dwarfs the other entries, and the last digit of gamma moves it far.  So a norm
 * of the whole would hide any error in them. */
enum { HX_WITHOUT_R56 = 1, HX_TRANSVERSE, HX_LINE_PARTS = HX_TRANSVERSE };
bool hx_is_in_line_part(const hamexp_subject *subject, slong value, int part);

extern const hx_naming hx_names_of_r;

/* line_step.c */
extern const hamexp_function hx_line_step, hx_ring_step;

#endif
