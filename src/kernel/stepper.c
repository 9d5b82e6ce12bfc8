#include "kernel/stepper.h"

void hx_stepper_init(hx_stepper *stepper, const hx_clusters *clusters)
{
    *stepper = (hx_stepper){
        .clusters = clusters, .waves = _acb_vec_init(2 * clusters->count), .run = HX_STEPPER_RUN};
    stepper->steps = stepper->waves + clusters->count;
    fmpq_init(stepper->last);
    fmpq_init(stepper->distance);
    fmpq_init(stepper->jump);
    fmpq_init(stepper->scratch);
}

void hx_stepper_clear(hx_stepper *stepper)
{
    _acb_vec_clear(stepper->waves, 2 * stepper->clusters->count);
    fmpq_clear(stepper->last);
    fmpq_clear(stepper->distance);
    fmpq_clear(stepper->jump);
    fmpq_clear(stepper->scratch);
}

static void find_waves(acb_ptr waves, const hx_clusters *clusters, const fmpq_t tau, slong prec)
{
    arb_t t;
    arb_init(t);
    arb_set_fmpq(t, tau, prec);
    for (slong r = 0; r < clusters->count; r++)
        hx_root_wave(waves + r, clusters->list[r].root, t, prec);
    arb_clear(t);
}

/* Moves to tau.  Returns whether that is one step from the last.  A single jump, as to a thread's
 * next block, keeps the distance of a step; two equal ones replace it. */
static bool advance(hx_stepper *s, const fmpq_t tau)
{
    fmpq_sub(s->scratch, tau, s->last);
    fmpq_set(s->last, tau);
    if (fmpq_equal(s->scratch, s->distance))
        return true;
    if (s->run == 0 && fmpq_equal(s->scratch, s->jump)) {
        fmpq_swap(s->scratch, s->distance);
        s->step_prec = 0;
        return true;
    }
    fmpq_swap(s->scratch, s->jump);
    return false;
}

void hx_stepper_basis(arb_ptr basis, hx_stepper *stepper, const fmpq_t tau, slong prec)
{
    hx_stepper *s = stepper;
    const hx_clusters *clusters = s->clusters;
    const bool is_step = advance(s, tau);
    if (!is_step || s->run == HX_STEPPER_RUN) {
        find_waves(s->waves, clusters, tau, prec);
        s->run = 0;
    } else {
        s->run++;
        if (s->step_prec < prec) {
            find_waves(s->steps, clusters, s->distance, prec);
            s->step_prec = prec;
        }
        for (slong r = 0; r < clusters->count; r++)
            acb_mul(s->waves + r, s->waves + r, s->steps + r, prec);
    }
    for (slong r = 0; r < clusters->count; r++)
        basis = hx_root_terms(basis, clusters->list[r].root, s->waves + r, tau, prec);
}
