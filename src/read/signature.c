#include "read/signature.h"

/* Enough for the first member of a JSON table, however a tool has indented it. */
#define OPENING_BYTES 256

bool hx_starts_table(hx_source *source)
{
    return hx_span_starts(hx_source_ahead(source, sizeof HX_TABLE_TITLE), HX_TABLE_TITLE);
}

static bool starts_json_table(hx_source *source)
{
    static const char *const tokens[] = {"{", "\"hamexp\"", ":", "\"reference table\""};
    hx_span text = hx_source_ahead(source, OPENING_BYTES);
    for (size_t i = 0; i < sizeof tokens / sizeof *tokens; i++) {
        hx_span_skip(&text, HX_BLANKS "\r");
        if (!hx_span_take(&text, tokens[i]))
            return false;
    }
    return true;
}

bool hx_holds_table(hx_source *source)
{
    return hx_starts_table(source) || starts_json_table(source);
}
