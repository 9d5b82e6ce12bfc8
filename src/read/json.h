/* The one reader of JSON.  It holds one item at a time, as include/hamexp/json.h describes them. */
#ifndef HX_READ_JSON_H
#define HX_READ_JSON_H

#include "read/source.h"

/* A rough choice: hamexp's own documents have four levels. */
#define HX_JSON_MOST_LEVELS 64

typedef struct {
    hamexp_json_type type;
    size_t depth;
    hx_text key, text;

    hx_source *source;
    size_t longest; /* of a string or a word */
    int next;       /* the first character that is not yet used */
    bool needs_comma;
    size_t levels; /* that are open */
    char closing[HX_JSON_MOST_LEVELS];
} hx_json_reader;

void hx_json_reader_init(hx_json_reader *reader, hx_source *source, size_t longest);
void hx_json_reader_clear(hx_json_reader *reader);

/* Moves to the next item.  False, with no message, if what comes is no JSON. */
bool hx_json_next(hx_json_reader *reader);

#endif
