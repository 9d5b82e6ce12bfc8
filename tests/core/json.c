/* The JSON writer, against texts written out from RFC 8259 and RFC 3629. */
#include "support/support.h"

#include "core/json.h"

#include <math.h>

SUITE(json);

#define BAD "\\ufffd"

static void expect_text(hx_text *text, const char *wanted)
{
    cr_expect_str_eq(hx_text_string(text), wanted);
    hx_text_clear(text);
}

/* Both as a value and as a key. */
static void expect_escaped(const char *string, const char *escaped)
{
    hx_text text = {0}, wanted = {0};
    hx_json json = {.text = &text};
    hx_json_object(&json, NULL, HX_JSON_INLINE);
    hx_json_string(&json, string, string);
    hx_json_end(&json);
    hx_text_printf(&wanted, "{\"%s\": \"%s\"}\n", escaped, escaped);
    expect_text(&text, hx_text_string(&wanted));
    hx_text_clear(&wanted);
}

Test(json, quotes_backslashes_and_control_characters_are_escaped)
{
    expect_escaped("", "");
    expect_escaped("a\", \"b\": \"c", "a\\\", \\\"b\\\": \\\"c");
    expect_escaped("C:\\new\\", "C:\\\\new\\\\");
    expect_escaped("a\r\n\tb", "a\\u000d\\n\\u0009b");
    expect_escaped("\x01\x1b\x1f %s/~", "\\u0001\\u001b\\u001f %s/~");
}

Test(json, the_first_and_last_character_of_each_form_of_utf8_pass_unchanged)
{
    static const char *const valid[] = {
        "\xc2\x80",         "\xdf\xbf",         "\xe0\xa0\x80",     "\xe0\xbf\xbf",
        "\xe1\x80\x80",     "\xec\xbf\xbf",     "\xed\x80\x80",     "\xed\x9f\xbf",
        "\xee\x80\x80",     "\xef\xbf\xbf",     "\xf0\x90\x80\x80", "\xf0\xbf\xbf\xbf",
        "\xf1\x80\x80\x80", "\xf3\xbf\xbf\xbf", "\xf4\x80\x80\x80", "\xf4\x8f\xbf\xbf"};
    for (slong i = 0; i < COUNT(valid); i++)
        expect_escaped(valid[i], valid[i]);
}

Test(json, each_byte_of_invalid_utf8_is_replaced)
{
    expect_escaped("caf\xe9.txt", "caf" BAD ".txt"); /* Latin-1 */
    expect_escaped("\x80\xff", BAD BAD);
    expect_escaped("\xc1\xbf", BAD BAD); /* overlong */
    expect_escaped("\xe0\x9f\xbf", BAD BAD BAD);
    expect_escaped("\xf0\x8f\xbf\xbf", BAD BAD BAD BAD);
    expect_escaped("\xed\xa0\x80", BAD BAD BAD);         /* a surrogate */
    expect_escaped("\xf4\x90\x80\x80", BAD BAD BAD BAD); /* beyond U+10FFFF */
    expect_escaped("\xf5\x80\x80\x80", BAD BAD BAD BAD);
    expect_escaped("\xf0\x9f\x98", BAD BAD BAD); /* cut short */
    expect_escaped("\xe2\x82\"", BAD BAD "\\\"");
    expect_escaped("\xcf\xcf\x84", BAD "\xcf\x84");
}

Test(json, layouts_nest_and_wrap)
{
    hx_text text = {0};
    hx_json json = {.text = &text};
    hx_json_object(&json, NULL, HX_JSON_LINES);
    hx_json_array(&json, "empty", HX_JSON_LINES);
    hx_json_end(&json);
    hx_json_array(&json, "rows", HX_JSON_LINES);
    hx_json_object(&json, NULL, HX_JSON_INLINE);
    hx_json_boolean(&json, "a", true);
    hx_json_wrap(&json, 5);
    hx_json_boolean(&json, "b", false);
    hx_json_string(&json, "c", NULL);
    hx_json_end(&json);
    hx_json_integer(&json, NULL, WORD_MIN);
    hx_json_end(&json);
    hx_json_end(&json);
    expect_text(&text, "{\n"
                       "  \"empty\": [],\n"
                       "  \"rows\": [\n"
                       "    {\"a\": true,\n"
                       "     \"b\": false, \"c\": null},\n"
                       "    -9223372036854775808\n"
                       "  ]\n"
                       "}\n");
}

Test(json, every_double_is_a_json_value)
{
    static const double values[] = {0, -0.126, 1500, 1e-7, 2.5e20, NAN, INFINITY, -INFINITY};
    hx_text text = {0};
    hx_json json = {.text = &text};
    hx_json_array(&json, NULL, HX_JSON_INLINE);
    for (slong i = 0; i < COUNT(values); i++)
        hx_json_double(&json, NULL, values[i], 2);
    hx_json_end(&json);
    expect_text(&text, "[0, -0.13, 1500, 1e-07, 2.5e+20, null, 1e999, -1e999]\n");
}

Test(json, strings_come_in_pieces_or_from_a_text_that_is_emptied)
{
    hx_text text = {0}, source = {0};
    hx_json json = {.text = &text};
    hx_json_array(&json, NULL, HX_JSON_INLINE);
    hx_json_start_string(&json, NULL);
    hx_json_continue_string(&json, "a\\");
    hx_json_continue_string(&json, "\"b");
    hx_json_end_string(&json);
    hx_text_put(&source, "c\n");
    hx_json_text(&json, NULL, &source);
    hx_json_text(&json, NULL, &source);
    hx_json_end(&json);
    expect_text(&text, "[\"a\\\\\\\"b\", \"c\\n\", \"\"]\n");
    hx_text_clear(&source);
}

Test(json, a_document_of_a_caller)
{
    hamexp_json *json = hamexp_json_new();
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, NULL, NULL);
    hamexp_json_put(json, HAMEXP_JSON_ARRAY, "list", NULL);
    hamexp_json_put(json, HAMEXP_JSON_OBJECT, NULL, NULL);
    hamexp_json_put(json, HAMEXP_JSON_STRING, "a", "\"");
    hamexp_json_put(json, HAMEXP_JSON_WORD, "b", "1.5");
    hamexp_json_break(json);
    hamexp_json_put(json, HAMEXP_JSON_WORD, "c", NULL);
    for (int i = 0; i < 3; i++)
        hamexp_json_put(json, HAMEXP_JSON_END, NULL, NULL);
    char *text = hamexp_json_finish(json);
    cr_expect_str_eq(text, "{\n  \"list\": [\n    {\"a\": \"\\\"\", \"b\": 1.5,\n"
                           "     \"c\": null}\n  ]\n}\n");
    hamexp_free_string(text);
}

Test(json, a_document_that_does_not_close_or_is_too_deep_has_no_text)
{
    static const int cases[][2] = {{1, 0}, {1, 2}, {HX_JSON_DEPTH + 1, HX_JSON_DEPTH}};
    for (slong c = 0; c < COUNT(cases); c++) {
        hamexp_json *json = hamexp_json_new();
        for (int i = 0; i < cases[c][0]; i++)
            hamexp_json_put(json, HAMEXP_JSON_ARRAY, NULL, NULL);
        for (int i = 0; i < cases[c][1]; i++)
            hamexp_json_put(json, HAMEXP_JSON_END, NULL, NULL);
        cr_expect_null(hamexp_json_finish(json), "case %ld", c);
    }
}
