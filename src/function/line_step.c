/* What a row of a line should be, given the code's own matrix R in the row before: E R, for the
 * true matrix E of its element; or in a ring, E R E^-1.  So a step is judged as a row is, and a
 * wrong element spoils only its own. */
#include "function/line.h"
#include "function/line_probe.h"
#include "function/truth.h"

typedef struct {
    hx_walk *own;
    hx_walk *whole; /* for a derivative, of which the code gives only the slope */
    arb_mat_t before, after;
    hx_line_probe *probes[HX_PROBES];
} stepper;

static hamexp_status open_step(hamexp_solver *solver, hamexp_context *ctx)
{
    const hamexp_subject *subject = solver->subject;
    const bool has_slope = subject->lattice->derivative.is_on;
    stepper *s = hx_array(1, sizeof *s);
    s->own = hx_walk_new(hx_course_of(subject, HX_OWN), HX_MEASURE_BITS, ctx);
    if (has_slope)
        s->whole = hx_walk_new(hx_course_of(subject, HX_FROM_START), HX_MEASURE_BITS, ctx);
    hx_map_init(s->before, has_slope);
    hx_map_init(s->after, has_slope);
    solver->state = s;
    return HAMEXP_OK;
}

static void close_step(void *state)
{
    stepper *s = state;
    hx_walk_free(s->own);
    hx_walk_free(s->whole);
    arb_mat_clear(s->before);
    arb_mat_clear(s->after);
    for (int k = 0; k < HX_PROBES; k++)
        hx_line_probe_free(s->probes[k]);
    flint_free(s);
}

static hamexp_status find_before(stepper *s, const hamexp_subject *subject, slong row,
                                 hamexp_context *ctx)
{
    const slong previous = hx_row_before(subject, row);
    arb_mat_one(s->before);
    if (previous < 0)
        return HAMEXP_OK;
    if (s->whole) {
        const arb_mat_struct *whole = NULL;
        const hamexp_status status = hx_walk_to(&whole, s->whole, previous, ctx);
        if (status)
            return status;
        arb_mat_set(s->before, whole);
    }
    for (slong k = 0; k < HX_MAP_ENTRIES; k++)
        arb_set_d(hx_map_result(s->before, k), subject->claims[previous * HX_MAP_ENTRIES + k]);
    return HAMEXP_OK;
}

/* These values only share out the blame for a failure, so midpoints serve.  One that is lost in its
 * ball, or beyond the range of doubles, is taken for 0. */
static hamexp_status round_step(hx_rounded *out, hamexp_solver *solver, const fmpq_t place,
                                const hx_request *request, hamexp_context *ctx)
{
    enum { BEYOND_DOUBLES = 2048 };
    const hamexp_subject *subject = solver->subject;
    const slong row = hx_element_at(subject, place);
    stepper *s = solver->state;
    const arb_mat_struct *own = NULL;
    hamexp_status status = find_before(s, subject, row, ctx);
    if (!status)
        status = hx_walk_to(&own, s->own, row, ctx);
    if (status)
        return status;
    hx_carry(s->after, own, s->before, subject->function->view);
    for (slong k = 0; k < HX_MAP_ENTRIES; k++) {
        arb_ptr x = hx_map_result(s->after, k);
        if (!arb_is_nonzero(x) || arf_cmpabs_2exp_si(arb_midref(x), BEYOND_DOUBLES) > 0)
            arb_zero(x);
        arb_get_mid_arb(x, x);
        hx_round_ball(out + k, x, request->target, false);
    }
    return HAMEXP_OK;
}

static hamexp_status probe(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx)
{
    const hamexp_subject *subject = truth->solver->subject;
    stepper *s = truth->solver->state;
    if (!s->probes[index])
        s->probes[index] =
            hx_line_probe_new(hx_course_of(subject, subject->function->view), index, ctx);
    return hx_line_probe_step(changes, s->probes[index], hx_element_at(subject, truth->place),
                              s->before, truth->values, ctx);
}

const hamexp_function hx_line_step = {.name = "step",
                                      .naming = &hx_names_of_r,
                                      .axis = HX_ALONG_ELEMENTS,
                                      .view = HX_FROM_START,
                                      .open = open_step,
                                      .round = round_step,
                                      .close = close_step,
                                      .probe = probe,
                                      .part_count = HX_LINE_PARTS,
                                      .is_in_part = hx_is_in_line_part};

const hamexp_function hx_ring_step = {.name = "step",
                                      .naming = &hx_names_of_r,
                                      .axis = HX_ALONG_ELEMENTS,
                                      .view = HX_ONE_TURN,
                                      .open = open_step,
                                      .round = round_step,
                                      .close = close_step,
                                      .probe = probe,
                                      .part_count = HX_LINE_PARTS,
                                      .is_in_part = hx_is_in_line_part};
