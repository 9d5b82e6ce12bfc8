/* The characters of a text that count: no comments, and every kind of space as a plain one. */
#ifndef HX_READ_CONTENT_H
#define HX_READ_CONTENT_H

#include "read/source.h"

/* Start from {source}. */
typedef struct {
    hx_source *source;
    bool quoted;
    int last, last_visible; /* on this line; 0 at its start */
    slong run;              /* characters since the last separator */
    slong open_blocks;      /* comments of several lines, which nest */

    /* Lines that could be an empty cell of one column, by their numbers; or 0. */
    bool is_filled;    /* this line is none: it has a word or a comment */
    slong empty_line;  /* the last so far */
    slong inner_line;  /* the last that has a word below it */
    slong quoted_line; /* the last that is written "" */
} hx_content;

/* The next character or EOF.  Stops the source at binary data, and at a word that is longer than
 * any number may be. */
int hx_content_char(hx_content *content);

/* A line that is an empty cell of the column that starts on `first_line`; or 0.  Above that line
 * only "" is one, and only where it does not set off a title. */
slong hx_content_gap(const hx_content *content, slong first_line, bool has_title);

/* All that a row of empty cells may hold. */
#define HX_EMPTY_CELLS HX_BLANKS ",;\""

/* The characters that end a number, whatever the layout. */
#define HX_DELIMITERS HX_BLANKS ",;\"[]{}"

#endif
