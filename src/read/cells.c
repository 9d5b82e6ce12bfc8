#include "read/cells.h"

#include "read/dtype.h"

#include <string.h>

hx_span hx_split_until(hx_span *rest, const char *stops)
{
    const hx_span text = *rest;
    bool is_quoted = false, is_enclosed = false;
    size_t i = 0;
    for (; i < text.length; i++) {
        const char c = text.data[i];
        if (c == '\n') {
            is_quoted = false;
            is_enclosed = false;
        }
        if (!is_quoted && !is_enclosed && !hx_is_digit(c) && strchr(stops, c))
            break;
        if (c == '"')
            is_quoted = !is_quoted;
        else if (c == '(' || c == ')')
            is_enclosed = c == '(';
    }
    *rest = hx_span_after(text, i);
    return (hx_span){text.data, i};
}

static bool is_sign(hx_span word)
{
    return hx_span_is(word, "+") || hx_span_is(word, "-") || hx_span_is(word, HX_MINUS_SIGN);
}

/* R pads a complex number after its sign: "1.5+ 2i". */
static bool ends_with_sign(hx_span word)
{
    const bool has_sign = hx_span_ends(word, "+") || hx_span_ends(word, "-");
    return has_sign && hx_is_number((hx_span){word.data, word.length - 1}, 0);
}

static hx_span take_word(hx_span *rest, const char *stops)
{
    hx_span_skip(rest, HX_BLANKS);
    return hx_split_until(rest, stops);
}

/* A word, with an imaginary part that stands apart from it.  After a lone sign that is so even if
 * the whole is no number: 1 - 2 is an expression, not two entries. */
static hx_span take_words(hx_span *rest, const char *stops, const hx_reading *reading)
{
    const hx_span first = take_word(rest, stops);
    hx_span ahead = *rest;
    hx_span_skip(&ahead, HX_BLANKS);
    if (ahead.length > 0 && ends_with_sign(first)) {
        take_word(rest, stops);
        return (hx_span){first.data, (size_t)(rest->data - first.data)};
    }
    if (ahead.length == 0 || hx_is_digit(ahead.data[0]))
        return first;
    const bool has_lone_sign = is_sign(take_word(&ahead, stops));
    if (has_lone_sign)
        take_word(&ahead, stops);
    const hx_span joined = {first.data, (size_t)(ahead.data - first.data)};
    const unsigned flags = reading->flags | HX_NON_FINITE;
    if (!has_lone_sign && !(reading->joins && hx_is_number(joined, flags)))
        return first;
    *rest = ahead;
    return joined;
}

hx_span hx_split_entry(hx_span *rest, const hx_reading *reading)
{
    static const char *const stops[HX_SEPARATORS] = {[HX_SEMICOLON] = ";",
                                                     [HX_TAB] = "\t",
                                                     [HX_COMMA] = ",",
                                                     [HX_BLANK] = HX_BLANKS,
                                                     [HX_MIXED] = HX_BLANKS ",;",
                                                     [HX_MIXED_BRACKETS] = HX_BLANKS ",;[]{}"};
    const hx_separator_kind separator = reading->separator;
    if (separator < HX_BLANK) {
        const hx_span cell = hx_split_until(rest, stops[separator]);
        *rest = rest->length > 0 ? hx_span_after(*rest, 1) : (hx_span){0};
        return hx_span_trim(cell);
    }
    const char *padding = separator == HX_MIXED_BRACKETS ? HX_BLANKS "[]{}" : HX_BLANKS;
    hx_span_skip(rest, padding);
    const hx_span cell = take_words(rest, stops[separator], reading);
    hx_span_skip(rest, padding);
    if (separator != HX_BLANK && !hx_span_take(rest, ","))
        hx_span_take(rest, ";");
    hx_span_skip(rest, padding);
    return cell;
}

bool hx_refuses_group(hx_span text, hx_span cell, hamexp_context *ctx)
{
    enum { GROUP = 3 };
    hx_span rest = cell;
    if (!hx_span_starts(cell, "0") || hx_span_skip(&rest, HX_DIGITS) != GROUP ||
        cell.data == text.data || !strchr(", ", cell.data[-1]))
        return false;
    const char *end = cell.data - 1, *start = end;
    while (start > text.data && hx_is_digit(start[-1]))
        start--;
    const bool is_fraction = start > text.data && start[-1] == '.';
    if (start == end || end - start > GROUP || *start == '0' || is_fraction)
        return false;
    hx_set_message(ctx, "%s has a thousands separator; write the digits without it",
                   hx_quote((hx_span){start, (size_t)(cell.data - start) + cell.length}).text);
    return true;
}

/* The length of the text up to and with the last of these characters; or 0. */
static size_t through_last(hx_span text, const char *characters)
{
    size_t length = text.length;
    while (length > 0 && !strchr(characters, text.data[length - 1]))
        length--;
    return length;
}

hx_span hx_split_last_line(hx_span text)
{
    const size_t length = through_last(text, "\n");
    return length > 0 ? (hx_span){text.data, length} : hx_split_safely(text);
}

/* A comma comes last, since it may be a decimal one.  A cut inside a complex number, or inside
 * quotes, leaves halves that are refused. */
hx_span hx_split_safely(hx_span text)
{
    static const char *const choices[] = {";", " \t", ","};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        const size_t length = through_last(text, choices[i]);
        if (length > text.length / 2)
            return (hx_span){text.data, length};
    }
    return text;
}
