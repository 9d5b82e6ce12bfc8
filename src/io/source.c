#include "io/source.h"

#include <errno.h>
#include <string.h>

static size_t read_raw(hx_source *source, char *bytes, size_t size)
{
    if (!source->file) {
        size = FLINT_MIN(size, source->memory.length);
        if (size > 0) {
            memcpy(bytes, source->memory.data, size);
            source->memory = (hx_span){source->memory.data + size, source->memory.length - size};
        }
        return size;
    }
    size = feof(source->file) ? 0 : fread(bytes, 1, size, source->file);
    if (ferror(source->file))
        source->status = hx_fail(source->ctx, HAMEXP_BAD_INPUT, "%s: cannot read: %s", source->name,
                                 strerror(errno));
    return size;
}

/* Whether there is anything to take. */
static bool fill(hx_source *source)
{
    if (source->at < source->block.length)
        return true;
    source->at = source->block.length = 0;
    if (!source->status)
        source->block.length =
            read_raw(source, hx_text_reserve(&source->block, HX_SOURCE_BLOCK), HX_SOURCE_BLOCK);
    return source->block.length > 0;
}

hamexp_status hx_source_open(hx_source *source, const char *path, hamexp_context *ctx)
{
    const bool standard = strcmp(path, "-") == 0;
    *source = (hx_source){.name = standard ? "standard input" : path,
                          .ctx = ctx,
                          .ended_line = true,
                          .file = standard ? stdin : fopen(path, "rbe"),
                          .owns_file = !standard};
    if (!source->file)
        source->status =
            hx_fail(ctx, HAMEXP_BAD_INPUT, "%s: cannot open: %s", path, strerror(errno));
    fill(source);
    return source->status;
}

hamexp_status hx_source_open_memory(hx_source *source, hx_span bytes, const char *name,
                                    hamexp_context *ctx)
{
    *source = (hx_source){.name = name, .ctx = ctx, .ended_line = true, .memory = bytes};
    fill(source);
    return source->status;
}

hamexp_status hx_source_close(hx_source *source, hamexp_status status)
{
    if (source->file && source->owns_file)
        fclose(source->file);
    hx_text_clear(&source->block);
    return source->status ? source->status : status;
}

hx_span hx_source_start(const hx_source *source)
{
    return (hx_span){source->block.data, source->block.length};
}

size_t hx_source_bytes(hx_source *source, void *bytes, size_t size)
{
    size_t done = 0;
    while (done < size && fill(source)) {
        const size_t step = FLINT_MIN(size - done, source->block.length - source->at);
        memcpy((char *)bytes + done, source->block.data + source->at, step);
        source->at += step;
        done += step;
    }
    return done;
}

int hx_source_char(hx_source *source)
{
    if (!fill(source))
        return EOF;
    const int c = (unsigned char)source->block.data[source->at++];
    if (c == '\r' && fill(source) && source->block.data[source->at] == '\n')
        source->at++;
    source->line += source->ended_line;
    source->ended_line = c == '\r' || c == '\n';
    return source->ended_line ? '\n' : c;
}

bool hx_source_line(hx_source *source, hx_text *line)
{
    line->length = 0;
    int c = hx_source_char(source);
    if (c == EOF)
        return false;
    for (; c != EOF && c != '\n'; c = hx_source_char(source))
        hx_text_char(line, (char)c);
    return !source->status;
}

hamexp_status hx_source_locate(const hx_source *source, slong line, hamexp_status status)
{
    if (status && !source->status)
        hx_locate(source->ctx, "%s, line %ld", source->name, line);
    return status;
}
