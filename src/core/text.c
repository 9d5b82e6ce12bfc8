#include "core/text.h"

#include <errno.h>
#include <stdarg.h>
#include <string.h>

/* Room for the terminator, and a rough choice beyond it, so that a short text grows only once. */
#define SLACK 64

void hx_text_clear(hx_text *text)
{
    hamexp_free_string(text->data);
    *text = (hx_text){0};
}

char *hx_text_reserve(hx_text *text, size_t size)
{
    if (!text->data || text->capacity - text->length <= size) {
        text->capacity = FLINT_MAX(text->length + size + SLACK, 2 * text->capacity);
        text->data = flint_realloc(text->data, text->capacity);
    }
    return text->data + text->length;
}

void hx_text_append(hx_text *text, const void *bytes, size_t size)
{
    if (size > 0)
        memcpy(hx_text_reserve(text, size), bytes, size);
    text->length += size;
}

void hx_text_put(hx_text *text, const char *string)
{
    hx_text_append(text, string, strlen(string));
}

void hx_text_char(hx_text *text, char c)
{
    *hx_text_reserve(text, 1) = c;
    text->length++;
}

void hx_text_repeat(hx_text *text, char c, slong count)
{
    if (count <= 0)
        return;
    memset(hx_text_reserve(text, (size_t)count), c, (size_t)count);
    text->length += (size_t)count;
}

void hx_text_printf(hx_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    va_start(arguments, format);
    vsnprintf(hx_text_reserve(text, size), size + 1, format, arguments);
    va_end(arguments);
    text->length += size;
}

const char *hx_text_string(hx_text *text)
{
    *hx_text_reserve(text, 0) = '\0';
    return text->data;
}

char *hx_text_release(hx_text *text)
{
    hx_text_string(text);
    char *string = text->data;
    *text = (hx_text){0};
    return string;
}

char *hx_string_copy(const char *string)
{
    hx_text text = {0};
    hx_text_put(&text, string);
    return hx_text_release(&text);
}

hamexp_status hx_text_write(hx_text *text, FILE *stream, hamexp_context *ctx)
{
    const size_t size = text->length;
    text->length = 0;
    if ((size > 0 && fwrite(text->data, 1, size, stream) != size) || fflush(stream) != 0)
        return hx_fail(ctx, HAMEXP_BAD_OUTPUT, "cannot write: %s", strerror(errno));
    return HAMEXP_OK;
}

hamexp_status hx_text_finish(hx_text *text, FILE *stream, hamexp_status status, hamexp_context *ctx)
{
    if (!status)
        status = hx_text_write(text, stream, ctx);
    hx_text_clear(text);
    return status;
}
