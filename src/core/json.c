#include "core/json.h"

#include "core/print.h"

#include <math.h>

#define INDENT 2

/* The length of the UTF-8 character at the start of a string, or 0 if there is none.  The ranges
 * are those of RFC 3629, which leave out overlong forms and surrogates. */
static size_t character_length(const unsigned char *c)
{
    static const struct {
        unsigned char first_least, first_most, second_least, second_most, length;
    } forms[] = {{0xc2, 0xdf, 0x80, 0xbf, 2}, {0xe0, 0xe0, 0xa0, 0xbf, 3},
                 {0xe1, 0xec, 0x80, 0xbf, 3}, {0xed, 0xed, 0x80, 0x9f, 3},
                 {0xee, 0xef, 0x80, 0xbf, 3}, {0xf0, 0xf0, 0x90, 0xbf, 4},
                 {0xf1, 0xf3, 0x80, 0xbf, 4}, {0xf4, 0xf4, 0x80, 0x8f, 4}};
    if (c[0] < 0x80)
        return 1;
    for (size_t f = 0; f < sizeof forms / sizeof *forms; f++) {
        if (c[0] < forms[f].first_least || c[0] > forms[f].first_most)
            continue;
        if (c[1] < forms[f].second_least || c[1] > forms[f].second_most)
            return 0;
        for (size_t i = 2; i < forms[f].length; i++)
            if ((c[i] & 0xc0) != 0x80)
                return 0;
        return forms[f].length;
    }
    return 0;
}

void hx_json_continue_string(const hx_json *json, const char *piece)
{
    while (*piece) {
        const size_t length = character_length((const unsigned char *)piece);
        if (length == 0)
            hx_text_put(json->text, "\\ufffd");
        else if (*piece == '"' || *piece == '\\')
            hx_text_printf(json->text, "\\%c", *piece);
        else if (*piece == '\n')
            hx_text_put(json->text, "\\n");
        else if ((unsigned char)*piece < ' ')
            hx_text_printf(json->text, "\\u%04x", (unsigned)*piece);
        else
            hx_text_append(json->text, piece, length);
        piece += FLINT_MAX(length, 1);
    }
}

static void new_line(const hx_json *json, slong spaces)
{
    hx_text_char(json->text, '\n');
    hx_text_repeat(json->text, ' ', spaces);
}

static void separate(hx_json *json)
{
    const int level = json->depth - 1;
    if (json->levels[level].has_items)
        hx_text_char(json->text, ',');
    if (json->levels[level].layout == HX_JSON_LINES)
        new_line(json, (slong)INDENT * json->depth);
    else if (json->wrap > 0)
        new_line(json, json->wrap);
    else if (json->levels[level].has_items)
        hx_text_char(json->text, ' ');
    json->levels[level].has_items = true;
    json->wrap = 0;
}

static void start_item(hx_json *json, const char *key)
{
    if (json->depth > 0)
        separate(json);
    if (key) {
        hx_text_char(json->text, '"');
        hx_json_continue_string(json, key);
        hx_text_put(json->text, "\": ");
    }
}

static void open_level(hx_json *json, const char *key, hx_json_layout layout, const char *brackets)
{
    start_item(json, key);
    hx_text_char(json->text, brackets[0]);
    json->levels[json->depth].layout = layout;
    json->levels[json->depth].closing = brackets[1];
    json->levels[json->depth].has_items = false;
    json->depth++;
}

void hx_json_object(hx_json *json, const char *key, hx_json_layout layout)
{
    open_level(json, key, layout, "{}");
}

void hx_json_array(hx_json *json, const char *key, hx_json_layout layout)
{
    open_level(json, key, layout, "[]");
}

void hx_json_end(hx_json *json)
{
    json->depth--;
    if (json->levels[json->depth].layout == HX_JSON_LINES && json->levels[json->depth].has_items)
        new_line(json, (slong)INDENT * json->depth);
    hx_text_char(json->text, json->levels[json->depth].closing);
    if (json->depth == 0)
        hx_text_char(json->text, '\n');
}

void hx_json_wrap(hx_json *json, int spaces)
{
    json->wrap = spaces;
}

void hx_json_start_string(hx_json *json, const char *key)
{
    start_item(json, key);
    hx_text_char(json->text, '"');
}

void hx_json_end_string(const hx_json *json)
{
    hx_text_char(json->text, '"');
}

void hx_json_string(hx_json *json, const char *key, const char *string)
{
    if (!string) {
        hx_json_null(json, key);
        return;
    }
    hx_json_start_string(json, key);
    hx_json_continue_string(json, string);
    hx_json_end_string(json);
}

void hx_json_text(hx_json *json, const char *key, hx_text *string)
{
    hx_json_string(json, key, hx_text_string(string));
    string->length = 0;
}

void hx_json_number(hx_json *json, const char *key, const char *digits)
{
    start_item(json, key);
    hx_text_put(json->text, digits);
}

void hx_json_null(hx_json *json, const char *key)
{
    hx_json_number(json, key, "null");
}

void hx_json_boolean(hx_json *json, const char *key, bool value)
{
    hx_json_number(json, key, value ? "true" : "false");
}

void hx_json_integer(hx_json *json, const char *key, slong value)
{
    start_item(json, key);
    hx_text_printf(json->text, "%ld", value);
}

void hx_json_double(hx_json *json, const char *key, double value, slong digits)
{
    if (isnan(value)) {
        hx_json_null(json, key);
    } else if (isinf(value)) {
        hx_json_number(json, key, value < 0 ? "-1e999" : "1e999");
    } else {
        start_item(json, key);
        hx_print_figure(json->text, "", value, digits);
    }
}

struct hamexp_json {
    hx_text text;
    hx_json writer;
    bool is_misused;
};

hamexp_json *hamexp_json_new(void)
{
    hamexp_json *json = flint_calloc(1, sizeof *json);
    json->writer.text = &json->text;
    return json;
}

void hamexp_json_put(hamexp_json *json, hamexp_json_type type, const char *key, const char *text)
{
    if (!json)
        return;
    hx_json *writer = &json->writer;
    const bool has_room = writer->depth < HX_JSON_DEPTH;
    if (type == HAMEXP_JSON_OBJECT && has_room)
        hx_json_object(writer, key, writer->depth == 0 ? HX_JSON_LINES : HX_JSON_INLINE);
    else if (type == HAMEXP_JSON_ARRAY && has_room)
        hx_json_array(writer, key, HX_JSON_LINES);
    else if (type == HAMEXP_JSON_END && writer->depth > 0)
        hx_json_end(writer);
    else if (type == HAMEXP_JSON_STRING)
        hx_json_string(writer, key, text);
    else if (type == HAMEXP_JSON_WORD)
        hx_json_number(writer, key, text ? text : "null");
    else
        json->is_misused = true;
}

/* The key then stands under the first, which follows the brace. */
void hamexp_json_break(hamexp_json *json)
{
    if (json)
        hx_json_wrap(&json->writer, INDENT * (json->writer.depth - 1) + 1);
}

char *hamexp_json_finish(hamexp_json *json)
{
    if (!json)
        return NULL;
    char *text = json->is_misused || json->writer.depth > 0 ? NULL : hx_text_release(&json->text);
    hx_text_clear(&json->text);
    flint_free(json);
    return text;
}
