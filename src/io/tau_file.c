/* A file of tau, read as a stream. */
#include "io/taus.h"

hamexp_status hx_taus_read(hx_taus *taus, hx_source *source)
{
    hamexp_status status = HAMEXP_OK;
    hx_text word = {0};
    bool comment = false;
    for (int c = 0; c != EOF && !status;) {
        c = hx_source_char(source);
        comment = c == '#' || (comment && c != '\n');
        if (!comment && c != EOF && c != '\n' && !hx_is_blank(c)) {
            hx_text_char(&word, (char)c);
        } else if (word.length > 0) {
            status = hx_source_locate(source, source->line,
                                      hx_taus_add(taus, hx_span_of_text(&word), source->ctx));
            word.length = 0;
        }
    }
    hx_text_clear(&word);
    if (!status && taus->count == 0)
        status = hx_fail(source->ctx, HAMEXP_BAD_INPUT, "%s: holds no numbers", source->name);
    return status;
}
