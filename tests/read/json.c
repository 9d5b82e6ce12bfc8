/* The JSON reader, against texts written out from RFC 8259. */
#include "support/support.h"

#include "core/text.h"

#include <string.h>
#include <unistd.h>

SUITE(json_reader);

#define BAD "\xef\xbf\xbd"

static hamexp_status list_item(hamexp_json_type type, size_t depth, const char *key,
                               const char *text, void *list)
{
    hx_text_printf(list, "%zu%c%s=%s ", depth, "OAESW"[type], key, text);
    return strcmp(text, "stop") == 0 ? HAMEXP_DIFFERENT : HAMEXP_OK;
}

/* `wanted` is the list of items, or the end of the message for bad input. */
static void expect_reading(const char *document, hamexp_status status, const char *wanted)
{
    hamexp_context *ctx = hamexp_context_new();
    char *path = test_file(document, strlen(document));
    hx_text list = {0};
    cr_expect_eq(hamexp_json_read(path, list_item, &list, ctx), status, "%s", document);
    if (status == HAMEXP_BAD_INPUT)
        cr_expect_not_null(strstr(hamexp_context_message(ctx), wanted), "%s", document);
    else
        cr_expect_str_eq(hx_text_string(&list), wanted);
    hx_text_clear(&list);
    unlink(path);
    free(path);
    hamexp_context_free(ctx);
}

Test(json_reader, items_come_with_their_depth_and_key)
{
    expect_reading(" {\"a\" : [-1.5e+3,null, {}],\r\n\t\"b\":\" x \",\"c\":-Infinity}\n", HAMEXP_OK,
                   "0O= 1Aa= 2W=-1.5e+3 2W=null 2O= 2E= 1E= 1Sb= x  1Wc=-Infinity 0E= ");
    expect_reading("[\"stop\", ?", HAMEXP_DIFFERENT, "0A= 1S=stop ");
}

Test(json_reader, escapes_become_utf8)
{
    expect_reading("\"\\\"\\\\\\/\\b\\f\\n\\r\\t\"", HAMEXP_OK, "0S=\"\\/\b\f\n\r\t ");
    expect_reading("\"\\u0041\\u00E9\\u20ac\\uD834\\uDD1E\"", HAMEXP_OK,
                   "0S=A\xc3\xa9\xe2\x82\xac\xf0\x9d\x84\x9e ");
    expect_reading("\"\\u0000\\udd1e\\ud834x\\udd1e\\ud834\"", HAMEXP_OK,
                   "0S=" BAD BAD BAD "x" BAD BAD " ");
}

Test(json_reader, a_fault_is_refused_with_its_line)
{
    static const char *const faulty[] = {"[1,]",        "[,1]",   "[1 2]", "{\"a\" 1}",
                                         "{a: 1}",      "[1}",    "[nil]", "\"\\x\" ",
                                         "\"\\u12g4\"", "\"\t\"", "{} {}", "[1-]"};
    static const char *const cut[] = {"", "[1", "{\"a\":", "\"a", "\"\\", "\"\\u1"};
    for (slong i = 0; i < COUNT(faulty); i++)
        expect_reading(faulty[i], HAMEXP_BAD_INPUT, "line 1: is no JSON");
    for (slong i = 0; i < COUNT(cut); i++)
        expect_reading(cut[i], HAMEXP_BAD_INPUT, "line 1: is cut off");
    expect_reading("[\n1,\n?]", HAMEXP_BAD_INPUT, "line 3: is no JSON");
}
