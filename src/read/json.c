#include "read/json.h"

#include "read/number.h"

#include <string.h>

/* Only stops a wrong file from filling the memory. */
#define LONGEST_STRING ((size_t)256 << 20)

/* UTF-16 writes a character from PLANE_1 on as a high and a low surrogate, with ten bits each. */
enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATES_END = 0xe000 };
enum { REPLACEMENT = 0xfffd, REPLACEMENT_BYTES = 3, PLANE_1 = 0x10000 };

static void advance(hx_json_reader *r)
{
    r->next = hx_source_char(r->source);
}

void hx_json_reader_init(hx_json_reader *reader, hx_source *source, size_t longest)
{
    *reader = (hx_json_reader){.source = source, .longest = longest};
    advance(reader);
}

void hx_json_reader_clear(hx_json_reader *reader)
{
    hx_text_clear(&reader->key);
    hx_text_clear(&reader->text);
}

/* Whether this character comes after any white space; then it is used up. */
static bool take(hx_json_reader *r, int mark)
{
    while (hx_is_blank(r->next))
        advance(r);
    if (r->next != mark)
        return false;
    advance(r);
    return true;
}

/* Where the next character is in a list, or NULL. */
static const char *find_next(const hx_json_reader *r, const char *list)
{
    return r->next > 0 ? strchr(list, r->next) : NULL;
}

/* What follows a backslash, as a unit of UTF-16; or -1. */
static long read_escape(hx_json_reader *r)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    static const char digits[] = "0123456789abcdef";
    advance(r);
    const char *letter = find_next(r, letters);
    if (r->next != 'u')
        return letter ? meanings[letter - letters] : -1;
    long unit = 0;
    for (int i = 0; i < 4; i++) {
        advance(r);
        r->next = hx_lower(r->next);
        const char *digit = find_next(r, digits);
        if (!digit)
            return -1;
        unit = 16 * unit + (digit - digits);
    }
    return unit;
}

static void put_utf8(hx_text *text, long code)
{
    static const struct {
        long end, lead;
    } forms[] = {{0x80, 0}, {0x800, 0xc0}, {0x10000, 0xe0}, {0x110000, 0xf0}};
    int following = 0;
    while (following < 3 && code >= forms[following].end)
        following++;
    hx_text_char(text, (char)(forms[following].lead | code >> (6 * following)));
    for (int i = following - 1; i >= 0; i--)
        hx_text_char(text, (char)(0x80 | (code >> (6 * i) & 0x3f)));
}

/* Half a pair is no character, and a C string holds no zero: both are replaced.  The second half
 * of a pair takes back the replacement of the first. */
static void put_unit(hx_text *text, long unit, long before)
{
    const bool is_surrogate = unit >= HIGH_SURROGATE && unit < SURROGATES_END;
    const bool follows_high = before >= HIGH_SURROGATE && before < LOW_SURROGATE;
    if (is_surrogate && unit >= LOW_SURROGATE && follows_high) {
        text->length -= REPLACEMENT_BYTES;
        put_utf8(text, PLANE_1 + ((before - HIGH_SURROGATE) << 10) + (unit - LOW_SURROGATE));
    } else {
        put_utf8(text, is_surrogate || unit == 0 ? REPLACEMENT : unit);
    }
}

/* From after the opening quote. */
static bool take_string(hx_json_reader *r, hx_text *text)
{
    for (long before = 0; r->next != '"'; advance(r)) {
        const bool is_escape = r->next == '\\';
        const long unit = is_escape ? read_escape(r) : r->next;
        if (unit < 0 || r->next < ' ' || text->length > r->longest)
            return false;
        if (is_escape)
            put_unit(text, unit, before);
        else
            hx_text_char(text, (char)unit);
        before = unit;
    }
    return take(r, '"');
}

static bool take_word(hx_json_reader *r)
{
    while (hx_is_letter(r->next) || find_next(r, HX_DIGITS "+-.")) {
        if (r->text.length > r->longest)
            return false;
        hx_text_char(&r->text, (char)r->next);
        advance(r);
    }
    const char *word = hx_text_string(&r->text);
    return strcmp(word, "null") == 0 || strcmp(word, "true") == 0 || strcmp(word, "false") == 0 ||
           hx_is_number(hx_span_of(word), HX_NON_FINITE);
}

static bool open_level(hx_json_reader *r, hamexp_json_type type, char closing)
{
    if (r->levels == HX_JSON_MOST_LEVELS)
        return false;
    r->type = type;
    r->closing[r->levels++] = closing;
    r->needs_comma = false;
    return true;
}

bool hx_json_next(hx_json_reader *r)
{
    const int closing = r->levels > 0 ? r->closing[r->levels - 1] : 0;
    const bool needs_comma = r->needs_comma;
    r->needs_comma = true;
    r->key.length = 0;
    r->text.length = 0;
    if (closing && take(r, closing)) {
        r->type = HAMEXP_JSON_END;
        r->levels--;
        r->depth = r->levels;
        return true;
    }
    if (needs_comma && !take(r, ','))
        return false;
    if (closing == '}' && !(take(r, '"') && take_string(r, &r->key) && take(r, ':')))
        return false;
    r->depth = r->levels;
    if (take(r, '{'))
        return open_level(r, HAMEXP_JSON_OBJECT, '}');
    if (take(r, '['))
        return open_level(r, HAMEXP_JSON_ARRAY, ']');
    r->type = take(r, '"') ? HAMEXP_JSON_STRING : HAMEXP_JSON_WORD;
    return r->type == HAMEXP_JSON_STRING ? take_string(r, &r->text) : take_word(r);
}

static hamexp_status refuse(const hx_json_reader *r)
{
    const hx_source *source = r->source;
    if (source->status)
        return source->status;
    hx_set_message(source->ctx, "%s", r->next == EOF ? "is cut off" : "is no JSON");
    return hx_source_locate(source, FLINT_MAX(source->line, 1), HAMEXP_BAD_INPUT);
}

static hamexp_status read_items(hx_json_reader *r, hamexp_json_handler *handler, void *data)
{
    do {
        if (!hx_json_next(r))
            return refuse(r);
        const hamexp_status status =
            handler(r->type, r->depth, hx_text_string(&r->key), hx_text_string(&r->text), data);
        if (status)
            return status;
    } while (r->levels > 0);
    return take(r, EOF) ? HAMEXP_OK : refuse(r);
}

hamexp_status hamexp_json_read(const char *path, hamexp_json_handler *handler, void *data,
                               hamexp_context *ctx)
{
    if (!path || !handler)
        return hx_misuse(ctx, __func__);
    hx_source source;
    hx_json_reader reader;
    hx_source_open(&source, path, ctx);
    hx_json_reader_init(&reader, &source, LONGEST_STRING);
    const hamexp_status status = read_items(&reader, handler, data);
    hx_json_reader_clear(&reader);
    return hx_source_close(&source, status);
}
