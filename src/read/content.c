#include "read/content.h"

#include <string.h>

#define CONTROL_Z 0x1a

static bool is_delimiter(int c)
{
    return !hx_is_digit(c) && c != '\0' && strchr(HX_DELIMITERS, c);
}

#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

/* Enough to see the end of a word that follows the sign of a comment. */
#define LOOK_AHEAD 24

static bool ends_cell(hx_span rest)
{
    return rest.length == 0 || strchr("\r\n\t;,", rest.data[0]);
}

/* #N/A and #NUM!, and their like in other languages: #NV, #ZAHL!, #NOM? */
static bool is_spreadsheet_error(hx_span after_sign)
{
    static const char *const errors[] = {"N/A",  "DIV/0!", "VALUE!", "REF!",
                                         "NUM!", "NAME?",  "NULL!"};
    for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
        if (hx_span_starts(after_sign, errors[i]))
            return true;
    hx_span rest = after_sign;
    if (!hx_span_take(&rest, "\xc2\xa1")) /* Spanish opens with an inverted mark */
        hx_span_take(&rest, "\xc2\xbf");
    const char *start = rest.data;
    const hx_span name = {start, hx_span_skip(&rest, CAPITALS "/0")};
    const bool is_missing = hx_span_is(name, "NV") || hx_span_starts(name, "N/");
    const bool has_mark = hx_span_take(&rest, "!") || hx_span_take(&rest, "?");
    return name.length >= 2 && (is_missing || has_mark) && ends_cell(rest);
}

/* Microsoft's C printed infinity and NaN as 1.#INF, 1.#QNAN and -1.#IND, and cut short as 1.#J. */
static bool is_microsoft_special(const hx_content *content, hx_span after_sign)
{
    return content->last == '.' && hx_span_skip(&after_sign, CAPITALS "$") > 0;
}

/* Maxima prints 2i as "2 %i". */
static bool is_maxima_constant(hx_span after_sign)
{
    const hx_span name = hx_span_name(&after_sign);
    hx_span_skip(&after_sign, " ");
    const bool has_words = after_sign.length > 0 && hx_is_letter(after_sign.data[0]);
    return !has_words &&
           (hx_span_equal(name, hx_span_of("i")) || hx_span_equal(name, hx_span_of("e")) ||
            hx_span_equal(name, hx_span_of("pi")));
}

/* R ends a tibble that it has cut short with "# ... with 5 more rows". */
static bool tells_of_elision(hx_source *source)
{
    enum { LONGEST_FOOTER = 40 };
    hx_span ahead = hx_source_ahead(source, LONGEST_FOOTER);
    ahead.length = FLINT_MIN(ahead.length, LONGEST_FOOTER);
    hx_span line = hx_span_until(&ahead, "\r\n");
    hx_span_until(&line, HX_DIGITS);
    hx_span_skip(&line, HX_DIGITS ",");
    return hx_span_starts(line, " more row") || hx_span_starts(line, " more variable");
}

/* The sign in "5%", "5 %" or "5!" is part of a cell, which will then be refused. */
static bool starts_comment(const hx_content *content, int c)
{
    if (c == '`' && !content->last) /* a Markdown fence */
        return hx_span_starts(hx_source_ahead(content->source, 2), "``");
    if (content->quoted || (c != '#' && c != '%' && c != '!'))
        return false;
    if (c == '#' && !content->last && tells_of_elision(content->source))
        return false;
    hx_span ahead = hx_source_ahead(content->source, LOOK_AHEAD);
    ahead.length = FLINT_MIN(ahead.length, LOOK_AHEAD);
    if (c == '#')
        return !is_spreadsheet_error(ahead) && !is_microsoft_special(content, ahead);
    if (c == '%' && content->last_visible && is_maxima_constant(ahead))
        return false;
    if (c == '%' && content->last_visible && hx_span_starts(ahead, "*%")) /* R's matrix product */
        return false;
    const bool attached = content->last && !is_delimiter(content->last);
    return !attached && !(c == '%' && ends_cell(ahead) && hx_is_digit(content->last_visible));
}

/* Whether what follows a space is a group of three digits, after one to three: 1 234. */
static bool splits_thousands(const hx_content *content, hx_span after)
{
    enum { SIGN_AND_DIGITS = 4 };
    return hx_is_digit(content->last) && content->run <= SIGN_AND_DIGITS &&
           hx_span_skip(&after, HX_DIGITS) == 3;
}

/* The no-break, thin and narrow spaces of web pages and word processors.  One that may group the
 * digits of a number is left in it, which is then refused. */
static bool take_wide_space(const hx_content *content, int first)
{
    static const char *const spaces[] = {"\xc2\xa0", "\xe2\x80\x89", "\xe2\x80\xaf"};
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        if (first != (unsigned char)spaces[i][0])
            continue;
        hx_span ahead = hx_source_ahead(content->source, 8);
        if (hx_span_take(&ahead, spaces[i] + 1) && !splits_thousands(content, ahead)) {
            content->source->at += strlen(spaces[i]) - 1;
            return true;
        }
    }
    return false;
}

static bool is_other_space(const hx_content *content, int c)
{
    if (c == CONTROL_Z) /* with which old DOS programs end a file */
        return hx_source_ahead(content->source, 1).length == 0;
    return c == '\f' || (c >= 0x80 && take_wide_space(content, c));
}

static void track_empty_lines(hx_content *content, int c)
{
    if (c == '\n' || c == EOF) {
        if (!content->is_filled)
            content->empty_line = content->source->line;
        if (!content->is_filled && content->last_visible == '"')
            content->quoted_line = content->source->line;
        content->is_filled = content->open_blocks > 0;
    } else if (!content->is_filled && !strchr(HX_EMPTY_CELLS, c)) {
        content->is_filled = true;
        content->inner_line = content->empty_line;
    }
}

slong hx_content_gap(const hx_content *content, slong first_line, bool has_title)
{
    if (content->inner_line > first_line)
        return content->inner_line;
    return content->quoted_line > first_line || !has_title ? content->quoted_line : 0;
}

static void remember(hx_content *content, int c)
{
    track_empty_lines(content, c);
    content->run = c == EOF || is_delimiter(c) ? 0 : content->run + 1;
    if (c == '\n') {
        content->quoted = false;
        content->last = 0;
        content->last_visible = 0;
        return;
    }
    if (c == '"')
        content->quoted = !content->quoted;
    content->last = c;
    if (!hx_is_blank(c))
        content->last_visible = c;
}

/* Whether c starts a line that is just %{ or %}, which enclose a comment in MATLAB; or Octave's
 * with #. */
static bool is_block_mark(const hx_content *content, int c, const char *brace)
{
    if (content->last_visible || (c != '%' && c != '#'))
        return false;
    hx_span ahead = hx_source_ahead(content->source, LOOK_AHEAD);
    if (!hx_span_take(&ahead, brace))
        return false;
    hx_span_skip(&ahead, " \t");
    return ahead.length == 0 || ahead.data[0] == '\n' || ahead.data[0] == '\r';
}

/* The next character that is in no comment. */
static int skip_comment(hx_content *content)
{
    hx_source *source = content->source;
    int c = hx_source_char(source);
    if (is_block_mark(content, c, "{"))
        content->open_blocks++;
    else if (content->open_blocks > 0 && is_block_mark(content, c, "}"))
        content->open_blocks--;
    if (content->open_blocks > 0 ? !hx_is_blank(c) : starts_comment(content, c)) {
        content->is_filled = true;
        while (c != '\n' && c != EOF && c != '\0')
            c = hx_source_char(source);
    }
    if (c == EOF && content->open_blocks > 0 && !source->status)
        hx_source_stop(source, hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                                       "the file ends within a comment; close it with a line %%}"));
    return c;
}

int hx_content_char(hx_content *content)
{
    hx_source *source = content->source;
    int c = skip_comment(content);
    if (is_other_space(content, c))
        c = ' ';
    if (c == '\0')
        hx_source_stop(source, hx_fail(source->ctx, HAMEXP_BAD_INPUT,
                                       "binary data of no known kind; save it as text or as .npy"));
    remember(content, c);
    if (content->run > HX_MAX_NUMBER_LENGTH)
        hx_source_stop(source, hx_fail(source->ctx, HAMEXP_LIMIT,
                                       "a number is longer than the limit of %d characters",
                                       HX_MAX_NUMBER_LENGTH));
    return source->status ? EOF : c;
}
