/* A jet is a number with its slope: its derivative by the one amount that is varied.  Where nothing
 * is varied the slope is exactly 0, and costs no arithmetic. */
#ifndef HX_BEAM_JET_H
#define HX_BEAM_JET_H

#include "core/backend.h"

typedef struct {
    arb_t value, slope;
} hx_jet;

static inline void hx_jet_init(hx_jet *x)
{
    arb_init(x->value);
    arb_init(x->slope);
}

static inline void hx_jet_clear(hx_jet *x)
{
    arb_clear(x->value);
    arb_clear(x->slope);
}

static inline void hx_jet_swap(hx_jet *a, hx_jet *b)
{
    arb_swap(a->value, b->value);
    arb_swap(a->slope, b->slope);
}

static inline void hx_jet_mul_2exp(hx_jet *x, slong exponent)
{
    arb_mul_2exp_si(x->value, x->value, exponent);
    arb_mul_2exp_si(x->slope, x->slope, exponent);
}

/* sum += a b, where `sum` is neither. */
static inline void hx_jet_addmul(hx_jet *sum, const hx_jet *a, const hx_jet *b, slong prec)
{
    arb_addmul(sum->value, a->value, b->value, prec);
    if (!arb_is_zero(a->slope))
        arb_addmul(sum->slope, a->slope, b->value, prec);
    if (!arb_is_zero(b->slope))
        arb_addmul(sum->slope, a->value, b->slope, prec);
}

#endif
