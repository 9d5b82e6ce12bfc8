#include "cli/suite/json_reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Bounds the recursion.  A rough choice: the JSON of a suite has four levels. */
#define MOST_LEVELS 64

/* UTF-16 writes a character from PLANE_1 on as a high and a low surrogate, with ten bits each. */
enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATES_END = 0xe000 };
enum { REPLACEMENT = 0xfffd, PLANE_1 = 0x10000 };

/* Each function reads at *at and moves it on.  If it returns false, *at is at the fault. */

static void skip_space(const char **at)
{
    *at += strspn(*at, " \t\r\n");
}

static bool take(const char **at, const char *word)
{
    if (strncmp(*at, word, strlen(word)) != 0)
        return false;
    *at += strlen(word);
    return true;
}

static bool take_digits(const char **at)
{
    const size_t count = strspn(*at, "0123456789");
    *at += count;
    return count > 0;
}

static bool take_number(const char **at)
{
    take(at, "-");
    if (take(at, "Infinity"))
        return true;
    if (!take(at, "0") && !take_digits(at))
        return false;
    if (take(at, ".") && !take_digits(at))
        return false;
    if (!take(at, "e") && !take(at, "E"))
        return true;
    if (!take(at, "+"))
        take(at, "-");
    return take_digits(at);
}

/* An escape with a u and four hexadecimal digits.  Unlike the others it stays put if it fails. */
static bool take_unit(const char **at, unsigned long *unit)
{
    char digits[5] = "";
    const char *next = *at;
    if (!take(&next, "\\u"))
        return false;
    for (int i = 0; i < 4; i++) {
        if (!isxdigit((unsigned char)next[i]))
            return false;
        digits[i] = next[i];
    }
    *unit = strtoul(digits, NULL, 16);
    *at = next + 4;
    return true;
}

/* The character that starts with this unit.  Half a pair is none, and a C string holds no zero. */
static unsigned long complete_character(const char **at, unsigned long unit)
{
    if (unit != 0 && (unit < HIGH_SURROGATE || unit >= SURROGATES_END))
        return unit;
    const char *next = *at;
    unsigned long low = 0;
    if (unit == 0 || unit >= LOW_SURROGATE || !take_unit(&next, &low) || low < LOW_SURROGATE ||
        low >= SURROGATES_END)
        return REPLACEMENT;
    *at = next;
    return PLANE_1 + ((unit - HIGH_SURROGATE) << 10) + (low - LOW_SURROGATE);
}

static void put_utf8(FILE *stream, unsigned long code)
{
    static const struct {
        unsigned long end, lead;
    } forms[] = {{0x80, 0}, {0x800, 0xc0}, {0x10000, 0xe0}, {0x110000, 0xf0}};
    int following = 0;
    while (following < 3 && code >= forms[following].end)
        following++;
    fputc((int)(forms[following].lead | code >> (6 * following)), stream);
    for (int i = following - 1; i >= 0; i--)
        fputc((int)(0x80 | (code >> (6 * i) & 0x3f)), stream);
}

static bool take_character(const char **at, FILE *stream)
{
    static const char escapes[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    unsigned long unit = 0;
    if (take_unit(at, &unit)) {
        put_utf8(stream, complete_character(at, unit));
        return true;
    }
    const bool escaped = take(at, "\\");
    const char *escape = strchr(escapes, **at);
    if ((unsigned char)**at < ' ' || (escaped && !escape))
        return false;
    fputc(escaped ? meanings[escape - escapes] : **at, stream);
    *at += 1;
    return true;
}

static bool take_string(const char **at, char **text)
{
    size_t size = 0;
    FILE *stream = checked(open_memstream(text, &size));
    bool valid = take(at, "\"");
    while (valid && !take(at, "\""))
        valid = take_character(at, stream);
    fclose(stream);
    checked(*text);
    return valid;
}

static bool take_key(const char **at, char **key)
{
    skip_space(at);
    if (!take_string(at, key))
        return false;
    skip_space(at);
    return take(at, ":");
}

static bool take_value(const char **at, json_value *value, int level);

/* NOLINTNEXTLINE(misc-no-recursion): MOST_LEVELS bounds it */
static bool take_items(const char **at, json_value *value, const char *closing, int level)
{
    size_t capacity = 0;
    skip_space(at);
    if (take(at, closing))
        return true;
    do {
        if (value->count == capacity) {
            capacity = 2 * capacity + 1;
            value->items = resize(value->items, capacity * sizeof *value->items);
        }
        json_value *item = value->items + value->count;
        *item = (json_value){0};
        value->count++;
        if (value->type == JSON_OBJECT && !take_key(at, &item->key))
            return false;
        if (!take_value(at, item, level + 1))
            return false;
        skip_space(at);
    } while (take(at, ","));
    return take(at, closing);
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_LEVELS bounds it */
static bool take_value(const char **at, json_value *value, int level)
{
    skip_space(at);
    const char *start = *at;
    if (level == MOST_LEVELS)
        return false;
    if (take(at, "{")) {
        value->type = JSON_OBJECT;
        return take_items(at, value, "}", level);
    }
    if (take(at, "[")) {
        value->type = JSON_ARRAY;
        return take_items(at, value, "]", level);
    }
    if (**at == '"') {
        value->type = JSON_STRING;
        return take_string(at, &value->text);
    }
    if (take(at, "null") || take(at, "true") || take(at, "false"))
        value->type = JSON_WORD;
    else if (take(at, "NaN") || take_number(at))
        value->type = JSON_NUMBER;
    else
        return false;
    value->text = checked(strndup(start, (size_t)(*at - start)));
    return true;
}

hamexp_status json_parse(json_value *value, const char *bytes, size_t size, const char *name)
{
    const char *at = bytes;
    *value = (json_value){0};
    take(&at, "\xef\xbb\xbf");
    const bool valid = take_value(&at, value, 0);
    if (valid)
        skip_space(&at);
    if (at == bytes + size)
        return valid ? HAMEXP_OK : fail(HAMEXP_BAD_INPUT, "%s: is cut off", name);
    long line = 1;
    for (const char *c = bytes; c < at; c++)
        if (*c == '\n')
            line++;
    return fail(HAMEXP_BAD_INPUT, "%s, line %ld: is no JSON at '%.20s'", name, line, at);
}

/* NOLINTNEXTLINE(misc-no-recursion): MOST_LEVELS bounds it */
void json_clear(json_value *value)
{
    for (size_t i = 0; i < value->count; i++)
        json_clear(value->items + i);
    free(value->items);
    free(value->key);
    free(value->text);
}

const json_value *json_member(const json_value *object, const char *key, json_type type)
{
    const json_value *found = NULL;
    for (size_t i = 0; i < object->count && object->type == JSON_OBJECT; i++) {
        if (strcmp(object->items[i].key, key) != 0)
            continue;
        if (found)
            return NULL;
        found = object->items + i;
    }
    return found && found->type == type ? found : NULL;
}

const char *json_string(const json_value *object, const char *key)
{
    const json_value *member = json_member(object, key, JSON_STRING);
    return member ? member->text : NULL;
}
