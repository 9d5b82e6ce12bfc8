/* Whether a stored table is the one that is wanted.  No value is computed. */
#include "table/file.h"

#include "table/header.h"
#include "table/reader.h"
#include "table/stored.h"

#include <string.h>

/* Holds the whole lines of the text against the next of the file, and leaves the rest. */
static hamexp_status compare_lines(hx_text *text, void *data, hamexp_context *ctx)
{
    hx_reader *reader = data;
    hx_span rest = hx_span_of_text(text);
    while (memchr(rest.data, '\n', rest.length)) {
        const hx_span wanted = hx_span_cut(&rest, '\n');
        if (!hx_stored_whole_line(reader->source, &reader->line) ||
            !hx_span_equal(hx_span_of_text(&reader->line), wanted))
            return HAMEXP_DIFFERENT;
    }
    memmove(text->data, rest.data, rest.length);
    text->length = rest.length;
    return hx_poll(ctx);
}

static hamexp_status compare(hx_source *source, hx_table *wanted)
{
    hx_reader reader;
    hx_reader_init(&reader, source, wanted);
    source->longest_line = hx_longest_stored_line(source->ctx);
    hamexp_status status = hx_make_header(wanted, compare_lines, &reader, source->ctx);
    if (!status)
        status = hx_taus_rewind(&wanted->places, source->ctx);
    while (!status && reader.rows < hx_shape_of(wanted).rows)
        status = hx_reader_next_row(&reader);
    if (!status)
        status = hx_reader_finish(&reader);
    hx_reader_clear(&reader);
    return status;
}

hamexp_status hx_table_is_current(const char *path, hx_table *wanted, hamexp_context *ctx)
{
    /* A file that is not current will be replaced, so its faults are of no interest. */
    hamexp_context quiet;
    hx_context_init_child(&quiet, ctx);
    quiet.note_handler = NULL;

    hx_source source;
    hamexp_status status = hx_source_open(&source, path, &quiet);
    if (!status)
        status = hx_has_comments(wanted) ? compare(&source, wanted) : HAMEXP_DIFFERENT;
    status = hx_source_close(&source, status);
    if (status == HAMEXP_CANCELLED)
        return hx_fail(ctx, status, "%s", quiet.message);
    if (status)
        return hx_fail(ctx, HAMEXP_DIFFERENT, "%s: is missing, incomplete or made otherwise", path);
    return HAMEXP_OK;
}
