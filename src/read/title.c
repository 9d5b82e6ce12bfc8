#include "read/title.h"

#include "read/content.h"
#include "read/feed.h"

#include <string.h>

#define TIMES "\xc3\x97" /* U+00D7 */

/* A prompt shows that the line was typed, and that what follows it is its output. */
static bool take_prompt(hx_span *line)
{
    static const char *const prompts[] = {">>>", ">>", "julia>", "> "};
    hx_span rest = hx_span_trim(*line);
    bool found = false;
    if (hx_span_take(&rest, "octave:")) {
        hx_span_skip(&rest, HX_DIGITS);
        found = hx_span_take(&rest, ">");
    }
    for (size_t i = 0; i < sizeof prompts / sizeof *prompts && !found; i++)
        found = hx_span_take(&rest, prompts[i]);
    if (found)
        *line = hx_span_trim(rest);
    return found;
}

hx_span hx_after_assignment(hx_span line)
{
    take_prompt(&line);
    hx_span rest = hx_span_trim(line);
    const bool is_numbered =
        hx_span_take(&rest, "Out[") || hx_span_take(&rest, "In[") || hx_span_take(&rest, "In [");
    if (is_numbered)
        hx_span_cut(&rest, ']');
    else if (hx_span_name(&rest).length == 0)
        return line;
    if (is_numbered && hx_span_take(&rest, "//")) /* Mathematica's Out[3]//InputForm= */
        hx_span_name(&rest);
    rest = hx_span_trim(rest);
    if (hx_span_take(&rest, ":=") || hx_span_take(&rest, "=") || hx_span_take(&rest, "<-")) {
        const bool is_continued = hx_span_is(hx_span_trim(rest), "..."); /* in MATLAB */
        return is_continued ? hx_span_after(rest, rest.length) : rest;
    }
    return is_numbered && hx_span_take(&rest, ":") ? rest : line;
}

/* Like "s", "1/m" or "GeV/c". */
static bool is_unit(hx_span text)
{
    static const char *const units[] = {
        "s",   "sec", "ms", "us",  "ns",   "ps",   "fs",  "min",  "h",     "yr",     "m",
        "cm",  "mm",  "km", "rad", "mrad", "Hz",   "kHz", "MHz",  "eV",    "keV",    "MeV",
        "GeV", "deg", "kg", "SI",  "au",   "a.u.", "day", "days", "turns", "seconds"};
    hx_span_take(&text, "1/");
    const hx_span first = hx_span_until(&text, "/^* ");
    for (size_t i = 0; i < sizeof units / sizeof *units; i++)
        if (first.length == strlen(units[i]) && memcmp(first.data, units[i], first.length) == 0)
            return true;
    return false;
}

/* Whether the text is one call, such as inv(A), and not a label with its unit, such as tau(s). */
static bool is_one_call(hx_span text)
{
    hx_span_skip(&text, "+- ");
    while (hx_span_ends(text, ";"))
        text.length--;
    if (hx_span_name(&text).length == 0 || !hx_span_starts(text, "("))
        return false;
    const hx_span arguments = hx_span_group(&text);
    return text.length == 0 && !is_unit(arguments);
}

static bool leaves_bracket_open(hx_span line)
{
    slong depth = 0;
    for (size_t i = 0; i < line.length; i++) {
        if (strchr("([{", line.data[i]))
            depth++;
        else if (depth > 0 && strchr(")]}", line.data[i]))
            depth--;
    }
    return depth > 0;
}

/* A ruler, or the frame of "** Title **", is no operator. */
static bool ends_with_operator(hx_span line)
{
    /* The last three are the middle dot, the dot operator and the tensor product. */
    static const char *const operators[] = {
        "+",           "-",           "*",        "/",        "\\",
        "^",           "@",           "&",        "<|",       "*%",
        TIMES,         HX_MINUS_SIGN, HX_EN_DASH, "\xc2\xb7", "\xe2\x8b\x85",
        "\xe2\x8a\x97"};
    if (hx_span_ends(line, "...")) /* MATLAB continues the line */
        line = hx_span_trim((hx_span){line.data, line.length - 3});
    else if (hx_span_ends(line, "=")) /* as in F *= */
        line.length--;
    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++) {
        const bool is_framed =
            line.length > strlen(operators[i]) && hx_span_starts(line, operators[i]);
        if (hx_span_ends(line, operators[i]) && !is_framed)
            return true;
    }
    return false;
}

/* Whether a formula stands after "F =", rather than a word or a size. */
static bool is_formula(hx_span value)
{
    hx_span rest = value;
    hx_span_until(&rest, "(*^@'");
    return rest.length > 0 || hx_span_ends(value, " ."); /* Mathematica's product */
}

bool hx_is_code(hx_span line)
{
    line = hx_span_trim(line);
    if (leaves_bracket_open(line) || ends_with_operator(line) || hx_span_starts(line, TIMES))
        return true;
    if (hx_span_starts(line, "dtype")) /* the rest of a call */
        return true;
    if (take_prompt(&line))
        return false;
    const hx_span value = hx_span_trim(hx_after_assignment(line));
    const bool is_assigned = value.length < line.length;
    return is_assigned ? is_formula(value) : is_one_call(line);
}

hamexp_status hx_refuse_code(hx_span line, hamexp_context *ctx)
{
    return hx_fail(ctx, HAMEXP_BAD_INPUT,
                   "%s is code, and expressions are not evaluated; " HX_HOW_TO_EXPORT,
                   hx_quote(hx_span_trim(line)).text);
}

/* "4x4", with either sign for "times". */
static bool is_size(hx_span word)
{
    if (hx_span_starts(word, "0") || hx_span_skip(&word, HX_DIGITS) == 0)
        return false;
    if (!hx_span_take(&word, TIMES) && !hx_span_take(&word, "x"))
        return false;
    return hx_span_skip(&word, HX_DIGITS) > 0 && word.length == 0;
}

/* The product of the one or two whole numbers in "4x4" or "4-element". */
static uint64_t count_of_size(hx_span size)
{
    uint64_t count = 1;
    while (size.length > 0) {
        const char *start = size.data;
        const hx_span digits = {start, hx_span_skip(&size, HX_DIGITS)};
        uint64_t factor = 0;
        hx_parse_count(&factor, digits, NULL);
        count *= factor;
        hx_span_until(&size, HX_DIGITS);
    }
    return count;
}

bool hx_is_typed_heading(hx_dtype *dtype, uint64_t *count, hx_span line)
{
    line = hx_span_trim(line);
    const hx_span size = hx_span_word(&line);
    if (!is_size(size) && !hx_span_ends(size, "-element"))
        return false;
    const bool is_julia = hx_span_ends(line, ":") && hx_span_contains(line, "{");
    if (is_julia) {
        hx_span_cut(&line, '{');
        hx_span_skip(&line, HX_DIGITS ", "); /* the sizes in SMatrix{2, 2, Float32, 4} */
        hx_dtype_find(dtype, hx_span_until(&line, ",}"));
    } else if (!hx_dtype_find(dtype, hx_span_word(&line))) {
        return hx_span_ends(line, ":");
    }
    dtype->is_real = dtype->is_real && is_julia; /* MATLAB's "single" may be complex */
    *count = count_of_size(size);
    return true;
}

static bool has_digit(hx_span word)
{
    hx_span_until(&word, HX_DIGITS);
    return word.length > 0;
}

bool hx_is_suspect(hx_span word)
{
    static const char *const missing[] = {"n/a", "na", "null", "none", "missing"};
    /* Ellipses, Julia's mark of a structural zero, a spreadsheet's error, full-width digits; then
     * the fractions that are one character, and the root sign. */
    static const char *const marks[] = {"\xe2\x80\xa6", "\xe2\x8b",    "..",       "#",
                                        "\xef\xbc",     "\xc2\xbc",    "\xc2\xbd", "\xc2\xbe",
                                        "\xe2\x85",     "\xe2\x88\x9a"};
    static const char *const signs[] = {"+", "-", ".", "(", HX_MINUS_SIGN, HX_EN_DASH};
    if (word.length == 0)
        return false;
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++)
        if (hx_span_is(word, missing[i]))
            return true;
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++)
        if (hx_span_starts(word, marks[i]))
            return true;
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++)
        if (hx_span_starts(word, signs[i]) && has_digit(word))
            return true;
    /* O.5 and l.0 begin with a letter that looks like a digit. */
    const bool is_lookalike = strchr("Ool", word.data[0]) && hx_span_contains(word, ".") &&
                              hx_is_number(hx_span_after(word, 1), 0);
    return is_lookalike || hx_is_digit(word.data[0]) || hx_is_non_finite(word);
}

/* Surely prose: it begins with three letters, or is a size. */
static bool is_prose(hx_span word)
{
    size_t letters = 0;
    while (letters < word.length &&
           (hx_is_letter(word.data[letters]) || (unsigned char)word.data[letters] >= 0x80))
        letters++;
    return is_size(word) || (letters >= 3 && !hx_is_suspect(word));
}

/* Like "pi/2" or "sqrt(2)", which could be meant as a number. */
static bool is_constant(hx_span word)
{
    hx_span_skip(&word, "+-");
    word = hx_without_module(word);
    const hx_span name = hx_span_name(&word);
    if (hx_span_is(name, "pi") || hx_span_is(name, "\xcf\x80") || hx_span_is(name, "e"))
        return true;
    return hx_span_starts(word, "(") && !is_unit(hx_span_group(&word));
}

/* Like "$1.50", "=1/3", or a number after a dash or an unseen mark from a word processor; and
 * LibreOffice's "Err:502".  The marks are ASCII's, U+0080 to U+00BF, and U+2000 to U+2FFF. */
static bool is_marked_number(hx_span word)
{
    hx_span_take(&word, "Err:");
    for (;;) {
        hx_span_skip(&word, "$=~<>'`*+-._");
        size_t bytes = 0;
        if (hx_span_starts(word, "\xc2"))
            bytes = 2;
        else if (hx_span_starts(word, "\xe2") || hx_span_starts(word, "\xef\xbb\xbf"))
            bytes = 3;
        if (bytes == 0 || bytes > word.length)
            return word.length > 0 && hx_is_digit(word.data[0]);
        word = hx_span_after(word, bytes);
    }
}

/* Whether a program's line starts like a row with its tau, whatever the program printed in place of
 * the values.  Titles may start with a count, as in "3 values of tau". */
static bool starts_like_row(hx_span line, slong words, slong width)
{
    hx_span_skip(&line, HX_DELIMITERS);
    hx_span first = hx_span_until(&line, HX_DELIMITERS);
    if (!hx_is_cell(first, 0) || hx_span_is(first, "I") || hx_span_starts(hx_span_trim(line), "x "))
        return false;
    hx_span_skip(&first, HX_DIGITS);
    const bool may_be_count = first.length == 0 || hx_span_is(first, ".");
    return !may_be_count || words == 2 || words == width;
}

typedef struct {
    slong words, numbers;
    slong doubtful; /* numbers, and words that may be meant as such */
    bool has_prose;
} census;

static void count_word(census *c, hx_span word, const hx_use *use)
{
    hx_span bare = word;
    hx_span_skip(&bare, "(");
    c->words++;
    if (hx_span_starts(bare, "1/") && bare.length > 2 && hx_is_letter(bare.data[2]))
        return; /* a unit */
    const bool may_be_constant =
        use->is_unchecked && (is_constant(word) || (is_marked_number(word) && !is_size(word)));
    if (hx_is_cell(word, 0) && !hx_span_is(word, "I")) {
        c->numbers++;
        c->doubtful++;
    } else if (!may_be_constant && is_prose(word)) {
        c->has_prose = true;
    } else if (may_be_constant || hx_is_suspect(word)) {
        c->doubtful++;
    }
}

bool hx_is_title(hx_span line, slong width, const hx_use *use)
{
    hx_dtype unused;
    uint64_t count = 0;
    if (hx_is_typed_heading(&unused, &count, line))
        return true;
    census c = {0};
    for (hx_span rest = line; rest.length > 0;) {
        if (hx_span_take(&rest, "[,")) /* R heads its columns [,1] [,2] */
            hx_span_skip(&rest, HX_DIGITS);
        const hx_span word = hx_span_until(&rest, HX_DELIMITERS);
        if (word.length > 0)
            count_word(&c, word, use);
        else if (rest.length > 0)
            rest = hx_span_after(rest, 1);
    }
    if (c.doubtful > 0) {
        /* "Matrix 1" is a title only where the loss of a row would show. */
        const bool is_mostly_words = 2 * c.doubtful <= c.words;
        const bool is_unlike_rows =
            c.numbers + 1 < width && c.words != width && c.words != width + 1;
        if (use->is_unchecked || !c.has_prose || !(is_mostly_words || is_unlike_rows))
            return false;
        if (use->is_output && starts_like_row(line, c.words, width))
            return false;
    }
    return !hx_is_code(line);
}
