/* The transfer matrices of a lattice.  docs/method.md says how they are rounded and judged. */
#include "beam/line.h"
#include "function/line_blame.h"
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
        line = hx_line_new(subject->lattice, subject->function->view, target);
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
        w->probes[index] = hx_line_probe_new(subject->lattice, subject->function->view, index, ctx);
    return hx_line_probe_changes(changes, w->probes[index], hx_element_at(subject, truth->place),
                                 truth->values, ctx);
}

/* In a slow beam R56 dwarfs the other entries, and the last digit of gamma moves it far.  So a norm
 * of the whole would hide any error in them. */
enum { WITHOUT_R56 = 1, TRANSVERSE, PART_COUNT = TRANSVERSE };

static bool is_in_part(slong value, int part)
{
    const slong i = value / HX_COORDINATES, j = value % HX_COORDINATES;
    if (part == TRANSVERSE)
        return i < HX_T && j < HX_T;
    return i != HX_T || j != HX_PT;
}

static const hx_naming names = {.symbol = "R", .joint = "", .indices = 2, .base = 1};

/* No row of the table, since only a code's results can ask for it. */
static const hamexp_function ring = {.name = "ring",
                                     .words = "a ring: the one-turn map at each element",
                                     .naming = &names,
                                     .axis = HX_ALONG_ELEMENTS,
                                     .view = HX_ONE_TURN,
                                     .open = open_line,
                                     .round = round_line,
                                     .close = close_line,
                                     .probe = probe,
                                     .has_defect = true,
                                     .part_count = PART_COUNT,
                                     .is_in_part = is_in_part,
                                     .blame = hx_blame_element};

const hamexp_function hx_line_from_start = {.name = "line",
                                            .command = "line",
                                            .words =
                                                "a line: the matrix from the start to each element",
                                            .naming = &names,
                                            .axis = HX_ALONG_ELEMENTS,
                                            .open = open_line,
                                            .round = round_line,
                                            .close = close_line,
                                            .probe = probe,
                                            .other_reading = &ring,
                                            .has_defect = true,
                                            .part_count = PART_COUNT,
                                            .is_in_part = is_in_part,
                                            .blame = hx_blame_element};

const hamexp_function hx_line_each = {.name = "line-each",
                                      .command = "line",
                                      .option = "each",
                                      .naming = &names,
                                      .axis = HX_ALONG_ELEMENTS,
                                      .view = HX_OWN,
                                      .open = open_line,
                                      .round = round_line,
                                      .close = close_line};

const hamexp_function hx_line_end = {.name = "line-end",
                                     .command = "line",
                                     .option = "end",
                                     .naming = &names,
                                     .axis = HX_NO_AXIS,
                                     .open = open_line,
                                     .round = round_line,
                                     .close = close_line};
