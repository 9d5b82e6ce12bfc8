/* A strict reader of JSON (RFC 8259).  It also takes a byte order mark, and the words NaN, Infinity
 * and -Infinity, which Python writes. */
#ifndef HX_CLI_SUITE_JSON_READER_H
#define HX_CLI_SUITE_JSON_READER_H

#include "cli/common/cli.h"

typedef enum { JSON_WORD, JSON_NUMBER, JSON_STRING, JSON_ARRAY, JSON_OBJECT } json_type;

typedef struct json_value {
    json_type type;
    char *key;                /* of a member of an object; otherwise NULL */
    char *text;               /* a string in UTF-8; a number, or a word such as null, as written */
    struct json_value *items; /* of an array or an object */
    size_t count;
} json_value;

/* Reads the one value in `size` bytes, after which stands a zero byte.  HAMEXP_BAD_INPUT, with a
 * message about `name`.  The value must be cleared whatever the status. */
hamexp_status json_parse(json_value *value, const char *bytes, size_t size, const char *name);
void json_clear(json_value *value);

/* NULL unless the object has exactly one member with this key, and it has this type. */
const json_value *json_member(const json_value *object, const char *key, json_type type);

/* The text of such a member that is a string, or NULL. */
const char *json_string(const json_value *object, const char *key);

#endif
