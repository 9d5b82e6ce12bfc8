/* The transfer matrices of a lattice.  docs/method.md says how they are rounded and judged. */
#include "beam/line.h"
#include "function/line.h"
#include "function/line_probe.h"
#include "function/truth.h"

typedef struct {
    /* The judge asks for two targets in turn, and a walk that starts again has far to go. */
    hx_line *last, *before;
    hx_line_probe *probes[HX_PROBES];
} walker;

static hamexp_status open_line(hamexp_solver *solver, hamexp_context *ctx)
{
    (void)ctx;
    solver->state = hx_array(1, sizeof(walker));
    return HAMEXP_OK;
}

static void close_line(void *state)
{
    walker *w = state;
    hx_line_free(w->last);
    hx_line_free(w->before);
    for (int k = 0; k < HX_PROBES; k++)
        hx_line_probe_free(w->probes[k]);
    flint_free(w);
}

static hx_line *line_for(walker *w, const hamexp_subject *subject, const hx_target *target,
                         slong row)
{
    if (hx_line_serves(w->last, target, row))
        return w->last;
    hx_line *line = w->before;
    if (!hx_line_serves(line, target, row)) {
        hx_line_free(line);
        line = hx_line_new(hx_course_of(subject, subject->function->view), target);
    }
    w->before = w->last;
    w->last = line;
    return line;
}

static hamexp_status round_line(hx_rounded *out, hamexp_solver *solver, const fmpq_t place,
                                const hx_request *request, hamexp_context *ctx)
{
    const hamexp_subject *subject = solver->subject;
    const size_t places = hamexp_subject_places(subject);
    if (!fmpz_is_one(fmpq_denref(place)) || fmpq_sgn(place) < 0 || fmpq_cmp_ui(place, places) >= 0)
        return hx_fail(ctx, HAMEXP_MISUSE, "a place of %s is a whole number from 0 to %zu",
                       subject->function->name, places - 1);
    const hx_target *target = request->targets ? request->targets : request->target;
    for (slong v = 1; request->targets && v < HX_MAP_ENTRIES; v++)
        if (!hx_target_equal(target, request->targets + v))
            return hx_fail(ctx, HAMEXP_MISUSE, "the values of a line must all have one precision");
    const slong row = hx_element_at(subject, place);
    hx_line *line = line_for(solver->state, subject, target, row);
    return hx_line_round(out, line, row, request->ternary, ctx);
}

static hamexp_status probe(arb_ptr changes, hx_truth *truth, slong index, hamexp_context *ctx)
{
    const hamexp_subject *subject = truth->solver->subject;
    walker *w = truth->solver->state;
    if (!w->probes[index])
        w->probes[index] =
            hx_line_probe_new(hx_course_of(subject, subject->function->view), index, ctx);
    return hx_line_probe_changes(changes, w->probes[index], hx_element_at(subject, truth->place),
                                 truth->values, ctx);
}

/* The transverse part of a derivative may be all but 0, and then has no digits of its own. */
bool hx_is_in_line_part(const hamexp_subject *subject, slong value, int part)
{
    const slong i = value / HX_COORDINATES;
    const slong j = value % HX_COORDINATES;
    if (part == HX_TRANSVERSE && !subject->lattice->derivative.is_on)
        return i < HX_T && j < HX_T;
    return hx_is_swapped(subject->convention) ? i != HX_PT || j != HX_T : i != HX_T || j != HX_PT;
}

const hx_naming hx_names_of_r = {.symbol = "R", .joint = "", .indices = 2, .base = 1};

/* No row of the table, since only a code's results can ask for it. */
static const hamexp_function ring = {.name = "ring",
                                     .words = "a ring: the one-turn map at each element",
                                     .naming = &hx_names_of_r,
                                     .axis = HX_ALONG_ELEMENTS,
                                     .view = HX_ONE_TURN,
                                     .open = open_line,
                                     .round = round_line,
                                     .close = close_line,
                                     .probe = probe,
                                     .has_defect = true,
                                     .part_count = HX_LINE_PARTS,
                                     .is_in_part = hx_is_in_line_part,
                                     .step = &hx_ring_step};

const hamexp_function hx_line_from_start = {.name = "line",
                                            .command = "line",
                                            .formula = "an element's matrix",
                                            .words =
                                                "a line: the matrix from the start to each element",
                                            .naming = &hx_names_of_r,
                                            .axis = HX_ALONG_ELEMENTS,
                                            .open = open_line,
                                            .round = round_line,
                                            .close = close_line,
                                            .probe = probe,
                                            .other_reading = &ring,
                                            .has_defect = true,
                                            .part_count = HX_LINE_PARTS,
                                            .is_in_part = hx_is_in_line_part,
                                            .step = &hx_line_step};

const hamexp_function hx_line_each = {.name = "line-each",
                                      .command = "line",
                                      .option = "each",
                                      .words = "each element's own matrix",
                                      .formula = "its matrix",
                                      .naming = &hx_names_of_r,
                                      .axis = HX_ALONG_ELEMENTS,
                                      .view = HX_OWN,
                                      .open = open_line,
                                      .round = round_line,
                                      .close = close_line,
                                      .probe = probe,
                                      .has_defect = true,
                                      .part_count = HX_LINE_PARTS,
                                      .is_in_part = hx_is_in_line_part};

const hamexp_function hx_line_end = {.name = "line-end",
                                     .command = "line",
                                     .option = "end",
                                     .naming = &hx_names_of_r,
                                     .axis = HX_NO_AXIS,
                                     .open = open_line,
                                     .round = round_line,
                                     .close = close_line};
