#include "tau/taus.h"

#include "core/ieee.h"
#include "read/typed_number.h"
#include "tau/grid_syntax.h"

#include <math.h>

void hx_taus_init(hx_taus *taus)
{
    *taus = (hx_taus){.input = HX_INPUT_EXACT, .all_doubles = true};
    fmpq_init(taus->least);
    fmpq_init(taus->greatest);
    hx_tau_grid_init(&taus->grid);
}

void hx_taus_clear(hx_taus *taus)
{
    fmpq_clear(taus->least);
    fmpq_clear(taus->greatest);
    hx_tau_grid_clear(&taus->grid);
    hx_tau_list_clear(&taus->list);
}

static bool is_grid(const hx_taus *taus)
{
    return taus->grid.spacing != HX_NO_GRID;
}

static void widen_range(hx_taus *taus, const fmpq_t tau)
{
    if (fmpq_cmp(tau, taus->least) < 0)
        fmpq_set(taus->least, tau);
    if (fmpq_cmp(tau, taus->greatest) > 0)
        fmpq_set(taus->greatest, tau);
}

/* Takes account of a tau that is already rounded. */
static void admit(hx_taus *taus, const fmpq_t tau)
{
    widen_range(taus, tau);
    if (!hx_is_double(tau))
        taus->all_doubles = false;
}

static hamexp_status count_one_more(hx_taus *taus, hamexp_context *ctx)
{
    if (taus->count == HX_MAX_TAUS)
        return hx_too_many_taus(ctx);
    taus->count++;
    return HAMEXP_OK;
}

hamexp_status hx_taus_add(hx_taus *taus, hx_span number, hamexp_context *ctx)
{
    fmpq_t tau;
    fmpq_init(tau);
    hamexp_status status = hx_parse_typed_real(tau, number, taus->flags, ctx);
    if (!status)
        status = hx_round_input(tau, taus->input, ctx);
    if (!status)
        status = count_one_more(taus, ctx);
    if (!status) {
        admit(taus, tau);
        if (hx_is_double(tau))
            status = hx_tau_list_add_double(&taus->list, hx_nearest_double(tau), ctx);
        else
            status = hx_tau_list_add_text(&taus->list, hx_span_trim(number), ctx);
    }
    fmpq_clear(tau);
    return status;
}

static hamexp_status round_to_single(double *tau, hamexp_context *ctx)
{
    fmpq_t exact;
    fmpq_init(exact);
    hx_fmpq_set_double(exact, *tau);
    const hamexp_status status = hx_round_input(exact, HX_INPUT_BINARY32, ctx);
    *tau = hx_nearest_double(exact);
    fmpq_clear(exact);
    return status;
}

hamexp_status hx_taus_add_double(hx_taus *taus, double tau, hamexp_context *ctx)
{
    if (!isfinite(tau))
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "NaN and infinity have no exact value");
    hamexp_status status = count_one_more(taus, ctx);
    if (!status && taus->input == HX_INPUT_BINARY32)
        status = round_to_single(&tau, ctx);
    if (status)
        return status;
    taus->lowest = fmin(taus->lowest, tau);
    taus->highest = fmax(taus->highest, tau);
    return hx_tau_list_add_double(&taus->list, tau + 0.0, ctx); /* a tau of -0 is 0 */
}

static hamexp_status grid_tau(fmpq_t tau, const hx_taus *taus, slong index, hamexp_context *ctx)
{
    double quick = 0;
    if (taus->input == HX_INPUT_BINARY64 && hx_tau_grid_quick_double(&quick, &taus->grid, index)) {
        hx_fmpq_set_double(tau, quick);
        return HAMEXP_OK;
    }
    const hamexp_status status = hx_tau_grid_point(tau, &taus->grid, index, ctx);
    return status ? status : hx_round_input(tau, taus->input, ctx);
}

/* The points at and beside the ends span the range.  Being the largest, and of both parities, they
 * are also the likeliest to be no doubles. */
static hamexp_status sample_grid(hx_taus *taus, hamexp_context *ctx)
{
    const slong samples[] = {0, 1, 2, taus->count - 3, taus->count - 2, taus->count - 1};
    hamexp_status status = HAMEXP_OK;
    fmpq_t tau;
    fmpq_init(tau);
    for (size_t i = 0; i < sizeof samples / sizeof *samples && !status; i++) {
        if (samples[i] < 0 || samples[i] >= taus->count)
            continue;
        status = grid_tau(tau, taus, samples[i], ctx);
        admit(taus, tau);
    }
    fmpq_clear(tau);
    return status;
}

static hamexp_status parse_grid(hx_taus *taus, hx_span text, hamexp_context *ctx)
{
    if (taus->count > 0)
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "a grid stands alone, without other tau");
    const hamexp_status status = hx_parse_tau_grid(&taus->grid, text, taus->flags, ctx);
    if (status)
        return status;
    taus->count = taus->grid.count;
    return sample_grid(taus, ctx);
}

/* Whether the text starts like the 000 of 1,000. */
static bool is_padded(hx_span text)
{
    return hx_span_starts(text, "0") && hx_span_skip(&text, HX_DIGITS) > 1;
}

/* Whether two items are one number, such as 1,000 or 0,001, and not a list such as 00,05. */
static bool are_one_number(hx_span before, hx_span after)
{
    before = hx_span_trim(before);
    hx_span_skip(&before, "+-");
    return is_padded(after) && !is_padded(before) && hx_span_skip(&before, HX_DIGITS) > 0 &&
           before.length == 0;
}

static hamexp_status parse_list(hx_taus *taus, hx_span text, char separator, hamexp_context *ctx)
{
    hamexp_status status = HAMEXP_OK;
    while (text.data && !status) {
        const hx_span rest = text, item = hx_span_cut(&text, separator);
        if (separator == ',' && are_one_number(item, text))
            return hx_fail(ctx, HAMEXP_BAD_INPUT,
                           "the first comma in %s would end a number; use a decimal point, and no "
                           "thousands separator",
                           hx_quote(hx_span_trim(rest)).text);
        status = hx_taus_add(taus, item, ctx);
    }
    return status;
}

/* One kind of separator serves throughout, so that [1,5 2,5] and [1 2; 3 4] are refused. */
static hamexp_status parse_bracketed(hx_taus *taus, hx_span text, hamexp_context *ctx)
{
    if (text.data[text.length - 1] != ']')
        return hx_fail(ctx, HAMEXP_BAD_INPUT, "%s must end with the bracket that closes the list",
                       hx_quote(text).text);
    hx_span inside = hx_span_trim((hx_span){text.data + 1, text.length - 2});
    if (hx_span_contains(inside, ":"))
        return hx_fail(ctx, HAMEXP_BAD_INPUT,
                       "a grid has no brackets; for MATLAB's [START:STEP:STOP] write "
                       "START:STOP:step=H");
    if (hx_span_contains(inside, ","))
        return parse_list(taus, inside, ',', ctx);
    if (hx_span_contains(inside, ";"))
        return parse_list(taus, inside, ';', ctx);
    hamexp_status status;
    do
        status = hx_taus_add(taus, hx_span_word(&inside), ctx);
    while (!status && inside.length > 0);
    return status;
}

hamexp_status hx_taus_parse(hx_taus *taus, hx_span text, hamexp_context *ctx)
{
    text = hx_span_trim(text);
    if (!is_grid(taus) && hx_span_starts(text, "["))
        return parse_bracketed(taus, text, ctx);
    if (is_grid(taus) || hx_span_contains(text, ":"))
        return parse_grid(taus, text, ctx);
    return parse_list(taus, text, ',', ctx);
}

void hx_taus_count_up(hx_taus *taus, slong count)
{
    taus->count = count;
    taus->grid.spacing = HX_LINEAR_GRID;
    taus->grid.count = count;
    fmpq_set_si(taus->grid.stop, count - 1, 1);
    hx_tau_grid_prepare(&taus->grid);
}

hamexp_status hx_taus_rewind(hx_taus *taus, hamexp_context *ctx)
{
    fmpq_t end;
    fmpq_init(end);
    hx_fmpq_set_double(end, taus->lowest);
    widen_range(taus, end);
    hx_fmpq_set_double(end, taus->highest);
    widen_range(taus, end);
    fmpq_clear(end);
    taus->index = 0;
    return hx_tau_list_rewind(&taus->list, ctx);
}

hamexp_status hx_taus_next(fmpq_t tau, hx_taus *taus, hamexp_context *ctx)
{
    if (is_grid(taus))
        return grid_tau(tau, taus, taus->index++, ctx);
    return hx_tau_list_next(tau, &taus->list, taus->flags, ctx);
}

bool hx_taus_are_doubles(const hx_taus *taus)
{
    return hx_input_is_rounded(taus->input) || (taus->all_doubles && !is_grid(taus));
}

hamexp_status hx_taus_next_double(double *tau, hx_taus *taus, hamexp_context *ctx)
{
    if (!is_grid(taus))
        return hx_tau_list_next_double(tau, &taus->list, ctx);
    const slong index = taus->index++;
    if (taus->input == HX_INPUT_BINARY64 && hx_tau_grid_quick_double(tau, &taus->grid, index))
        return HAMEXP_OK;
    fmpq_t exact;
    fmpq_init(exact);
    const hamexp_status status = grid_tau(exact, taus, index, ctx);
    *tau = hx_nearest_double(exact);
    fmpq_clear(exact);
    return status;
}
