/* From options to a lattice. */
#include "read/lattice.h"
#include "command/options.h"
#include "core/guard.h"

static hamexp_status read_and_close(hamexp_lattice **lattice, hx_source *source,
                                    const hamexp_options *options)
{
    const hx_lattice_settings settings = {
        .format = hx_input_ieee(options->input), .gamma = options->gamma, .pc = options->pc};
    hamexp_status status = source->status;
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
