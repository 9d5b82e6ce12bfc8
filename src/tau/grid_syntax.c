#include "tau/grid_syntax.h"

#include "core/print.h"
#include "read/typed_number.h"

#include <float.h>

#define SPELLINGS "START:STOP:COUNT, START:STOP:step=H or START:STOP:log=COUNT"

/* A message repeats a field of at most so many bytes, and names a longer one: a rough choice. */
#define LONGEST_ECHO 40

typedef struct {
    hx_span first, second, third;
    int count; /* 4 stands for any more than 3 */
} fields;

static fields split(hx_span text)
{
    fields f = {.count = 0};
    hx_span *const places[] = {&f.first, &f.second, &f.third};
    for (; f.count < 3 && text.data; f.count++)
        *places[f.count] = hx_span_trim(hx_span_cut(&text, ':'));
    if (text.data)
        f.count++;
    return f;
}

hamexp_status hx_too_many_taus(hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_LIMIT, "more values of tau than the limit of 10^9");
}

typedef struct {
    char text[(size_t)3 * LONGEST_ECHO + sizeof "::step="];
} spelling;

/* Each of the three has been read as a number, so it is safe to print. */
static spelling step_spelling(hx_span start, hx_span stop, hx_span step)
{
    spelling s = {"START:STOP:step=H"};
    if (start.length <= LONGEST_ECHO && stop.length <= LONGEST_ECHO && step.length <= LONGEST_ECHO)
        snprintf(s.text, sizeof s.text, "%.*s:%.*s:step=%.*s", (int)start.length, start.data,
                 (int)stop.length, stop.data, (int)step.length, step.data);
    return s;
}

/* steps = (stop - start) / step.  False if the step is 0, or leads away from the stop. */
static bool count_steps(fmpq_t steps, const fmpq_t start, const fmpq_t stop, const fmpq_t step)
{
    if (fmpq_is_zero(step))
        return false;
    fmpq_sub(steps, stop, start);
    fmpq_div(steps, steps, step);
    return fmpq_sgn(steps) >= 0;
}

static bool is_whole(const fmpq_t x)
{
    return fmpz_is_one(fmpq_denref(x));
}

static hamexp_status set_step(hx_tau_grid *grid, const fmpq_t step, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    fmpq_t steps;
    fmpz_t whole;
    fmpq_init(steps);
    fmpz_init(whole);
    if (!count_steps(steps, grid->start, grid->stop, step))
        status = hx_fail(ctx, HAMEXP_BAD_INPUT,
                         "steps of %s do not lead from START to STOP; H must have the sign of "
                         "STOP - START, and not be 0",
                         hx_brief_of(step, DBL_DIG).text);
    fmpz_fdiv_q(whole, fmpq_numref(steps), fmpq_denref(steps));
    if (!status && fmpz_cmp_si(whole, HX_MAX_TAUS) >= 0)
        status = hx_too_many_taus(ctx);
    if (!status) {
        grid->count = fmpz_get_si(whole) + 1;
        fmpq_mul_fmpz(grid->stop, step, whole);
        fmpq_add(grid->stop, grid->stop, grid->start);
    }
    fmpq_clear(steps);
    fmpz_clear(whole);
    return status;
}

static hamexp_status set_count(hx_tau_grid *grid, const fmpq_t count, hx_span text,
                               hamexp_context *ctx)
{
    const slong least = fmpq_equal(grid->start, grid->stop) ? 1 : 2;
    if (!is_whole(count) || fmpz_cmp_si(fmpq_numref(count), least) < 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "a grid is START:STOP:%sCOUNT with both ends included, so its COUNT is a "
                       "whole number from 2 up, not %s",
                       grid->spacing == HX_GEOMETRIC_GRID ? "log=" : "", hx_quote(text).text);
    if (fmpz_cmp_si(fmpq_numref(count), HX_MAX_TAUS) > 0)
        return hx_too_many_taus(ctx);
    grid->count = fmpz_get_si(fmpq_numref(count));
    return HAMEXP_OK;
}

/* Where three numbers are no grid but a range of MATLAB's, the refusal says how to spell that. */
static void suggest_step(const hx_tau_grid *grid, const fmpq_t third, const fields *f,
                         hamexp_context *ctx)
{
    fmpq_t steps;
    fmpq_init(steps);
    if (count_steps(steps, grid->start, third, grid->stop))
        hx_set_message(ctx,
                       "a grid is START:STOP:COUNT with both ends included, and %s is no COUNT for "
                       "it; for MATLAB's START:STEP:STOP write %s",
                       hx_quote(f->third).text, step_spelling(f->first, f->third, f->second).text);
    fmpq_clear(steps);
}

/* The third field, once the ends are known. */
static hamexp_status read_spacing(hx_tau_grid *grid, const fields *f, hamexp_context *ctx)
{
    hx_span value = f->third, key = {"", 0};
    if (hx_span_contains(value, "="))
        key = hx_span_trim(hx_span_cut(&value, '='));
    const bool plain = value.data == f->third.data;
    if (!plain && !hx_span_is(key, "step") && !hx_span_is(key, "log"))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s is unknown; a grid is " SPELLINGS,
                       hx_quote(f->third).text);
    grid->spacing = hx_span_is(key, "log") ? HX_GEOMETRIC_GRID : HX_LINEAR_GRID;
    if (grid->spacing == HX_GEOMETRIC_GRID && fmpq_sgn(grid->start) * fmpq_sgn(grid->stop) <= 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "the ends of a geometric grid are values of tau, of one sign and not 0, as "
                       "in 1e-3:1e3:log=7");
    fmpq_t number;
    fmpq_init(number);
    hamexp_status status = hx_parse_typed_real(number, value, 0, ctx);
    if (status) {
        hx_locate(ctx, "%s", hx_span_is(key, "step") ? "the step" : "the COUNT of the grid");
    } else if (hx_span_is(key, "step")) {
        status = set_step(grid, number, ctx);
    } else {
        status = set_count(grid, number, value, ctx);
        if (status == HAMEXP_BAD_INPUT && plain)
            suggest_step(grid, number, f, ctx);
    }
    fmpq_clear(number);
    return status;
}

hamexp_status hx_parse_tau_grid(hx_tau_grid *grid, hx_span text, unsigned flags,
                                hamexp_context *ctx)
{
    const fields f = split(text);
    if (f.count < 2 || f.count > 3 || hx_span_contains(text, ","))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a grid is " SPELLINGS ", and stands alone");
    hamexp_status status = hx_parse_typed_real(grid->start, f.first, flags, ctx);
    if (!status)
        status = hx_parse_typed_real(grid->stop, f.second, flags, ctx);
    if (status)
        return status;
    if (f.count == 2) {
        const char *step = fmpq_cmp(grid->start, grid->stop) > 0 ? "-1" : "1";
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a grid is " SPELLINGS "; for whole steps write %s",
                       step_spelling(f.first, f.second, hx_span_of(step)).text);
    }
    status = read_spacing(grid, &f, ctx);
    if (!status)
        hx_tau_grid_prepare(grid);
    return status;
}

/* Whether the points are a finite decimal apart, as when their COUNT was chosen with care. */
static bool has_round_spacing(const hx_tau_grid *grid)
{
    hx_text unused = {0};
    fmpq_t spacing;
    fmpq_init(spacing);
    fmpq_set_fmpz_frac(spacing, grid->terms + 1, grid->terms + 2);
    const bool round = hx_print_finite_decimal(&unused, spacing);
    fmpq_clear(spacing);
    hx_text_clear(&unused);
    return round;
}

/* MATLAB would take the grid's STOP as its step, and make `steps` of them.  The signs that this
 * was meant are: equal ends (1:1:5); a step below 1 (0:0.3:10); and a step that just reaches the
 * third number, if it is a fraction (0:2.5:10) or the grid's own spacing is awkward (0:2:10). */
static bool looks_like_range(const hx_tau_grid *grid, const fmpq_t steps)
{
    const fmpq *step = grid->stop;
    const slong surely_a_count = 1000000; /* a rough choice: few runs go on to so large a tau */
    if (fmpq_cmp_ui(steps, 1) < 0 || grid->count >= surely_a_count)
        return false;
    if (fmpq_equal(grid->start, step))
        return true;
    if (grid->count % 10 == 1) /* 11, 51 or 101 is chosen as a count, and seldom as an end */
        return false;
    if (fmpz_cmpabs(fmpq_numref(step), fmpq_denref(step)) < 0)
        return true;
    return is_whole(steps) && !fmpq_is_one(steps) && (!is_whole(step) || !has_round_spacing(grid));
}

/* 0.5-100 is a number as Fortran prints it, and a range as people write it. */
static void note_dashed_range(hx_span text, const hamexp_context *ctx)
{
    text = hx_span_trim(text);
    if (hx_is_number(text, 0) && !hx_is_number(text, HX_IN_CODE))
        hx_note(ctx,
                "--tau: %s is one number, with an exponent as Fortran prints it; for a range write "
                "START:STOP:COUNT",
                hx_quote(text).text);
}

static void note_matlab_range(const hx_tau_grid *grid, hx_span text, const hamexp_context *ctx)
{
    if (grid->spacing != HX_LINEAR_GRID || hx_span_contains(text, "="))
        return;
    const fields f = split(text);
    fmpq_t third, steps;
    fmpq_init(third);
    fmpq_init(steps);
    fmpq_set_si(third, grid->count, 1);
    if (count_steps(steps, grid->start, third, grid->stop) && looks_like_range(grid, steps))
        hx_note(ctx,
                "--tau: %s is START:STOP:COUNT, so %ld points that end at %s; for MATLAB's "
                "START:STEP:STOP write %s",
                hx_quote(text).text, grid->count, hx_brief_of(grid->stop, DBL_DIG).text,
                step_spelling(f.first, f.third, f.second).text);
    fmpq_clear(third);
    fmpq_clear(steps);
}

void hx_note_doubtful_range(const hx_tau_grid *grid, hx_span text, const hamexp_context *ctx)
{
    note_dashed_range(text, ctx);
    note_matlab_range(grid, text, ctx);
}
