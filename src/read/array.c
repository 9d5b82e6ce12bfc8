/* Recognises the format of an array from its content. */
#include "read/array.h"

#include "read/formats.h"
#include "read/npy.h"

static hamexp_status read_format(hx_feed *feed)
{
    if (hx_is_npy(feed->source))
        return hx_read_npy(feed);
    if (hx_is_market(feed->source))
        return hx_read_market(feed);
    if (hx_is_octave(feed->source))
        return hx_read_octave(feed);
    return hx_read_text(feed);
}

hamexp_status hx_read_array(hx_shape *shape, hx_source *source, const hx_use *use)
{
    hx_feed feed;
    hx_feed_init(&feed, source, use);
    const hamexp_status status = read_format(&feed);
    if (!status && feed.was_rounded)
        hx_note(source->ctx, "%s: its numbers are declared as %s, and were rounded to that",
                source->name, feed.was_rounded);
    *shape = feed.shape;
    hx_feed_clear(&feed);
    return source->status ? source->status : status;
}
