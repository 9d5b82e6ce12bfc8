/* JSON, item by item, as hamexp's own reports have it.  Include <hamexp.h>, not this file. */
#ifndef HAMEXP_JSON_H
#define HAMEXP_JSON_H

typedef enum hamexp_json_type {
    HAMEXP_JSON_OBJECT = 0, /* the start of one */
    HAMEXP_JSON_ARRAY = 1,  /* likewise */
    HAMEXP_JSON_END = 2,    /* of the innermost object or array */
    HAMEXP_JSON_STRING = 3,
    HAMEXP_JSON_WORD = 4 /* a number, true, false or null, as it is spelled */
} hamexp_json_type;

/* The depth is the number of objects and arrays around the item.  The key is "" unless the item is
 * a member of an object, and the text is "" unless it is a string or a word.  Both are UTF-8, and
 * last until the handler returns.  Any status but HAMEXP_OK ends the reading, and is its result. */
typedef hamexp_status hamexp_json_handler(hamexp_json_type type, size_t depth, const char *key,
                                          const char *text, void *data);

/* Give each item of a file, or of standard input if path is "-", to the handler.  A number may have
 * any spelling of a matrix file, or be NaN or Infinity.  HAMEXP_BAD_INPUT, with the place, unless
 * the file holds one value, at most 64 levels deep and with no string above 256 MiB. */
hamexp_status hamexp_json_read(const char *path, hamexp_json_handler *handler, void *data,
                               hamexp_context *ctx);

/* A document that is being written.  The outermost object and every array have an item a line. */
typedef struct hamexp_json hamexp_json;
hamexp_json *hamexp_json_new(void);

/* Add an item.  The key is NULL unless it is a member of an object.  A string or word whose text
 * is NULL becomes null.  A byte of a string that is not valid UTF-8 becomes U+FFFD. */
void hamexp_json_put(hamexp_json *json, hamexp_json_type type, const char *key, const char *text);

/* Start a new line before the next member of an inner object. */
void hamexp_json_break(hamexp_json *json);

/* Free the document, and return its text, for hamexp_free_string.  NULL if the starts and the ends
 * did not match, or were more than 12 levels deep. */
char *hamexp_json_finish(hamexp_json *json);

#endif
