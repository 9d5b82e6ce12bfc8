/* From options to a lattice, and to the subject of one of its elements. */
#include "read/lattice.h"
#include "command/options.h"
#include "core/guard.h"
#include "function/subject.h"

static hamexp_status read_and_close(hamexp_lattice **lattice, hx_source *source,
                                    const hamexp_options *options)
{
    const hx_lattice_settings settings = {.format = hx_input_ieee(options->input),
                                          .gamma = options->gamma,
                                          .pc = options->pc,
                                          .as_drift = options->as_drift,
                                          .derivative = hx_derivative_of(options)};
    hamexp_status status = source->status;
    if (!status && options->of && !options->derivative)
        status = hx_fail(source->ctx, HAMEXP_BAD_INPUT, "--of goes with --derivative");
    if (!status)
        status = hx_read_lattice(lattice, source, &settings);
    status = hx_source_close(source, status);
    if (status) {
        hamexp_lattice_free(*lattice);
        *lattice = NULL;
    }
    return status;
}

hamexp_status hamexp_lattice_read(hamexp_lattice **lattice, const char *path,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    if (lattice)
        *lattice = NULL;
    if (!lattice || !path)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_enter(&guard);
    hx_source_open(&source, path, ctx);
    return hx_leave(&guard, read_and_close(lattice, &source, hx_options(options)));
}

hamexp_status hamexp_lattice_parse(hamexp_lattice **lattice, const char *bytes, size_t size,
                                   const char *name, const hamexp_options *options,
                                   hamexp_context *ctx)
{
    if (lattice)
        *lattice = NULL;
    if (!lattice || (!bytes && size > 0) || !name)
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_source source;
    hx_enter(&guard);
    hx_source_open_memory(&source, (hx_span){bytes, size}, name, ctx);
    return hx_leave(&guard, read_and_close(lattice, &source, hx_options(options)));
}

hamexp_status hamexp_subject_set_coordinates(hamexp_subject *subject, const char *name,
                                             hamexp_context *ctx)
{
    if (!subject || !subject->lattice || !name)
        return hx_misuse(ctx, __func__);
    hamexp_options chosen = *hx_options(NULL);
    hamexp_status status = hamexp_options_set(&chosen, "coordinates", name, ctx);
    if (!status)
        status = hx_admit_convention(subject->lattice, hx_convention_of(&chosen), ctx);
    if (!status)
        subject->convention = hx_convention_of(&chosen);
    return status;
}

static hamexp_status pose_element(hamexp_subject **subject, hx_magnet magnet,
                                  const hamexp_options *options, hamexp_context *ctx)
{
    const hx_derivative derivative = {options->derivative != 0, hx_derivative_of(options).parameter,
                                      NULL};
    const hamexp_ieee format = hx_working_format(options);
    hx_repertoire repertoire = options->repertoire;
    if (!repertoire.keywords && magnet.keyword->kind == HX_BEND)
        magnet.keyword = hx_keyword_named(hx_span_of("SBEND"));
    if (!repertoire.keywords)
        repertoire.keywords = UINT64_MAX;
    if (!hx_repertoire_has(&repertoire, &magnet, derivative))
        return hx_fail(ctx, HAMEXP_DIFFERENT, "the options leave this element out");
    if (!hx_magnet_round(&magnet, format))
        return hx_fail(ctx, HAMEXP_LIMIT, "a number of this element is beyond the precision");
    return hx_subject_of_magnet(subject, &magnet, derivative, hx_convention_of(options), ctx);
}

hamexp_status hamexp_subject_of_element(hamexp_subject **subject, const hamexp_lattice *lattice,
                                        size_t element, const hamexp_options *options,
                                        hamexp_context *ctx)
{
    if (subject)
        *subject = NULL;
    if (!subject || element >= hamexp_lattice_count(lattice))
        return hx_misuse(ctx, __func__);
    hx_guard guard;
    hx_enter(&guard);
    const hx_magnet magnet = hx_lattice_magnet(lattice, (slong)element);
    return hx_leave(&guard, pose_element(subject, magnet, hx_options(options), ctx));
}
