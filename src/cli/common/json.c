/* Shorthands for the library's writer of JSON. */
#include "cli/common/cli.h"

void put_string(hamexp_json *json, const char *key, const char *text)
{
    hamexp_json_put(json, HAMEXP_JSON_STRING, key, text);
}

void put_boolean(hamexp_json *json, const char *key, bool value)
{
    hamexp_json_put(json, HAMEXP_JSON_WORD, key, value ? "true" : "false");
}

void put_count(hamexp_json *json, const char *key, size_t count)
{
    char digits[sizeof "18446744073709551615"];
    snprintf(digits, sizeof digits, "%zu", count);
    hamexp_json_put(json, HAMEXP_JSON_WORD, key, digits);
}

void put_end(hamexp_json *json)
{
    hamexp_json_put(json, HAMEXP_JSON_END, NULL, NULL);
}

hamexp_json *start_report(void)
{
    hamexp_json *json = hamexp_json_new();
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, NULL, NULL);
    return json;
}

void finish_report(FILE *stream, hamexp_json *json)
{
    put_end(json);
    char *text = hamexp_json_finish(json);
    fputs(text, stream);
    hamexp_free_string(text);
}
