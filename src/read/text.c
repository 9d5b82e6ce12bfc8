/* After its titles, a text is either a list in brackets or a plain table. */
#include "read/formats.h"

#include "read/title.h"

/* Refuses before any number is built, since 1e100000 is short to write and long to hold. */
static hamexp_status require_room(const hx_window *window, hamexp_context *ctx)
{
    double bytes = 0;
    for (hx_span rest = hx_window_text(window); rest.length > 0;) {
        const hx_span word = hx_span_until(&rest, HX_DELIMITERS);
        if (word.length > 0)
            bytes += hx_number_bytes(word, 0);
        hx_span_skip(&rest, HX_DELIMITERS);
    }
    return hx_window_locate(window, window->text.data, hx_require_entry_memory(bytes, ctx), ctx);
}

/* The text from the line on which a list in brackets starts; or no data if there is none. */
static hx_span find_literal(const hx_feed *feed, const hx_window *window)
{
    const hx_span all = hx_window_text(window);
    for (hx_span rest = all; rest.data;) {
        const hx_span line = hx_span_cut(&rest, '\n');
        const hx_span value = hx_span_trim(hx_after_assignment(line));
        if (value.length == 0)
            continue;
        if (hx_starts_literal(hx_span_from(all, value.data)))
            return hx_span_from(all, line.data);
        if (!hx_is_title(line, 0, feed->use))
            break;
    }
    return (hx_span){0};
}

static hamexp_status read_literal(hx_feed *feed, hx_window *window, hx_span start)
{
    hx_span rest = hx_window_text(window);
    for (slong line = 1; rest.data < start.data; line++) {
        const hx_span title = hx_span_cut(&rest, '\n');
        if (hx_span_trim(hx_after_assignment(title)).length > 0)
            hx_feed_note_title(feed, line, title);
    }
    return hx_read_literal(feed, window, hx_after_assignment(hx_span_cut(&rest, '\n')).data);
}

hamexp_status hx_read_text(hx_feed *feed)
{
    const bool is_long = feed->use->is_long;
    hx_window window;
    hx_window_init(&window, feed->source, is_long);
    hamexp_status status = hx_window_fill(&window, is_long ? HX_WINDOW_SIZE : SIZE_MAX);
    if (!status && !is_long)
        status = require_room(&window, feed->ctx);
    if (!status) {
        const hx_span start = find_literal(feed, &window);
        status = start.data ? read_literal(feed, &window, start) : hx_read_plain(feed, &window);
    }
    hx_window_clear(&window);
    return status;
}
