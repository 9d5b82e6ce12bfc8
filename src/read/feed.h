/* Passes the numbers that a format finds on to their use, and keeps the shape.  The formats add the
 * place to the message of a failure. */
#ifndef HX_READ_FEED_H
#define HX_READ_FEED_H

#include "read/source.h"
#include "read/use.h"

/* The end of a message that refuses a file. */
#define HX_HOW_TO_EXPORT                                                                           \
    "save the numbers themselves, as with numpy.savetxt, Octave's dlmwrite or R's write.table"
#define HX_HOW_TO_STACK "write the matrices one under another, with nothing but their numbers"

typedef struct {
    hx_source *source;
    hamexp_context *ctx;
    const hx_use *use;
    hx_shape shape;
    uint64_t in_row, in_page; /* numbers in the current row, and rows in the current page */
    fmpq_t factor;            /* common to all numbers */
    bool is_display_factor;   /* the declared type is then that of the products */
    hx_number number;
    const char *was_rounded; /* the short type to which some number was, or NULL */
    slong titles;            /* noted so far */
} hx_feed;

void hx_feed_init(hx_feed *feed, hx_source *source, const hx_use *use);
void hx_feed_clear(hx_feed *feed);

/* Those of the number parser that the use calls for. */
unsigned hx_feed_flags(const hx_feed *feed);

/* Whether the use would take so many rows and columns. */
bool hx_feed_fits(const hx_feed *feed, slong rows, slong columns);

/* For a format that states its sizes.  The rows then end by themselves. */
hamexp_status hx_feed_sizes(hx_feed *feed, uint64_t pages, uint64_t rows, uint64_t columns);

/* The next number. */
hamexp_status hx_feed_text(hx_feed *feed, hx_span cell, unsigned flags);
hamexp_status hx_feed_number(hx_feed *feed, const hx_number *number);
hamexp_status hx_feed_cell(hx_feed *feed, const hx_cell *cell);

/* Parses a cell into feed->number, with the declared type applied, but does not pass it on. */
hamexp_status hx_feed_parse(hx_feed *feed, hx_span cell, unsigned flags);

/* For the other formats.  An empty row or page is none. */
hamexp_status hx_feed_end_row(hx_feed *feed);
hamexp_status hx_feed_end_page(hx_feed *feed);
hamexp_status hx_feed_finish(hx_feed *feed);

void hx_feed_note_title(hx_feed *feed, slong line, hx_span title);

#endif
