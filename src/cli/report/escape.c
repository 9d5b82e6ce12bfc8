/* Users' text inside XML and HTML. */
#include "cli/report/score.h"

#include <string.h>

/* The length of the character at the start, or 0 if it is none that XML allows. */
static size_t character_length(const unsigned char *c)
{
    static const unsigned long least_of_length[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (*c < ' ')
        return 0;
    if (*c < 0x80)
        return 1;
    size_t length = 2;
    if (*c >= 0xf0)
        length = 4;
    else if (*c >= 0xe0)
        length = 3;
    unsigned long code = *c & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++) {
        if ((c[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (c[i] & 0x3fU);
    }
    const unsigned long least = least_of_length[length];
    const bool valid = *c >= 0xc2 && *c <= 0xf4 && code >= least && code <= 0x10ffff &&
                       (code < 0xd800 || code > 0xdfff);
    return valid && code != 0xfffe && code != 0xffff ? length : 0;
}

static void print_escaped(FILE *stream, const char *text, const char *kept)
{
    while (*text) {
        const size_t length = character_length((const unsigned char *)text);
        if (strchr(kept, *text))
            fputc(*text, stream);
        else if (length == 0)
            fputc('?', stream);
        else if (strchr("<>&\"'", *text))
            fprintf(stream, "&#%d;", *text);
        else
            fwrite(text, 1, length, stream);
        text += length ? length : 1;
    }
}

void print_markup(FILE *stream, const char *text)
{
    print_escaped(stream, text, "");
}

void print_markup_lines(FILE *stream, const char *text)
{
    print_escaped(stream, text, "\n\t");
}
