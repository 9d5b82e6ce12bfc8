/* From options to the report of `study`. */
#include "explain/study.h"
#include "command/options.h"
#include "core/guard.h"
#include "tau/file.h"

#include <float.h>
#include <limits.h>

/* Those of binary32, binary64, x87's extended format and binary128. */
static const hx_precision usual_precisions[] = {
    {24, {"'24'"}}, {53, {"'53'"}}, {64, {"'64'"}}, {113, {"'113'"}}};

static hamexp_status list_precisions(hx_study_settings *out, const hamexp_options *options,
                                     hamexp_context *ctx)
{
    const hx_precision *given = usual_precisions;
    out->precision_count = sizeof usual_precisions / sizeof *usual_precisions;
    if (options->precisions) {
        given = options->precisions;
        out->precision_count = options->precision_count;
    }
    const slong limit = hx_max_bits(ctx, hx_digit_bits(HAMEXP_MAX_DIGITS));
    out->precisions = hx_array(out->precision_count, sizeof *out->precisions);
    for (slong i = 0; i < out->precision_count; i++) {
        if (given[i].bits > (uint64_t)limit)
            return hx_fail(ctx, HAMEXP_LIMIT, "--precision: %s is above the limit of %ld bits",
                           given[i].quoted.text, limit);
        out->precisions[i] = (slong)given[i].bits;
    }
    return HAMEXP_OK;
}

/* Goes once through the sequence, and holds the size of its values against the memory limit. */
static hamexp_status require_room(hx_taus *taus, hamexp_context *ctx)
{
    static const char what[] = "the list of tau";
    double bytes = (double)taus->count * sizeof(fmpq);
    hamexp_status status = hx_require_memory(ctx, bytes, what);
    fmpq_t tau;
    fmpq_init(tau);
    for (slong k = 0; k < taus->count && !status; k++) {
        status = hx_taus_next(tau, taus, ctx);
        bytes += (double)hx_length(tau) / CHAR_BIT;
        if (!status)
            status = hx_poll(ctx);
    }
    fmpq_clear(tau);
    if (!status)
        status = hx_require_memory(ctx, bytes, what);
    return status ? status : hx_taus_rewind(taus, ctx);
}

static hamexp_status list_taus(hx_study_settings *out, const hamexp_options *options,
                               hamexp_context *ctx)
{
    hx_taus taus;
    hx_taus_init(&taus);
    taus.input = options->input;
    hamexp_status status = hx_taus_load(&taus, options->tau, ctx);
    if (!status)
        status = require_room(&taus, ctx);
    if (!status && taus.count > 0) {
        out->tau_count = taus.count;
        out->taus = _fmpq_vec_init(taus.count);
    }
    for (slong k = 0; k < out->tau_count && !status; k++) {
        status = hx_taus_next(out->taus + k, &taus, ctx);
        if (!status)
            status = hx_poll(ctx);
    }
    hx_taus_clear(&taus);
    return status;
}

static hamexp_status write_study(FILE *stream, const hamexp_matrix *matrix,
                                 const hx_study_settings *settings, bool json, hamexp_context *ctx)
{
    hx_study study;
    hx_text text = {0};
    const hamexp_status status = hx_study_init(&study, matrix, settings, ctx);
    if (!status && json)
        hx_print_study_json(&text, &study);
    else if (!status)
        hx_print_study_text(&text, &study);
    hx_study_clear(&study);
    return hx_text_finish(&text, stream, status, ctx);
}

hamexp_status hamexp_write_study(FILE *stream, const hamexp_matrix *matrix,
                                 const hamexp_options *options, hamexp_context *ctx)
{
    if (!stream || !hx_is_square(matrix))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    options = hx_options(options);
    /* The JSON has no advice, so none is sought for it. */
    hx_study_settings given = {.form = options->form,
                               .digits = options->json ? 0 : hx_digits(options, DBL_DIG)};
    hamexp_status status = hx_require_real(matrix, "study", ctx);
    if (!status)
        status = list_taus(&given, options, ctx);
    if (!status)
        status = list_precisions(&given, options, ctx);
    if (!status)
        status = write_study(stream, matrix, &given, options->json, ctx);
    flint_free(given.precisions);
    if (given.taus)
        _fmpq_vec_clear(given.taus, given.tau_count);
    return hx_leave(&guard, status);
}
